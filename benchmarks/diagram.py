"""How long the system diagram takes to draw: `python -m benchmarks.diagram`."""

import timeit
from functools import partial

from apps.hydraulics import MAX_SECTIONS, check
from apps.networks.diagram import system_diagram, system_diagram_pages
from apps.rulebooks.shipped import shipped_rules
from benchmarks.trees import SHAPES

RUNS = {200: 30, 2_000: 5, MAX_SECTIONS: 2}


def main() -> None:
    print("Times are in ms, from a calculated design to SVG text: the least of 30, 5 and 2 runs by size.\n")
    print("| Tree | Sections | For the screen | kB | For paper | Parts |\n|---|---|---|---|---|---|")
    for shape, generate in SHAPES.items():
        for count, runs in RUNS.items():
            result = check(generate(count), shipped_rules("general"))
            drawn = (result.design, result.rules, result.detail())
            screen, paper = (
                partial(system_diagram, *drawn, interactive=True),
                partial(system_diagram_pages, *drawn),
            )
            screen_ms, paper_ms = (
                1000 * min(timeit.repeat(job, "import gc; gc.enable()", repeat=runs, number=1))
                for job in (screen, paper)
            )
            size_kb = len(screen().encode()) // 1000
            figures = f"{screen_ms:,.1f} | {size_kb:,} | {paper_ms:,.1f} | {len(paper()):,}"
            print(f"| {shape} | {count:,} | {figures} |")


if __name__ == "__main__":
    main()

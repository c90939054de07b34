import argparse
import sys

from apps.rulebooks.shipped import example_document
from tools.api_client import start_sample_project
from tools.installation import Installation, demo_installation


def measure(site: Installation, options: argparse.Namespace) -> bool:
    site.set_up_django()
    from apps.projects.models import Project
    from apps.reviews.submitting import submit_design
    from benchmarks.load.crowd import measure_crowd
    from benchmarks.load.pages import measure_pages, pages_around, query_counts
    from benchmarks.load.stored_submissions import store_submissions

    project_id = start_sample_project(site.sign_ins["contractor"][0], example_document("house-two-storey"))
    project = Project.objects.get(id=project_id)
    model = submit_design(actor=project.created_by, project=project, revision=1)
    pages = pages_around(model)
    queries_when_few = query_counts(site, pages)
    store_submissions(model, options.submissions)

    print(f"Pages, with {options.submissions:,} submissions of one firm to one utility:\n")
    pages_hold = measure_pages(site, pages, queries_when_few)
    print(f"\n{options.editors} people editing and reviewers approving, for {options.seconds} s:\n")
    return measure_crowd(site, model, options.editors, options.seconds) and pages_hold


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load")
    parser.add_argument("--submissions", type=int, default=100_000)
    parser.add_argument("--editors", type=int, default=50)
    parser.add_argument("--seconds", type=int, default=60)
    options = parser.parse_args()
    with demo_installation() as site:
        holds = measure(site, options)
    print("\nEvery target is met." if holds else "\nA target is missed.")
    sys.exit(not holds)


main()

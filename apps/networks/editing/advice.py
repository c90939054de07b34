"""Changes that the editor can offer: other sizes, and which fixtures to mark in use."""

from typing import Any

from django.utils.translation import gettext as _

from apps.hydraulics import calculate, design_document, read_design, suggest_in_use
from apps.hydraulics.text import figure
from apps.networks.drafts import evaluate_draft
from apps.networks.editing.wording import Report, Row, metres, said
from apps.projects.models import Project
from apps.rulebooks.editions import edition_rules


def proposed_sizes(project: Project) -> dict[str, Any]:
    """A size for each section, with the results before and after; or else why nothing fits."""
    from apps.hydraulics.sizing import propose_sizes

    design, rules, before = evaluate_draft(project)
    proposal = propose_sizes(design, rules)
    if proposal.design is None:
        return {"diameters_mm": None, "reason": proposal.reason and said(proposal.reason)}
    after = calculate(proposal.design, rules).detail()
    verdicts = {"pass": _("Passes"), "fail": _("Fails")}
    both = (before, after)
    fastest_mps = [max(section.velocity_mps for section in detail.sections) for detail in both]
    rows = [
        Row([_("Verdict"), *(verdicts[detail.verdict] for detail in both)]),
        Row([_("Required head"), *(metres(detail.required_head_m) for detail in both)]),
        Row([_("Spare head"), *(metres(detail.spare_head_m) for detail in both)]),
        *(
            Row([_("Total head") + f" ({old.node})", metres(old.p8.m), metres(new.p8.m)])
            for old, new in zip(before.boosters, after.boosters, strict=True)
        ),
        Row([_("Highest velocity"), *(f"{velocity:.2f} m/s" for velocity in fastest_mps)]),
        Row(
            [_("Cost (length × price of the size)"), figure(proposal.cost_before), figure(proposal.cost or 0)]
        ),
    ]
    note = (
        ""
        if proposal.proven
        else _("These sizes pass, but the search stopped before it proved them cheapest.")
    )
    return {
        "diameters_mm": [section.diameter_mm for section in proposal.design.sections],
        "comparison": Report(_("Before and after"), [_("Item"), _("Now"), _("Proposed")], rows, note=note),
    }


def fixtures_in_use(project: Project) -> list[dict[str, Any]]:
    """The draft's fixtures, marked as the engine suggests."""
    design = read_design(project.draft.document)
    suggested = suggest_in_use(design, edition_rules(project.edition_id))
    fixtures: list[dict[str, Any]] = design_document(suggested).get("fixtures", [])
    return fixtures

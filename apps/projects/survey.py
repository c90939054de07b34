"""The site survey (基本調査): twelve items, each with a state and notes."""

from collections.abc import Mapping
from typing import Any, Final, NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

SURVEY_FORMAT: Final = "kyusui-survey/1"
MAX_NOTES_LENGTH: Final = 2000


class SurveyState(models.TextChoices):
    OPEN = "open", pgettext_lazy("survey", "Not yet checked")
    CHECKED = "checked", pgettext_lazy("survey", "Checked")
    NOT_APPLICABLE = "not_applicable", pgettext_lazy("survey", "Does not apply")


class SurveyItem(NamedTuple):
    key: str
    label: StrOrPromise
    contents: StrOrPromise
    sources: tuple[StrOrPromise, ...]  # whom to ask, or where to look

    @property
    def sources_text(self) -> str:
        return " / ".join(map(str, self.sources))


class SurveyAnswer(NamedTuple):
    item: SurveyItem
    state: SurveyState
    notes: str


_APPLICANT = _("Applicant")
_UTILITY = pgettext_lazy("survey", "Utility")
_ON_SITE = pgettext_lazy("survey", "On site")
_OWNER = pgettext_lazy("survey", "Owner")
_SERVICE_OWNERS = pgettext_lazy("survey", "Owners of buried services")

SURVEY_ITEMS: Final = (
    SurveyItem("site", _("Site"), _("Town, block and house number"), (_APPLICANT, _ON_SITE)),
    SurveyItem(
        "water_use",
        pgettext_lazy("survey", "Water use"),
        _("Purpose (business or home), people, floor area, number of taps"),
        (_APPLICANT, _ON_SITE),
    ),
    SurveyItem(
        "existing_installation",
        _("Existing installation"),
        _("Owner, date laid, sole or shared, size, material, position, water use, tap or meter number"),
        (_APPLICANT, _UTILITY, _ON_SITE, _OWNER),
    ),
    SurveyItem(
        "outdoor_piping",
        _("Outdoor piping"),
        _("Where the meter, the stop or gate valve and the pipe lie"),
        (_APPLICANT, _ON_SITE),
    ),
    SurveyItem(
        "indoor_piping",
        _("Indoor piping"),
        _("Position, kind and number of faucets; other fixtures"),
        (_APPLICANT, _ON_SITE),
    ),
    SurveyItem(
        "main",
        _("State of the main"),
        _("Size, material, position, gate valves, pressure, hydrants"),
        (_UTILITY, _ON_SITE),
    ),
    SurveyItem(
        "road",
        _("State of the road"),
        _("Public or private, width, kind and year of paving"),
        (_ON_SITE, pgettext_lazy("survey", "Road authority")),
    ),
    SurveyItem(
        "buried_services",
        _("Buried services"),
        _("Sewer, gas, power, telephone and others: size and position"),
        (_ON_SITE, _SERVICE_OWNERS),
    ),
    SurveyItem(
        "working_conditions",
        _("Working conditions"),
        _("Day or night work; related works"),
        (_ON_SITE, _SERVICE_OWNERS),
    ),
    SurveyItem(
        "branch_from_service_pipe",
        _("Branching from an existing service pipe"),
        _("Owner, dwellings served, date laid, size, position, relation to existing buildings"),
        (_APPLICANT, _UTILITY, _ON_SITE, _OWNER),
    ),
    SurveyItem(
        "tank",
        _("Supply through a tank"),
        _("The tank's structure and position, its inspection hatch, the pipe's route"),
        (_ON_SITE,),
    ),
    SurveyItem(
        "consents",
        _("Consents to the work"),
        _("Consent for the land, the building and the branch; consent of others concerned"),
        (_APPLICANT, pgettext_lazy("survey", "Parties concerned")),
    ),
)


def survey_answers(survey: Mapping[str, Any]) -> list[SurveyAnswer]:
    """All twelve items of a stored survey, which may be empty."""
    answers = []
    for item in SURVEY_ITEMS:
        stored = survey.get("items", {}).get(item.key, {})
        answers.append(SurveyAnswer(item, SurveyState(stored.get("state", "open")), stored.get("notes", "")))
    return answers


def answered_items(survey: Mapping[str, Any]) -> list[SurveyAnswer]:
    return [answer for answer in survey_answers(survey) if answer.notes or answer.state != SurveyState.OPEN]


def changed_survey(survey: Mapping[str, Any], changes: Mapping[str, Mapping[str, str]]) -> dict[str, Any]:
    """`changes` holds a new `state`, new `notes` or both, by item."""
    items = {
        item.key: {"state": state.value, "notes": notes, **changes.get(item.key, {})}
        for item, state, notes in survey_answers(survey)
    }
    return {"format": SURVEY_FORMAT, "items": items}

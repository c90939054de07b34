import unicodedata
from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.projects.models import Project
from apps.projects.services import DETAIL_FIELDS
from apps.projects.survey import MAX_NOTES_LENGTH, SURVEY_ITEMS, SurveyItem, SurveyState, survey_answers


class TypedNumberInput(forms.TextInput):
    """A text box, since a browser's number box throws away what a Japanese keyboard types."""

    def __init__(self) -> None:
        super().__init__({"inputmode": "decimal"})

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str | None:
        typed = super().value_from_datadict(data, files, name)
        return None if typed is None else unicodedata.normalize("NFKC", typed)


class ChangesForm(forms.BaseForm):
    """Gives only what this person changed, so that it does not undo a colleague's change to the rest."""

    def remember_shown_values(self) -> None:
        for field in self.fields.values():
            field.show_hidden_initial = True

    @property
    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data}


class DetailsForm(ChangesForm, forms.ModelForm[Project]):
    class Meta:
        model = Project
        fields = DETAIL_FIELDS
        widgets = {"main_diameter_mm": TypedNumberInput}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.remember_shown_values()


class SurveyForm(ChangesForm, forms.Form):
    def __init__(self, data: Any, *, project: Project) -> None:
        super().__init__(data)
        for item, state, notes in survey_answers(project.survey):
            self.fields[f"{item.key}-state"] = forms.ChoiceField(
                label=item.label, choices=SurveyState.choices, initial=state.value, widget=forms.RadioSelect
            )
            self.fields[f"{item.key}-notes"] = forms.CharField(
                label=_("What was found"),
                required=False,
                max_length=MAX_NOTES_LENGTH,
                initial=notes,
                widget=forms.Textarea(attrs={"rows": 2}),
            )
        self.remember_shown_values()

    def rows(self) -> Iterator[tuple[SurveyItem, forms.BoundField, forms.BoundField]]:
        for item in SURVEY_ITEMS:
            yield item, self[f"{item.key}-state"], self[f"{item.key}-notes"]

    @property
    def changes_by_item(self) -> dict[str, dict[str, str]]:
        changes: dict[str, dict[str, str]] = {}
        for name, value in self.changes.items():
            key, part = name.split("-")
            changes.setdefault(key, {})[part] = value.replace("\r\n", "\n")
        return changes

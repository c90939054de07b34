from django import template

from apps.accounts.language import active_language
from apps.hydraulics import Text
from apps.projects import history, services, survey

register = template.Library()
register.filter(history.describe_event)
register.filter(services.newer_edition)
register.filter(survey.answered_items)


@register.filter
def translated(text: Text) -> str:
    return text.in_language(active_language())

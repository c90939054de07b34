from django import template

from apps.projects import history, services, survey

register = template.Library()
register.filter(history.describe_event)
register.filter(services.newer_edition)
register.filter(survey.answered_items)

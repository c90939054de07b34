from django import template
from django.template import Context

from apps.notices.models import Notice

register = template.Library()
MOST_COUNTED = 99


@register.simple_tag(takes_context=True)
def unread_notices(context: Context) -> str:
    """How many there are, as the menu shows it: nothing, "3" or "99+"."""
    count = Notice.objects.visible_to(context["user"]).unread()[: MOST_COUNTED + 1].count()
    return f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count or "")

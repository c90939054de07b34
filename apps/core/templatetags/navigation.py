from django import template
from django.template import Context
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(context: Context, route: str, label: str, *arguments: object, exact: bool = False) -> str:
    """A link that is marked as current on its own page and, unless `exact`, on those below it."""
    address = reverse(route, args=arguments)
    here = context["request"].path
    if here == address or (here.startswith(address) and not exact):
        return format_html('<a href="{}" aria-current="page">{}</a>', address, label)
    return format_html('<a href="{}">{}</a>', address, label)

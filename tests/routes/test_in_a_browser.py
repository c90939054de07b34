"""Every page passes axe, and fits the width of a tablet."""

from django.conf import settings
from django.test import override_settings

from tests.routes.fixtures import TIMELESS, each_pdf_rendered_once
from tests.routes.pages import pages
from tests.routes.visits import Visits, path_of
from tests.routes.world import build_world
from tests.support.browser import serious_accessibility_faults

TABLET = {"width": 768, "height": 1024}


@override_settings(**TIMELESS)
def test_every_page_is_accessible_and_fits_a_tablet(open_page, live_server):
    with each_pdf_rendered_once():
        visits = Visits(build_world())
        shown = list(pages(visits))
    page, faults = open_page(viewport=TABLET), {}
    for rule, person, _answer in shown:
        page.context.clear_cookies()
        if person in visits.sessions:
            cookie = {"name": settings.SESSION_COOKIE_NAME, "value": visits.sessions[person]}
            page.context.add_cookies([{**cookie, "url": live_server.url}])
        assert page.goto(path_of(visits.world, rule)).status == 200, rule
        if rule.route == "networks:editor":
            page.locator("#editor[data-ready]").wait_for()
        found = serious_accessibility_faults(page)
        if (width := page.evaluate("document.documentElement.scrollWidth")) > TABLET["width"]:
            found.append(f"{width} px wide")
        if found:
            faults[str(rule)] = found
    assert len(shown) > 50
    assert not faults, "\n".join(map(str, faults.items()))

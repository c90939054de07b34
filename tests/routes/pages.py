"""The table's routes that show a page, each with someone who is shown it."""

from allauth.mfa.models import Authenticator

from apps.accounts.models import Membership, Role
from tests.routes.table import RULES
from tests.routes.visits import routes

# A visitor for what is public, then those who are shown the most.
READERS = ["visitor", "chief", "administrator", "approver", "reviewer", "other_chief", "other_administrator"]
# These only ever lead elsewhere, but for the last, which needs a sign-in that is half done.
NO_PAGE = {"set_language", "notices:open", "mfa_authenticate"}


def pages(visits):
    """Yields (rule, person, answer). It changes the world, so that the rarer pages appear too."""
    world = visits.world
    Authenticator.objects.filter(user=world.other_chief).delete()
    world.other_firm.designations_held.all().delete()
    Membership.objects.create(user=world.other_administrator, organisation=world.utility, role=Role.REVIEWER)
    for rule in RULES:
        if rule.method == "GET" and not routes()[rule.route].takes_json and rule.route not in NO_PAGE:
            person, answer = _first_shown(visits, rule)
            if answer["Content-Type"].startswith("text/html"):
                yield rule, person, answer


def _first_shown(visits, rule):
    for person in filter(rule.who.__contains__, READERS):
        answer = visits.send(rule, person)
        if answer.status_code == 200:
            return person, answer
    raise AssertionError(f"Nobody is shown {rule}.")

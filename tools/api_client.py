"""HTTP clients of a throw-away installation. Call its `set_up_django` first."""

import secrets
from typing import Any

import requests

from tools.installation import Installation


def signed_in(site: Installation, email: str) -> requests.Session:
    """A session with the cookies and CSRF header of that user's browser."""
    session = requests.Session()
    session.trust_env = False
    csrf_secret = secrets.token_hex(16)
    session.cookies.set("sessionid", site.session_cookie(email)["value"])
    session.cookies.set("csrftoken", csrf_secret)
    session.headers["X-CSRFToken"] = csrf_secret
    return session


def start_sample_project(email: str, design: dict[str, Any]) -> str:
    """The id of a new project of that user's firm, ready to submit."""
    from apps.accounts.models import Designation, User
    from apps.networks.starting import start_project

    actor = User.objects.get(email=email)
    designation = Designation.objects.get(contractor_id=actor.contractor_ids[0])
    project = start_project(
        actor=actor,
        contractor=designation.contractor,
        utility=designation.utility,
        document=design,
        title="見本の工事",
        site_address="見本市見本町1丁目",
        applicant_name="見本 花子",
    )
    return str(project.id)

import re

import requests


def visitor():
    session = requests.Session()
    session.trust_env = False
    return session


def sign_in(url, email, password):
    """Through the form, as a browser does it."""
    session = visitor()
    form = session.get(f"{url}/accounts/login/").text
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', form)[1]
    fields = {"login": email, "password": password, "csrfmiddlewaretoken": token}
    assert "/accounts/" not in session.post(f"{url}/accounts/login/", fields).url
    session.headers["X-CSRFToken"] = session.cookies["csrftoken"]
    return session

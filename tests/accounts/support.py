import base64
import hmac
import re
import struct
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from django.core import mail
from django.db import connection
from django.test import Client
from django.urls import reverse

from apps.accounts.tokens import create_token
from apps.core.refusals import Refusal
from tests.support.cast import PASSWORD


def mails_to(address):
    return [message for message in mail.outbox if message.to == [address]]


def link_mailed_to(address):
    return re.search(r"^http\S+$", mails_to(address)[-1].body, re.MULTILINE).group()


def sign_in(email, password=PASSWORD, client=None, **headers):
    client = client or Client()
    return client, client.post(reverse("account_login"), {"login": email, "password": password}, **headers)


def is_signed_in(client):
    return "_auth_user_id" in client.session


class Api:
    """A program that holds a new token of the user's."""

    def __init__(self, user):
        self.secret = create_token(actor=user, name="test")

    def __call__(self, method, route, *arguments, **body):
        client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {self.secret}"})
        address = reverse(f"api:{route}", args=arguments)
        if method == "get":
            return client.get(address, body)
        return getattr(client, method)(address, body, content_type="application/json")


def totp(secret, steps_ahead=0):
    """RFC 6238, written out here so that the codes do not come from the code under test."""
    counter = struct.pack(">Q", int(time.time()) // 30 + steps_ahead)
    digest = hmac.digest(base64.b32decode(secret), counter, "sha1")
    (number,) = struct.unpack_from(">I", digest, digest[-1] & 15)
    return f"{(number & 0x7FFFFFFF) % 10**6:06}"


def race(*calls):
    """Runs the calls at once, each on its own connection, and gives those refusals that came of it."""
    start = threading.Barrier(len(calls))

    def run(call):
        try:
            connection.ensure_connection()
            start.wait()
            call()
        except Refusal as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return [refusal for refusal in pool.map(run, calls) if refusal]

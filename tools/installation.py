"""A throw-away installation behind a real `serve`, for tests, benchmarks and the fault drill."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import django

from config.database import EmbeddedPostgres, open_database
from config.paths import CODE_DIR

MANAGE = (sys.executable, str(CODE_DIR / "manage.py"))
START_PATIENCE_S = 180
_INHERITED_FROM_THE_CALLER = ("KYUSUI_", "DATABASE_URL", "DJANGO_")


class Installation:
    def __init__(
        self, folder: Path, settings: Mapping[str, str] | None = None, command: Sequence[str] = MANAGE
    ) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.command = command
        self.log = folder / "serve.log"
        kept = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(_INHERITED_FROM_THE_CALLER)
        }
        self.environment = {
            **kept,
            "LC_ALL": "C.UTF-8",
            "KYUSUI_DATA_DIR": str(folder / "data"),
            **(settings or {}),
        }
        self.process: subprocess.Popen[bytes] | None = None
        self.url = ""
        # E-mail address and password, by `contractor`, `reviewer` and `administrator`.
        self.sign_ins: dict[str, tuple[str, str]] = {}

    def run(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        command = [*self.command, *arguments]
        return subprocess.run(
            command, env=self.environment, cwd=self.folder, input="", capture_output=True, text=True
        )

    def serve(self, *options: str) -> None:
        """Returns when it has printed its address. The port is a free one unless an option names it."""
        with self.log.open("ab") as log:
            earlier_bytes = log.tell()
            command = [*self.command, "serve", "--port", "0", *options]
            self.process = subprocess.Popen(
                command, env=self.environment, cwd=self.folder, stdout=log, stderr=log
            )
        deadline_s = time.monotonic() + START_PATIENCE_S
        while True:
            printed = self.log.read_bytes()[earlier_bytes:].decode(errors="replace")
            if running := re.search(r"running at (\S+)/ ", printed):
                break
            if self.process.poll() is not None or time.monotonic() > deadline_s:
                self.stop()
                raise RuntimeError(f"serve did not start:\n{printed}")
            time.sleep(0.1)
        self.url = running[1]
        found = re.findall(r"^  (\w+) +(\S+@\S+) +(\S+)$", printed, re.MULTILINE)
        self.sign_ins = {handle: (email, password) for handle, email, password in found}

    def stop(self) -> int | None:
        """Sends SIGTERM, and gives the exit status."""
        if self.process is None:
            return None
        self.process.terminate()
        return self.process.wait(60)

    @property
    def postgres(self) -> EmbeddedPostgres:
        return EmbeddedPostgres(self.folder / "data" / "postgres")

    def set_up_django(self) -> None:
        """Lets this process use the models and services on the installation's database."""
        os.environ["DATABASE_URL"] = self.environment.get("DATABASE_URL") or self.postgres.start()
        os.environ["KYUSUI_PUBLIC_URL"] = self.url
        os.environ["KYUSUI_LOG_LEVEL"] = "WARNING"
        os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
        os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
        with open_database():
            django.setup()

    def session_cookie(self, email: str) -> dict[str, str]:
        """Signs the user in without the form. Call `set_up_django` first."""
        from django.test import Client

        from apps.accounts.models import User

        client = Client()
        client.force_login(User.objects.get(email=email))
        return {"name": "sessionid", "value": client.cookies["sessionid"].value, "url": self.url}


@contextmanager
def demo_installation(*options: str, settings: Mapping[str, str] | None = None) -> Iterator[Installation]:
    folder = Path(tempfile.mkdtemp(prefix="kyusui-"))
    installation = Installation(folder, settings)
    try:
        installation.serve("--demo", *options)
        yield installation
    finally:
        installation.stop()
        shutil.rmtree(folder)

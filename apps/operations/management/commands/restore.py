from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.operations.backups.restoring import restore_backup
from apps.operations.commands import OperatorCommand


class Command(OperatorCommand):
    help = "Restores a backup into an empty database, upgrades it to this version and verifies it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--replace",
            action="store_true",
            help="replace the data that is there, after backing it up beside FILE",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        manifest, kept_in = restore_backup(options["file"], replace=options["replace"])
        if kept_in is not None:
            self.stdout.write(_("The data that was replaced is in %(path)s") % {"path": kept_in})
        made_at = f"{timezone.localtime(manifest.made_at):%Y-%m-%d %H:%M %Z}"
        self.stdout.write(_("Restored the backup of %(time)s.") % {"time": made_at})
        call_command("verify", stdout=self.stdout)

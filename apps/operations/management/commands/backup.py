from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.operations.backups.writing import write_backup
from apps.operations.commands import OperatorCommand


class Command(OperatorCommand):
    help = "Writes everything that Kyusui stores into one file. Kyusui may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "file", type=Path, nargs="?", default=Path(), help="a new file, or a folder for a dated one"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        if path.is_dir():
            path /= f"kyusui-{timezone.localtime():%Y%m%d-%H%M%S}.zip"
        rows = sum(table.rows for table in write_backup(path).tables)
        self.stdout.write(_("Wrote %(rows)d rows to %(path)s") % {"rows": rows, "path": path})

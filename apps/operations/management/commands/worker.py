from typing import Any

from django.core.management import call_command

from apps.operations.commands import OperatorCommand
from apps.reports.pdf import warm_up

JOBS_AT_ONCE = 4


class Command(OperatorCommand):
    help = "Sends mail and renders long sheets. `serve` starts one unless it is given --no-worker."

    def handle(self, *args: Any, **options: Any) -> None:
        warm_up()
        call_command("procrastinate", "worker", "--concurrency", str(JOBS_AT_ONCE))

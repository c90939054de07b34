from collections.abc import Mapping
from typing import Any

from apps.hydraulics import Result
from apps.networks.commandline import DesignCommand
from apps.networks.result_text import result_text


class Command(DesignCommand):
    help = "Calculates designs. Exit status: 0 all pass, 1 a design fails, 2 invalid input."

    def handle_result(self, path: str, result: Result, options: Mapping[str, Any]) -> bool:
        if options["json"]:
            self.write_json(result.to_json(self.language))
        else:
            self.stdout.write(result_text(path, result, self.language) + "\n\n")
        return result.verdict == "pass"

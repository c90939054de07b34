from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from apps.hydraulics import Result
from apps.hydraulics.epanet import epanet_input
from apps.networks.commandline import DesignCommand, write_output


class Command(DesignCommand):
    help = "Writes an EPANET input file. Exit status: 0 it passes, 1 it fails, 2 nothing was written."
    many_files = False
    offers_json = False

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("-o", "--output", required=True, metavar="OUT", help="the .inp file to write")

    def handle_result(self, path: str, result: Result, options: Mapping[str, Any]) -> bool:
        write_output(path, Path(options["output"]), epanet_input(result.design, result.detail()).encode())
        return result.verdict == "pass"

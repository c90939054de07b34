"""Compiles the translations and, where it can, the design splitter when a wheel is built."""

import runpy
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Compile(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        runpy.run_path(str(root / "config" / "catalogs.py"))["compile_stale_catalogs"](root)
        splitter = runpy.run_path(str(root / "tools" / "splitter.py"))
        self._folder = tempfile.TemporaryDirectory()
        library = Path(self._folder.name) / splitter["LIBRARY"].name
        if version == "editable":
            splitter["compile_if_stale"](root)
        elif splitter["compile_splitter"](root, library):
            platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
            build_data["force_include"][str(library)] = str(splitter["LIBRARY"])
            build_data.update(pure_python=False, tag=f"cp311-abi3-{platform}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()

"""A design as the calculation takes it. The objects of its rows are made only if something asks for them."""

from functools import cached_property

import msgspec
from msgspec.structs import replace

from apps.hydraulics.design import Design, Outline
from apps.hydraulics.network import Network, network_of


class Loaded:
    def __init__(self, design: Design, network: Network, utf8: bytes | None = None) -> None:
        """With `utf8`, which must be sound, the sections and fixtures are that text's and not `design`'s."""
        self._given, self._utf8 = design, utf8
        self.outline: Outline = design
        self.network = network

    @classmethod
    def of(cls, design: Design) -> "Loaded":
        return cls(design, network_of(design))

    @cached_property
    def design(self) -> Design:
        design = self._given
        if self._utf8 is not None:
            whole = msgspec.json.decode(self._utf8, type=Design)
            design = replace(design, sections=whole.sections, fixtures=whole.fixtures)
        vars(design)["network"] = self.network
        return design

    def with_heading(self, **heading: object) -> "Loaded":
        """With another rule book's name or main pressure, which leave the network as it is."""
        return Loaded(replace(self._given, **heading), self.network, self._utf8)

"""Pictures of a design as SVG: the system diagram (系統図) and the hydraulic grade line.

The SVG has no ids and no styles, only presentation attributes and classes, so it can stand inline in
any page or PDF. Users' text in it is escaped.
"""

from apps.networks.diagram.dwellings import identical_dwellings
from apps.networks.diagram.grade import grade_line
from apps.networks.diagram.pages import DiagramPart, system_diagram_pages
from apps.networks.diagram.picture import Change
from apps.networks.diagram.whole import system_diagram

__all__ = [
    "Change",
    "DiagramPart",
    "grade_line",
    "identical_dwellings",
    "system_diagram",
    "system_diagram_pages",
]

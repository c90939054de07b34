"""A new project with its first design: a template, a block of flats, a copy or a file."""

from apps.networks.starting.services import start_project

__all__ = ["start_project"]

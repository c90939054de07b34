from django.urls import path

from apps.networks.exchange import views
from apps.networks.exchange.exporting import BLANK_TABLES, EXPORTS

_FILES = "projects/<uuid:project_id>/files/"


def route_name(prefix: str, file_name: str) -> str:
    return f"{prefix}-{file_name.replace('.', '-')}"


urlpatterns = [
    path(_FILES, views.files, name="files"),
    path(f"{_FILES}replaced/<uuid:replaced_draft_id>/restore/", views.restore, name="restore-draft"),
    *(path(_FILES + name, views.export, {"name": name}, name=route_name("export", name)) for name in EXPORTS),
    *(
        path(f"blank/{name}", views.blank_table, {"name": name}, name=route_name("blank", name))
        for name in BLANK_TABLES
    ),
]

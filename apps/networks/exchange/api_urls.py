from django.urls import path

from apps.networks.exchange import api
from apps.networks.exchange.exporting import BLANK_TABLES, EXPORTS
from apps.networks.exchange.urls import route_name

_PROJECT = "projects/<uuid:project_id>/"
_REPLACED = f"{_PROJECT}replaced-drafts/"

urlpatterns = [
    path(f"{_PROJECT}read-table/", api.ReadTableView.as_view(), name="read-table"),
    path(f"{_PROJECT}import/", api.ImportView.as_view(), name="import"),
    path(f"{_PROJECT}import/preview/", api.ImportPreviewView.as_view(), name="import-preview"),
    path(_REPLACED, api.ReplacedDraftList.as_view(), name="replaced-drafts"),
    path(f"{_REPLACED}<uuid:replaced_draft_id>/restore/", api.RestoreView.as_view(), name="restore-draft"),
    path(f"{_PROJECT}materials/", api.MaterialList.as_view(), name="materials"),
    *(
        path(f"{_PROJECT}files/{name}", api.export_view(name).as_view(), name=route_name("export", name))
        for name in EXPORTS
    ),
    *(
        path(f"blank/{name}", api.blank_table_view(name).as_view(), name=route_name("blank", name))
        for name in BLANK_TABLES
    ),
]

from django.urls import include, path

from apps.networks import draft_api
from apps.networks.starting.api import Projects, TemplateList

urlpatterns = [
    path("projects/<uuid:project_id>/draft/", draft_api.DraftView.as_view(), name="draft"),
    path("projects/<uuid:project_id>/result/", draft_api.DraftResultView.as_view(), name="draft-result"),
    path(
        "projects/<uuid:project_id>/files/diagram.svg",
        draft_api.DraftDiagramView.as_view(),
        name="draft-diagram",
    ),
    path("projects/", Projects.as_view(), name="projects"),
    path("templates/", TemplateList.as_view(), name="templates"),
    path("", include("apps.networks.exchange.api_urls")),
]

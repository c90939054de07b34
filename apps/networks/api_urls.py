from django.urls import path

from apps.networks import draft_api

urlpatterns = [
    path("projects/<uuid:project_id>/draft/", draft_api.DraftView.as_view(), name="draft"),
    path(
        "projects/<uuid:project_id>/draft/result/", draft_api.DraftResultView.as_view(), name="draft-result"
    ),
    path(
        "projects/<uuid:project_id>/draft/diagram/",
        draft_api.DraftDiagramView.as_view(),
        name="draft-diagram",
    ),
]

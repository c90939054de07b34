from django.urls import path

from apps.reports import api

urlpatterns = [
    path(
        "projects/<uuid:project_id>/files/sheet.pdf",
        api.SheetFileView.as_view(),
        {"kind": "pdf"},
        name="sheet-pdf",
    ),
    path(
        "projects/<uuid:project_id>/files/sheet.xlsx",
        api.SheetFileView.as_view(),
        {"kind": "xlsx"},
        name="sheet-xlsx",
    ),
    path("renderings/<uuid:rendering_id>/", api.RenderingView.as_view(), name="rendering"),
    path("renderings/<uuid:rendering_id>/file/", api.RenderingFileView.as_view(), name="rendering-file"),
]

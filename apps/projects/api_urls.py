from django.urls import path

from apps.projects import api

_PROJECT = "projects/<uuid:project_id>/"

# apps.networks routes projects/ itself, since a new project starts with a design.
urlpatterns = [
    path(_PROJECT, api.ProjectView.as_view(), name="project"),
    path(f"{_PROJECT}archive/", api.ArchiveView.as_view(), name="project-archive"),
    path(f"{_PROJECT}unarchive/", api.UnarchiveView.as_view(), name="project-unarchive"),
    path(f"{_PROJECT}edition/", api.EditionView.as_view(), name="project-edition"),
    path(f"{_PROJECT}survey/", api.SurveyView.as_view(), name="project-survey"),
    path(f"{_PROJECT}events/", api.EventList.as_view(), name="project-events"),
    path(f"{_PROJECT}attachments/", api.AttachmentList.as_view(), name="project-attachments"),
    path(
        f"{_PROJECT}attachments/<uuid:attachment_id>/",
        api.AttachmentView.as_view(),
        name="project-attachment",
    ),
]

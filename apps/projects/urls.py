from django.urls import path

from apps.projects import views

app_name = "projects"

_PROJECT = "projects/<uuid:project_id>/"
_ATTACHMENT = f"{_PROJECT}attachments/<uuid:attachment_id>/"

urlpatterns = [
    path("projects/", views.project_list, name="list"),
    path(_PROJECT, views.project_detail, name="detail"),
    path(f"{_PROJECT}details/", views.edit_details, name="edit-details"),
    path(f"{_PROJECT}survey/", views.edit_survey, name="survey"),
    path(f"{_PROJECT}archive/", views.archive, name="archive"),
    path(f"{_PROJECT}unarchive/", views.unarchive, name="unarchive"),
    path(f"{_PROJECT}edition/", views.move_edition, name="move-edition"),
    path(f"{_PROJECT}attachments/", views.attach, name="attach"),
    path(_ATTACHMENT, views.attachment_file, name="attachment"),
    path(f"{_ATTACHMENT}remove/", views.remove_attachment, name="remove-attachment"),
]

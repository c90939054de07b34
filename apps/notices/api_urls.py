from django.urls import path

from apps.notices import api

urlpatterns = [
    path("notices/", api.Notices.as_view(), name="notices"),
    path("notices/read-all/", api.ReadAllNotices.as_view(), name="read-all-notices"),
    path("notices/<uuid:notice_id>/read/", api.ReadNotice.as_view(), name="read-notice"),
]

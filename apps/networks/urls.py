from django.urls import URLPattern, URLResolver, include, path

from apps.networks.starting.views import start

app_name = "networks"
urlpatterns: list[URLPattern | URLResolver] = [
    path("projects/<uuid:project_id>/design/", include("apps.networks.editing.urls")),
    path("projects/new/", start, name="start"),
    path("", include("apps.networks.exchange.urls")),
]

from django.urls import URLPattern, URLResolver, include, path

app_name = "networks"
urlpatterns: list[URLPattern | URLResolver] = [
    path("projects/<uuid:project_id>/design/", include("apps.networks.editing.urls")),
]

from django.urls import URLPattern

app_name = "rulebooks"
urlpatterns: list[URLPattern] = []

from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, URLResolver, include, path
from django.views.i18n import JavaScriptCatalog, set_language
from drf_spectacular.views import SpectacularJSONAPIView

from apps.accounts.home import home

APPS = ["accounts", "notices", "rulebooks", "projects", "networks", "reports", "reviews", "calculators"]

api_v1: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    *(path("", include(f"apps.{app}.api_urls")) for app in APPS),
]

urlpatterns = [
    path("", home, name="home"),
    path("language/", login_not_required(set_language), name="set_language"),
    path("translations.js", login_not_required(JavaScriptCatalog.as_view()), name="translations"),
    path("accounts/", include("allauth.urls")),
    path("api/v1/", include((api_v1, "api"))),
    *(path("", include(f"apps.{app}.urls")) for app in APPS),
]

handler400 = "apps.core.errors.bad_request"
handler403 = "apps.core.errors.forbidden"
handler404 = "apps.core.errors.not_found"
handler500 = "apps.core.errors.server_error"

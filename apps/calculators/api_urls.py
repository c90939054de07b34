from django.urls import path

from apps.calculators.api import CalculateView, SizeView

urlpatterns = [
    path("calculate/", CalculateView.as_view(), name="calculate"),
    path("size/", SizeView.as_view(), name="size"),
]

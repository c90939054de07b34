from django.urls import path

from apps.calculators.views import CALCULATORS, calculator_page

app_name = "calculators"
urlpatterns = [
    path(
        "calculators/" if name == "index" else f"calculators/{name}/",
        calculator_page,
        {"name": name},
        name=name,
    )
    for name in CALCULATORS
]

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from apps.calculators.books import books_for
from apps.calculators.calculator import Calculator
from apps.calculators.conversions import EquivalentLengthCalculator, OtherSizeCalculator, PressureCalculator
from apps.calculators.pipes import (
    ChartCalculator,
    FlowCalculator,
    FlowTableCalculator,
    LossCalculator,
    SizeCalculator,
)
from apps.calculators.tank import TankCalculator

# By the name of its route, in the order of the tabs.
CALCULATORS: dict[str, type[Calculator]] = {
    "index": LossCalculator,
    "flow": FlowCalculator,
    "size": SizeCalculator,
    "flow-table": FlowTableCalculator,
    "chart": ChartCalculator,
    "tank": TankCalculator,
    "pressure": PressureCalculator,
    "equivalent-length": EquivalentLengthCalculator,
    "other-size": OtherSizeCalculator,
}


@login_not_required
@require_safe
def calculator_page(request: HttpRequest, name: str) -> HttpResponse:
    form = CALCULATORS[name]({key: request.GET.getlist(key)[-1] for key in request.GET}, books_for(request))
    answer = form.answer()
    context = {
        "form": form,
        "answer": answer,
        "book": form.cleaned_data.get("rules"),
        "tabs": [(f"calculators:{key}", kind.title, key == name) for key, kind in CALCULATORS.items()],
    }
    return render(request, "calculators/calculator.html", context)

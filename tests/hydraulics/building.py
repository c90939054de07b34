"""Short ways to write designs and rule books in tests."""

import json

import pytest

from apps.hydraulics import InvalidInput, check, load_rules
from apps.rulebooks.shipped import find_shipped_rules, shipped_document
from config.paths import FIXTURES_DIR

EXAMPLES_DIR = FIXTURES_DIR / "examples"


def example(name):
    return json.loads((EXAMPLES_DIR / f"{name}.json").read_bytes())


def pipe(ends, size=20, length=10, *fittings, **more):
    """pipe("A B", 20, 10, "meter", {"kind": "faucet", "loss_m": 1}, rise_m=2)"""
    upstream, downstream = ends.split()
    listed = [{"kind": fitting} if isinstance(fitting, str) else fitting for fitting in fittings]
    return {
        "from": upstream,
        "to": downstream,
        "diameter_mm": size,
        "length_m": length,
        "fittings": listed,
    } | more


def tap(node, flow=12, kind="other", **more):
    stated = {} if flow is None else {"flow_lpm": flow}
    return {"node": node, "kind": kind, "in_use": True} | stated | more


def tank(node, litres=10_000, hours=10, **more):
    return {"node": node, "hours_per_day": hours, "uses": [{"quantity": 1, "litres_per_day": litres}]} | more


def booster(node, preventer=7, unit=2):
    return {"node": node, "preventer_loss_m": preventer, "unit_loss_m": unit}


def design(*sections, pressure=0.294, **parts):
    """0.294 MPa is 30.00 m under `general`."""
    return {"format": "kyusui-design/1", "main_pressure_mpa": pressure, "sections": list(sections)} | parts


def book(extends="general", tables=None, **settings):
    units = shipped_document(extends)["settings"]
    values = {key: units[key] | {"value": value, "status": "published"} for key, value in settings.items()}
    rows = {
        name: [{"source": "test", "status": "published"} | row for row in rows]
        for name, rows in (tables or {}).items()
    }
    return load_rules({"extends": extends, "settings": values, "tables": rows}, find_parent=shipped_document)


def run(document, rules=None):
    return check(document, rules or find_shipped_rules).detail()


def flows(document, rules=None):
    return {section.downstream: section.flow_lpm for section in run(document, rules).sections}


def found(detail, code):
    return [finding for finding in detail.findings if finding.code == code]


def faults(source, rules=None, language="en"):
    with pytest.raises(InvalidInput) as refused:
        check(source, rules or find_shipped_rules)
    errors = json.loads(json.dumps(refused.value.to_json(language), ensure_ascii=False).encode())["errors"]
    by_place = {error["where"]: error["message"] for error in errors}
    assert len(by_place) == len(errors)
    return by_place

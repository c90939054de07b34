"""The result document that commands print and the API returns."""

from typing import Any

from apps.hydraulics.detail import Detail


def result_document(detail: Detail, language: str = "ja") -> dict[str, Any]:
    """docs/design-format.md describes it. A stored Detail gives the same as a fresh one."""
    document: dict[str, Any] = {
        "verdict": detail.verdict,
        "rules": detail.conditions.rules_name,
        "required_head_m": detail.required_head_m,
        "available_head_m": detail.available_head_m,
        "spare_head_m": detail.spare_head_m,
        "required_head_without_stated_m": detail.required_head_without_stated_m,
        "design_flow_lpm": detail.design_flow_lpm,
        "critical_path": list(detail.critical_path),
        "sections": [
            {
                "from": section.upstream,
                "to": section.downstream,
                "diameter_mm": section.diameter_mm,
                "flow_lpm": section.flow_lpm,
                "velocity_mps": section.velocity_mps,
                "gradient_permille": section.gradient_permille,
                "total_length_m": section.total_length_m,
                "loss_m": section.loss_m,
            }
            for section in detail.sections
        ],
        "outlets": [
            _picked(outlet, "node", "required_head_m", "residual_head_m") for outlet in detail.outlets
        ],
        "meters": [
            _picked(
                meter,
                "section",
                "diameter_mm",
                "type",
                "flow_m3_per_h",
                "limit_m3_per_h",
                "proposed_diameter_mm",
                "proposed_type",
            )
            for meter in detail.meters
        ],
        "tanks": [
            _picked(
                tank,
                "node",
                "daily_m3",
                "volume_m3",
                "inflow_m3_per_h",
                "supply_m3_per_h",
                "provided_m3",
                "elevated_volume_m3",
            )
            for tank in detail.tanks
        ],
        "boosters": [
            {
                "node": booster.node,
                "suction_head_m": booster.suction.m,
                "discharge_head_m": booster.p7.m,
                "total_head_m": booster.p8.m,
            }
            for booster in detail.boosters
        ],
        "stated": [_picked(stated, "where", "value", "book_value", "unit") for stated in detail.stated],
        "findings": [
            {
                "code": finding.code,
                "severity": finding.severity,
                "where": finding.where,
                "message": finding.message.in_language(language),
                "value": finding.value,
                "limit": finding.limit,
                "unit": finding.unit,
                "source": finding.source.in_language(language),
                "cure": finding.cure.in_language(language),
            }
            for finding in detail.findings
        ],
    }
    if detail.capacity_lpm is not None:
        document["capacity_lpm"] = detail.capacity_lpm
    if fire := detail.sprinklers:
        room = fire.rooms[fire.governing_room].name
        document["sprinklers"] = {"room": room} | _picked(fire, "flow_lpm", "required_head_m", "spare_head_m")
    return document


def _picked(record: object, *names: str) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names}

"""What closes a calculation: the meters, the findings, the stated values and the utility's notes."""

from apps.hydraulics import labels
from apps.hydraulics.detail import MeterDetail
from apps.reports.figures import Figure, comparison, plain
from apps.reports.forms.case import Calculation
from apps.reports.sheet import (
    STATED_MARK,
    Block,
    Cell,
    Heading,
    Paragraph,
    Row,
    Table,
    centred,
    label,
    number,
    row_by_row,
    titles,
)

LEFT_OUT = Paragraph("同一の住戸の分は、代表する住戸についてのみ記載する。", "note")


def meter_blocks(calculation: Calculation) -> list[Block]:
    rows = [
        _meter_row(calculation, meter)
        for meter in calculation.detail.meters
        if not calculation.is_left_out(f"sections[{meter.section}]")
    ]
    head = [
        *titles("区間", "口径 mm", "型式", "計画水量 m³/h")[0],
        label("許容流量 m³/h", columns=2),
        *titles("判定", "備考")[0],
    ]
    return [Table((26, 16, 34, 25, 7, 19, 10, 41), row_by_row(rows), [head])] if rows else []


def _meter_row(calculation: Calculation, meter: MeterDetail) -> Row:
    kind = calculation.rules.find_kind("meter_types", meter.type or "")
    flow = Figure(meter.flow_m3_per_h)
    judged = [centred("基準なし", columns=2), centred("–")]
    remarks = []
    if meter.limit_m3_per_h is not None:
        limit = Figure(meter.limit_m3_per_h)
        sign = centred(comparison(flow, limit))
        judged = [sign, Cell(limit, "number", open_left=True), centred("OK" if meter.ok else "NG")]
    if meter.proper_min_m3_per_h is not None and meter.proper_max_m3_per_h is not None:
        remarks.append(f"適正 {plain(meter.proper_min_m3_per_h)}～{plain(meter.proper_max_m3_per_h)} m³/h")
    if meter.daily_m3 is not None and meter.daily_limit_m3 is not None:
        remarks.append(f"1日 {plain(meter.daily_m3)} m³（上限 {plain(meter.daily_limit_m3)}）")
    if meter.monthly_m3 is not None and meter.monthly_limit_m3 is not None:
        remarks.append(f"月間 {plain(meter.monthly_m3)} m³（上限 {plain(meter.monthly_limit_m3)}）")
    return [
        centred(calculation.design.sections[meter.section].name),
        number(plain(meter.diameter_mm)),
        centred(kind.label_ja if kind else "–"),
        number(flow),
        *judged,
        Cell("\n".join(remarks), "small"),
    ]


def closing_blocks(calculation: Calculation) -> list[Block]:
    notes = calculation.rules.form.notes
    return [
        *_finding_blocks(calculation),
        *_stated_blocks(calculation),
        *([Heading("注記")] if notes else []),
        *(Paragraph(f"({count}) {note}") for count, note in enumerate(notes, 1)),
    ]


def _finding_blocks(calculation: Calculation) -> list[Block]:
    findings = calculation.detail.findings
    rows = [
        [
            centred(labels.SEVERITIES[finding.severity].ja),
            Cell(finding.message.ja + (finding.cure.ja if finding.severity == "error" else ""), "small"),
            Cell(finding.source.ja, "small"),
        ]
        for finding in findings
        if finding.severity == "error" or not calculation.is_left_out(finding.where)
    ]
    if not rows:
        return []
    table = Table((13, 127, 38), row_by_row(rows), titles("区分", "内容", "根拠"))
    return [Heading("照査結果"), table, *[LEFT_OUT] * (len(rows) < len(findings))]


def _stated_blocks(calculation: Calculation) -> list[Block]:
    detail = calculation.detail
    rows = [
        [
            Cell(f"{STATED_MARK} {value.place.ja}"),
            Cell(value.quantity.ja),
            number(plain(value.value), f" {_unit(value.unit)}"),
            centred("なし")
            if value.book_value is None
            else number(plain(value.book_value), f" {_unit(value.unit)}"),
            Cell("基準値より有利" if value.flagged else "", "small"),
        ]
        for value in detail.stated
        if not calculation.is_left_out(value.where)
    ]
    if not rows:
        return []
    table = Table((77, 29, 24, 24, 24), row_by_row(rows), titles("箇所", "項目", "記入値", "基準値", "備考"))
    blocks: list[Block] = [Heading(f"{STATED_MARK}印の値（基準値に代えて設計者が記入した値）"), table]
    if detail.required_head_without_stated_m is not None:
        head = Figure(detail.required_head_without_stated_m)
        blocks.append(Paragraph(f"基準値のあるものを全て基準値によった場合の全所要水頭は {head} m。", "note"))
    return [*blocks, *[LEFT_OUT] * (len(rows) < len(detail.stated))]


def _unit(unit: str) -> str:
    return unit.replace("L", "ℓ")

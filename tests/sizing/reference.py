"""Losses and heads, worked out as by hand: in Decimal, one row at a time."""

from decimal import Decimal
from functools import cache
from itertools import pairwise

from tests.sizing.reference_flows import ZERO, Flows, exact, first_given, rounded, row_of, setting

PI = Decimal("3.14159265358979323846264338328")
GRAVITY = Decimal("9.8")


def velocity_mps(flow_lpm, bore_mm):
    return flow_lpm / 60_000 / (PI * (bore_mm / 1000) ** 2 / 4)


@cache
def gradient(formula, flow_lpm, bore_mm, c):
    """Metres of loss a metre."""
    if flow_lpm == 0:
        return ZERO
    d = bore_mm / 1000
    if formula == "weston":
        v = velocity_mps(flow_lpm, bore_mm)
        friction = Decimal("0.0126") + (Decimal("0.01739") - Decimal("0.1087") * d) / v.sqrt()
        return friction * v * v / (2 * GRAVITY * d)
    if formula == "tokyo":
        cm3_per_s = flow_lpm * 1000 / 60
        return (cm3_per_s / (Decimal("196.4") * (bore_mm / 10) ** Decimal("2.72"))) ** (1 / Decimal("0.56"))
    return Decimal("10.666") * (flow_lpm / 60_000 / c) ** Decimal("1.85") / d ** Decimal("4.87")


def curve_loss_m(points, flow):
    points = sorted((exact(point.flow_lpm), exact(point.loss_m)) for point in points)
    for (q0, h0), (q1, h1) in pairwise(points):
        if q0 <= flow <= q1:
            return h0 * (flow / q0) ** ((h1 / h0).ln() / (q1 / q0).ln())
    q, h = points[0] if flow < points[0][0] else points[-1]
    return h * flow * flow / (q * q)


class Reference:
    """Raises LookupError where the book has no value or a table ends."""

    def __init__(self, design, rules):
        self.design, self.rules = design, rules
        self.flows = Flows(design, rules)
        self.main = self.flows.main
        self.boosters = {booster.node: booster for booster in design.boosters}
        pressure = first_given(design.main_pressure_mpa, rules.settings.design_pressure_mpa.value)
        self.available_head_m = rounded(pressure / setting(rules, "mpa_per_metre"), 2)
        self.sections = {section.downstream: self.section(section) for section in design.sections}
        self.required_head_m = self.need_m(self.main)

    def bore_mm(self, section, size):
        """A fitting of another size is not of the pipe's material."""
        if self.rules.settings.bore.value == "nominal" or size != section.diameter_mm:
            return Decimal(size)
        material = section.material or self.rules.settings.default_material.value
        if (row := row_of(self.rules.tables.bores, material=material, diameter_mm=size)) is None:
            raise LookupError(f"no bore for {material} {size}")
        return exact(row.bore_mm)

    def gradient(self, section, size, flow):
        settings = self.rules.settings
        is_small = size <= settings.small_pipe_max_mm.value
        formula = settings.small_pipe_formula.value if is_small else "hazen_williams"
        return gradient(formula, flow, self.bore_mm(section, size), setting(self.rules, "hazen_williams_c"))

    def permille(self, section, size, flow):
        return rounded(1000 * self.gradient(section, size, flow), self.rules.settings.gradient_decimals.value)

    def design_flow(self, section):
        return rounded(first_given(section.flow_lpm, self.flows.into(section.downstream)), 1)

    def fitting(self, section, fitting, flow):
        """One piece, as (loss, None) or (None, equivalent length). A stated loss is for the design flow."""
        size = fitting.diameter_mm or section.diameter_mm
        if fitting.loss_m is not None:
            design_flow = self.design_flow(section)
            return exact(fitting.loss_m) * (flow**2 / design_flow**2 if design_flow else 1), None
        if fitting.equivalent_length_m is not None:
            return None, exact(fitting.equivalent_length_m)
        tables = self.rules.tables
        if points := [p for p in tables.loss_curves if (p.kind, p.diameter_mm) == (fitting.kind, size)]:
            return curve_loss_m(points, flow), None
        if row := row_of(tables.equivalent_lengths, kind=fitting.kind, diameter_mm=size):
            return None, exact(row.length_m)
        raise LookupError(f"no value for {fitting.kind} {size}")

    def section(self, section, flow=None):
        """The printed figures of a section, at its design flow unless another is given."""
        stated_permille = section.gradient_permille if flow is None else None
        flow = flow or self.design_flow(section)
        on_fittings, on_all = setting(self.rules, "fitting_factor"), setting(self.rules, "loss_factor")
        length = exact(section.length_m) * setting(self.rules, "pipe_factor")
        rows = []
        for fitting in section.fittings:
            size = fitting.diameter_mm or section.diameter_mm
            loss, each_m = self.fitting(section, fitting, flow)
            if loss is not None:
                rows.append(loss * fitting.count * on_fittings)
            elif size == section.diameter_mm:
                length += each_m * fitting.count * on_fittings
            else:
                own_length = rounded(each_m * fitting.count * on_fittings, 2)
                rows.append(own_length * self.permille(section, size, flow) / 1000)
        permille = first_given(stated_permille, self.permille(section, section.diameter_mm, flow))
        rows.append(rounded(length, 2) * permille / 1000)
        return {
            "flow_lpm": flow,
            "velocity_mps": velocity_mps(flow, self.bore_mm(section, section.diameter_mm)),
            "gradient_permille": permille if flow else ZERO,
            "total_length_m": rounded(length, 2),
            "loss_m": sum(rounded(row * on_all, 2) for row in rows) if flow else ZERO,
        }

    def head_m(self, section):
        return self.sections[section.downstream]["loss_m"] + rounded(exact(section.rise_m), 2)

    def open_outlets(self):
        """(node, minimum head) of each open outlet."""
        for fixture in filter(self.flows.is_open, self.design.fixtures):
            row = row_of(self.rules.tables.fixture_heads, kind=fixture.kind)
            yield fixture.node, first_given(fixture.min_head_m, row and row.min_head_m, 0)
        for row in self.design.dwellings:
            yield row.node, first_given(row.min_head_m, self.rules.settings.dwelling_min_head_m.value)
        for tank in self.design.tanks:
            yield tank.node, first_given(tank.min_head_m, 0)

    def own_need_m(self, node):
        return max([ZERO, *(rounded(head, 2) for place, head in self.open_outlets() if place == node)])

    def is_flowing(self, section):
        beyond = (node for node in self.sections if self.flows.is_beyond(node, section.downstream))
        return any(self.sections[node]["flow_lpm"] for node in beyond)

    def need_past_m(self, node):
        """At a booster's node, on its discharge side."""
        onward = [
            self.head_m(section) + self.need_m(section.downstream)
            for section in self.design.sections
            if section.upstream == node and self.is_flowing(section)
        ]
        return max([self.own_need_m(node), *onward])

    def need_m(self, node):
        if node not in self.boosters:
            return self.need_past_m(node)
        preventer_m = rounded(exact(self.boosters[node].preventer_loss_m), 2)
        if any(section.upstream in self.boosters for section in self.flows.route(node)):
            # The booster before it is set high enough to keep this one from stopping.
            stop_m = setting(self.rules, "booster_stop_mpa") / setting(self.rules, "mpa_per_metre")
            return max(preventer_m, rounded(stop_m, 2))
        return preventer_m

    def from_source(self, node):
        """The head at the main or booster that supplies a node, and the loss and rise on the way."""
        used = ZERO
        for section in reversed(self.flows.route(node)):
            used += self.head_m(section)
            if section.upstream in self.boosters:
                return self.need_past_m(section.upstream), used
        return self.available_head_m, used

    def outlet(self, node):
        supplied, used = (self.need_past_m(node), ZERO) if node in self.boosters else self.from_source(node)
        return {"required_head_m": used + self.own_need_m(node), "residual_head_m": supplied - used}

    def booster(self, booster):
        supplied, used = self.from_source(booster.node)
        discharge = self.need_past_m(booster.node)
        own_loss = rounded(exact(booster.preventer_loss_m), 2) + rounded(exact(booster.unit_loss_m), 2)
        return {
            "suction_head_m": supplied - used,
            "discharge_head_m": discharge,
            "total_head_m": discharge - (supplied - used) + own_loss,
        }

    def unrounded_loss_m(self, section, flow):
        """With the formula's gradient, and stated losses in proportion to the square of the flow."""
        on_fittings = setting(self.rules, "fitting_factor")
        length = exact(section.length_m) * setting(self.rules, "pipe_factor")
        total = length * self.gradient(section, section.diameter_mm, flow)
        for fitting in section.fittings:
            size = fitting.diameter_mm or section.diameter_mm
            loss, each_m = self.fitting(section, fitting, flow)
            if loss is None:
                loss = each_m * self.gradient(section, size, flow)
            total += loss * fitting.count * on_fittings
        return total * setting(self.rules, "loss_factor")

    def capacity_lpm(self, node):
        route = self.flows.route(node)
        head = self.available_head_m - setting(self.rules, "margin_head_m") - self.own_need_m(node)
        head -= sum(exact(section.rise_m) for section in route)
        low, high = ZERO, Decimal(2**20)
        while high - low > Decimal("0.002"):
            middle = (low + high) / 2
            if sum(self.unrounded_loss_m(section, middle) for section in route) > head:
                high = middle
            else:
                low = middle
        return low

    def sprinkler_head(self, room, head):
        """The flow and the minimum head that satisfy both the book's flow and its pressure."""
        finish = "" if room.fire_resistant else "combustible_"
        least_flow = setting(self.rules, f"sprinkler_{finish}flow_lpm")
        k_factor = exact(head.k_factor)
        pressure = max(
            setting(self.rules, f"sprinkler_{finish}pressure_mpa"), (least_flow / k_factor) ** 2 / 10
        )
        flow = k_factor * (10 * pressure).sqrt()
        return rounded(flow, 1), rounded(pressure / setting(self.rules, "mpa_per_metre"), 2)

    def fire_need_m(self, room, heads, node):
        """The head needed at a node while these heads of a room, and nothing else, are open."""
        if node in self.boosters:
            return self.need_m(node)
        needs = [ZERO, *(self.sprinkler_head(room, head)[1] for head in heads if head.node == node)]
        for section in self.design.sections:
            if section.upstream == node and (fed := self.flows.beyond(heads, section.downstream)):
                flow = sum(self.sprinkler_head(room, head)[0] for head in fed)
                head_m = self.section(section, flow)["loss_m"] + rounded(exact(section.rise_m), 2)
                needs.append(head_m + self.fire_need_m(room, heads, section.downstream))
        return max(needs)

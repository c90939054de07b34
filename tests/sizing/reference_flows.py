"""Design flows, worked out as by hand: in Decimal, afresh for each section.

This and reference.py are a second opinion on the engine. They share only its design and rule-book types.
"""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal
from itertools import pairwise

ZERO = Decimal(0)


def exact(number):
    return Decimal(str(number))


def rounded(number, decimals):
    # A third times three must round as one does, so the last digits of a quotient go first.
    return number.quantize(Decimal("1e-18")).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)


def setting(rules, name):
    return exact(getattr(rules.settings, name).value)


def first_given(*values):
    return exact(next(value for value in values if value is not None))


def row_of(table, **columns):
    return next((row for row in table if all(getattr(row, k) == v for k, v in columns.items())), None)


def linear(points, x):
    for (x0, y0), (x1, y1) in pairwise(sorted(points)):
        if x0 <= x <= x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    raise LookupError(f"{x} is past the table")


def power_law(table, number):
    for law in sorted(table, key=lambda law: law.limit):
        if number < law.limit or (law.includes_limit and number == law.limit):
            return exact(law.coefficient) * number ** exact(law.exponent)
    raise LookupError(f"{number} is past the formulas")


class Flows:
    def __init__(self, design, rules):
        self.design, self.rules = design, rules
        self.feeders = {section.downstream: section for section in design.sections}
        (self.main,) = {section.upstream for section in design.sections} - set(self.feeders)

    def route(self, node):
        """The sections from the main to a node."""
        return [] if node == self.main else [*self.route(self.feeders[node].upstream), self.feeders[node]]

    def is_beyond(self, node, start):
        return start == self.main or any(section.downstream == start for section in self.route(node))

    def beyond(self, parts, start):
        return [part for part in parts if self.is_beyond(part.node, start)]

    def in_dwelling(self, node):
        return any(section.dwelling is not None for section in self.route(node))

    def is_open(self, fixture):
        return fixture.in_use or self.design.demand.fixtures != "selected"

    def into(self, node):
        """The method's flow towards a node and all beyond it, L/min."""
        fixtures = self.beyond(self.design.fixtures, node)
        if self.in_dwelling(node):
            return rounded(self.of_fixtures(fixtures), 1)
        outside = self.of_fixtures([fixture for fixture in fixtures if not self.in_dwelling(fixture.node)])
        tanks = sum((self.tank(tank)["inflow_lpm"] for tank in self.beyond(self.design.tanks, node)), ZERO)
        return rounded(outside + self.of_dwellings(node) + tanks, 1)

    def own_flow(self, fixture):
        usual = row_of(self.rules.tables.fixture_flows, kind=fixture.kind)
        by_tap = row_of(self.rules.tables.tap_flows, tap_mm=fixture.tap_mm or usual.tap_mm)
        by_kind = usual.flow_lpm if self.design.demand.flow_by == "kind" else None
        return first_given(fixture.flow_lpm, by_kind, by_tap and by_tap.flow_lpm)

    def own_units(self, fixture):
        if fixture.load_units is not None:
            return exact(fixture.load_units)
        row = row_of(self.rules.tables.load_units, kind=fixture.kind)
        usage = fixture.usage or ("private" if self.in_dwelling(fixture.node) else self.design.demand.usage)
        units = first_given(getattr(row, usage), row.private, row.public)
        return units * setting(self.rules, "hot_tap_factor") if fixture.hot_tap else units

    def of_fixtures(self, fixtures):
        pieces = [fixture for fixture in fixtures if self.is_open(fixture) for _ in range(fixture.count)]
        total = sum((self.own_flow(piece) for piece in pieces), ZERO)
        if not pieces or self.design.demand.fixtures == "selected":
            return total
        if self.design.demand.fixtures == "ratio":
            ratios = [(row.fixtures, exact(row.ratio)) for row in self.rules.tables.flow_ratios]
            return total * linear(ratios, len(pieces)) / len(pieces)
        has_valve = any(self.rules.fixture_kinds[piece.kind].flush_valve for piece in pieces)
        points = [
            (exact(point.load_units), exact(point.flow_lpm))
            for point in self.rules.tables.load_unit_curves
            if point.curve == ("valve" if has_valve else "tank")
        ]
        units = sum(self.own_units(piece) for piece in pieces)
        first_units, first_flow = min(points)
        flow = min(total, first_flow) if units < first_units else linear(points, units)
        return max(flow, *(self.own_flow(piece) for piece in pieces))

    def occupants(self, dwelling):
        if dwelling.occupants is not None:
            return exact(dwelling.occupants)
        if dwelling.one_room or dwelling.rooms == 1:
            return setting(self.rules, "one_room_occupants")
        extra_rooms = max(0, (dwelling.rooms or 0) - setting(self.rules, "default_rooms"))
        each = setting(self.rules, "occupants_per_extra_room")
        return setting(self.rules, "default_occupants") + extra_rooms * each

    def of_dwellings(self, node):
        all_drawn = [section for section in self.design.sections if section.dwelling is not None]
        drawn = [section for section in all_drawn if self.is_beyond(section.downstream, node)]
        undrawn = [row for row in self.beyond(self.design.dwellings, node) for _ in range(row.count)]
        dwellings = [section.dwelling for section in drawn] + undrawn
        if not dwellings:
            return ZERO
        if self.design.demand.dwellings == "occupants":
            return power_law(self.rules.tables.occupant_formulas, sum(map(self.occupants, dwellings)))
        if self.design.demand.dwellings == "formula":
            weight = setting(self.rules, "one_room_weight")
            number = sum(weight if dwelling.one_room else Decimal(1) for dwelling in dwellings)
            return power_law(self.rules.tables.dwelling_formulas, number)
        largest = max(map(self.of_drawn, all_drawn), default=None)
        flows = [self.of_drawn(section) for section in drawn]
        if not largest and any(row.flow_lpm is None for row in undrawn):
            raise LookupError("no flow for a dwelling that is not drawn")
        flows += [first_given(row.flow_lpm, largest) for row in undrawn]
        return sum(flows) * self.dwellings_in_use(len(flows)) / len(flows)

    def of_drawn(self, first_section):
        """A stated flow can raise what a dwelling counts for, but not lower it."""
        return max(self.into(first_section.downstream), first_given(first_section.flow_lpm, 0))

    def dwellings_in_use(self, count):
        steps = sorted(self.rules.tables.dwelling_rates, key=lambda step: step.dwellings_up_to)
        rates = [step.rate_percent for step in steps if count <= step.dwellings_up_to]
        in_use = count * exact(rates[0]) / 100
        return in_use.quantize(1, ROUND_CEILING) if self.rules.settings.round_dwellings_up.value else in_use

    def tank(self, tank):
        litres = sum(exact(use.quantity) * exact(use.litres_per_day) for use in tank.uses)
        hourly_m3 = litres / 1000 / exact(tank.hours_per_day)
        if tank.storage_hours is None:
            volume = litres / 1000 * first_given(tank.storage_ratio, self.rules.settings.storage_ratio.value)
        else:
            volume = hourly_m3 * exact(tank.storage_hours)
        return {
            "daily_m3": litres / 1000,
            "volume_m3": volume,
            "inflow_m3_per_h": hourly_m3,
            "inflow_lpm": hourly_m3 * 1000 / 60,
        }

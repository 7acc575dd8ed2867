"""A pump's curve as points to plot, and for a worked solution the system's curve that crosses it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.engine.curves import curve, with_slopes
from grader.engine.derivation import Derivation
from grader.engine.keys import key_of
from grader.explain.sweeps import sweep
from grader.model.start import wording_of
from grader.model.system import SystemModel
from grader.notation import Formula, Unit, format_value
from grader.solver.solution import Solution
from grader.spec.layout import Curve, spoken
from grader.spec.problem import Problem
from grader.spec.values import read_stated

Duty = tuple[float, float]
"""A flow and a head, in SI."""

MOST_CHARTS = 4
_STEPS = 32
_BEYOND_THE_DUTY = 1.5
"""A curve that is a formula is drawn to this many times the flow at which the pump runs."""


class PumpChart(NamedTuple):
    name: str
    """Empty where the problem has only one."""
    flow_unit: Unit
    head_unit: Unit
    given: tuple[Duty, ...]
    pump: tuple[Duty, ...]
    system: tuple[Duty, ...] = ()
    duty: Duty | None = None
    has_other_pumps: bool = False

    def in_words(self, duty: Duty) -> tuple[str, str]:
        return format_value(duty[0], self.flow_unit, 3), format_value(duty[1], self.head_unit, 3)

    @property
    def description(self) -> str:
        subject = f"The pump's head against its flow{f' ({self.name})' if self.name else ''}"
        if not self.duty:
            return f"{subject}, through the points that are given."
        flow, head = self.in_words(self.duty)
        crossing = "The system's curve crosses it" if self.system else "The pump runs"
        others = " That curve is the head asked of this pump while the others run." * self.has_other_pumps
        return f"{subject}. {crossing} at {flow} and {head}.{others if self.system else ''}"


def pumps_with_curves(solution: Solution) -> list[str]:
    """The places of those that an answer depends on."""
    problem, model = solution.problem, solution.model
    links = (each for each in model.trial.links if each.relation.name == "pump_curve")
    return [
        each.case
        for each in links
        if key_of(each.case, "pump_head") in model.sources
        and (each.case in problem.layout.curves or curve_formula(problem, each.case))
    ]


def curve_formula(problem: Problem, place: str) -> Formula | None:
    """None where the pump's curve is not a formula."""
    definitions = wording_of(problem.base or problem, place).definitions
    return next((each.formula for each, _ in definitions if each.path[0] != "define"), None)


def question_charts(solution: Solution) -> list[PumpChart]:
    """Each curve that is given as points. Nothing here depends on where the pump runs."""
    curves, places = solution.problem.layout.curves, dict[Curve, str]()
    for place in pumps_with_curves(solution):
        if place in curves:
            places.setdefault(curves[place].points, place)
    return [_given_curve(solution, place, len(places) > 1) for place in list(places.values())[:MOST_CHARTS]]


def solved_charts(solution: Solution) -> list[PumpChart]:
    """With the point where each pump runs, and the head that the rest of the system asks of it at other flows."""
    places, charts = pumps_with_curves(solution), []
    for place in places[:MOST_CHARTS]:
        flow, head = keys = key_of(place, "flow_rate"), key_of(place, "pump_head")
        if not solution.values.keys() >= set(keys):
            continue
        derivation = solution.model.trial.derivation
        link = next(
            (each for each in derivation.links if (each.case, each.relation.name) == (place, "pump_curve")),
            None,
        )
        if place in solution.problem.layout.curves:
            chart = _given_curve(solution, place, len(places) > 1)
        else:
            chart = _formula_curve(solution, place, len(places) > 1)
        system: tuple[Duty, ...] = ()
        # Where the flow is a given, the crossing finds something else, and there is no one system's curve.
        if link and flow in derivation.producers and head in derivation.sources(flow):
            flows = _spread(chart.pump[-1][0] / 500, chart.pump[-1][0])
            system = tuple(sorted(_heads(solution, derivation.pinned_for(flow, link), place, flows)))
        duty, model = (solution.values[flow], solution.values[head]), solution.model
        has_others = isinstance(model, SystemModel) and len(model.joints_of(place).pumps) > 1
        charts.append(chart._replace(system=system, duty=duty, has_other_pumps=has_others))
    return charts


def _given_curve(solution: Solution, place: str, is_named: bool) -> PumpChart:
    problem = solution.problem
    points, written, _ = problem.layout.curves[place]
    flow_unit = read_stated(written[-1][0], problem.quantities["flow_rate"], problem.conventions).unit
    head_unit = read_stated(written[0][1], problem.quantities["pump_head"], problem.conventions).unit
    table = with_slopes(points)
    line = tuple((flow, curve(flow, table)) for flow in _spread(points[0][0], points[-1][0]))
    return PumpChart(spoken(place) * is_named, flow_unit, head_unit, points, line)


def _formula_curve(solution: Solution, place: str, is_named: bool) -> PumpChart:
    problem, values = solution.problem, solution.values
    keys = flow, _ = key_of(place, "flow_rate"), key_of(place, "pump_head")
    formula = curve_formula(problem, place)
    assert formula
    own = {name: name if "." in name else key_of(place, name) for name in formula.names}
    line = []
    for each in _spread(0.0, _BEYOND_THE_DUTY * values[flow]):
        try:
            head = formula.evaluate({name: each if key == flow else values[key] for name, key in own.items()})
        except (ArithmeticError, ValueError):
            continue
        line += [(each, head)] if head >= 0 else []
    asked = {part.keys[0]: solution.shown_unit(part) for part in problem.parts if part.form == "number"}
    flow_unit, head_unit = (asked.get(key) or solution.working_unit(key) for key in keys)
    return PumpChart(spoken(place) * is_named, flow_unit, head_unit, (), tuple(line))


def _spread(first: float, last: float) -> list[float]:
    return [first + (last - first) * step / _STEPS for step in range(_STEPS + 1)]


def _heads(solution: Solution, derivation: Derivation, place: str, flows: Sequence[float]) -> Iterator[Duty]:
    flow, head = key_of(place, "flow_rate"), key_of(place, "pump_head")
    found = sweep(solution, derivation, flow, flows, (head,)) if derivation.reaches([head]) else {}
    yield from ((each, values[head]) for each, values in found.items())

"""What becomes of an answer when the values on the way to it are rounded, and carried on rounded."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence

from grader.engine.bands import Band, Tolerance, Uncertain
from grader.engine.derivation import Derivation
from grader.engine.keys import split_key
from grader.engine.memo import kept
from grader.engine.program import Values
from grader.engine.relation import LAW_ERROR
from grader.marking.acceptance import has_one_figure, stands_for
from grader.marking.working import Working
from grader.model.model import Model
from grader.notation import Reading, Unit
from grader.physics.system_quantities import LEVELS
from grader.solver.solution import Solution, solve

_MOST_STEPS = 60  # with more, they are rounded only all together
_MOST_SHIFT = {2: 0.5, 3: 0.05}
"""By the figures carried: the largest share by which rounding can move a product, so none is tried beyond it."""
_TIE = 1e-12


def figures_carried(
    counts: Sequence[int], working: Working, key: str, reading: Reading, uncertain: Sequence[Uncertain]
) -> int:
    """The first of the `counts` of figures such that sound work, carrying that many, would give the answer. Or 0."""
    results = working.results((key,))
    if results is None or not (exact := results[key]) or has_one_figure(reading) or not reading.figures:
        return 0
    band, typed = working.bands((key,), uncertain, results)[key], stands_for(reading)
    derivation = working.derivation.as_taken(results, (key,))
    may_cancel = derivation.may_cancel(key)
    for figures in counts:
        if not (may_cancel or band.widened(Tolerance(_MOST_SHIFT[figures])).holds(reading.si)):
            continue
        for rounder in _rounders(figures, working.along(derivation), key, results):
            usual = rounder.usual_shifts()
            if reading.figures[0] > figures:
                # An answer with more figures than were carried shows exactly which values were rounded.
                outcomes = [Band(exact + shift, exact + shift) for shift in usual]
            else:
                # Rounding and a chart reading are seldom both at their worst, so they add as squares.
                shifts = (0.0, *usual, *rounder.worst_shifts())
                down, up = (
                    math.hypot(min(shifts), exact - band.low),
                    math.hypot(max(shifts), band.high - exact),
                )
                outcomes = [Band(exact - down, exact + up)]
            if any(map(typed.meets, outcomes)):
                return figures
    return 0


def _rounders(figures: int, working: Working, key: str, results: Values) -> Iterator["_Rounder"]:
    solution, derivation = working.solution, working.derivation
    for in_us_units in dict.fromkeys([solution.model.uses_us_units, False]):
        units = {
            each: unit
            for each, unit in _working_units(solution.model, derivation, key, in_us_units).items()
            if each in derivation.producers
            or (each not in working.answered and _is_worked_out(solution, each, unit))
        }
        yield (up := _Rounder(working, key, results[key], units, figures, 1 + _TIE))
        down = _Rounder(working, key, results[key], units, figures, 1 - _TIE)
        if any(up.rounded(each, results[each]) != down.rounded(each, results[each]) for each in units):
            yield down


@kept
def _working_units(model: Model, derivation: Derivation, key: str, in_us_units: bool) -> dict[str, Unit]:
    """Of the values on the way to the key. A level, if rounded, would be as far out as its datum is away."""
    passed_over = (LAW_ERROR, *LEVELS) if derivation.in_networks else (LAW_ERROR,)
    sources = (
        each for each in sorted(derivation.sources(key) - {key}) if split_key(each)[1] not in passed_over
    )
    return {each: solve(model.problem).working_unit(each, in_us_units) for each in sources}


def _is_worked_out(solution: Solution, key: str, unit: Unit) -> bool:
    """Whether an input is looked up or converted. One that is used as printed is not rounded."""
    given = solution.start.givens.get(key)
    return key in solution.start.lookups or bool(given and given.unit and given.unit.scale != unit.scale)


class _Rounder:
    """One student's way of rounding: in which units, to how many figures, and which way at a tie."""

    def __init__(
        self, working: Working, key: str, exact: float, units: Mapping[str, Unit], figures: int, nudge: float
    ) -> None:
        self._working, self._key, self._exact = working, key, exact
        self._units, self._format, self._nudge = units, f".{figures}g", nudge
        self._alone: dict[str, float] = {}

    def rounded(self, key: str, value: float) -> float:
        unit = self._units[key]
        return unit.to_si(float(format(unit.from_si(value) * self._nudge, self._format)))

    def usual_shifts(self) -> list[float]:
        """How far the result moves when one value alone is rounded, or every step, or every step and input."""
        steps = self._units.keys() & self._working.derivation.producers.keys()
        if len(steps) <= _MOST_STEPS:
            self._alone = {each: self._shift([each]) for each in self._units}
        return [*self._alone.values(), self._shift(steps), self._shift(self._units)]

    def worst_shifts(self) -> list[float]:
        """When all those are rounded that `usual_shifts` found to push it the same way."""
        return [self._shift([each for each, by in self._alone.items() if by * side > 0]) for side in (-1, 1)]

    def _shift(self, keys: Collection[str]) -> float:
        derivation, start = self._working.derivation, self._working.values.copy()
        for each in keys:
            if each not in derivation.producers:
                start[each] = self.rounded(each, start[each])
        values = derivation.rerun_adjusting(
            start, (self._key,), lambda each, value: self.rounded(each, value) if each in keys else value
        )
        return values[self._key] - self._exact if values else 0.0

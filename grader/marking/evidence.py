"""How much a match between a slip and an answer shows, and which mistakes have earned their name."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from grader.engine.bands import Band, Scale
from grader.engine.derivation import Derivation
from grader.engine.memo import kept
from grader.engine.program import Values
from grader.marking.acceptance import has_one_figure, stands_for
from grader.marking.changes import Change
from grader.marking.working import Claims

MOST_LISTED = 3

ARITHMETIC = 0.01  # the most that rounding along the way leaves, where no chart is read
_USUAL_ARITHMETIC = 0.003
_DEVIATIONS = 2.4  # the worst ordinary chart reading, in standard deviations
_DISTANT = 5.0  # errors beyond this many powers of e are all equally scarce
_USUAL_STEPS, _MANY_STEPS = 5, 16  # from one answer to the next
_ROOM_IN_A_SYSTEM = 0.75  # no more than in one pipe, as known slips too are shared among the pipes
_LEAST_SUPPORT = 1.3  # below this, a match is as likely to be chance
_OUTCLASSED = 0.02  # a mistake this unlikely beside another would only distract


class Explanation(NamedTuple):
    support: float
    """How much likelier the answer is with these slips than as some unknown error of its size."""
    mistakes: tuple[str, ...]
    changes: tuple[Change, ...]

    def times(self, factor: float) -> "Explanation":
        return Explanation(self.support * factor, self.mistakes, self.changes)


def fit(claims: Claims, scale: Scale, gap: float, results: Values, bands: Mapping[str, Band] | None) -> float:
    """How often someone with these `results` would type an answer this `gap` from them. 0 if never.

    `bands` is how far a chart reading may move them. It is None for a number that was chosen from a list.
    """
    one_figure = (
        10 if any(map(has_one_figure, claims.values())) else 1
    )  # ten times as many values round to it
    if bands is None:
        return _density(gap, _USUAL_ARITHMETIC) / one_figure
    with_chart = rounding = 0.0
    for key, reading in claims.items():
        expected, typed = results[key], stands_for(reading)
        size = scale.size(expected) or 1.0
        rounded = (typed.high - typed.low) / 2 / size
        allowed = abs((bands[key].high if reading.si > expected else bands[key].low) - expected) / size
        # Rounding and a reading error are seldom both at their worst, so they add as squares.
        if abs(reading.si - expected) / size > math.hypot(allowed, rounded, ARITHMETIC):
            return 0.0
        with_chart = max(with_chart, math.hypot(allowed, rounded))
        rounding = max(rounding, rounded)
    # Some students read the chart and some use a formula, so an exact match counts for more.
    rough, careful = math.hypot(with_chart, ARITHMETIC), math.hypot(rounding, _USUAL_ARITHMETIC)
    return (_density(gap, rough) + _density(gap, careful)) / 2 / one_figure


def _density(gap: float, width: float) -> float:
    deviation = width / _DEVIATIONS
    return math.exp(-((gap / deviation) ** 2) / 2) / deviation


def chance(derivation: Derivation, keys: tuple[str, ...], error: float) -> float:
    """How often unknown slips put an answer this many powers of e out. They crowd near the right answer."""
    return _room(derivation, keys) / min(max(error, ARITHMETIC), _DISTANT)


@kept
def _room(derivation: Derivation, keys: tuple[str, ...]) -> float:
    """Each step that the student has not shown makes room for more unknown slips."""
    if derivation.in_networks:
        return _ROOM_IN_A_SYSTEM
    steps = len(derivation.sources(*keys) & derivation.producers.keys())
    return math.sqrt(min(steps + 1, _MANY_STEPS) / _USUAL_STEPS)


def named(explanations: Iterable[Explanation]) -> tuple[str, ...]:
    """The mistakes that the answer gives good reason to name, likeliest first."""
    support: dict[tuple[str, ...], float] = {}
    for each in explanations:
        support[each.mistakes] = support.get(each.mistakes, 0.0) + each.support
    needed = _LEAST_SUPPORT + support.pop((), 0.0)
    if sum(support.values()) < needed:
        return ()
    if len(support) == 1:
        return next(iter(support))
    likely = _likely(support)
    names = tuple(dict.fromkeys(mistake for each in likely for mistake in each))[:MOST_LISTED]
    return names if sum(support[each] for each in likely if set(each) <= set(names)) >= needed else ()


def _likely(support: Mapping[tuple[str, ...], float]) -> Sequence[tuple[str, ...]]:
    """Likeliest first. A pair that fits worse than one of its two alone would only pad the list."""
    ranked = sorted(support, key=lambda each: -support[each])
    least = _OUTCLASSED * support[ranked[0]]
    return [
        each for each in ranked if support[each] >= max(least, *[support.get((one,), 0.0) for one in each])
    ]

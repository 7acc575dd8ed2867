"""Naming a mistake: rerun the student's working with each slip put in, and see which gives their answer."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from grader.engine.bands import Band, Tolerance, Uncertain
from grader.engine.derivation import Derivation
from grader.engine.keys import key_of, split_key
from grader.engine.program import Values
from grader.marking.acceptance import has_one_figure, is_rounded_from, stands_for
from grader.marking.changes import (
    CATALOGUE,
    REMOTE,
    Change,
    Mistakes,
    Suspect,
    is_large,
    misusing,
    seen,
    suspects,
)
from grader.marking.effort import effort
from grader.marking.routes import longhand_route, side_route
from grader.marking.screening import Screen
from grader.marking.working import Claims, Working
from grader.physics.friction import CHART_READING
from grader.physics.slips import Misused
from grader.solver.solution import Solution
from grader.spec.problem import Part

MOST_LISTED = 3
_MOST_IN_A_SYSTEM = 16  # explanations kept, as each is tried again for every later answer

_ARITHMETIC = 0.01  # the most that rounding along the way leaves, where no chart is read
_USUAL_ARITHMETIC = 0.003
_FAR = 0.3  # in powers of e: no reading error bridges this, so most slips are dismissed after one run
_TELLING = 0.05  # in powers of e
_DEVIATIONS = 2.4  # the worst ordinary chart reading, in standard deviations
_DISTANT = 5.0  # errors beyond this many powers of e are all equally scarce
_SECOND_SLIP = 0.03  # how likely a second slip in the same part is, beside a first
_PLAINLY_ONE_SLIP = 30.0  # with this much support for single slips, pairs and remote rivals are not tried
_USUAL_STEPS, _MANY_STEPS = 5, 16
_LEAST_SUPPORT = 1.3  # below this, a match is as likely to be chance
_OUTCLASSED = 0.02  # a mistake this unlikely beside another would only distract


class Explanation(NamedTuple):
    support: float
    """How much likelier the answer is with these slips than as some unknown error of its size."""
    mistakes: tuple[str, ...]
    changes: tuple[Change, ...]

    def times(self, factor: float) -> "Explanation":
        return Explanation(self.support * factor, self.mistakes, self.changes)


def reading_errors(solution: Solution) -> list[Uncertain]:
    """How far an honest student's inputs may be off: a chart reading, unless the problem allows less."""
    tolerance = solution.problem.tolerance
    by_chart = tolerance == "moody" or (
        isinstance(tolerance, Tolerance) and tolerance.relative > CHART_READING
    )
    return solution.uncertain("reading" if by_chart else tolerance)


def is_honest(working: Working, claims: Claims) -> bool:
    """Whether the answer is as near to what the working gives as a chart reading would be."""
    keys = tuple(claims)
    if (results := working.results(keys)) is None:
        return False
    solution = working.solution
    bands = working.bands(keys, reading_errors(solution), results)

    def allowed(key: str) -> Band:
        (origin, floor), share = solution.scale(key), _ARITHMETIC / 2
        return bands[key].widened(Tolerance(share, share * floor + solution.slack(key)), origin)

    return all(is_rounded_from(reading, allowed(key)) for key, reading in claims.items())


def explain(
    working: Working, part: Part, claims: Claims, habits: Iterable[tuple[Change, ...]] = ()
) -> list[Explanation]:
    """Every slip that reproduces the answer as closely as a chart reading would, likeliest first.

    `habits` are slips that the student has already shown, and may be making beside a new one.
    """
    keys = tuple(claims)
    aside = side_route(working.solution.model, working.derivation, tuple(working.answered), keys)
    routes = (aside, working.derivation, longhand_route(working.solution.model, working.derivation, keys))
    plain = [working.along(route) for route in routes if route]
    habitual = [each.making(habit, keys) for habit in habits for each in plain]
    searches = [_Search(each, part, claims) for each in (*plain, *filter(None, habitual))]
    found = [explanation for search in searches for explanation in search.single_slips(CATALOGUE)]
    if sum(each.support for each in found) < _PLAINLY_ONE_SLIP:
        found += [explanation for search in searches for explanation in search.pairs_of_slips()]
        if named(found) and not working.derivation.in_networks:
            found += _Search(working, part, claims).single_slips(REMOTE)
    # A slip that fits along two routes is one piece of evidence, not two.
    best = {each.changes: each for each in sorted(found, key=lambda each: each.support)}
    likeliest = sorted(best.values(), key=lambda each: -each.support)
    return likeliest[:_MOST_IN_A_SYSTEM] if working.derivation.in_networks else likeliest


def named(explanations: Iterable[Explanation]) -> tuple[str, ...]:
    """The mistakes that the answer gives good reason to name, likeliest first."""
    support: dict[tuple[str, ...], float] = {}
    for each in explanations:
        support[each.mistakes] = support.get(each.mistakes, 0.0) + each.support
    unnamed = support.pop((), 0.0)
    if not support:
        return ()
    least = _OUTCLASSED * max(support.values())
    # A pair that fits worse than one of its two alone would only pad the list.
    likely = [
        each
        for each in sorted(support, key=lambda each: -support[each])
        if support[each] >= max(least, *(support.get((mistake,), 0.0) for mistake in each))
    ]
    names = tuple(dict.fromkeys(mistake for each in likely for mistake in each))[:MOST_LISTED]
    is_earned = sum(support[each] for each in likely if set(names) >= set(each)) >= _LEAST_SUPPORT + unnamed
    return names if is_earned else ()


class _Search:
    """The search for slips in one way of working one part."""

    def __init__(self, working: Working, part: Part, claims: Claims) -> None:
        self._working, self._part, self._claims = working, part, claims
        self._keys = tuple(claims)
        self._honest = working.results(self._keys)
        self._scale = working.solution.scale(self._keys[0])
        self._is_in_network = working.derivation.in_networks and is_large(working.derivation, self._keys)
        self._outcomes: list[tuple[Suspect, float]] = []

    def single_slips(self, among: Mistakes) -> Iterator[Explanation]:
        working, keys, first = self._working, self._keys, self._keys[0]
        typed, honest = self._claims[first], self._honest
        unit = working.solution.shown_unit(self._part)
        result = seen(working.solution, first, honest[first], unit, typed.has_unit) if honest else None
        least, most = self._scale.around(typed.si, _FAR)
        screen = self._screen()
        for suspect in suspects(working.solution, working.derivation, keys, result, among):
            if (not screen or screen.passes(suspect.change)) and (
                outcome := self._outcome(suspect)
            ) is not None:
                self._outcomes.append((suspect, outcome))
                # A slip must account for more of the error than it leaves to chance.
                if least <= outcome <= most and (
                    len(keys) > 1
                    or not honest
                    or self._scale.distance(outcome, honest[first]) > self._scale.distance(outcome, typed.si)
                ):
                    yield from self._judged([suspect])

    def _screen(self) -> Screen | None:
        key, honest = self._keys[0], self._honest
        is_worth_it = self._is_in_network and effort(self._working.solution.model).tries_each_pipe
        if not (is_worth_it and honest) or self._working.written:
            return None
        typed = stands_for(self._claims[key])
        low, high = self._band_at(key, self._claims[key].si)
        reach = 1.5 * (high - low) / 2 + _ARITHMETIC * self._scale.size(self._claims[key].si)
        return Screen(self._working, key, Band(typed.low - reach, typed.high + reach))

    @cached_property
    def _honest_bands(self) -> dict[str, Band]:
        assert self._honest
        return self._working.bands(self._keys, reading_errors(self._working.solution), self._honest)

    def _band_at(self, key: str, result: float) -> Band:
        """In a network a band takes many solves, so a slip's is taken to be the honest one, scaled with the result."""
        assert self._honest
        honest, (low, high) = self._honest[key], self._honest_bands[key]
        slack, growth = (
            self._working.solution.slack(key),
            self._scale.size(result) / (self._scale.size(honest) or 1.0),
        )
        below, above = (growth * math.hypot(each, slack / 2) for each in (honest - low, high - honest))
        return Band(result - below, result + above)

    def _outcome(self, suspect: Suspect) -> float | None:
        """What the slip would make of the first key. Most are far off, so the usual kinds are run by a short way."""
        working, change, first = self._working, suspect.change, self._keys[0]
        if working.written or (change.written and change.written.instead):
            slipped = working.making([change], self._keys) if self._is_fair(change) else None
            results = slipped.results(self._keys) if slipped else None
        elif change.written:
            return (
                change.written.scale * self._honest[first] + change.written.offset if self._honest else None
            )
        else:
            values = (
                working.values | change.misread(working.values, working.answered)
                if change.inputs
                else working.values
            )
            derivation: Derivation | None = working.derivation
            if isinstance(change.slip, Misused):
                derivation = misusing(working.derivation, change.slip, self._keys, change.cases)
            results = derivation.rerun(values, self._keys) if derivation else None
        return results[first] if results else None

    def pairs_of_slips(self) -> Iterator[Explanation]:
        """Two usual slips are run together only where their separate effects come near to the answer."""
        key, scale = self._keys[0], self._scale
        honest, typed = self._honest[key] if self._honest else 0.0, self._claims[key].si
        usual = [each for each in self._outcomes if each[0].mistake and each[0].change.slip.share == 1]
        least, most = scale.around(typed, _FAR / 3)
        pairs = [
            (one, other)
            for one, other in (combinations(usual, 2) if honest else ())
            if least < one[1] * other[1] / honest < most or least < one[1] + other[1] - honest < most
            if one[0].mistake != other[0].mistake
        ]
        if self._working.derivation.in_networks:
            # Among slips in single pipes, or those of little effect, some pair would fit anything.
            telling = [
                each
                for each in usual
                if not each[0].change.cases and scale.distance(each[1], honest) > _TELLING
            ]
            pairs = [pair for pair in pairs if pair[0] in telling and pair[1] in telling]
            pairs = sorted(pairs, key=lambda pair: -pair[0][0].weight * pair[1][0].weight)[:_MOST_IN_A_SYSTEM]
        for (one, with_one), (other, with_other) in pairs:
            yield from self._judged([one, other], alone=(with_one, with_other))

    def _is_fair(self, change: Change) -> bool:
        """Another quantity explains an answer only if the student had the right value of it."""
        if not (change.written and change.written.instead):
            return True
        other = self._working.answered.get(key_of(split_key(self._keys[0])[0], change.written.instead))
        return other is None or other.right

    def _judged(self, slips: Sequence[Suspect], alone: Sequence[float] = ()) -> Iterator[Explanation]:
        """For a pair, `alone` is what each of the two gives without the other."""
        slipped = self._working.making([each.change for each in slips], self._keys)
        if not (slipped and (results := slipped.results(self._keys))):
            return
        gap = max([self._scale.distance(reading.si, results[key]) for key, reading in self._claims.items()])
        if gap > _FAR:
            return
        honest = self._honest
        effect = (
            max(self._scale.distance(results[key], honest[key]) for key in self._keys) if honest else math.inf
        )
        if effect > max(gap, _ARITHMETIC) and (widths := self._widths(slipped, results)):
            # Some students read the chart and some use a formula, so an exact match counts for more.
            fit = sum(_density(gap, width) for width in widths) / len(widths)
            if any(map(has_one_figure, self._claims.values())):
                fit /= 10  # ten times as many values round to one figure as to two
            support = math.prod(each.weight for each in slips) * fit / self._chance(effect)
            if alone:
                # Each of the two must be needed, or a harmless one would ride along with the other.
                needed = min(1.0, *(self._scale.distance(results[self._keys[0]], each) for each in alone))
                support *= _SECOND_SLIP * math.sqrt(needed)
            mistakes = tuple(each.mistake for each in slips if each.mistake)
            yield Explanation(support, mistakes, tuple(each.change for each in slips))

    def _chance(self, effect: float) -> float:
        """How often unknown errors give an answer that is this far out.

        They crowd near the right answer, and each step that the student has not shown makes room for more.
        """
        derivation = self._working.derivation
        steps = len(derivation.sources(*self._keys) & derivation.producers.keys())
        room = 1.0 if derivation.in_networks else math.sqrt(min(steps + 1, _MANY_STEPS) / _USUAL_STEPS)
        return room / min(effect, _DISTANT)

    def _widths(self, slipped: Working, results: Values) -> tuple[float, ...] | None:
        """How far from the slip's result an answer may be: by a chart or rough sums, and by careful ones."""
        if slipped.written and not slipped.written.scale:
            return (_USUAL_ARITHMETIC,)  # the number was chosen from a list, not worked out
        if self._is_in_network and self._honest:
            bands = {key: self._band_at(key, results[key]) for key in self._keys}
        else:
            bands = slipped.bands(self._keys, reading_errors(slipped.solution), results)
        with_chart = rounding = 0.0
        for key, reading in self._claims.items():
            expected, typed = results[key], stands_for(reading)
            size = self._scale.size(expected) or 1.0
            rounded = (typed.high - typed.low) / 2 / size
            allowed = abs((bands[key].high if reading.si > expected else bands[key].low) - expected) / size
            # Rounding and a reading error are seldom both at their worst, so they add as squares.
            if abs(reading.si - expected) / size > math.hypot(allowed, rounded, _ARITHMETIC):
                return None
            with_chart = max(with_chart, math.hypot(allowed, rounded))
            rounding = max(rounding, rounded)
        return math.hypot(with_chart, _ARITHMETIC), math.hypot(rounding, _USUAL_ARITHMETIC)


def _density(gap: float, width: float) -> float:
    deviation = width / _DEVIATIONS
    return math.exp(-((gap / deviation) ** 2) / 2) / deviation

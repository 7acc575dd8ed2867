"""Naming a mistake: rerun the student's working with each slip put in, and see which gives their answer."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations

from grader.engine.bands import Band, Tolerance, Uncertain
from grader.engine.keys import key_of, split_key
from grader.engine.program import Values
from grader.marking.acceptance import is_rounded_from, stands_for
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
from grader.marking.evidence import ARITHMETIC, Explanation, chance, fit, named
from grader.marking.routes import longhand_route, side_route
from grader.marking.screening import Screen
from grader.marking.working import Claims, Working
from grader.physics.friction import CHART_READING
from grader.physics.slips import Misused
from grader.solver.solution import Solution
from grader.spec.problem import Part

_MOST_IN_A_SYSTEM = 16  # explanations kept, as each is tried again for every later answer
_FAR = 0.3  # in powers of e: no reading error bridges this, so most slips are dismissed after one run
_TELLING = 0.05  # in powers of e
_SECOND_SLIP = 0.03  # how likely a second slip in the same part is, beside a first
_PLAINLY_ONE_SLIP = 30.0  # with this much support for single slips, pairs are not tried
_WEAK = 6.0  # and with this much, nor are remote rivals
_CLOSE_FIT = 100.0  # about that of an exact match to three figures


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
        (origin, floor), share = solution.scale(key), ARITHMETIC / 2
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
    plain = [working if route is working.derivation else working.along(route) for route in routes if route]
    plain += filter(None, [working.in_own_regime(keys)])
    habitual = [each.making(habit, keys) for habit in habits for each in plain]
    searches = [_Search(each, part, claims) for each in (*plain, *filter(None, habitual))]
    found = [explanation for search in searches for explanation in search.single_slips(CATALOGUE)]
    if (support := sum(each.support for each in found)) < _PLAINLY_ONE_SLIP:
        to_beat = support if named(found) else 0.0
        found += [explanation for search in searches for explanation in search.pairs_of_slips(to_beat)]
    if support < _WEAK and named(found) and not working.derivation.in_networks:
        found += _Search(working, part, claims).single_slips(REMOTE)
    # A slip that fits along two routes is one piece of evidence, not two.
    best = {each.changes: each for each in sorted(found, key=lambda each: each.support)}
    likeliest = sorted(best.values(), key=lambda each: -each.support)
    return likeliest[:_MOST_IN_A_SYSTEM] if working.derivation.in_networks else likeliest


class _Search:
    """The search for slips in one way of working one part."""

    def __init__(self, working: Working, part: Part, claims: Claims) -> None:
        self._working, self._part, self._claims = working, part, claims
        self._keys = tuple(claims)
        self._honest = working.results(self._keys)
        self._scale = working.solution.scale(self._keys[0])
        self._is_in_network = working.derivation.in_networks and is_large(working.derivation, self._keys)
        self._outcomes: list[tuple[Suspect, float]] = []
        self._matches: dict[tuple[str, ...], float] = {}

    def single_slips(self, among: Mistakes) -> Iterator[Explanation]:
        working, keys, first = self._working, self._keys, self._keys[0]
        typed, honest = self._claims[first], self._honest
        unit = working.solution.shown_unit(self._part)
        result = seen(working.solution, first, honest[first], unit, typed.has_unit) if honest else None
        least, most = self._scale.around(typed.si, _FAR)
        screen = self._screen()
        for suspect in suspects(working.solution, working.derivation, keys, result, among):
            if screen and not screen.passes(suspect.change):
                continue
            if (outcome := self._outcome(suspect.change)) is None:
                continue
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
        reach = 1.5 * (high - low) / 2 + ARITHMETIC * self._scale.size(self._claims[key].si)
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

    def _outcome(self, change: Change) -> float | None:
        """What the slip would make of the first key. Most are far off, so the usual kinds are run by a short way."""
        working, keys, (slip, cases, inputs, written) = self._working, self._keys, change
        if working.written or (written and written.instead):
            slipped = working.making([change], keys) if self._is_fair(change) else None
            results = slipped.results(keys) if slipped else None
        elif written:
            return written.scale * self._honest[keys[0]] + written.offset if self._honest else None
        elif inputs:
            results = working.derivation.rerun(change.misread(working.values, working.answered), keys)
        else:
            derivation = (
                misusing(working.derivation, slip, keys, cases) if isinstance(slip, Misused) else None
            )
            results = derivation.rerun(working.values, keys) if derivation else None
        return results[keys[0]] if results else None

    def pairs_of_slips(self, to_beat: float) -> Iterator[Explanation]:
        """Two usual slips are run together only where their separate effects come near to the answer.

        They must also be likely enough that a close fit would have support `to_beat`.
        """
        key, scale = self._keys[0], self._scale
        honest, typed = self._honest[key] if self._honest else 0.0, self._claims[key].si
        least_weight = to_beat / (_CLOSE_FIT * _SECOND_SLIP)
        least_weight *= chance(self._working.derivation, self._keys, scale.distance(typed, honest))
        usual = [each for each in self._outcomes if each[0].mistake and each[0].change.slip.share == 1]
        heaviest = max((each[0].weight for each in usual), default=0.0)
        usual = [each for each in usual if each[0].weight * heaviest >= least_weight]
        least, most = scale.around(typed, _FAR / 3)
        pairs = [
            (one, other)
            for one, other in (combinations(usual, 2) if honest else ())
            if least < one[1] * other[1] / honest < most or least < one[1] + other[1] - honest < most
            if one[0].mistake != other[0].mistake and one[0].weight * other[0].weight >= least_weight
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
        changes = tuple([each.change for each in slips])
        slipped = self._working.making(changes, self._keys)
        if (
            slipped
            and (results := slipped.results(self._keys))
            and (support := self._match(slipped, results))
        ):
            support *= math.prod([each.weight for each in slips])
            if alone:
                # Each of the two must be needed, or a harmless one would ride along with the other.
                needed = min(1.0, *(self._scale.distance(results[self._keys[0]], each) for each in alone))
                support *= _SECOND_SLIP * math.sqrt(needed)
            yield Explanation(support, tuple([each.mistake for each in slips if each.mistake]), changes)

    def _match(self, slipped: Working, results: Values) -> float:
        """The support that the answer gives to these results. Several slips often come to the same ones."""
        alike = tuple([f"{results[key]:.12g}" for key in self._keys])
        if alike not in self._matches:
            self._matches[alike] = self._support(slipped, results)
        return self._matches[alike]

    def _support(self, slipped: Working, results: Values) -> float:
        keys, scale, honest = self._keys, self._scale, self._honest
        gap = max([scale.distance(reading.si, results[key]) for key, reading in self._claims.items()])
        effect = max([scale.distance(results[key], honest[key]) for key in keys]) if honest else math.inf
        if gap > _FAR or effect <= max(gap, ARITHMETIC):
            return 0.0
        if slipped.written and not slipped.written.scale:
            bands = None
        elif self._is_in_network and honest:
            bands = {key: self._band_at(key, results[key]) for key in keys}
        else:
            bands = slipped.bands(keys, reading_errors(slipped.solution), results)
        return fit(self._claims, scale, gap, results, bands) / chance(self._working.derivation, keys, effect)

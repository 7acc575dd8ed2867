"""Bands: the range that a result takes as each uncertain input moves over its own."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from grader.engine.program import Values


class Tolerance(NamedTuple):
    """A margin either side of a value: a share of it, or an amount in SI."""

    relative: float = 0.0
    absolute: float = 0.0


ROUNDING = Tolerance(relative=0.01)
_NOISE = 1e-11  # so that an answer typed exactly on an edge is inside, whatever its unit


@dataclass(slots=True)
class Band:
    low: float
    high: float

    def __iter__(self) -> Iterator[float]:
        return iter((self.low, self.high))

    def holds(self, value: float) -> bool:
        return self.low - _NOISE * abs(self.low) <= value <= self.high + _NOISE * abs(self.high)

    def meets(self, other: "Band") -> bool:
        low, high = self.low, self.high
        return other.high >= low - _NOISE * abs(low) and other.low <= high + _NOISE * abs(high)

    def widened(self, margin: Tolerance, zero: float = 0.0) -> "Band":
        """A relative margin is a share of the distance from `zero`."""
        low, high, relative, absolute = self.low, self.high, margin.relative, margin.absolute
        return Band(
            low - relative * abs(low - zero) - absolute, high + relative * abs(high - zero) + absolute
        )


class Scale(NamedTuple):
    """How large a value counts as: its distance from `origin`, plus a `floor` where it may pass through that."""

    origin: float = 0.0
    floor: float = 0.0

    def size(self, value: float) -> float:
        return abs(value - self.origin) + self.floor

    def distance(self, one: float, other: float) -> float:
        """In powers of e."""
        if self.floor:
            return abs(self._stretched(one) - self._stretched(other))
        if one * other > 0:
            return abs(math.log(abs(one)) - math.log(abs(other)))
        return 0.0 if one == other else math.inf

    def around(self, value: float, distance: float) -> list[float]:
        """The least and the greatest value within that distance."""
        if not self.floor:
            return sorted((value * math.exp(-distance), value * math.exp(distance)))
        ends = (self._stretched(value) + side * distance for side in (-1, 1))
        return [self.origin + math.copysign(self.floor * math.expm1(abs(end)), end) for end in ends]

    def _stretched(self, value: float) -> float:
        return math.copysign(math.log1p(abs(value - self.origin) / self.floor), value - self.origin)


@dataclass(slots=True)
class Uncertain:
    """Inputs that are off together, by a factor from `low` to `high`. No input is in two of these."""

    keys: tuple[str, ...]
    low: float
    high: float


_EDGES = attrgetter("low", "high")

Rerun = Callable[[Values, tuple[str, ...]], Values | None]
"""From the inputs to the goals, in a new mapping. None where one of them has no value."""


def spread(
    rerun: Rerun, centre: Values, uncertain: Sequence[Uncertain], goals: tuple[str, ...]
) -> dict[str, Band]:
    """The extremes of each goal. `centre` holds the inputs, and the goals as they are with no error."""

    if len(uncertain) <= 2:
        corners = itertools.product(*map(_EDGES, uncertain)) if uncertain else ()
        return _extremes(centre, _runs(rerun, centre, uncertain, corners, goals), goals)
    # Too many corners to try: find which way each input pushes a goal, and push them all that way.
    alone = [[each.high if each is one else 1.0 for each in uncertain] for one in uncertain]
    probes = _runs(rerun, centre, uncertain, alone, goals)
    bands: dict[str, Band] = {}
    pushed = {}
    for goal in goals:
        raises = tuple([probe[goal] >= centre[goal] for probe in probes])
        if raises not in pushed:
            ways = [
                [each.high if up == upwards else each.low for each, up in zip(uncertain, raises, strict=True)]
                for upwards in (True, False)
            ]
            pushed[raises] = _runs(rerun, centre, uncertain, ways, goals)
        bands |= _extremes(centre, pushed[raises], (goal,))
    return bands


def _runs(
    rerun: Rerun,
    centre: Values,
    uncertain: Sequence[Uncertain],
    edges: Iterable[Sequence[float]],
    goals: tuple[str, ...],
) -> list[Values]:
    """The goals at each edge, which has a factor for each of the `uncertain`."""
    runs, moved = [], centre.copy()
    for edge in edges:
        values = rerun(_move(moved, centre, uncertain, edge), goals)
        # One goal's having no value at an edge must not narrow the band of another.
        runs.append(values or {goal: _towards(rerun, centre, uncertain, edge, goal) for goal in goals})
    return runs


def _extremes(centre: Values, runs: list[Values], goals: tuple[str, ...]) -> dict[str, Band]:
    bands = {}
    for goal in goals:
        low = high = centre[goal]
        for each in runs:
            if (value := each[goal]) < low:
                low = value
            elif value > high:
                high = value
        bands[goal] = Band(low, high)
    return bands


def _move(values: Values, centre: Values, uncertain: Sequence[Uncertain], factors: Sequence[float]) -> Values:
    for position, factor in enumerate(factors):
        for key in uncertain[position].keys:
            values[key] = centre[key] * factor
    return values


def _towards(
    rerun: Rerun, centre: Values, uncertain: Sequence[Uncertain], edge: Sequence[float], goal: str
) -> float:
    """The goal at an edge; or, where it has no value there, as far towards it as it has one."""
    result, reached, beyond, share = centre, 0.0, 1.0, 1.0
    for _ in range(24):
        factors = [1 + share * (factor - 1) for factor in edge]
        if values := rerun(_move(centre.copy(), centre, uncertain, factors), (goal,)):
            if share == 1:
                return values[goal]
            result, reached = values, share
        else:
            beyond = share
        share = (reached + beyond) / 2
    return result[goal]

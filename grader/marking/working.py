"""A student's working, as far as their answers show it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import islice

from grader.engine.bands import Band, Uncertain, spread
from grader.engine.derivation import Derivation
from grader.engine.keys import key_of, split_key
from grader.engine.memo import kept
from grader.engine.program import Values
from grader.marking.acceptance import stands_for
from grader.marking.changes import Change, misusing
from grader.marking.effort import MOST_ANSWERS_CARRIED, effort
from grader.model.model import Model
from grader.notation import Reading
from grader.physics.slips import Misused, Written
from grader.physics.system_quantities import FLOWS
from grader.solver.solution import Solution
from grader.spec.problem import Part

_MOST_WAYS = 6
_NEGLIGIBLE = 1e-4  # as a share of a value
_BEYOND_BANDS = 4  # no slip or answer makes a network's band this many times wider
_TELLING = 1.5  # how many of its own bands an answer may lie from what another route gives

Claims = Mapping[str, Reading]
"""What a student typed for a part, by key."""


@dataclass(slots=True)
class Answered:
    """One of the student's earlier answers."""

    part: Part
    key: str
    reading: Reading
    right: bool
    unrounded: Uncertain | None = None
    """What they may have carried on in its place. It is found when first needed."""


@kept
def _pinned(model: Model, derivation: Derivation, key: str) -> Derivation:
    """A flow that balances alone fix cannot take the place of an energy equation, though it may look so."""
    values, goals = model.trial.values, derivation.producers[key].outputs
    for each in islice(derivation.ways_to_pin(key), _MOST_WAYS):
        if key not in values or each.rerun(values | {key: values[key] * (1 + 1e-3) + 1e-9}, goals):
            return each
    return derivation.pinned(key)


@dataclass(slots=True)
class Working:
    """The derivation with a student's answers in place of the steps that gave them, and any slips put in."""

    solution: Solution
    answered: Mapping[str, Answered]
    derivation: Derivation
    values: Values
    written: Written | None = None
    _latest: tuple[tuple[str, ...], Values | None] = field(default=((), None), init=False)
    """The keys that `results` was last asked for, and its answer. Judging one part asks several times."""

    @classmethod
    def of(cls, solution: Solution, earlier: Iterable[Answered] = ()) -> "Working":
        start = cls(solution, {}, solution.model.students_derivation, solution.values)
        return reduce(cls.answering, earlier, start)

    def answering(self, answer: Answered) -> "Working":
        """This working with the student's answer in place of the step that gave it."""
        key = answer.key
        if self._is_too_large() and (answer.right or len(self.answered) >= MOST_ANSWERS_CARRIED):
            return self
        return Working(
            self.solution,
            {**self.answered, key: answer},
            _pinned(self.solution.model, self.derivation, key)
            if self.derivation.in_networks and self.derivation.has_network(key)
            else self.derivation.pinned(key),
            {**self.values, key: answer.reading.si},
        )

    def along(self, route: Derivation) -> "Working":
        return Working(self.solution, self.answered, route, self.values, self.written)

    def in_own_regime(self, keys: tuple[str, ...]) -> "Working | None":
        """This working with the laws that its own values call for, for a slip to act on. None if it has them."""
        results = self.results(keys)
        taken = self.derivation.as_taken(results, keys) if results else self.derivation
        return None if taken is self.derivation else self.along(taken)

    def making(self, changes: Iterable[Change], keys: tuple[str, ...]) -> "Working | None":
        """This working with slips in it. None where one of them has no bearing on the keys."""
        derivation, values, written = self.derivation, self.values, self.written
        for change in changes:
            if change.written:
                if written:
                    return None
                written = change.written
            elif isinstance(change.slip, Misused):
                if not (edited := misusing(derivation, change.slip, keys, change.cases)):
                    return None
                derivation = edited
            else:
                taken = [key for key, _, _ in change.inputs if key not in self.answered]
                if derivation.sources(*keys).isdisjoint(taken):
                    return None
                values = change.misread(values, self.answered)
        return Working(self.solution, self.answered, derivation, values, written)

    def uses(self, keys: tuple[str, ...]) -> list[Answered]:
        """The student's answers that the keys are worked out from."""
        sources = self.derivation.sources(*keys)
        return [each for each in self.answered.values() if each.key in sources]

    def results(self, keys: tuple[str, ...]) -> Values | None:
        """Every value of the working, with the keys as the student would write them. None if there are none."""
        if not self.written:
            if (latest := self._latest)[0] != keys:
                latest = self._latest = keys, self.derivation.rerun(self.values, keys)
            return latest[1]
        scale, offset, _ = self.written
        found = self._found_for(keys)
        values = self.derivation.rerun(self.values, found) if self.derivation.reaches(found) else None
        if values is None:
            return None
        return values | {key: scale * values[own] + offset for key, own in zip(keys, found, strict=True)}

    def bands(
        self, keys: tuple[str, ...], uncertain: Sequence[Uncertain], results: Values
    ) -> dict[str, Band]:
        """How far the `results` may move with the `uncertain` inputs, and with figures carried but not typed."""
        found = self._found_for(keys)
        if self._is_too_large():
            return {key: self._reference_band(key, results[key], bool(uncertain)) for key in keys}
        centre = (self.derivation.rerun(self.values, found) or self.values) if self.written else results
        derivation = self.derivation.as_taken(centre, found)
        sources = derivation.sources(*found)
        moving = []
        for key, answer in self.answered.items():
            if key in sources:
                each = answer.unrounded = answer.unrounded or self._unrounded(answer)
                if each.high - each.low > _NEGLIGIBLE or self.solution.scale(key).origin:
                    moving.append(each)
        for each in uncertain:
            free = [key for key in each.keys if key in sources and key not in self.answered]
            if free and each.high - each.low > _NEGLIGIBLE:
                moving.append(Uncertain(tuple(free), each.low, each.high))
        bands = spread(derivation.rerun, centre, moving, found)
        if not self.written:
            return bands
        scale, offset, _ = self.written
        return {
            key: Band(*sorted(scale * edge + offset for edge in bands[own]))
            for key, own in zip(keys, found, strict=True)
        }

    def gives(self, part: Part, key: str, reading: Reading, uncertain: Sequence[Uncertain] = ()) -> bool:
        """Whether the answer is what this working comes to, within rounding and the `uncertain` inputs."""
        if (results := self.results((key,))) is None:
            return False
        margin = part.tolerance or self.solution.rounding(key)
        if margin.absolute and not part.tolerance and split_key(key)[1] in FLOWS:
            margin = margin._replace(absolute=margin.absolute * self._share_of_flows(key, results))
        origin = 0.0 if part.tolerance else self.solution.scale(key).origin
        if abs(reading.si - results[key]) <= margin.relative * abs(results[key] - origin) + margin.absolute:
            return True
        if self.derivation.has_network(key) and self._is_far(key, reading, results[key]):
            return False
        band = self.bands((key,), () if part.tolerance else uncertain, results)[key]
        return band.widened(margin, origin).holds(reading.si) or band.meets(stands_for(reading))

    def is_telling(self, key: str, reading: Reading) -> bool:
        """What is left over from a large balance has so wide a band that only an answer near its middle shows much."""
        results = self.results((key,))
        return bool(
            results
            and not (self.derivation.in_networks and self._is_far(key, reading, results[key], _TELLING))
        )

    def _share_of_flows(self, key: str, results: Values) -> float:
        """What is allowed for trials shrinks with the student's own flows, or every small number would do."""
        name = split_key(key)[1]
        flows = [each for each in self.derivation.sources(key) if split_key(each)[1] == name]
        own, reference = (
            max(abs(values[each]) for each in flows) for values in (results, self.solution.values)
        )
        share = own / reference if reference else 1.0
        return min(1.0, share, abs(self.written.scale) if self.written else 1.0)

    def _is_too_large(self) -> bool:
        return self.derivation.in_networks and not effort(self.solution.model).tries_slips

    def _reference_band(self, key: str, result: float, is_uncertain: bool) -> Band:
        """The reference's band, moved to the result."""
        solution = self.solution
        reference = solution.values[key]
        low, high = (
            solution.spreads(solution.problem.tolerance)[key] if is_uncertain else (reference, reference)
        )
        return Band(result + low - reference, result + high - reference)

    def _is_far(self, key: str, reading: Reading, result: float, bands: float = _BEYOND_BANDS) -> bool:
        """Whether the answer is so far off that the band, which takes many solves, need not be found."""
        solution, typed = self.solution, stands_for(reading)
        scale, reference = solution.scale(key), solution.values[key]
        low, high = solution.spreads(solution.problem.tolerance).get(key, (-math.inf, math.inf))
        share = max((high - low) / 2 / (scale.size(reference) or 1.0), 0.015)
        reach = bands * share * max(scale.size(result), scale.size(reference))
        return abs(reading.si - result) > reach + solution.slack(key) + typed.high - typed.low

    def _found_for(self, keys: tuple[str, ...]) -> tuple[str, ...]:
        """What the student worked out when asked for the keys."""
        if self.written and self.written.instead:
            return tuple(key_of(split_key(key)[0], self.written.instead) for key in keys)
        return keys

    def _unrounded(self, answer: Answered) -> Uncertain:
        value, typed = answer.reading.si, stands_for(answer.reading)
        low, high, reference = typed.low, typed.high, self.solution.values[answer.key]
        if answer.right and (
            answer.part.tolerance
            or max(high - reference, reference - low)
            > 0.009 * self.solution.scale(answer.key).size(reference)
        ):
            # A right answer typed to few figures must not excuse having carried a wrong one.
            band = self.solution.band(answer.part, answer.key)
            low, high = max(low, min(band.low, value)), min(high, max(band.high, value))
        return Uncertain((answer.key,), *(sorted((low / value, high / value)) if value else (1.0, 1.0)))

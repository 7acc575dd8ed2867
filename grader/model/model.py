"""A problem's derivation, worked out once and shared by its variants and by every student."""

import math
from collections.abc import Sequence
from functools import cached_property

from grader.engine.bands import ROUNDING
from grader.engine.derivation import Derivation
from grader.engine.keys import key_of, split_key
from grader.engine.memo import Memo
from grader.errors import SpecError
from grader.model.cases import Case
from grader.model.joints import Joints
from grader.model.regimes import Settled, settle_regimes
from grader.model.start import Start, borrowed, is_converted, wording_of
from grader.model.trial import MEASUREMENT, Trial
from grader.physics.regimes import TURBULENT
from grader.spec.placeholders import placeholders, shown_keys
from grader.spec.problem import Part, Problem
from grader.spec.reader import TABLE_NAMES


class Model:
    """Finds no fault itself: `faults` says what is wrong with one that does not reach its goals."""

    def __init__(self, problem: Problem, everything: bool = False) -> None:
        """With `everything`, loops are solved even where no part needs them."""
        self.problem = problem
        self.memo: Memo = {}
        self.goals = tuple(dict.fromkeys(key for part in problem.parts for key in part.keys))
        hinted = [key for part in problem.parts for key in placeholders(part.hint)]
        self.shown = tuple(dict.fromkeys([*shown_keys(problem), *hinted]))
        printed = [key for key in self.shown if split_key(key)[1] not in TABLE_NAMES]
        # A formula depends on the regime, which may show only once its quantity has been worked out.
        formulas = [key_of(part.case, part.quantity.name) for part in problem.parts if part.in_terms_of]
        self._wanted = None if everything else {*self.goals, *printed, *formulas}
        self.uses_us_units = problem.uses_us_units
        self._sought = self._defaults_to_find()
        self.cases, self.settled = self._best_reading()
        self.trial = self.settled.trial
        self.regimes = self.trial.regimes

    def _best_reading(self) -> tuple[list[Case], Settled]:
        plainly = cases, settled = self._derive(self._sought)
        # Givens that say more than is needed are a measurement, and that beats the table. But end
        # pressures that friction cannot account for have the problem's pump between them.
        first = settled.trial
        excess = max((amount for _, amount in first.imbalances(first.values)), default=0.0)
        pumped = any(case.may_be_pumped for case in cases) and bool(first.failures or excess > MEASUREMENT)
        if excess or pumped:
            cases, settled = self._derive(self._sought, measured=not pumped, pumped=pumped)
            if settled.trial.derivation.reaches(self.goals):
                return cases, settled
        return plainly

    @property
    def joints(self) -> Sequence[Joints]:
        """Those of each system. A problem of single pipes has none."""
        return ()

    def as_worked(self, part: Part) -> Part:
        """The part under the key that the working uses for its value."""
        return part

    @cached_property
    def as_asked(self) -> dict[Part, Part]:
        """From each part of `as_worked` back to the problem's own."""
        return {self.as_worked(part): part for part in self.problem.parts}

    def also_answered(self, part: Part) -> list[str]:
        """The other keys that an answer to a part of `as_worked` stands for."""
        return []

    @cached_property
    def answered_keys(self) -> tuple[str, ...]:
        """The goals, and the keys that the working has them under."""
        worked = (key for part in self.as_asked for key in part.keys)
        return tuple(dict.fromkeys([*self.goals, *worked]))

    @cached_property
    def shown_with_reference(self) -> dict[str, Part]:
        parts = (part for part in self.problem.parts if part.unit.reference)
        return {key: part for part in parts for key in (*part.keys, *self.as_worked(part).keys)}

    def start(self, problem: Problem) -> Start:
        """What the problem or one of its variants starts from."""
        return (problem.base and self._start_by_exchange(problem)) or self._start_afresh(problem)

    def _start_afresh(self, problem: Problem) -> Start:
        return start_of(problem, self.cases)

    @cached_property
    def usual_start(self) -> Start:
        return self._start_afresh(self.problem)

    def _start_by_exchange(self, variant: Problem) -> Start | None:
        """The usual start with the variant's numbers put in. None where a look-up or a conversion may use them."""
        usual, givens, places = self.usual_start, self.problem.givens, self._plain_givens
        start = Start(usual.values.copy(), usual.givens.copy(), usual.lookups, usual.faults, usual.doubts)
        for source, given in variant.givens.items():
            if given is not givens.get(source):
                if source not in places or given.value is None or is_converted(given):
                    return None
                for key in places[source]:
                    start.values[key], start.givens[key] = given.value, given
        return start

    @cached_property
    def _plain_givens(self) -> dict[str, list[str]]:
        """The keys that each number stated goes to, for those that go nowhere else."""
        if any(map(is_converted, self.problem.givens.values())):
            return {}
        places: dict[str, list[str]] = {}
        for key, given in self.usual_start.givens.items():
            place, name = split_key(key)
            if given.value is not None and name != "temperature":
                places.setdefault(wording_of(self.problem, place).sources[name], []).append(key)
        return places

    @cached_property
    def derivation(self) -> Derivation:
        """The trial's derivation, with a part asked once for all cases feeding each of them."""
        derivation, values = self.trial.derivation, self.trial.values
        for case in filter(self._varies_with_problem, self.problem.cases):
            for goal in self.goals:
                key = key_of(case, goal)
                # A case whose value helps to find the problem's cannot also take its value from there.
                is_copy = key in values and key not in derivation.sources(goal)
                if is_copy and math.isclose(values[key], values.get(goal, math.nan)):
                    derivation = derivation.with_link_for(key, borrowed(self.problem, goal).at(case))
        return derivation

    @cached_property
    def students_derivation(self) -> Derivation:
        """The same, but with all that holds in one regime following the student's own Reynolds number."""
        return self.derivation.watching_guards()

    @cached_property
    def sources(self) -> frozenset[str]:
        """Every key that some part depends on."""
        return self.derivation.sources(*self.goals)

    @cached_property
    def regime_keys(self) -> list[tuple[str, str]]:
        """Each case whose regime is known and is not a by-product of a friction law that no part uses."""
        keys = [
            (case.name, key_of(case.name, "regime"))
            for case in self.cases
            if case.name or not self.problem.cases
        ]
        used = set(self.derivation.links_for(self.goals))
        return [
            (case, key)
            for case, key in [*keys, *([("", "regime")] if TURBULENT.quantity in self.sources else [])]
            if key in self.trial.values
            and all(each in used or not each.relation.predicts for each in self.derivation.links_for([key]))
        ]

    def _varies_with_problem(self, case: str) -> bool:
        """Whether values that are equal in the case and in the problem stay equal in every variant."""
        givens = self.problem.givens
        return not any(split_key(key)[0] == case or key_of(case, key) in givens for key in self.problem.vary)

    def _derive(
        self, sought: frozenset[str], measured: bool = False, pumped: bool = False, everything: bool = False
    ) -> tuple[list[Case], Settled]:
        cases = [Case(self.problem, name, measured, pumped, sought) for name in ("", *self.problem.cases)]
        start = start_of(self.problem, cases).values
        return cases, settle_regimes(cases, start, None if everything else self._wanted)

    def _defaults_named(self) -> frozenset[str]:
        """The keys with a default that a definition or a part uses."""
        cases = (Case(self.problem, name) for name in ("", *self.problem.cases))
        return frozenset(key for case in cases for key in case.defaults_in_definitions())

    def _defaults_to_find(self) -> frozenset[str]:
        """Those of them, such as K = 0, that the givens show to be otherwise."""

        def trial(sought: frozenset[str]) -> Trial:
            return self._derive(sought, everything=True)[1].trial

        sought = self._defaults_named()
        while sought and not (without := trial(sought)).derivation.reaches(sought):
            sought = frozenset(key for key in sought if without.derivation.reaches([key]))
        if not sought:
            return sought
        assuming = trial(frozenset())
        disagree = any(amount > ROUNDING.relative for _, amount in assuming.imbalances(assuming.values))
        return sought if disagree or assuming.failures.keys() - without.failures.keys() else frozenset()


def start_of(problem: Problem, cases: list[Case]) -> Start:
    start = Start()
    for case in cases:
        case.add_start(problem, start)
    if start.faults:
        raise SpecError(*dict.fromkeys(start.faults))
    return start

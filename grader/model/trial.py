"""One attempt at deriving a problem, under one choice of regime for each case."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property

from grader.engine.derivation import Derivation
from grader.engine.keys import key_of, split_key
from grader.engine.numeric import NO_VALUE
from grader.engine.plan import Block, Loop, inputs_of, plan
from grader.engine.program import (
    LoopSolver,
    Program,
    Values,
    compile_blocks,
    exactness,
    imbalance,
    misprediction,
    run_all,
)
from grader.engine.relation import Link
from grader.engine.roots import OPPOSITE_SIGNS, Residual
from grader.model.cases import Case
from grader.physics.friction import MOODY_ROUGH
from grader.physics.quantities import QUANTITIES, REGIMES
from grader.physics.regimes import TURBULENT

Regimes = Mapping[str, str | None]

MEASUREMENT = -math.log(1 - MOODY_ROUGH)
"""How far a measured loss may be from a friction law's."""

_PROBES = [10.0**power for power in range(-6, 7)]
_FINE_PROBES = [10.0 ** (power / 12) for power in range(-108, 109)]


class Trial:
    def __init__(
        self, cases: Sequence[Case], regimes: Regimes, start: Values, goals: Collection[str] | None
    ) -> None:
        """`goals` are the keys worth solving a loop for; None is every key."""
        self.regimes = regimes
        self._start = start
        # A stated f beats the law, which is then used only to work back from it.
        for always_laws in (False, True):
            self.links = [
                each
                for case in cases
                for each in case.links(regimes[case.name], always_laws or not case.states_friction)
            ]
            self.derivation = self._planned(goals)
            if self.derivation.reaches(goals or ()) or not any(case.states_friction for case in cases):
                break
        self.operations = compile_blocks(self.derivation.blocks)
        self.guesses = self._first_guesses()
        """Where the search in each network starts."""
        self.values = self.guesses | start
        self.failures = run_all(self.operations, self.values)
        self._program = Program(self.operations)

    def solved(self, start: Values) -> tuple[Values, dict[str, float]]:
        """The values and the failures from another start, such as a variant's."""
        try:
            if not self.failures and self._program.run(values := self.guesses | start):
                return values, {}
        except KeyError:
            pass
        values = self.guesses | start
        return values, run_all(self.operations, values)

    def _planned(self, goals: Collection[str] | None) -> Derivation:
        return Derivation(plan(self.links, self._start, goals, self._is_real), frozenset(self._start))

    def _first_guesses(self) -> Values:
        return {}

    def regime_found(self, case: str) -> str | None:
        """The regime that the case's Reynolds number is in, if it has one."""
        if not self.values.keys() >= {key_of(case, TURBULENT.quantity), key_of(case, "regime")}:
            return None
        return REGIMES[int(self.values[key_of(case, "regime")])]

    @cached_property
    def spare_links(self) -> list[Link]:
        """Links that gave nothing, as all their quantities were reached another way."""
        used = set(self.derivation.links)
        return [
            each for each in self.links if each not in used and self.derivation.reaches(each.keys.values())
        ]

    @cached_property
    def _checks(self) -> list[tuple[Link, Callable[[Values], float]]]:
        return [
            (each, misprediction(each) if each.relation.predicts else imbalance(each))
            for each in self.spare_links
        ]

    @cached_property
    def _all_exact(self) -> Program:
        """Most spare links only restate others, and so hold in every variant."""
        return Program(list(map(exactness, self.spare_links)))

    def imbalances(self, values: Values) -> Iterator[tuple[Link, float]]:
        """The spare links that do not hold exactly, which shows that more was given than is needed."""
        try:
            if self._all_exact.run(values.copy()):
                return
        except KeyError:
            pass
        for each, measure in self._checks:
            try:
                amount = abs(measure(values))
            except (KeyError, *NO_VALUE):
                continue
            if amount > 1e-6:
                yield each, amount

    def _is_real(self, before: Sequence[Block], loop: Loop) -> bool:
        guessed = QUANTITIES.get(split_key(loop.key)[1])
        if guessed and guessed.domain.holds(-1):
            return False  # roots are sought among positive numbers only
        values = dict(self._start)
        run_all(compile_blocks(before), values)
        if not inputs_of(loop).issubset(values):
            return True  # an earlier step has failed, and that is the fault to report
        return _depends_on_guess(LoopSolver(loop).residual(values))


def _depends_on_guess(residual: Residual) -> bool:
    """False for a loop that only restates a relation, whose "solution" would be rounding noise."""
    seen: list[float] = []
    for probes in (_PROBES, _FINE_PROBES):
        for guess in probes:
            if not math.isnan(here := residual(guess)):
                beside = residual(guess * 1.001)
                if abs(here) < 1e-9 and not abs(beside) > 1e-9:
                    return False
                seen += [here] if math.isnan(beside) else [here, beside]
        if amounts := [amount for amount in seen if abs(amount) < OPPOSITE_SIGNS]:
            return max(amounts) - min(amounts) > 1e-6
    return bool(seen)  # the sides never have the same sign, and that is the fault to report

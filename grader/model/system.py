"""The model of a problem with `nodes` and `pipes`."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice, product

from grader.engine.bands import ROUNDING
from grader.engine.derivation import Derivation
from grader.engine.keys import key_of, split_key
from grader.engine.memo import kept
from grader.engine.plan import Network, Step, inputs_of
from grader.engine.program import Values, compile_blocks, run, run_all
from grader.engine.tearing import plan_networks
from grader.model.cases import Case
from grader.model.joints import Joints
from grader.model.model import Model, start_of
from grader.model.regimes import Settled
from grader.model.start import Start
from grader.model.trial import Regimes, Trial
from grader.physics import quantities
from grader.physics.defaults import ASSUMPTION
from grader.physics.system_quantities import FLOWS, SIZES_OF_FLOW, first_guess
from grader.spec.layout import Pipe, System
from grader.spec.problem import Part, Problem

_OTHER_STARTS = (0.1, 10, 0.01, 100, 1e-3, -1, -0.1, 1e-4)
"""The first guesses are multiplied by these, to find a solution that they miss, or a second one."""
_MOST_SEARCHED = 4  # a network with more guesses than this is not searched for a second solution
_MOST_PASSES = 4
_MOST_WAYS = 8


class SystemTrial(Trial):
    def __init__(
        self,
        cases: Sequence[Case],
        joints: Sequence[Joints],
        regimes: Regimes,
        start: Values,
        goals: Collection[str] | None,
        choice: str | None,
        directions: Values,
    ) -> None:
        """`choice` is the problem's `solution`. `directions` has the sign of each flow that is given by a size."""
        self.joints, self._choice, self._directions = joints, choice, directions
        self._limits = {
            key: (0.0, math.inf) if sign > 0 else (-math.inf, 0.0) for key, sign in directions.items()
        }
        self._limits |= {key: (0.0, math.inf) for each in joints for key in each.forward_flows()}
        for case in cases:
            if case.curve:
                self._limits[key_of(case.name, "flow_rate")] = (
                    case.curve.points[0][0],
                    case.curve.points[-1][0],
                )
        self.rivals: dict[Network, list[Values]] = {}
        """The solutions of each network that has several, where the author has not chosen."""
        super().__init__(cases, regimes, start, goals)

    def _planned(self, goals: Collection[str] | None) -> Derivation:
        self.links += [link for each in self.joints for link in each.links]
        blocks = plan_networks(self.links, self._start)
        self.links += [link for each in self.joints for link in each.checks]
        return Derivation(blocks, frozenset(self._start), in_networks=True)

    def _first_guesses(self) -> Values:
        """The solution of each network, which its variants and reruns then start from."""
        values, guesses = self._directions | self._start, dict(self._directions)
        for block in self.derivation.blocks:
            if isinstance(block, Network):
                guesses |= self._chosen(block, values)
                values |= {key: guesses[key] for key in block.keys}
            run_all(compile_blocks([block]), values)
        return guesses

    def _chosen(self, network: Network, values: Values) -> Values:
        # No two are the same, since equal flows could cancel to nothing in a third pipe.
        usual = {
            key: first_guess(*split_key(key), values) * self._directions.get(key, 1) * (1 + position / 97)
            for position, key in enumerate(network.keys)
        }
        found = list(self._solutions(network, values, usual))
        sound = [each for each in found if self._is_sound(network, each)]
        flows = [key for key in network.outputs if split_key(key)[1] == "flow_rate"] or network.keys
        if len(network.keys) == 1:
            # Pressures either side of a change of bore fit a flow each way. The author wrote which is meant.
            sound = [each for each in sound if all(each[key] > 0 for key in flows)] or sound
        sound.sort(
            key=lambda each: sum(abs(each[key]) for key in flows), reverse=self._choice != "lower_flow"
        )
        if len(sound) > 1 and not self._choice:
            self.rivals[network] = sound
        network.inverse = None
        return {key: [*sound, *found, usual][0][key] for key in network.keys}

    def _solutions(self, network: Network, values: Values, usual: Values) -> Iterator[Values]:
        operations, seen = compile_blocks([network]), list[Values]()
        for factor in (1, *_OTHER_STARTS) if values.keys() >= inputs_of(network) else ():
            trial = values | {key: guess * factor for key, guess in usual.items()}
            network.inverse = None
            if not run(operations, trial):
                continue
            size = max(abs(trial[key]) for key in network.keys)
            if not any(
                all(abs(trial[key] - each[key]) < 1e-5 * size + 1e-12 for key in network.keys)
                for each in seen
            ):
                seen.append(trial)
                yield trial
            if len(network.keys) > _MOST_SEARCHED and (factor != 1 or self._is_sound(network, trial)):
                return

    def is_possible(self, goals: Collection[str]) -> bool:
        """Whether the flows can run the ways that they were taken to."""
        within = all(low <= self.values.get(key, low) <= high for key, (low, high) in self._limits.items())
        agree = all(amount <= ROUNDING.relative for _, amount in self.imbalances(self.values))
        return within and agree and self.derivation.sources(*goals).isdisjoint(self.failures)

    def _is_sound(self, network: Network, values: Values) -> bool:
        limits = ((values[key], *self._limits[key]) for key in network.outputs if key in self._limits)
        return all(low <= value <= high for value, low, high in limits)


class SystemModel(Model):
    """Its cases are the problem's own, the author's, and every pipe of each."""

    trial: SystemTrial

    @property
    def joints(self) -> Sequence[Joints]:
        return self.trial.joints

    def joints_of(self, place: str) -> Joints:
        case = self.problem.layout.case_of(place)
        return next(each for each in self.joints if each.system.case == case)

    @kept
    def as_worked(self, part: Part) -> Part:
        """`velocity`, asked of a system of one pipe, is only a copy: the later steps use `main.velocity`."""
        if len(part.keys) != 1 or (key := self.original(part.keys[0])) == part.keys[0]:
            return part
        return replace(part, case=split_key(key)[0], keys=(key,))

    @kept
    def also_answered(self, part: Part) -> list[str]:
        """The one loss of pipes in parallel is that of each."""
        if part in self.problem.parts or part.quantity.name not in ("head_loss", "total_head_loss"):
            return []
        keys = (key_of(pipe, part.quantity.name) for pipe in self.joints_of(part.case).system.pipes)
        values, (own,) = self.trial.values, part.keys
        return [key for key in keys if key != own and math.isclose(values[key], values[own], rel_tol=1e-6)]

    @kept
    def original(self, key: str) -> str:
        """The worked-out key of which this one is a copy, or else this one."""
        step, values = self.derivation.producers.get(key), self.trial.values
        if not (isinstance(step, Step) and step.link.relation.name in (ASSUMPTION, "same")):
            return key
        others = [each for each in step.link.variables if each != key]
        if len(others) != 1 or (other := others[0]) not in self.derivation.producers:
            return key
        is_copy = split_key(other)[1] == split_key(key)[1] and values.get(other) == values.get(key)
        return self.original(other) if is_copy else key

    def _start_afresh(self, problem: Problem) -> Start:
        start = super()._start_afresh(problem)
        for each in self.joints:
            each.add_start(problem, start)
        return start

    @cached_property
    def derivation(self) -> Derivation:
        return self.trial.derivation

    @cached_property
    def regime_keys(self) -> list[tuple[str, str]]:
        laws = (each for each in self.derivation.links_for(self.goals) if each.relation.is_law)
        keys = ((each.case, key_of(each.case, "regime")) for each in laws if each.relation.guard)
        return [(case, key) for case, key in keys if key in self.trial.values]

    def _best_reading(self) -> tuple[list[Case], Settled]:
        plainly = _, settled = self._derive(self._sought)
        # Givens that say more than is needed are a measurement of what is asked, and that beats the table.
        if any(settled.trial.imbalances(settled.trial.values)):
            measuring = _, settled = self._derive(self._sought, measured=True)
            if settled.trial.derivation.reaches(self.goals):
                return measuring
        return plainly

    def _defaults_named(self) -> frozenset[str]:
        cases, joints, _ = self._parts(frozenset(), False, ())
        named = [key for case in cases for key in case.defaults_in_definitions()]
        return frozenset([*named, *(key for each in joints for key in each.defaults_named())])

    def _derive(
        self, sought: frozenset[str], measured: bool = False, pumped: bool = False, everything: bool = False
    ) -> tuple[list[Case], Settled]:
        backwards: list[str] = []
        while True:
            cases, joints, start = self._parts(sought, measured, backwards)
            trial = self._in_their_directions(cases, joints, start.values)
            # A change of area lies at whichever end the flow comes in by.
            changing = (case.name for case in cases if case.fittings.changes_of_area())
            found = [name for name in changing if trial.values.get(key_of(name, "flow_rate"), 0.0) < 0]
            if backwards or not found:
                return cases, Settled(trial, {}, set(), set())
            backwards = found

    def _parts(
        self, sought: frozenset[str], measured: bool, backwards: Collection[str]
    ) -> tuple[list[Case], list[Joints], Start]:
        problem = self.problem
        cases = {}
        for system in problem.layout.systems.values():
            cases[system.case] = Case(problem, system.case, measured, sought=sought)
            for place, pipe in system.pipes.items():
                upstream = _pipe_before(system, pipe, place in backwards)
                cases[place] = Case(problem, place, measured, sought=sought, upstream=upstream)
        start = start_of(problem, list(cases.values()))
        joints = [Joints(problem, each, cases, start, sought) for each in problem.layout.systems.values()]
        for each in joints:
            each.add_start(problem, start)
        return list(cases.values()), joints, start

    def _in_their_directions(self, cases: list[Case], joints: list[Joints], start: Values) -> SystemTrial:
        """A flow that is given by its velocity or its loss runs the way of its pipe, unless it cannot."""
        flows = [
            key_of(case.name, "flow_rate")
            for case in cases
            if case.is_pipe and case.stated.isdisjoint(FLOWS) and not case.stated.isdisjoint(SIZES_OF_FLOW)
        ]
        ways = sorted(islice(product((1.0, -1.0), repeat=len(flows)), _MOST_WAYS), key=sum, reverse=True)
        trials = (
            self._in_their_regimes(cases, joints, start, dict(zip(flows, each, strict=True))) for each in ways
        )
        first = next(trials)
        if not flows or first.is_possible(self.goals):
            return first
        return next((each for each in trials if each.is_possible(self.goals)), first)

    def _in_their_regimes(
        self, cases: list[Case], joints: list[Joints], start: Values, directions: Values
    ) -> SystemTrial:
        """A network's search crosses between the laws by itself, so a pass or two settles every pipe."""

        def likelier(case: Case) -> str:
            needs_roughness = "relative_roughness" in case.law.variables and not case.states_friction
            has_roughness = key_of(case.name, "roughness") in start or case.mentioned & set(
                quantities.ROUGHNESS
            )
            return "laminar" if needs_roughness and not has_roughness else "turbulent"

        regimes = {case.name: case.stated_regime or likelier(case) for case in cases}
        for _ in range(_MOST_PASSES):
            trial = SystemTrial(cases, joints, regimes, start, self.goals, self.problem.solution, directions)
            found = {case.name: trial.regime_found(case.name) for case in cases if not case.stated_regime}
            # A pipe in the critical region keeps its law, and is reported as a fault where a part needs it.
            changed = {
                name: regime
                for name, regime in found.items()
                if regime and regime not in (regimes[name], "critical")
            }
            if not changed:
                break
            regimes = regimes | changed
        return trial


def _pipe_before(system: System, pipe: Pipe, is_backwards: bool) -> str:
    """The one other pipe at the end that the flow comes in by; or, where that has none, at the other."""
    for node in (pipe.end,) if is_backwards else (pipe.start, pipe.end):
        others = [each for each in system.pipes_at[node] if each != pipe]
        if len(others) == 1 and system.nodes[node].kind == "junction":
            return others[0].place
    return ""


@kept
def model_of(problem: Problem) -> Model:
    """Of a problem as written. Its variants share it."""
    return SystemModel(problem) if problem.layout.systems else Model(problem)

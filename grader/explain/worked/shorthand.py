"""The keys that a worked solution never names, and what it writes in their place.

The derivation has a key for everything. By hand, a velocity head is v²/2g, pipes in series have one flow, all pipes
share one g, and a problem that speaks of Fanning's factor has no Darcy factor in it.
"""

from collections import defaultdict
from dataclasses import replace

import sympy

from grader.engine.equation import Expr
from grader.engine.keys import key_of, split_key
from grader.engine.plan import Step, unrolled
from grader.engine.program import Values
from grader.engine.relation import Link
from grader.engine.symbolic import Constant, isolate
from grader.explain.worked.definitions import definition_of, has_constants, with_units
from grader.model.formulas import keys_in, sides, substituted, symbol, value_of
from grader.model.model import Model
from grader.notation import formula
from grader.physics import quantities
from grader.physics.defaults import ASSUMPTION
from grader.physics.kinds import kind_of
from grader.physics.quantities import Quantity
from grader.physics.system_quantities import HAS_PUMP, HAS_TURBINE, LEVELS, SET_BY_THE_FLOW, ZERO_WITHOUT_FLOW
from grader.solver.solution import Solution

FLOW_SIZE = "flow_rate size"
"""Takes the place of a negative flow, so that every formula is written for the way that the fluid runs."""

_NAMED_CONSTANTS = {
    f"{quantities.WATER_DENSITY:g}": ("water_density", "density", "ρ_w"),
    "0.0000457": ("roughness of steel", "roughness", "ε_steel"),
}
"""Numbers in the relations that have a unit: a key for each, the quantity that it is like, and its symbol."""

_IDENTITIES = (ASSUMPTION, "same", "junction", "no_length", "open", "at_datum")
_FLOWS = ("flow_rate", FLOW_SIZE)
_OF_THE_FLOW = (*_FLOWS, *SET_BY_THE_FLOW)
_NO_FLOW = 1e-12
_MAY_BE_SHARED = (
    *(*quantities.STANDARD_VALUES, *quantities.DENSITY, *quantities.VISCOSITY, "vapour_pressure"),
    *("atmospheric_pressure", *quantities.BORE, *quantities.ROUGHNESS, "hazen_williams_c", "temperature"),
    *("width", "height", "inner_diameter", "outer_diameter", "wetted_perimeter", "hydraulic_diameter"),
    *("turbulent_friction_factor", "kinetic_energy_factor", *_OF_THE_FLOW),
)


class Shorthand:
    def __init__(self, solution: Solution) -> None:
        self._solution, self._derivation = solution, solution.model.derivation
        self.quantities = dict(solution.problem.quantities)
        self.quantities[FLOW_SIZE] = replace(self.quantities["flow_rate"], symbol="|Q|")
        self.reference = dict(solution.values)
        """With the keys that only the worked solution has."""
        self._constants: dict[Expr, Expr] = {}
        for number, (key, like, sign) in _NAMED_CONSTANTS.items():
            self.quantities[key] = replace(self.quantities[like], name=key, symbol=sign)
            self.reference[key], self._constants[Constant(number)] = float(number), symbol(key)

        self._authors_constants: dict[formula.Constant, str] = {}
        self._instead: dict[str, Expr] = {}
        self._written: dict[str, Expr] = {}
        self.stands_for: dict[str, str] = {}
        """For a key that is found in another's place, that other: v, where the derivation finds h_v first."""
        self.shared: set[str] = set()
        """The keys whose value all the pipes of their case have."""
        self.sole: set[str] = set()
        """The keys of a case's only pump or turbine."""
        self._steps = {each.key: each for each in unrolled(self._derivation.blocks) if isinstance(each, Step)}
        self._needed = solution.model.sources
        for step in self._steps.values():
            self._write_out(step)
        self._write_out_counts()
        if solution.model.joints:
            self._still_pipes(solution.model)
            self._name_flows(solution.model)
            self._share(solution.model)

    def __contains__(self, key: str) -> bool:
        return key in self._instead

    def of(self, key: str) -> Expr:
        if key not in self._instead:
            return symbol(key)
        # A long line of pipes is a long chain of keys, so this works up from its end and does not recurse.
        waiting = [key]
        while key not in self._written:
            instead = self._instead[waiting[-1]]
            if first := [each for each in keys_in(instead) if each in self and each not in self._written]:
                waiting += first
            else:
                self._written[waiting.pop()] = self.applied(instead)
        return self._written[key]

    def applied(self, expression: Expr) -> Expr:
        return substituted(
            expression, {symbol(key): self.of(key) for key in keys_in(expression) if key in self}
        )

    def sides(self, link: Link) -> tuple[Expr, Expr]:
        """The link's equation as it is written."""
        left, right = self.directed(link)
        if (definition := definition_of(self._solution.problem, link)) and has_constants(definition):
            right = with_units(definition, link, self._authors_constants)
            for constant, key in self._authors_constants.items():
                self.quantities[key] = Quantity(key, constant.text, kind_of(constant.dimension))
                self.reference[key] = constant.value
        if link.relation.source and not link.relation.is_law:
            left, right = (substituted(side, self._constants) for side in (left, right))
        return self.applied(left), self.applied(right)

    def directed(self, link: Link) -> tuple[Expr, Expr]:
        """The link's equation in its own keys, for the direction that each flow has."""
        left, right = sides(link)
        known = {
            call: sympy.Integer(self.sign(call.args[0].name))
            for call in right.atoms(sympy.Function)
            if call.func.__name__ == "sign"
        }
        if unsigned := link.keys.get(link.relation.unsigned):
            known[symbol(unsigned)] = self.sign(unsigned) * symbol(unsigned)
        return (left.xreplace(known), right.xreplace(known)) if known else (left, right)

    def sign(self, key: str) -> int:
        return -1 if self.reference[key] < 0 else 1

    def shown(self, key: str) -> str:
        """The key that is found where the derivation finds this one. Empty if there is none."""
        return next((new for new, old in self.stands_for.items() if old == key), "") if key in self else key

    def multiple(self, key: str) -> float | None:
        """How many times the key is the one that is written in its place. None where it is no multiple of one."""
        written = self.of(key)
        keys = keys_in(written)
        is_multiple = len(keys) == 1 and not (written / symbol(keys[0])).has(symbol(keys[0]))
        return value_of(written, {keys[0]: 1.0}) if is_multiple else None

    def completed(self, values: Values) -> Values:
        """A rerun's values, with those of the keys that stand for a multiple of another."""
        return values | {
            new: values[old] / times for new, old in self.stands_for.items() if (times := self.multiple(old))
        }

    def _write_out(self, step: Step) -> None:
        link, name = step.link, step.link.relation.name
        if step.key not in self.reference:
            return
        if name == "velocity_head":
            key = link.keys[name]
            if key in self._solution.model.goals or key in self._derivation.inputs:
                return
        elif name in ("fanning", "stanton") and self._is_the_factor_named(link):
            key = link.keys[link.relation.equation.output]
        elif name == "fittings_sum" and len(self._solution.problem.layout.fittings[link.case]) == 1:
            key = link.keys["loss_coefficient"]
            if key != step.key or key in self._solution.model.goals:
                return
        elif name == ASSUMPTION and "head_loss" in link.keys and "total_head_loss" in link.keys:
            key = (
                step.key
                if link.keys["total_head_loss"] in self._derivation.inputs
                else link.keys["total_head_loss"]
            )
        elif name in _IDENTITIES and len(link.keys) <= 2 and (len(link.keys) == 1 or not _has_level(link)):
            # What is the same in every case, or every pipe, goes by its general name.
            own = [key for key in link.variables if split_key(key)[0] == link.case]
            is_borrowed = name == ASSUMPTION and len(own) == 1 and own[0] not in self._derivation.inputs
            key = own[0] if is_borrowed else step.key
        else:
            return
        if key not in self and (instead := isolate(*sides(link), symbol(key))) is not None:
            is_factor = name in ("fanning", "stanton")
            # As a Constant, the 4 of Fanning's factor does not cancel with the 2 of 2g.
            times, rest = instead.as_coeff_Mul()
            self._instead[key] = Constant(str(times)) * rest if is_factor else instead
            if key != step.key:
                self.stands_for[step.key] = self.stands_for.pop(key, key)

    def _is_the_factor_named(self, link: Link) -> bool:
        darcy = link.keys[link.relation.equation.output]
        (other,) = set(link.variables) - {darcy}
        named = {*self._solution.model.goals, *self._derivation.inputs}
        asked = {split_key(key)[1] for key in self._solution.model.goals}
        is_named = other in named or (split_key(other)[1] in asked and link.variables[darcy] not in asked)
        return is_named and darcy not in named

    def _write_out_counts(self) -> None:
        for key in self._derivation.inputs:
            if split_key(key)[1] == "count" and not self.quantities["count"].is_own:
                self._instead[key] = sympy.Integer(int(self.reference[key]))

    def _still_pipes(self, model: Model) -> None:
        for pipe in (pipe for each in model.joints for pipe in each.system.pipes):
            if self.is_still(pipe):
                self._instead |= {key_of(pipe, name): sympy.S.Zero for name in ZERO_WITHOUT_FLOW}
                self.stands_for = {new: old for new, old in self.stands_for.items() if new not in self}

    def is_still(self, pipe: str) -> bool:
        return abs(self.reference.get(key_of(pipe, "flow_rate"), 1.0)) < _NO_FLOW

    def _name_flows(self, model: Model) -> None:
        """Pipes in series take the flow of one that runs forwards, and for choice of one that is asked about."""
        runs: dict[str, list[str]] = defaultdict(list)
        for flow in (key_of(pipe, "flow_rate") for each in model.joints for pipe in each.system.pipes):
            if flow in self.reference and len(keys := keys_in(self.of(flow))) == 1:
                runs[keys[0]].append(flow)
        self._written.clear()
        pumped = {key_of(pipe, "flow_rate") for each in model.joints for pipe in each.pumps}
        for found, flows in runs.items():
            named = min(
                flows,
                key=lambda key: (self.sign(key) < 0, key not in model.goals, key not in pumped, key != found),
            )
            if found in self._derivation.inputs:
                named = found
            elif named != found:
                del self._instead[named]
                self._instead[found] = self.sign(found) * self.sign(named) * symbol(named)
                self.stands_for[named] = found
            if self.sign(named) < 0 and named in flows:
                size = key_of(split_key(named)[0], FLOW_SIZE)
                self._instead[named], self.reference[size] = -symbol(size), -self.reference[named]
                self.stands_for[size] = self.stands_for.pop(named, named)

    def _share(self, model: Model) -> None:
        inputs = self._derivation.inputs
        order = {key: position for position, key in enumerate(self._derivation.producers)}
        for joints in model.joints:
            for machines, names in ((joints.pumps, HAS_PUMP), (joints.turbines, HAS_TURBINE)):
                if len(machines) == 1:
                    is_alone = len(joints.pumps) + len(joints.turbines) == 1
                    self.sole.update(
                        key_of(machines[0], name) for name in (*names, *["efficiency"] * is_alone)
                    )
            holders: dict[str, list[str]] = defaultdict(list)
            for key in (key_of(pipe, name) for pipe in joints.system.pipes for name in _MAY_BE_SHARED):
                if key in self.reference and key not in self:
                    holders[split_key(key)[1]].append(key)
            for name, keys in holders.items():
                origins = {key: self.stands_for.get(key, key) for key in keys}
                is_given = {origin in inputs for origin in origins.values()}
                # Twin pipes carry equal flows, but that is something to be shown.
                is_one_flow = name not in _OF_THE_FLOW or len(joints.runs) == 1 or is_given == {True}
                is_equal = len({f"{self.reference[key]:.9e}" for key in keys}) == 1
                has_all = len(keys) == len(joints.system.pipes) or name not in (
                    *_OF_THE_FLOW,
                    *quantities.BORE,
                )
                if is_equal and is_one_flow and (has_all or (len(joints.runs) == 1 and name in _FLOWS)):
                    first = min(keys, key=lambda key: (order.get(origins[key], -1), key not in self._needed))
                    self.shared.add(first)
                    for key in set(keys) - {first}:
                        self._instead[key] = symbol(first)
                        self.stands_for.pop(key, None)


def _has_level(link: Link) -> bool:
    """The energy equation passes through such a link, and so has to find it."""
    return any(split_key(key)[1] in LEVELS for key in link.variables)

"""What a derivation starts from: the givens, table values and definitions that hold at each place."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.engine.equation import Equation, Expr
from grader.engine.keys import key_of, split_key
from grader.engine.memo import kept
from grader.engine.program import Values
from grader.engine.relation import Relation
from grader.errors import Finding
from grader.model.surroundings import held_value
from grader.notation.formula import Operation, Variable
from grader.physics.defaults import ASSUMPTION, DEFINITION, SAME_FACT, SIMPLE_DEFINITIONS
from grader.physics.equations import PIPE_FLOW
from grader.physics.system_quantities import NAMES_AT
from grader.physics.tables import FittingRow, Fluid, Material, Pipe
from grader.spec.problem import Definition, Given, Problem


class Lookup(NamedTuple):
    """A value taken from a table, with its row and the given that named the row."""

    value: float
    row: Pipe | Material | Fluid | FittingRow
    given: Given


@dataclass
class Start:
    """The values that a derivation starts from, by key."""

    values: Values = field(default_factory=dict)
    givens: dict[str, Given] = field(default_factory=dict)
    lookups: dict[str, Lookup] = field(default_factory=dict)
    faults: list[Finding] = field(default_factory=list)
    doubts: list[Finding] = field(default_factory=list)
    """Failed look-ups that matter only if something then cannot be derived."""


def is_converted(given: Given) -> bool:
    """Whether its value depends on the atmosphere or the fluid, as that of `14.7 psia` does."""
    return given.unit is not None and bool(given.unit.reference or given.unit.liquid)


class Wording:
    """What a problem says of one place: a case, a pipe, a node or a fitting."""

    def __init__(self, problem: Problem, place: str) -> None:
        self.place, self._problem = place, problem
        self.definitions = list(definitions_in(problem, place))
        self.defined = {split_key(definition.key)[1] for definition, _ in self.definitions}
        sources = sorted(problem.sources_in(place).items(), key=lambda each: each[1])
        self.sources = {
            name: key
            for name, key in sources
            if name not in self.defined and not self._is_outranked(name, key)
        }
        """The key of each given that holds here, by name."""
        self.stated = self.sources.keys() | self.defined
        self._keys = {name: key_of(place, name) for name in self.sources}
        self.parts = [part for part in problem.parts if part.case == place]
        self.asked = {part.quantity.name for part in self.parts}
        dotted = _dotted_in_definitions(problem).get(place, set())
        plain = (
            key for each, is_borrowed in self.definitions if not is_borrowed for key in each.formula.names
        )
        self.used = dotted | {key for key in plain if "." not in key}
        """The names that definitions use."""

    def _is_outranked(self, name: str, key: str) -> bool:
        """In a system, whether a place nearer than the one that gives `name` states the same fact another way."""
        problem, lineage = self._problem, self._problem.layout.lineages[self.place]
        nearer = lineage[: lineage.index(split_key(key)[0])] if problem.layout.systems else ()
        others = next((each for each in SAME_FACT if name in each), ())
        return any(key_of(place, other) in problem.givens for place in nearer for other in others)

    def is_zero(self, name: str) -> bool:
        """Whether it is given as nothing, in every variant."""
        key = self.sources.get(name, "")
        given = self._problem.givens.get(key)
        is_plain = given and given.unit and given.unit.reference != "absolute"
        return bool(given and is_plain and given.value == 0 and key not in self._problem.vary)

    def relations(self) -> list[Relation]:
        """Its definitions."""
        problem, layout = self._problem, self._problem.layout
        return [
            borrowed(problem, each.key)
            if is_borrowed
            else _defined(
                problem, each, layout.case_of(self.place) if layout.kinds[self.place] in NAMES_AT else None
            )
            for each, is_borrowed in self.definitions
        ]

    def add_givens(self, problem: Problem, start: Start) -> dict[str, Given]:
        """`problem` may be a variant. Returns the givens by name."""
        stated = {name: problem.givens[source] for name, source in self.sources.items()}
        for name, given in stated.items():
            start.givens[self._keys[name]] = given
            if given.value is not None:
                start.values[self._keys[name]] = given.value
        return stated

    def convert(self, problem: Problem, stated: Mapping[str, Given], start: Start) -> None:
        """Once the fluid is known, bring givens such as `14.7 psia` to what the solver holds."""
        for name, given in stated.items():
            if is_converted(given):
                start.values[self._keys[name]] = held_value(problem, self.place, name, given, start.values)


wording_of = kept(Wording)


@kept
def named_of_whole(problem: Problem, case: str) -> set[str]:
    """What a part or a definition names of a case's system as a whole, with no pipe in front."""
    whole = wording_of(problem, case)
    # A definition for the whole, as in `after.diameter: before.diameter`, is for its pipes too.
    # One that gathers their own values, as in `length: first.length + second.length`, is not.
    linked = {
        name
        for each, _ in whole.definitions
        for name in [split_key(each.key)[1]]
        if not any(
            problem.layout.case_of(key) == case and split_key(key)[1] == name for key in each.formula.names
        )
        if case or not any(map(problem.layout.case_of, each.formula.names))
    }
    return (whole.asked | whole.used) - whole.stated | linked


@kept
def _dotted_in_definitions(problem: Problem) -> dict[str, set[str]]:
    names: dict[str, set[str]] = {}
    for place, name in (split_key(key) for each in problem.definitions for key in each.formula.names):
        if place:
            names.setdefault(place, set()).add(name)
    return names


def definitions_in(problem: Problem, place: str) -> Iterator[tuple[Definition, bool]]:
    """Each definition that holds at a place, and whether the place only borrows its one value."""
    lineage = problem.layout.lineages[place]
    taken = {each.key for each in problem.definitions}
    for definition in problem.definitions:
        its_place, name = split_key(definition.key)
        if its_place == place:
            yield definition, False
        elif its_place in lineage:
            nearer = (key_of(each, name) for each in lineage[: lineage.index(its_place)])
            across_cases = any("." in key for key in definition.formula.names)
            is_overridden = any(key in taken or key in problem.givens for key in nearer)
            if not is_overridden and (problem.quantities[name].is_own or not across_cases):
                yield definition, across_cases


@kept
def borrowed(problem: Problem, key: str) -> Relation:
    """A place's quantity is the one at `key`."""
    same = SIMPLE_DEFINITIONS[""].renamed(
        {"result": split_key(key)[1], "first": key if "." in key else f".{key}"}
    )
    return Relation(ASSUMPTION, "The same in every case", same)


@kept
def _defined(problem: Problem, definition: Definition, case: str | None) -> Relation:
    """At a node or fitting, a plain name that it does not have is that of its `case`."""
    place, name = split_key(definition.key)
    has = NAMES_AT.get(problem.layout.kinds[place], ())

    def variable(key: str) -> str:
        # `small.length` inside the case `small` must be the same variable as `length`.
        if split_key(key)[0] in (place, ""):
            plain = split_key(key)[1]
            return plain if case is None or plain in has else f"{case}.{plain}"
        return key

    variables = {key: variable(key) for key in definition.formula.names}

    def build() -> Expr:
        from sympy import Eq, Symbol

        symbols = {key: Symbol(variable) for key, variable in variables.items()}
        return Eq(Symbol(name), definition.formula.to_sympy(symbols), evaluate=False)

    tree = definition.formula.tree
    sign, terms = (tree.operator, tree.operands) if isinstance(tree, Operation) else ("", (tree,))
    names = dict.fromkeys([name, *(variables[each.name] for each in terms if isinstance(each, Variable))])
    if sign in SIMPLE_DEFINITIONS and len(names) == len(terms) + 1:
        equation = SIMPLE_DEFINITIONS[sign].renamed(
            dict(zip(("result", "first", "second"), names, strict=False)), build
        )
    else:
        equation = Equation(PIPE_FLOW, "", build)
    if definition.path[0] != "define":
        return Relation("pump_curve", "Pump curve", equation)
    return Relation(DEFINITION, definition.name or f"Definition of {name.replace('_', ' ')}", equation)

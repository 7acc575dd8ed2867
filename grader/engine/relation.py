"""A relation is an equation with what is known about it. A link is a relation at work in one case."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import itemgetter
from typing import Any, NamedTuple

from grader.engine.equation import REPLACED, Altered, Equation, OfSize, Subject
from grader.engine.keys import key_of, split_key
from grader.engine.memo import Memo, kept
from grader.engine.numeric import compiled

LAW_ERROR = "law_error"
"""The factor by which an uncertain law's prediction is off: 1 in the reference, moved to find the bands."""

WITH_ERROR = f"{REPLACED} = predicted / {LAW_ERROR}"

Doubt = Callable[[str, Callable[[str], float | None]], tuple[float, float]]
"""The least and greatest law error, from the name of a tolerance and a look-up of the case's values."""


class Validity(NamedTuple):
    """The range of one quantity over which a correlation was fitted."""

    quantity: str
    low: float
    high: float


class Guard(NamedTuple):
    """One of a set of alternatives. It holds where `classify(quantity, low, high)` comes to `position`."""

    name: str
    position: int
    quantity: str
    low: str
    high: str


@dataclass(frozen=True, eq=False)
class Relation:
    """An equation between quantities. The planner may use it in any direction."""

    name: str
    title: str
    equation: Equation
    source: str = ""
    when: str = ""
    """Words that must all describe the case, such as its shape."""
    guard: Guard | None = None
    gives: str = ""
    """What it is for. Relations with different guards that give one quantity are alternatives."""
    one_way: bool = False
    """Whether it can be solved only for what it gives."""
    is_law: bool = False
    """Whether it predicts what it gives. All other relations are definitions, balances or estimates."""
    is_balance: bool = False
    """Whether it ties its case to others. In a network, a student's own value for the case takes its place."""
    is_estimate: bool = False
    """Whether a stated value of what it gives takes its place."""
    first_guess: float | None = None
    """Set for a law that people iterate on: where they start, and so where a loop is opened by hand."""
    doubt: Doubt | None = None
    """Set for a law whose prediction has a band."""
    valid: tuple[Validity, ...] = ()
    shortcut_for: str = ""
    """The name of a relation that a student may use in its place, to the same result."""
    alternatives: tuple["Relation", ...] = ()
    """What to use where another guard holds, the most preferred first."""
    watches_guard: bool = False
    """Whether it waits for its guard's quantity, though the equation does not hold it."""
    unsigned: str = ""
    """A variable of which only the size counts. Solved for, it keeps the sign that it had."""
    bound: tuple[tuple[str, str], ...] = ()
    """The variables that belong elsewhere than to the case, each with its key."""
    subject: Subject | None = None
    """Set where its quantities have other limits than they have in the equation's subject."""
    wrong_forms: tuple[tuple[str, "Relation"], ...] = ()
    """By name, what a student may write in its place, where that takes more than the relation to work out."""
    memo: Memo = field(default_factory=dict, init=False, repr=False)

    @property
    def variables_of(self) -> Subject:
        return self.subject or self.equation.subject

    @property
    def predicts(self) -> str:
        return self.gives if self.is_law else ""

    @cached_property
    def _with_error(self) -> Equation:
        if not self.doubt or self.gives not in self.equation.variables:
            return self.equation
        names = {REPLACED: REPLACED, "predicted": self.gives, LAW_ERROR: LAW_ERROR}
        return Altered(self.equation, self.gives, Equation(self.equation.subject, WITH_ERROR).renamed(names))

    @cached_property
    def _computed(self) -> Equation:
        has_size = self.unsigned in self.equation.variables
        return OfSize(self._with_error, self.unsigned) if has_size else self._with_error

    @cached_property
    def variables(self) -> tuple[str, ...]:
        own = (*self.equation.variables, *([LAW_ERROR] if self.doubt else []))
        return (*own, self.guard.quantity) if self.guard and self.watches_guard else own

    def can_give(self, variable: str) -> bool:
        return variable == self.gives if self.one_way else self._with_error.can_give(variable)

    @kept
    def solved_for(self, variable: str) -> tuple[tuple[str, ...], Callable[..., float]]:
        """The other variables, and the function of them that gives this one."""
        inputs = tuple(name for name in self.variables if name != variable)
        return inputs, compiled(self.source_for(variable), inputs)

    def source_for(self, variable: str | None) -> str:
        """The Python for a variable, or else for the pair of sides, with the variables in braces."""
        return self._computed.solved_for(variable) if variable else self._computed.sides()

    @cached_property
    def sides(self) -> Callable[..., tuple[float, float]]:
        """Both sides of the equation, as a function of the variables."""
        return compiled(self.source_for(None), self.variables)

    @kept
    def but(self, *changes: tuple[str, Any]) -> "Relation":
        """A copy with some fields changed. The same changes give the same object, and so share its links."""
        return replace(self, **dict(changes))

    def given(self, values: Mapping[str, str]) -> "Relation":
        """This relation with defaults put in; itself when it has none of their quantities."""
        present = tuple((name, values[name]) for name in self.equation.variables if name in values)
        return self.but(("equation", self.equation.given(present))) if present else self

    @kept
    def altered(self, old: str, new: Equation) -> "Relation":
        return replace(self, equation=Altered(self.equation, old, new))

    def binding(self, keys: Mapping[str, str]) -> "Relation":
        """This relation with some variables tied to keys outside its case."""
        return replace(self, bound=tuple(keys.items()))

    def unguarded(self) -> "Relation":
        """The relation as used by someone who has decided on it, whatever its guard says."""
        return self.but(("guard", None), ("alternatives", ()))

    @kept
    def at(self, case: str) -> "Link":
        """A plain variable belongs to `case`. One with a dot names its own case, which may be the empty one."""
        keys = {name: name.lstrip(".") if "." in name else key_of(case, name) for name in self.variables}
        return Link(self, case, keys | {name: key for name, key in self.bound if name in keys})


@dataclass(frozen=True, eq=False)
class Link:
    relation: Relation
    case: str
    keys: dict[str, str]
    """The key of each of the relation's variables."""
    memo: Memo = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def variables(self) -> dict[str, str]:
        """By key."""
        return {key: variable for variable, key in reversed(self.keys.items())}

    @cached_property
    def guessed(self) -> str:
        """The key at which people open a loop through this link. Empty if there is none."""
        return self.keys.get(self.relation.gives, "") if self.relation.first_guess else ""

    @cached_property
    def deciding(self) -> Callable[[Mapping[str, float]], Any] | None:
        """Picks out the values that its guard classifies. None where it has no guard, or does not see them."""
        guard = self.relation.guard
        if guard is None or guard.quantity not in self.keys:
            return None
        return itemgetter(*(key_of(self.case, name) for name in (guard.quantity, guard.low, guard.high)))

    def predicts(self, key: str) -> bool:
        return key == self.keys.get(self.relation.predicts)

    def is_forwards(self, key: str) -> bool:
        """Whether the key is what the relation is written to give."""
        return self.variables[key] == (self.relation.gives or self.relation.equation.output)

    def can_give(self, key: str) -> bool:
        return self.relation.can_give(self.variables[key])

    def limits(self, key: str) -> tuple[float, float]:
        return self.relation.variables_of.limits(split_key(key)[1])

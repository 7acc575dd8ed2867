"""A problem as loaded: every name resolved, every value in SI."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from grader.engine.bands import Tolerance
from grader.engine.keys import key_of, split_key
from grader.engine.memo import Memo, kept
from grader.errors import Finding, SpecError
from grader.notation import Conventions, Formula, Unit
from grader.physics.quantities import Quantity
from grader.physics.tables import Tables
from grader.spec.document import Document, KeyPath
from grader.spec.layout import Layout
from grader.spec.picture import Picture

PartForm = Literal["number", "range", "regime", "formula"]


class Given(NamedTuple):
    """One stated fact. A name such as `pipe` has text only; a quantity also has its SI value.

    `14.7 psia` and `3 m of water` are not yet converted to a gauge pressure and a head of the flowing fluid.
    """

    text: str
    path: KeyPath
    value: float | None = None
    unit: Unit | None = None


class Definition(NamedTuple):
    key: str
    formula: Formula
    path: KeyPath
    name: str = ""
    """What the author calls the relation, if anything."""


@dataclass(frozen=True, eq=False)
class Part:
    id: str
    case: str
    quantity: Quantity
    form: PartForm
    keys: tuple[str, ...]
    """The derived values that answer it: one, or the two ends of a range. A formula has none."""
    prompt: str
    unit: Unit
    points: float
    tolerance: Tolerance | None
    require_unit: bool
    figures: int | None
    hint: str
    in_terms_of: tuple[str, ...]
    path: KeyPath


class Example(NamedTuple):
    answers: Mapping[str, str]
    verdicts: Mapping[str, str]
    mistakes: Mapping[str, str]
    path: KeyPath


class Credit(NamedTuple):
    follow_through: float = 1.0
    partial: float = 0.5


@dataclass(frozen=True, eq=False)
class Problem:
    id: str
    title: str
    topic: str
    difficulty: int | None
    statement: str
    """As written, with its placeholders."""
    sketch: str
    picture: Picture | None
    givens: Mapping[str, Given]
    """By key: `length`, or `small.pipe` where a case states it."""
    cases: tuple[str, ...]
    definitions: tuple[Definition, ...]
    quantities: Mapping[str, Quantity]
    """By name: the standard quantities and the author's own."""
    parts: tuple[Part, ...]
    method: str | None
    tolerance: str | Tolerance
    vary: Mapping[str, Sequence[Given]]
    examples: tuple[Example, ...]
    silence: tuple[str, ...]
    conventions: Conventions
    credit: Credit
    tables: Tables
    document: Document
    layout: Layout
    fittings_table: str
    solution: str | None
    """Which of two solutions the author chose."""
    base: "Problem | None" = None
    """For a variant, the problem whose numbers it changes."""
    memo: Memo = field(default_factory=dict, init=False, repr=False)
    """Owns all that is worked out from the problem: its model and solution, and through them the rest."""

    @property
    def max_score(self) -> float:
        return sum(part.points for part in self.parts)

    @property
    def uses_us_units(self) -> bool:
        units = [given.unit for given in self.givens.values() if given.unit and any(given.unit.dimension)]
        return 2 * sum(unit.is_us for unit in units) > len(units)

    def givens_in(self, place: str) -> dict[str, Given]:
        """What is stated for a place, by quantity name."""
        return {name: self.givens[key] for name, key in (self.base or self).sources_in(place).items()}

    @kept
    def sources_in(self, place: str) -> dict[str, str]:
        """The key of each given that holds at a place, by quantity name."""
        lineage = reversed(self.layout.lineages[place])
        return {name: key_of(each, name) for each in lineage for name in self._names_given().get(each, ())}

    @kept
    def _names_given(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for place, name in map(split_key, self.givens):
            names.setdefault(place, []).append(name)
        return names

    def quantity(self, key: str) -> Quantity:
        return self.quantities[split_key(key)[1]]

    def with_givens(self, changed: Mapping[str, Given]) -> "Problem":
        """A variant: the same questions with other values for some of the givens."""
        # `dataclasses.replace` is several times slower, and this runs once per student.
        variant = object.__new__(Problem)
        own = {"givens": {**self.givens, **changed}, "base": self.base or self, "memo": {}}
        object.__setattr__(variant, "__dict__", vars(self) | own)
        return variant

    def finding(self, path: KeyPath, code: str, message: str) -> Finding:
        return self.document.finding(path, code, message)

    def error(self, path: KeyPath, code: str, message: str) -> SpecError:
        return SpecError(self.finding(path, code, message))

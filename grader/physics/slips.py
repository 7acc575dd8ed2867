"""The ways to state a slip: a relation used wrongly, an input read wrongly, or a result written wrongly."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple, Protocol, TypeVar

from grader.engine.equation import REPLACED
from grader.engine.relation import Relation
from grader.physics.defaults import DEFINITION
from grader.physics.equations import equation, spelled_out
from grader.physics.kinds import Dimension
from grader.physics.laminar import LAMINAR_RELATIONS
from grader.physics.relations import RELATIONS
from grader.physics.system_quantities import EVERY_QUANTITY
from grader.physics.system_relations import FIXED, SHAPED
from grader.physics.tables import FittingRow, Fluid, Material, Pipe, Tables

LAW = "law"
"""Stands for the name of whichever relation gives f."""

BESIDE = ("temperature", "atmospheric_pressure")
"""What a slip may need to know besides the value that it acts on."""

_RELATIONS = {LAW, DEFINITION, *(each.name for each in (*RELATIONS, *LAMINAR_RELATIONS, *FIXED)), *SHAPED}
_RARE = 0.12


class PrintedUnit(Protocol):
    @property
    def scale(self) -> float: ...
    @property
    def offset(self) -> float: ...
    @property
    def seconds(self) -> float: ...
    @property
    def is_us(self) -> bool: ...


class Seen(NamedTuple):
    """An input or a result, as the student met it."""

    name: str
    value: float
    dimension: Dimension
    unit: PrintedUnit | None
    """The unit of the statement or the question. A value from a table has none."""
    row: Pipe | Material | Fluid | FittingRow | None
    in_us_units: bool
    """Whether the problem is worked in feet and pounds."""
    beside: tuple[float | None, ...]
    """The values of the same case that BESIDE names."""
    tables: Tables
    has_unit: bool = True
    """False for a result typed as a bare number."""
    place: str = ""

    @property
    def zero(self) -> float:
        """The value that is printed as 0, which is not 0 in psia."""
        return self.unit.offset if self.unit else 0.0


class Use(NamedTuple):
    """A relation as one derivation uses it."""

    relation: Relation
    finds: str
    """The quantity that it is solved for. Empty where it is part of a loop."""
    given: frozenset[str]
    """Those of its quantities that are not worked out."""
    beside: frozenset[str]
    """The names of the relations that the same case uses."""


class Written(NamedTuple):
    """What was written down for a result: `scale` times it (or times the quantity `instead`), plus `offset`."""

    scale: float = 1.0
    offset: float = 0.0
    instead: str = ""

    @classmethod
    def times(cls, factor: float, zero: float) -> "Written":
        """The printed number multiplied, where the value that is printed as 0 is `zero`."""
        return cls(factor, zero - factor * zero)


@dataclass(frozen=True, eq=False, kw_only=True)
class Slip:
    """One way of making a mistake."""

    share: float = 1.0
    """How often it is this way, beside a usual way. A rare slip needs a closer match to be named."""
    in_us_units: bool | None = None
    """Set where the slip can happen in only one system of units."""


@dataclass(frozen=True, eq=False)
class Misused(Slip):
    relation: Callable[[Use], Relation]
    """The relation as the student used it: the same one where the slip does not touch it."""
    is_everywhere: bool = False
    """Whether it makes sense only in all cases together."""


@dataclass(frozen=True, eq=False)
class Misread(Slip):
    values: Callable[[Seen], Iterable[float]]
    """What the student may have taken an input to be."""
    names: tuple[str, ...] = ()
    """The inputs that it applies to. Empty is every input."""
    is_joint: bool = False
    """Whether it changes all the named inputs at once, as another row of a table does, and not one at a time."""

    def __post_init__(self) -> None:
        _check_exist("quantity", self.names, EVERY_QUANTITY)


@dataclass(frozen=True, eq=False)
class Miswritten(Slip):
    ways: Callable[[Seen], Iterable[Written]]


@dataclass(frozen=True, eq=False)
class Mistake:
    id: str
    hint: str
    """Teaches, and keeps the answer back."""
    slips: tuple[Slip, ...] = ()
    weight: float = 1.0
    """How likely it is beside another mistake that fits the numbers as well."""


AnySlip = TypeVar("AnySlip", bound=Slip)


def rarely(slip: AnySlip) -> AnySlip:
    return replace(slip, share=slip.share * _RARE)


def in_us(slip: AnySlip) -> AnySlip:
    return replace(slip, in_us_units=True)


def in_si(slip: AnySlip) -> AnySlip:
    return replace(slip, in_us_units=False)


def _check_exist(what: str, names: Iterable[str], known: Collection[str]) -> None:
    """A slip that names what does not exist would never be found, and nobody would notice."""
    if unknown := [name for name in names if name not in known]:
        raise ValueError(f"A slip names the {what} '{unknown[0]}', which does not exist.")


def swap(instead: Mapping[str, str], *names: str, where: Callable[[Use], bool] = lambda use: True) -> Misused:
    """Put something else for a symbol, as in {"D": "D / 2"}: in the named relations, or in all."""
    _check_exist("relation", names, _RELATIONS)
    _check_exist("symbol", map(spelled_out, instead), {*EVERY_QUANTITY, "pi"})
    replacements = [(spelled_out(old), equation(f"{REPLACED} = {new}")) for old, new in instead.items()]

    def changed(use: Use) -> Relation:
        relation = use.relation
        is_named = (
            not names or relation.name in names or (LAW in names and relation.predicts == "friction_factor")
        )
        for old, new in replacements if is_named and where(use) else ():
            if old in relation.equation.variables or (old == "pi" and relation.equation.has_pi):
                relation = relation.altered(old, new)
        return relation

    return Misused(changed)


def unsquared(symbol: str, unit: float = 1.0) -> Misused:
    """A square left off, by someone who works in lengths of `unit` metres."""
    name = spelled_out(symbol)
    return swap(
        {symbol: f"sqrt({symbol} * {unit})"},
        where=lambda use: name in use.relation.equation.variables and name in use.relation.equation.squared,
    )


def scaled(factor: float, *names: str) -> Misread:
    return Misread(lambda seen: [seen.value * factor], names)


def times(*factors: float, where: Callable[[Seen], bool] = lambda seen: True) -> Miswritten:
    """The number as it is printed, multiplied by one of the factors."""

    @lru_cache
    def ways(zero: float) -> list[Written]:
        return [Written.times(factor, zero) for factor in factors]

    return Miswritten(lambda seen: ways(seen.zero) if where(seen) else ())

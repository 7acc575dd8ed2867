"""Fitting slips to one problem: each place where a slip has room becomes a change to the working."""

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from grader.engine.derivation import Derivation
from grader.engine.keys import key_of, split_key
from grader.engine.memo import kept
from grader.engine.plan import Step
from grader.engine.program import Values
from grader.engine.relation import LAW_ERROR, Link
from grader.marking.effort import effort
from grader.model.model import Model
from grader.notation import Unit
from grader.physics.mistakes import MISTAKES
from grader.physics.quantities import STANDARD_VALUES
from grader.physics.slips import (
    BESIDE,
    AnySlip,
    Misread,
    Mistake,
    Misused,
    Miswritten,
    Seen,
    Slip,
    Use,
    Written,
)
from grader.physics.unnamed_slips import REMOTE_RIVALS, RIVALS, UNNAMED_SLIPS
from grader.solver.solution import Solution


@dataclass(frozen=True, eq=False)
class Mistakes:
    members: tuple[Mistake, ...]


CATALOGUE = Mistakes((*MISTAKES.values(), *(Mistake("", "", (slip,)) for slip in RIVALS)))
"""The known mistakes, and the unnamed slips that compete with them."""
REMOTE = Mistakes((Mistake("", "", REMOTE_RIVALS),))
_UNNAMED = Mistakes((Mistake("", "", UNNAMED_SLIPS),))

_RIVAL_IN_A_SYSTEM = 0.1  # by the time that they solve systems, students seldom miscopy the area of a circle
_THROUGHOUT = 0.6  # how often a slip in a system is made in every pipe, and not in one
_NOT_MISREAD = (*STANDARD_VALUES, "count", LAW_ERROR)

Scope = frozenset[str] | None
"""The cases in which a slip is made. None is all of them."""


class Change(NamedTuple):
    """A slip as one student made it."""

    slip: Slip
    cases: Scope = None
    inputs: tuple[tuple[str, float, float], ...] = ()
    """For a misreading: each key, what its value is multiplied by, and what is then added."""
    written: Written | None = None

    def misread(self, values: Values, answered: Collection[str]) -> Values:
        """The values with the inputs as the student had them. One that they gave as an answer stays as it is."""
        taken = values.copy()
        for key, factor, offset in self.inputs:
            if key not in answered:
                taken[key] = values[key] * factor + offset
        return taken

    def only_in(self, case: str) -> "Change":
        inputs = tuple(
            each
            for each in self.inputs
            if case in (place := split_key(each[0])[0], split_key(place)[0] or None)
        )
        return self._replace(cases=frozenset([case]), inputs=inputs)


@dataclass(slots=True)
class Suspect:
    """A change, the mistake that it belongs to, and how likely it is before the answer is seen."""

    change: Change
    mistake: str
    """Empty for a slip that has no name."""
    weight: float


def seen(solution: Solution, key: str, value: float, unit: Unit | None, has_unit: bool = True) -> Seen:
    problem, (case, name) = solution.problem, split_key(key)
    lookup = solution.start.lookups.get(key)
    return Seen(
        name,
        value,
        problem.quantities[name].kind.dimension,
        unit,
        lookup.row if lookup else None,
        solution.model.uses_us_units,
        tuple([solution.values.get(key_of(case, other)) for other in BESIDE]),
        problem.tables,
        has_unit,
        case,
    )


@kept
def misusing(derivation: Derivation, slip: Misused, keys: tuple[str, ...], cases: Scope) -> Derivation | None:
    """The derivation of `keys` with the slip in its relations. None where it has nothing to act on."""
    near = derivation.narrowed(keys)
    edits = {old: new for old, new in _edits(near, slip, keys).items() if cases is None or old.case in cases}
    edited = near.edited(edits) if edits else None
    return edited if edited and edited.reaches(keys) else None


@kept
def _edits(derivation: Derivation, slip: Misused, keys: tuple[str, ...]) -> dict[Link, Link]:
    changed = ((link, slip.relation(use)) for link, use in _uses(derivation, keys))
    return {link: relation.at(link.case) for link, relation in changed if relation is not link.relation}


@kept
def _uses(derivation: Derivation, keys: tuple[str, ...]) -> list[tuple[Link, Use]]:
    beside = defaultdict(set)
    for each in derivation.links:
        beside[each.case].add(each.relation.name)
    uses = []
    for block in derivation.blocks_for(keys):
        for each in block.links:
            finds = each.variables[block.key] if isinstance(block, Step) else ""
            given = frozenset(name for name, key in each.keys.items() if key in derivation.inputs)
            uses.append((each, Use(each.relation, finds, given, frozenset(beside[each.case]))))
    return uses


def _places_to_try(model: Model, sources: Collection[str]) -> list[str]:
    """The cases, pipes and nodes in which a slip may be made alone."""
    kinds = model.problem.layout.kinds
    places = {split_key(key)[0] for key in sources} - {""} if effort(model).tries_each_pipe else ()
    return sorted(each for each in places if kinds.get(each, "fitting") != "fitting")


def suspects(
    solution: Solution,
    derivation: Derivation,
    keys: tuple[str, ...],
    result: Seen | None = None,
    among: Mistakes = CATALOGUE,
) -> list[Suspect]:
    """Every change that these mistakes can make on the way to the keys, or in writing down their `result`."""
    model = solution.model
    ways = [tuple(slip.ways(result)) for slip in _slips(model, among, Miswritten)] if result else []
    misreadings = _misreadings(solution, _readings(model, among, derivation.sources(*keys)))
    return _suspects(model, among, derivation, keys, misreadings, tuple(ways))


def unnamed_changes(solution: Solution, derivation: Derivation, keys: tuple[str, ...]) -> list[Change]:
    changes = [each.change for each in suspects(solution, derivation, keys, among=_UNNAMED)]
    if not derivation.in_networks:
        return changes
    # Digits are not swapped alike in givens that are stated apart.
    origins = solution.start.givens | {key: each.given for key, each in solution.start.lookups.items()}
    return [each for each in changes if len({origins.get(key) for key, _, _ in each.inputs}) <= 1]


@kept
def _suspects(
    model: Model,
    mistakes: Mistakes,
    derivation: Derivation,
    keys: tuple[str, ...],
    misreadings: tuple[Change, ...],
    miswritings: tuple[tuple[Written, ...], ...],
) -> list[Suspect]:
    """Where several cases lead to the keys, a slip may be made in all of them or in any one."""
    sources = derivation.sources(*keys)
    places = _places_to_try(model, sources)
    # Routes find any slip in one pipe of a network, so those with no name need not be tried there.
    places = [] if len(places) < 2 or (mistakes is _UNNAMED and is_large(derivation, keys)) else places
    with_room: dict[Slip, list[tuple[Change, float]]] = defaultdict(list)
    for everywhere in (*map(Change, _slips(model, mistakes, Misused)), *misreadings):
        changes = _with_room(derivation, keys, everywhere, places)
        shares = [1.0] * len(changes)
        if derivation.in_networks and len(changes) > 1:
            shares = [_THROUGHOUT, *[(1 - _THROUGHOUT) / (len(changes) - 1)] * (len(changes) - 1)]
        with_room[everywhere.slip] += zip(changes, shares, strict=True)
    for slip, written in zip(_slips(model, mistakes, Miswritten), miswritings, strict=False):
        with_room[slip] += [(Change(slip, written=way), 1.0) for way in written if way != Written()]
    found = []
    for mistake in mistakes.members:
        ways = [each for slip in mistake.slips for each in with_room[slip]]
        # A mistake's weight is shared among its usual changes, or one with many would fit almost anything.
        weight = mistake.weight * (_RIVAL_IN_A_SYSTEM if derivation.in_networks and not mistake.id else 1)
        weight /= max(sum(share for change, share in ways if change.slip.share == 1), 1)
        found += [Suspect(change, mistake.id, weight * share * change.slip.share) for change, share in ways]
    return found


def _with_room(
    derivation: Derivation, keys: tuple[str, ...], change: Change, places: list[str]
) -> list[Change]:
    """The change everywhere, and then in each place alone, as far as it has any bearing on the keys."""
    slip, sources = change.slip, derivation.sources(*keys)
    if not isinstance(slip, Misused):
        changes = (change, *map(change.only_in, places))
        found = [each for each in changes if any(key in sources for key, _, _ in each.inputs)]
    elif derivation.in_networks:
        touched = {link.case for link in _edits(derivation.narrowed(keys), slip, keys)}
        alone = [change.only_in(each) for each in places if each in touched and not slip.is_everywhere]
        found = [change, *alone] if touched else []
    else:
        changes = (change, *(change.only_in(each) for each in places if not slip.is_everywhere))
        found = [each for each in changes if misusing(derivation, slip, keys, each.cases)]
    return found[:1] if derivation.in_networks and len(found) == 2 else found


@kept
def is_large(derivation: Derivation, keys: tuple[str, ...]) -> bool:
    energies = (each for each in derivation.links_for(keys) if each.relation.name == "pipe_energy")
    return derivation.has_network(*keys) and len(list(energies)) > 2


@kept
def _slips(model: Model, mistakes: Mistakes, kind: type[AnySlip]) -> list[AnySlip]:
    if kind is not Miswritten and not effort(model).tries_slips:
        return []
    slips = (slip for mistake in mistakes.members for slip in mistake.slips)
    return [
        slip for slip in slips if isinstance(slip, kind) and slip.in_us_units in (None, model.uses_us_units)
    ]


class _Inputs(NamedTuple):
    """Keys that are misread together, and the slips that can do it."""

    keys: tuple[str, ...]
    slips: tuple[Misread, ...]


@kept
def _readings(model: Model, mistakes: Mistakes, sources: frozenset[str]) -> tuple[_Inputs, ...]:
    """An input is misread in every case that has it, so long as one of those is among the `sources`."""
    names = {key: split_key(key)[1] for key in model.usual_start.values}
    slips = defaultdict(list)
    for slip in _slips(model, mistakes, Misread):
        chosen = slip.names or [each for each in dict.fromkeys(names.values()) if each not in _NOT_MISREAD]
        for group in [chosen] if slip.is_joint else ([name] for name in chosen):
            slips[tuple(key for key, name in names.items() if name in group)].append(slip)
    return tuple(_Inputs(keys, tuple(slips[keys])) for keys in slips if not sources.isdisjoint(keys))


@kept
def _misreadings(solution: Solution, readings: tuple[_Inputs, ...]) -> tuple[Change, ...]:
    values, givens, found = solution.start.values, solution.start.givens, []
    for inputs in readings:
        met = [
            seen(solution, key, values[key], givens[key].unit if key in givens else None)
            for key in inputs.keys
        ]
        found += _misread(solution.model, inputs, *met)
    return tuple(found)


@kept
def _misread(model: Model, inputs: _Inputs, *met: Seen) -> list[Change]:
    """Each wrong value that the inputs may have been given."""
    found = []
    for slip in inputs.slips:
        ways = defaultdict(list)
        for key, each in zip(inputs.keys, met, strict=True):
            for way, value in enumerate(slip.values(each)):
                if not math.isclose(value, each.value):
                    # As a rounded factor, the same misreading is the same change in every variant.
                    ways[way].append(
                        (key, float(f"{value / each.value:.13g}"), 0.0) if each.value else (key, 1.0, value)
                    )
        found += [Change(slip, inputs=tuple(taken)) for taken in ways.values()]
    return found

"""What a problem's pipes are joined to and fitted with.

A *place* is whatever has quantities: the problem itself (the empty name), a case, a pipe, a node or a fitting.
Its name has those of the places that hold it in front, as in `after.main.gate_valve`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from grader.engine.keys import key_of, split_key
from grader.spec.document import KeyPath

Curve = tuple[tuple[float, float], ...]
"""A pump's flow and head in SI, by rising flow."""


class Node(NamedTuple):
    place: str
    kind: str
    path: KeyPath


class Pipe(NamedTuple):
    """Its flow is positive from `start` to `end`, which are the places of two nodes."""

    place: str
    start: str
    end: str
    path: KeyPath

    def other_end(self, node: str) -> str:
        return self.end if node == self.start else self.start


class Fitting(NamedTuple):
    place: str
    name: str
    """As the author wrote it."""
    path: KeyPath


class PumpCurve(NamedTuple):
    points: Curve
    written: tuple[tuple[str, str], ...]
    path: KeyPath


@dataclass(frozen=True, eq=False)
class System:
    """The nodes and open pipes of one case, by place."""

    case: str
    nodes: Mapping[str, Node]
    pipes: Mapping[str, Pipe]
    closed: tuple[Pipe, ...] = ()
    """These are only drawn."""

    @cached_property
    def pipes_at(self) -> dict[str, list[Pipe]]:
        joined: dict[str, list[Pipe]] = {node: [] for node in self.nodes}
        for pipe in self.pipes.values():
            joined[pipe.start].append(pipe)
            joined[pipe.end].append(pipe)
        return joined

    def reached_from(self, node: str) -> list[str]:
        """The nodes that pipes join to this one, nearest first."""
        reached = [node]
        for each in reached:
            reached += dict.fromkeys(
                other for pipe in self.pipes_at[each] if (other := pipe.other_end(each)) not in reached
            )
        return reached


@dataclass
class Layout:
    lineages: dict[str, tuple[str, ...]] = field(default_factory=lambda: {"": ("",)})
    """For each place, those whose givens it takes: itself first, and the most general last."""
    kinds: dict[str, str] = field(default_factory=lambda: {"": "case"})
    """For each place: "case", "pipe", "fitting", or the kind of node."""
    systems: dict[str, System] = field(default_factory=dict)
    """By case. Empty for a problem with no `pipes`."""
    fittings: dict[str, tuple[Fitting, ...]] = field(default_factory=dict)
    curves: dict[str, PumpCurve] = field(default_factory=dict)
    """These two are by the place of a pipe, or of a case in a problem with no `pipes`."""

    def add(self, place: str, kind: str, *parents: str) -> None:
        self.lineages[place], self.kinds[place] = tuple(dict.fromkeys((place, *parents))), kind

    @property
    def pipe_count(self) -> int:
        """Of the systems, counting each pipe once in every case."""
        return sum(len(each.pipes) for each in self.systems.values())

    def at(self, place: str) -> str:
        """Where something is, for a message: " in case 'small'", " at 'tee'", or nothing."""
        kind = self.kinds.get(place, "case")
        words = {"case": "in case", "pipe": "in pipe", "fitting": "in"}.get(kind, "at")
        return f" {words} '{place}'" if place else ""

    def case_of(self, place: str) -> str:
        first = place.partition(".")[0]
        return first if self.kinds.get(first) == "case" else ""

    def system_of(self, place: str) -> System | None:
        return self.systems.get(self.case_of(place))

    @property
    def needs_pipe_names(self) -> bool:
        """Whether any system has several pipes to tell apart."""
        return any(len(each.pipes) > 1 for each in self.systems.values())

    def in_lone_pipe(self, key: str) -> str:
        """What is asked of a system with one pipe is asked of that pipe. Any other key is as it was."""
        place, name = split_key(key)
        pipes = self.systems[place].pipes if place in self.systems else ()
        return key_of(next(iter(pipes)), name) if len(pipes) == 1 else key

    def pipe_of(self, place: str) -> str:
        """The place whose fluid this one holds: for a node one of its pipes, and for a fitting its own."""
        if self.kinds.get(place) == "fitting":
            return place.rpartition(".")[0]
        system = self.system_of(place)
        pipes = system.pipes_at.get(place) if system else None
        return pipes[0].place if pipes else place


def spoken(place: str) -> str:
    """A place's name in running text."""
    return place.replace("_", " ").replace(".", ", ")


def name_of(place: str) -> str:
    """What a node or pipe is called within its case."""
    return spoken(split_key(place)[1])

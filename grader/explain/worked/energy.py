"""The energy equation between two points, in full and with its vanishing terms struck out.

The derivation finds the total head at each node from the one before. A chain of those links is one equation.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy

from grader.engine.equation import Expr
from grader.engine.keys import key_of, split_key
from grader.engine.memo import kept
from grader.engine.relation import Link
from grader.explain.worked.items import Bullets, Element, Line, Words
from grader.explain.worked.page import Page
from grader.model.formulas import keys_in, sides, symbol
from grader.model.model import Model
from grader.notation.typeset import Node, layout

_HEADS = ("head", "inlet_head", "outlet_head")

_AT_REST, _NEGLECTED = (
    "the surface in a tank is at rest",
    "neglected where pipes of different velocities meet",
)
_OPEN, _ATMOSPHERIC, _AT_DATUM = "open to the air", "at atmospheric pressure", "at the datum"
_STILL = "nothing flows there"
_ONE_BORE = "the bore is the same, so these cancel"
_ALIKE = {"elevation": "the level is the same, so these cancel", "pressure": "these are equal, and cancel"}


def heads_in(link: Link) -> list[str]:
    return [key for key in link.variables if split_key(key)[1] in _HEADS]


def joins_heads(link: Link) -> bool:
    return link.relation.name in ("pipe_energy", "same") and len(heads_in(link)) == 2


def is_total_head(link: Link) -> bool:
    """Whether it adds up the elevation, pressure head and velocity head at a point."""
    return link.relation.name in ("head", "jet_head")


@kept
def _total_heads(model: Model) -> dict[str, Link]:
    return {each.keys["head"]: each for each in model.trial.links if is_total_head(each)}


class Point(NamedTuple):
    head: str
    is_itemised: bool
    """Whether it is written as p/γ + v²/2g + z, and not as H."""


class Path:
    """Links that lead from one point to another, turned to run the way that the fluid does."""

    def __init__(self, page: Page, start: Point, links: Sequence[Link], end: Point) -> None:
        self._page, self.links = page, list(links)
        self.heads = [start.head]
        gained = []
        for link in links:
            (after,) = set(heads_in(link)) - {self.heads[-1]}
            left, right = page.shorthand.directed(link)
            terms = (left - right).as_coefficients_dict()
            facing = terms.pop(symbol(self.heads[-1]))
            gained += [(each.name, int(sign * facing)) for each, sign in terms.items() if each.name != after]
            self.heads.append(after)
        reference = page.figures.reference
        # With no loss on the way, a machine shows the direction.
        lost = [sign * (reference[key] or 1e-30) for key, sign in gained if key.endswith("loss")]
        if sum(lost or [-sign if key.endswith("pump_head") else sign for key, sign in gained]) > 0:
            start, end, gained = end, start, [(key, -sign) for key, sign in reversed(gained)]
            self.heads.reverse()
            self.links.reverse()
        self.start, self.end = start, end
        self._gained = gained
        self.gains = [key for key, sign in gained if sign > 0]
        self.losses = [key for key, sign in gained if sign < 0]
        self.pipes = [link.case for link in self.links if link.relation.name == "pipe_energy"]

    def sides(self) -> tuple[Expr, Expr]:
        left, right = (
            sympy.Add(*self._terms(point).values(), *map(self._page.shorthand.of, others))
            for point, others in ((self.start, self.gains), (self.end, self.losses))
        )
        common = sympy.Add(*set(sympy.Add.make_args(left)) & set(sympy.Add.make_args(right)))
        return left - common, right - common

    def in_order(self) -> list[Expr]:
        """The head at the start, each gain and loss on the way, and less the head at the end: nothing in all."""
        between = [sign * self._page.shorthand.of(key) for key, sign in self._gained]
        if self.start.head == self.end.head:
            return [-each for each in between if each != 0]
        last = (-each for each in self._terms(self.end).values())
        return [each for each in (*self._terms(self.start).values(), *between, *last) if each != 0]

    def _terms(self, point: Point) -> dict[str, Expr]:
        """Those that do not vanish, as they are written."""
        terms = _itemised(self._page, point)
        return {name: term for name, term in terms.items() if not self._why_struck(point, name)}

    def _why_struck(self, point: Point, name: str) -> str:
        """Empty for a term that stays."""
        page, other = self._page, self.end if point is self.start else self.start
        if name == "head":
            return ""
        term, kind = _itemised(page, point)[name], page.layout.kinds[split_key(point.head)[0]]
        opposite = _itemised(page, other).get(name)
        if name == "velocity":
            if term == 0:
                is_still = "velocity_head" in _link(page, point).keys
                return _STILL if is_still else _AT_REST if kind == "tank" else _NEGLECTED
            return _ONE_BORE if opposite and _have_one_velocity(page, point, other) else ""
        given = _given_in(page, term)
        if given == 0:
            return _AT_DATUM if name == "elevation" else _OPEN if kind in ("tank", "jet") else _ATMOSPHERIC
        is_alike = given is not None and opposite is not None and given == _given_in(page, opposite)
        return _ALIKE[name] if is_alike else ""

    def title(self) -> str:
        start, end = (point_name(self._page, each.head) for each in (self.start, self.end))
        return f"Energy equation from {start} to {end}"

    def statement(self) -> list[Element]:
        """In full, then why each term goes, then what is left."""
        page = self._page
        reasons: dict[str, list[Node]] = defaultdict(list)
        full, left_over = [], []
        for point, others in ((self.start, self.gains), (self.end, self.losses)):
            terms = []
            for name, (mark, node) in _in_full(page, point).items():
                if reason := self._why_struck(point, name):
                    reasons[reason].append(mark)
                terms.append(Node("struck", parts=(node,)) if reason else node)
            rest = [page.formula(each) for each in map(page.shorthand.of, others) if each != 0]
            full.append(_sum([*terms, *rest]))
            left_over.append(_sum([*map(page.formula, self._terms(point).values()), *rest]))
        notes = [_reason(marks, reason) for reason, marks in reasons.items()]
        notes += self._same_velocities()
        notes += self._one_flow()
        notes += self._against_their_direction()
        reduced = [Line(tuple(left_over))] if left_over != full else []
        return [Line(tuple(full)), *([Bullets(tuple(notes))] if notes else []), *reduced]

    def _same_velocities(self) -> Iterator[Words]:
        page = self._page
        for point in (each for each in (self.start, self.end) if "velocity" in self._terms(each)):
            own = _in_full(page, point)["velocity"][0]
            pipe = page.formula(page.shorthand.of(key_of(split_key(point.head)[0], "velocity")))
            if own != pipe:
                yield own, " = ", pipe, ", the velocity in the pipe."

    def _one_flow(self) -> Iterator[Words]:
        page = self._page
        flows = keys_in(*(page.shorthand.of(key_of(pipe, "flow_rate")) for pipe in self.pipes))
        if len(self.pipes) > 1 and len(flows) == 1 and flows[0] not in page.explained:
            page.explained.add(flows[0])
            yield "The pipes are in series, so they all carry the flow ", page.symbol(flows[0]), "."

    def _against_their_direction(self) -> Iterator[Words]:
        page = self._page
        for pipe in self.pipes:
            system = page.layout.system_of(pipe)
            if page.shorthand.is_still(pipe):
                yield f"Pipe {page.name(pipe)} carries no flow, so it loses no head."
            elif system and page.figures.reference.get(key_of(pipe, "flow_rate"), 0.0) < 0:
                name, start, end = (page.name(each) for each in system.pipes[pipe][:3])
                yield f"Pipe {name} is listed from {start} to {end}, but its flow runs from {end} to {start}."


def _sum(terms: list[Node]) -> Node:
    return Node("sum", parts=tuple(terms)) if len(terms) > 1 else terms[0] if terms else Node("number", "0")


def _reason(marks: list[Node], reason: str) -> Words:
    if len(set(marks)) < len(marks):
        return marks[0], " is on both sides, and cancels."
    equal = [piece for mark in marks for piece in (mark, " = ")]
    return (*(equal[:-1] if reason in (_ONE_BORE, *_ALIKE.values()) else (*equal, "0")), f": {reason}.")


def _link(page: Page, point: Point) -> Link:
    return _total_heads(page.solution.model)[point.head]


def _have_one_velocity(page: Page, one: Point, other: Point) -> bool:
    """For any flow. Velocities that are equal only at the solution cannot be cancelled to find it."""
    first, second = (page.figures.reference[_link(page, each).keys["velocity_head"]] for each in (one, other))
    pipes = (page.layout.pipe_of(split_key(each.head)[0]) for each in (one, other))
    flows = keys_in(*(page.shorthand.of(key_of(pipe, "flow_rate")) for pipe in pipes))
    return math.isclose(first, second) and len(flows) == 1


def _given_in(page: Page, term: Expr) -> float | None:
    """The given elevation or pressure in a term. None where it is to be found."""
    if term == 0:
        return 0.0
    keys = [key for key in keys_in(term) if split_key(key)[1].endswith(("elevation", "pressure"))]
    is_given = keys and keys[0] in page.solution.model.derivation.inputs
    return page.figures.reference[keys[0]] if is_given else None


def _itemised(page: Page, point: Point) -> dict[str, Expr]:
    if not point.is_itemised:
        return {"head": symbol(point.head)}
    link = _link(page, point)
    terms = sympy.Add.make_args(sides(link)[1])
    return {
        name: page.shorthand.applied(
            sympy.Add(*(each for each in terms if link.keys.get(variable) in keys_in(each)))
        )
        for name, variable in (
            ("pressure", "pressure"),
            ("velocity", "velocity_head"),
            ("elevation", "elevation"),
        )
    }


def _in_full(page: Page, point: Point) -> dict[str, tuple[Node, Node]]:
    """Each term with the point's own symbol in it, and that symbol."""
    if not point.is_itemised:
        return {"head": (page.symbol(point.head),) * 2}
    link, place = _link(page, point), split_key(point.head)[0]
    pressure, velocity = link.keys.get("pressure", key_of(place, "pressure")), key_of(place, "velocity")
    weight, gravity = (
        page.shorthand.of(key_of(page.layout.pipe_of(place), name)) for name in ("specific_weight", "gravity")
    )
    alpha = (
        page.shorthand.of(link.keys["kinetic_energy_factor"]) if "kinetic_energy_factor" in link.keys else 1
    )
    kinetic = alpha * symbol(velocity) ** 2 / (2 * gravity)
    speed = page.symbol(pressure)._replace(text=page.symbol(pressure).text.replace("p", "v"))
    over = page.formula(weight) if weight.name in page.figures.reference else page.plain_symbol(weight.name)
    return {
        "pressure": (page.symbol(pressure), Node("fraction", parts=(page.symbol(pressure), over))),
        "velocity": (speed, layout(kinetic, lambda key: speed if key == velocity else page.symbol(key))),
        "elevation": (page.symbol(link.keys["elevation"]),) * 2,
    }


def point_name(page: Page, head: str) -> str:
    place, name = split_key(head)
    own = page.name(place)
    return own if name == "head" else f"the {name.removesuffix('_head')} of {own}"

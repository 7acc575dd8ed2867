"""What to do next, from the worked solution with every result taken out."""

import re
from collections.abc import Collection, Iterator
from itertools import takewhile
from typing import NamedTuple

from grader.engine.keys import split_key
from grader.engine.memo import kept
from grader.explain.sketch.directions import directions
from grader.explain.sketch.facts import Facts
from grader.explain.worked import Worked
from grader.explain.worked.items import Answer, Calculation, Element, Heading, Line, Remark, Table, pieces
from grader.notation import format_number
from grader.notation.typeset import Node
from grader.physics.regimes import TURBULENT
from grader.solver.solution import Solution

_OF_THE_PAGE = re.compile(r"(?<=\.) [^.]*\b(below|this table)\b[^.]*\.")
"""A sentence about the rest of the worked solution, which a hint does not show."""


class Hint(NamedTuple):
    title: str
    by: str
    """The relation's name, where the title does not say it."""
    relation: tuple[Element, ...]
    finds: frozenset[str]
    """The keys that it finds, or that it prepares for."""


@kept
def hints_for(solution: Solution) -> list[Hint]:
    formulas = {part.quantity.name for part in solution.problem.parts if part.form == "formula"}
    hides_direction = _hides_a_direction(solution)
    hints = []
    for case, step in _steps(solution):
        title, by, relation = step.title, step.by, tuple(_without_results(step.body))
        if step.kind == "regime":
            relation = (_regime_limits(solution),)
        elif any(split_key(key)[1] in formulas for key in step.finds):
            relation = ()
        elif hides_direction and step.kind == "energy":
            # Written out, it would say which way the flow runs.
            by, relation = "Energy equation", ()
        if step.kind != "check" and (relation or step.finds) and not (hides_direction and _is_sign(step)):
            hints.append(Hint(f"{title} ({case})" if case else title, by, relation, frozenset(step.finds)))
    for position in reversed(range(len(hints) - 1)):
        hints[position] = hints[position]._replace(finds=hints[position].finds or hints[position + 1].finds)
    return hints


def still_to_do(solution: Solution, right: Collection[str], wrong: Collection[str]) -> dict[int, Hint]:
    """By position, the hints for what the student has yet to find, given the keys that they answered."""
    layout = solution.problem.layout
    found = solution.model.derivation.sources(*right).difference(wrong, map(layout.in_lone_pipe, wrong))
    hints = enumerate(hints_for(solution))
    return {position: hint for position, hint in hints if not (hint.finds and hint.finds <= found)}


def _steps(solution: Solution) -> Iterator[tuple[str, Calculation]]:
    """With the case that each is in. The steps of a part that asks for a formula are its answer."""
    case = ""
    waiting: list[tuple[str, Calculation]] = []
    for item in Worked(solution).items:
        if isinstance(item, Heading):
            case = item.text.partition("Case: ")[2]
        elif isinstance(item, Answer):
            is_formula = item.part.form == "formula"
            yield from ((its, step._replace(body=()) if is_formula else step) for its, step in waiting)
            waiting = []
        else:
            waiting.append((case, item))


def _without_results(body: tuple[Element, ...]) -> Iterator[Element]:
    """The formulas in symbols, and the remarks that say how a table is made."""
    before_table = list(takewhile(lambda each: not isinstance(each, Table), body))
    for element in before_table:
        if isinstance(element, Remark) and len(before_table) < len(body):
            words = (
                _OF_THE_PAGE.sub("", each) if isinstance(each, str) else each
                for each in pieces(element.words)
            )
            yield Remark(tuple(words))
        elif isinstance(element, Line):
            # In "symbol = formula = numbers = result", a value in the formula is one of its constants.
            is_chain = len(element.sides) > 2 and _holds(element.sides[1], "symbol")
            sides = element.sides[:2] if is_chain else element.sides
            if len(sides) > 1 and (is_chain or not any(_holds(side, "value") for side in sides)):
                yield Line(sides)
            elif "/" in sides[0].text:  # a symbol such as ε/D is its own formula
                yield Line(sides[:1])


def _holds(node: Node, kind: str) -> bool:
    return node.kind == kind or any(_holds(part, kind) for part in node.parts)


def _regime_limits(solution: Solution) -> Remark:
    low, high = (
        format_number(next(value for key, value in solution.values.items() if split_key(key)[1] == name))
        for name in (TURBULENT.low, TURBULENT.high)
    )
    return Remark(f"Flow is laminar where Re is below {low}, and turbulent where it is above {high}.")


def _hides_a_direction(solution: Solution) -> bool:
    systems = solution.model.joints
    return any(0 in directions(Facts(solution), each).values() and len(each.runs) > 1 for each in systems)


def _is_sign(step: Calculation) -> bool:
    """Whether it only gives a flow its sign."""
    return step.title.startswith("Flow rate in") and not step.by

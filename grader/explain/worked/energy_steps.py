"""Using the energy equation: which two points to take, and solving it for one term."""

from collections.abc import Sequence

import sympy

from grader.engine.equation import Expr
from grader.engine.keys import split_key
from grader.engine.plan import Block, Step
from grader.engine.relation import Link
from grader.explain.worked.energy import Path, Point, heads_in, is_total_head, joins_heads
from grader.explain.worked.items import Element
from grader.explain.worked.page import Page
from grader.explain.worked.steps import write_step
from grader.model.formulas import keys_in, solved_for, symbol


def traced(page: Page, head: str, avoiding: Sequence[Link] = ()) -> tuple[list[Link], Point]:
    """The links by which a head is found, back to a point of which everything is known."""
    links: list[Link] = []
    while head not in page.figures and head in page.producers:
        block = page.producers[head]
        if not isinstance(block, Step):
            page.write_block(block)
            if block is page.producers[head]:
                break
        elif is_total_head(block.link):
            return links, Point(head, True)
        elif joins_heads(block.link) and block.link not in (*links, *avoiding):
            links.append(block.link)
            (head,) = set(heads_in(block.link)) - {head}
        else:
            break
    return links, Point(head, False)


def is_energy(page: Page, block: Block) -> bool:
    if not isinstance(block, Step):
        return False
    return joins_heads(block.link) or _gives_a_term(block) or bool(_two_pressures(page, block))


def _gives_a_term(step: Step) -> bool:
    """Whether it finds a point's pressure, elevation or velocity from its total head."""
    return is_total_head(step.link) and not step.link.is_forwards(step.key)


def _two_pressures(page: Page, step: Step) -> list[Step]:
    """For a step that compares the pressures at two points, the steps that would find those from their heads.

    One equation between the points gives the difference, and needs no datum.
    """
    producers = (
        page.producers.get(key) for key in step.link.variables if key != step.key and key not in page.figures
    )
    ends = [each for each in producers if isinstance(each, Step) and _gives_a_term(each)]
    return ends if len(ends) == 2 and all(each.key.endswith("pressure") for each in ends) else []


def write_energy(page: Page, step: Step) -> None:
    """The equation comes first, then the steps to its terms, and then its numbers."""
    key = page.shorthand.shown(step.key)
    if not key or key in page.figures:
        return
    path = _path_for(page, step)
    if path is None:
        write_step(page, step)
        return
    page.need(*(each.head for each in (path.start, path.end) if not each.is_itemised and each.head != key))
    page.enter(step.link.case)
    (left, right), in_symbols, title = path.sides(), path.statement(), path.title()
    if ends := _two_pressures(page, step):
        left, right = without(page, left, right, ends[0].key, step.link)
        in_symbols.append(page.equation(*page.shorthand.sides(step.link)))
    page.add(title, "", *in_symbols, kind="energy")
    statement = page.items[-1]
    page.need(*(each for each in keys_in(left, right) if each != key))
    page.enter(step.link.case)
    formula = solved_for(left, right, key)
    if formula is None:
        page.figures.take(key)
    line = page.found(key) if formula is None else page.chain(key, formula)
    if page.items[-1] is statement:
        page.items.pop()
        page.add(page.title(key), title, *in_symbols, line, kind="energy")
    else:
        page.add(page.title(key), title, line, kind="energy")
    if is_total_head(step.link):
        # All is now known of this point, so later equations can start from it.
        head = step.link.keys["head"]
        page.producers[head] = Step(step.link, head)


def _path_for(page: Page, step: Step) -> Path | None:
    """None where the step needs no more than its own link."""
    link = step.link
    if ends := _two_pressures(page, step):
        return _path_between(page, *(each.link.keys["head"] for each in ends))
    if is_total_head(link):
        links, far = traced(page, link.keys["head"])
        return Path(page, Point(link.keys["head"], True), links, far) if links else None
    if not joins_heads(link):
        return None
    (before, start), (after, end) = (
        ([], Point(head, False)) if head == step.key else traced(page, head, [link])
        for head in heads_in(link)
    )
    # Where both ends lead back through the same pipes, the equation need go only as far as they part.
    while before and after and before[-1] is after[-1]:
        (head,) = set(heads_in(after.pop())) - {start.head}
        start = end = Point(head, False)
        before.pop()
    return Path(page, start, [*reversed(before), link, *after], end)


def _path_between(page: Page, one: str, other: str) -> Path | None:
    (before, start), (after, end) = traced(page, one), traced(page, other)
    pipe = split_key(one)[0]
    own = [each for each in page.solution.model.trial.links if each.case == pipe and joins_heads(each)]
    if split_key(other)[0] == pipe and len(own) == 3:
        links = sorted(own, key=lambda each: (other in each.variables) - (one in each.variables))
    elif start.head == end.head:
        links = [each for each in (*before, *reversed(after)) if (each in before) != (each in after)]
    else:
        return None
    return Path(page, Point(one, True), links, Point(other, True))


def without(page: Page, left: Expr, right: Expr, key: str, link: Link) -> tuple[Expr, Expr]:
    """An equation with a key put in from another link, and multiplied out so that what can cancel does."""
    formula = solved_for(*page.shorthand.sides(link), key)
    if formula is None:
        return left, right
    terms = sympy.Add.make_args(sympy.expand_mul((left - right).xreplace({symbol(key): formula})))
    gains = sympy.Add(*(each for each in terms if not each.could_extract_minus_sign()))
    return gains, gains - sympy.Add(*terms)


def checked(page: Page, left: Expr, right: Expr, like: str) -> list[Element]:
    """Both sides of an equation with the numbers in them. They are values such as the key `like` has."""
    page.need(left, right)
    first, second = (page.worked_out(side, like) for side in (left, right))
    simple, other = (first, second) if len(first.sides) <= len(second.sides) else (second, first)
    if len(simple.sides) > 2:
        return [first, second]
    return [other._replace(against=simple.sides)]

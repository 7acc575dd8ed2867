"""Checking a network's flows: they balance at each node, and the losses round each loop come to nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import sympy

from grader.engine.equation import Expr
from grader.engine.keys import key_of, split_key
from grader.engine.plan import Network
from grader.engine.relation import Link
from grader.explain.worked.energy import Path, Point, heads_in, point_name
from grader.explain.worked.figures import gap_text, number_text
from grader.explain.worked.items import Element, Line, Remark, Table, Words
from grader.explain.worked.page import Page
from grader.model.formulas import keys_in
from grader.notation.typeset import Node

_MOST_SHOWN = 12
_OUTSIDE = ""
"""Joins the points of known head, so that a path between two of them is a loop like any other."""


def write_flows(page: Page, pipes: Sequence[str]) -> None:
    rows = []
    for pipe in pipes:
        system, flow = page.layout.system_of(pipe), key_of(pipe, "flow_rate")
        assert system
        start, end = system.pipes[pipe][1:3][:: page.shorthand.sign(flow)]
        (key,) = keys_in(page.shorthand.of(flow))
        rows.append((*(page.name(each) for each in (pipe, start, end)), page.figures.digits(key)))
    words = (
        "These are found together, by adjusting trial flows until every balance holds, as the Hardy Cross method does."
        " The checks below show that they are the solution."
    )
    headings = ("Pipe", "Flows from", "To", page.heading("flow_rate", page.plain_symbol("flow_rate")))
    page.add(
        "Flow in each pipe", "Continuity and energy together", Remark(words), Table(headings, tuple(rows))
    )


def write_node_checks(page: Page, block: Network) -> None:
    nodes = {each.case for each in block.links if each.relation.name == "junction"}
    # Where all that enters and leaves is given, one balance follows from the rest, and the block lacks it.
    nodes |= {split_key(head)[0] for each in block.links for head in heads_in(each) if head in block.outputs}
    links = [
        each
        for each in page.solution.model.trial.links
        if each.relation.name == "junction" and each.case in nodes
    ]
    rows: list[tuple[Words, ...]] = []
    worst = 0.0
    for link in sorted(links, key=lambda each: list(page.layout.kinds).index(each.case)):
        left, right = page.shorthand.sides(link)
        if terms := [each for each in sympy.Add.make_args(left - right) if each != 0]:
            page.need(*terms)
            flows = [page.figures.evaluated(each) for each in terms]
            sides = [
                [each for each, flow in zip(terms, flows, strict=True) if flow * sign > 0] for sign in (1, -1)
            ]
            rows.append((page.name(link.case), *(_added(page, each) for each in sides)))
            worst = max(worst, abs(sum(flows)))
    if rows:
        unit = page.figures.unit("flow_rate")
        table = Table(("Node", f"In ({unit})", f"Out ({unit})"), tuple(rows[:_MOST_SHOWN]))
        rest = _of_the_rest(len(rows), "nodes", worst, unit.text)
        page.add("Check of the flows", "Continuity", table, *rest, kind="check")


def _added(page: Page, flows: list[Expr]) -> str:
    terms = " + ".join(page.figures.digits(*keys_in(each)).lstrip("−") for each in flows)
    total = sum(abs(page.figures.evaluated(each)) for each in flows)
    return f"{terms} = {number_text(total, page.figures.count)}" if len(flows) > 1 else terms or "0"


def _of_the_rest(count: int, things: str, worst: float, unit: str) -> Iterator[Remark]:
    if count > _MOST_SHOWN:
        gap = gap_text(worst, 2)
        yield Remark(
            f"Those are the first {_MOST_SHOWN} of {count} {things}. The largest gap in any is {gap} {unit}."
        )


def write_loop_checks(page: Page, links: Sequence[Link], known: dict[str, Point]) -> None:
    """`known` has the points whose head does not come through these links."""
    body: list[Element] = []
    loops, worst = list(_loops(links, known)), 0.0
    unit = page.figures.unit("head_loss").text
    for start, route, end in loops:
        points = (known[start], known[end]) if start != end else (Point(start, False),) * 2
        path = Path(page, points[0], route, points[1])
        terms = path.in_order()
        page.need(*terms)
        gap = page.figures.evaluated(sympy.Add(*terms))
        worst = max(worst, abs(gap))
        if len(body) < 2 * _MOST_SHOWN:
            names = " → ".join(point_name(page, each) for each in path.heads)
            sums = (Node("sum", parts=tuple(map(show, terms))) for show in (page.formula, page.numbers))
            result = Node(
                "value", f"{gap_text(gap, 2 if any(len(keys_in(each)) > 1 for each in terms) else 7)} {unit}"
            )
            body += [Remark(f"{'Round' if start == end else 'Along'} {names}:"), Line((*sums, result))]
    words = "Head is lost in going with the flow, and regained in going against it. Each sum is zero, but for rounding."
    rest = _of_the_rest(len(loops), "routes", worst, unit)
    page.add("Check of the losses", "Energy", Remark(words), *body, *rest, kind="check")


def _loops(links: Sequence[Link], known: dict[str, Point]) -> Iterator[tuple[str, list[Link], str]]:
    """Each link that joins points already joined closes a loop, by the shortest way back."""
    joined: dict[str, list[tuple[str, Link | None]]] = defaultdict(list)
    for head in known:
        joined[_OUTSIDE].append((head, None))
        joined[head].append((_OUTSIDE, None))
    for link in _nearest_first(links, list(known)):
        one, other = heads_in(link)
        if (way := _shortest(joined, other, one)) is not None:
            route = [(one, link), *way]
            first = min(range(len(route)), key=lambda at: list(joined).index(route[at][0]))
            route = route if any(each is None for _, each in route) else route[first:] + route[:first]
            cut = next((at + 2 for at, (_, each) in enumerate(route) if each is None), 0)
            route = route[cut:] + route[: max(cut - 2, 0)] if cut else route
            end = next((head for head, each in way if each is None), route[0][0])
            yield route[0][0], [each for _, each in route if each], end
        joined[one].append((other, link))
        joined[other].append((one, link))


def _nearest_first(links: Sequence[Link], starts: list[str]) -> list[Link]:
    at: dict[str, list[Link]] = defaultdict(list)
    for link in links:
        for head in heads_in(link):
            at[head].append(link)
    reached, order = list(starts), dict[Link, None]()
    for head in reached:
        order.update(dict.fromkeys(at[head]))
        reached += dict.fromkeys(each for link in at[head] for each in heads_in(link) if each not in reached)
    return list(order | dict.fromkeys(links))


def _shortest(
    joined: dict[str, list[tuple[str, Link | None]]], start: str, end: str
) -> list[tuple[str, Link | None]] | None:
    """Each point on the way, with the link that it is left by."""
    ways: dict[str, list[tuple[str, Link | None]]] = {start: []}
    reached = [start]
    for head in reached:
        for other, link in joined[head]:
            if other not in ways:
                ways[other] = [*ways[head], (head, link)]
                reached.append(other)
    return ways.get(end)

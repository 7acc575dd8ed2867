"""Relations that must hold together, by the method that a textbook would use for their shape."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import sympy

from grader.engine.equation import Expr
from grader.engine.keys import key_of, split_key
from grader.engine.plan import Loop, Network, Step, inputs_of
from grader.engine.relation import Link
from grader.engine.tearing import steps_from
from grader.errors import listed
from grader.explain.worked.balances import write_flows, write_loop_checks, write_node_checks
from grader.explain.worked.energy import Path, Point, heads_in, is_total_head, joins_heads
from grader.explain.worked.energy_steps import checked, traced, without
from grader.explain.worked.items import Remark
from grader.explain.worked.iteration import Search, formula_of, iterated_laws, write_iteration
from grader.explain.worked.laws import relation_title, usual_form
from grader.explain.worked.page import Page
from grader.explain.worked.trials import (
    write_junction_trials,
    write_operating_point,
    write_parallel_trials,
    write_trials,
)
from grader.model.formulas import keys_in
from grader.physics.friction import HAZEN_WILLIAMS

_MOST_PATHS = 6
_MOST_IN_A_FORMULA = 60
"""Steps. A longer formula would be of no use to a reader."""


class Together:
    def __init__(self, page: Page, block: Loop | Network) -> None:
        self._page, self._block = page, block
        self._guesses = block.keys if isinstance(block, Network) else (block.key,)
        self._energy = [each for each in block.links if joins_heads(each)]
        self._curves = [each for each in block.links if each.relation.name == "pump_curve"]
        self._known: dict[str, Point] = {}
        """The points whose head does not come through the block's energy equations."""
        self._paths: list[Path] = []
        self._ties: list[Link] = []

    def write(self) -> None:
        page, block = self._page, self._block
        cases = {page.layout.case_of(each.case) for each in block.links}
        page.enter(cases.pop() if len(cases) == 1 else "")
        self._paths = list(self._find_paths())
        is_one_path = len(self._paths) == 1 and self._paths[0].start.head != self._paths[0].end.head
        is_simple = len(self._guesses) == 1 and (is_one_path or not self._paths)
        if search := self._search() if is_simple else None:
            self._one_unknown(search)
        else:
            self._several_unknowns()

    def _find_paths(self) -> Iterator[Path]:
        """The energy equations, with those of pipes in series joined."""
        page, block = self._page, self._block
        at: dict[str, list[Link]] = defaultdict(list)
        for link in self._energy:
            for head in heads_in(link):
                at[head].append(link)
        itemised = {each.keys["head"] for each in block.links if is_total_head(each)}
        for head in at:
            if head in itemised:
                self._known[head] = Point(head, True)
            elif head not in block.outputs:
                links, point = traced(page, head)
                self._known[head] = Point(head, point.is_itemised and not links)

        def passes_through(head: str) -> bool:
            flows = {tuple(keys_in(page.shorthand.of(key_of(each.case, "flow_rate")))) for each in at[head]}
            is_found = any(key_of(each.case, "flow_rate") in block.outputs for each in at[head])
            return head not in self._known and len(at[head]) == 2 and (len(flows) == 1 or not is_found)

        placed: set[Link] = set()
        for start in (head for head in at if not passes_through(head)):
            for link in (each for each in at[start] if each not in placed):
                links, (end,) = [link], set(heads_in(link)) - {start}
                while passes_through(end):
                    links += [each for each in at[end] if each is not links[-1]]
                    (end,) = set(heads_in(links[-1])) - {end}
                placed.update(links)
                first, last = (self._known.get(each, Point(each, False)) for each in (start, end))
                yield Path(page, first, links, last)

    def _write_statements(self) -> None:
        self._page.need(*(head for head, point in self._known.items() if not point.is_itemised))
        titles = [path.title() for path in self._paths]
        for path, title in zip(self._paths, titles, strict=True):
            ties = (self._page.equation(*usual_form(self._page, each)) for each in self._ties)
            way = f"Along {listed(self._page.name(each) for each in path.pipes)}"
            self._page.add(
                title, way if titles.count(title) > 1 else "", *path.statement(), *ties, kind="energy"
            )

    def _steps_from(self, keys: Sequence[str]) -> tuple[list[Step], list[Link]]:
        """What follows from these keys without an energy equation, and the links that are then left over."""
        links = [each for each in self._block.links if not (joins_heads(each) or is_total_head(each))]
        steps = steps_from(links, {*inputs_of(self._block), *keys})
        used = {step.link for step in steps}
        return steps, [each for each in links if each not in used]

    def _search(self) -> Search | None:
        """None where the one guess does not lead straight to one equation."""
        page, key = self._page, self._unknown()
        steps, spare = self._steps_from([key])
        shown = keys_in(page.shorthand.of(key))
        if len(shown) != 1:
            return None
        if not self._paths:
            by = relation_title(page, spare[0]) if len(spare) == 1 else ""
            return Search(shown[0], steps, *usual_form(page, spare[0]), by) if by else None
        left, right = self._paths[0].sides()
        unreached = set(self._block.outputs) - {key, *(step.key for step in steps)}
        # These tie the level or pressure at one end to that at the other.
        for link in spare:
            tied = [each for each in keys_in(left, right) if each in unreached and each in link.variables]
            left, right = without(page, left, right, tied[0], link) if tied else (left, right)
        if not unreached.isdisjoint(
            page.shorthand.stands_for.get(each, each) for each in keys_in(left, right)
        ):
            return None
        self._ties = spare
        return Search(shown[0], steps, left, right, "Energy equation")

    def _unknown(self) -> str:
        """People seek a pump's flow, and otherwise the velocity, where there is only one."""
        block, (key,) = self._block, self._guesses
        if self._has_operating_point():
            return key_of(self._curves[0].case, "flow_rate")
        velocities = keys_in(
            *(self._page.shorthand.of(each) for each in block.outputs if split_key(each)[1] == "velocity")
        )
        is_in_flows = any(each.relation.name == HAZEN_WILLIAMS.name for each in block.links)
        return (
            velocities[0]
            if split_key(key)[1] == "flow_rate" and len(velocities) == 1 and not is_in_flows
            else key
        )

    def _one_unknown(self, search: Search) -> None:
        page = self._page
        self._write_statements()
        like = "head" if self._paths else keys_in(search.left, search.right)[0]
        laws = iterated_laws(page, search.steps)
        is_short = len(search.steps) <= _MOST_IN_A_FORMULA and not self._curves
        formula = formula_of(page, search, [each.key for each in laws]) if is_short else None
        if self._has_operating_point():
            write_operating_point(page, self._block, self._curves[0])
        elif formula is None:
            write_trials(page, search, inputs_of(self._block), like)
        elif laws:
            write_iteration(page, search, laws, formula)
        else:
            page.need(formula)
            page.enter(split_key(search.key)[0])
            page.add(page.title(search.key), search.by, page.chain(search.key, formula))
        self._settle(search.steps)
        cases = {step.link.case for step in search.steps}
        has_several_losses = any(map(page.layout.fittings.get, cases)) or any(
            each.pipes[1:] for each in self._paths
        )
        is_checked = formula is None or has_several_losses
        page.need(*(each.key for each in laws), *((search.left, search.right) if is_checked else ()))
        if is_checked:
            self._check(search.by, [(search.left, search.right)], like)

    def _has_operating_point(self) -> bool:
        """Not where the flow is known already, and the curve only gives the head."""
        return any(key_of(each.case, "flow_rate") in self._block.outputs for each in self._curves[:1])

    def _settle(self, steps: Sequence[Step]) -> None:
        """From here on, each of the block's keys is a step from what has been found."""
        self._page.producers.update({step.key: step for step in (*self._block.steps, *steps)})

    def _several_unknowns(self) -> None:
        page, block = self._page, self._block
        pipes = {pipe for path in self._paths for pipe in path.pipes}
        in_order = (pipe for each in page.layout.systems.values() for pipe in each.pipes if pipe in pipes)
        flows = [key for pipe in in_order if (key := key_of(pipe, "flow_rate")) in block.outputs]
        others = [key for key in self._guesses if key not in flows]
        shape = "" if others else self._write_one_junction()
        for curve in self._curves if len(self._paths) <= _MOST_PATHS else ():
            if key_of(curve.case, "flow_rate") in block.outputs:
                write_operating_point(page, block, curve)
        for key in keys_in(*map(page.shorthand.of, (*flows, *others))):
            page.figures.take(key)
        is_one_flow = len(keys_in(*map(page.shorthand.of, flows))) == 1
        if flows and not (shape or is_one_flow):
            write_flows(page, [split_key(each)[0] for each in flows])
        for key in keys_in(
            *map(page.shorthand.of, (*flows, *others) if is_one_flow and not shape else others)
        ):
            words = "It is adjusted, together with any other unknowns, until the checks below hold."
            page.add(page.title(key), "By trial", Remark(words), page.found(key))

        steps, spare = self._steps_from([*flows, *others])
        self._settle(steps)
        self._need_losses()
        if shape == "junction":
            self._check("Energy equations", (path.sides() for path in self._paths), "head")
        elif shape:
            first, *rest = (sympy.Add(*map(page.shorthand.of, each.losses)) for each in self._paths)
            self._check("Equal losses", ((first, each) for each in rest), "head_loss")
        elif isinstance(block, Network):
            write_node_checks(page, block)
            write_loop_checks(page, self._energy, self._known)
        # A link that has just given one of its own values would check nothing.
        found = (page.producers[key] for key in block.outputs if key not in flows)
        used = {each.link for each in found if isinstance(each, Step)}
        for link in (each for each in spare if each.relation.name != "junction" and each not in used):
            left, right = usual_form(page, link)
            if left != right:
                self._check(relation_title(page, link), [(left, right)], keys_in(left, right)[0])

    def _check(self, by: str, equations: Iterable[tuple[Expr, Expr]], like: str) -> None:
        lines = [line for left, right in equations for line in checked(self._page, left, right, like)]
        self._page.add("Check", by, *lines, kind="check")

    def _write_one_junction(self) -> str:
        """Trials, where every path meets at one node of unknown head. Says "junction", "parallel" or nothing."""
        page, block, paths = self._page, self._block, self._paths
        free = {each.head for path in paths for each in (path.start, path.end)} - self._known.keys()
        balances = [each for each in block.links if each.relation.name == "junction" and len(each.keys) > 2]
        if not (
            isinstance(block, Network) and len(free) == len(balances) == 1 and 1 < len(paths) <= _MOST_PATHS
        ):
            return ""
        (head,), (balance,) = free, balances
        if not all((each.start.head == head) != (each.end.head == head) for each in paths):
            return ""
        if len({(each.start.head, each.end.head) for each in paths}) == 1 and not any(
            each.gains for each in paths
        ):
            write_parallel_trials(page, block, balance, head, paths)
            return "parallel"
        if balance.case != split_key(head)[0]:
            return ""
        self._write_statements()
        write_junction_trials(page, block, balance, head, paths)
        return "junction"

    def _need_losses(self) -> None:
        self._page.need(*(key for path in self._paths for key in (*path.losses, *path.gains)))

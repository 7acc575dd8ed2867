"""The steps that every pipe takes, set out as tables: from its flow to its friction, and its losses one by one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from grader.engine.keys import key_of, split_key
from grader.engine.plan import Block, Step
from grader.errors import listed, sentence
from grader.explain.worked.items import Element, Remark, Table
from grader.explain.worked.laws import relation_title
from grader.explain.worked.loss_table import write_losses
from grader.explain.worked.page import Page
from grader.explain.worked.steps import (
    Written,
    formulas,
    is_justified_by_regime,
    regime_decider,
    regime_of,
    write_step,
)
from grader.model.formulas import keys_in
from grader.physics.homework import PIPE_COLUMNS

_AS_GOOD_AS_FORWARDS = (("velocity", "continuity"), ("head_loss", "friction_slope"))
_LOSSES = ("minor_loss", "total_head_loss")


def is_routine(page: Page, block: Block) -> bool:
    """Whether it is a step on the way from a pipe's flow to its loss, which can wait for a table."""
    if not isinstance(block, Step) or not block.link.relation.source:
        return False
    (place, name), link = split_key(block.key), block.link
    pipe = page.layout.pipe_of(place) if page.layout.kinds[place] == "fitting" else place
    if link.case != pipe or not (page.layout.kinds[pipe] == "pipe" or page.layout.fittings.get(pipe)):
        return False
    if name in (*_LOSSES, "loss_coefficient"):
        return link.is_forwards(block.key) and link.relation.name != "pipe_energy"
    is_forwards = link.is_forwards(block.key) or (name, link.relation.name) in _AS_GOOD_AS_FORWARDS
    return page.layout.kinds[pipe] == "pipe" and name in PIPE_COLUMNS and is_forwards


def write_routine(page: Page, steps: Sequence[Step]) -> None:
    by_case: dict[str, list[Step]] = defaultdict(list)
    for step in steps:
        by_case[page.layout.case_of(step.link.case)].append(step)
    for its_steps in by_case.values():
        # With only a total K for each pipe, the losses are two more columns.
        has_lists = any(page.layout.fittings.get(each.link.case) for each in its_steps)
        columns = PIPE_COLUMNS if has_lists else (*PIPE_COLUMNS, *_LOSSES)
        _write_columns(page, [each for each in its_steps if _name(each.key) in columns])
        losses = [each for each in its_steps if _name(each.key) not in columns]
        fitted = {each.link.case for each in losses if each.link.relation.name == "minor_loss"}
        totals = {each.link.case for each in its_steps if _name(each.key) in ("head_loss", "total_head_loss")}
        if any(page.layout.fittings.get(pipe) for pipe in fitted):
            system = page.layout.system_of(its_steps[0].link.case)
            pipes = [pipe for pipe in (system.pipes if system else fitted) if pipe in fitted | totals]
            write_losses(page, pipes, fitted, totals)
            # The table has each fitting's loss, so the sum of their K is found only if something else needs it.
            losses = [each for each in losses if each.link.relation.name != "fittings_sum"]
        sums = [each for each in losses if each.link.relation.name == "fittings_sum"]
        _write_sums(page, [Written(page, each) for each in sums] if len(sums) > 1 else [])
        for step in losses:
            write_step(page, step)


def _write_sums(page: Page, sums: list[Written]) -> None:
    page.need(*(key for each in sums for key in each.inputs))
    if lines := [line for each in sums if each.key not in page.figures for line in each.in_full()]:
        page.add("Sum of the fittings' K in each pipe", "", *lines)


def _name(key: str) -> str:
    return split_key(key)[1]


def _write_columns(page: Page, steps: list[Step]) -> None:
    """What all pipes share, or only one needs, is written in full. The rest is a table with a row for each pipe."""
    columns: dict[str, list[Written]] = defaultdict(list)
    for step in sorted(steps, key=lambda each: (*PIPE_COLUMNS, *_LOSSES).index(_name(each.key))):
        if (written := Written(page, step)).key and written.key not in page.figures:
            columns[_name(written.key)].append(written)
    waiting: list[list[Written]] = []
    for column in columns.values():
        in_table = {each.key for earlier in waiting for each in earlier}
        if len(column) > 1 or not in_table.isdisjoint(column[0].inputs):
            waiting.append(column)
        else:
            write_step(page, column[0].step)
    if waiting:
        _write_table(page, waiting)


def _write_table(page: Page, columns: list[list[Written]]) -> None:
    cells = [each for column in columns for each in column]
    own = {each.key for each in cells}
    page.need(*(key for each in cells for key in each.inputs if key not in own))
    page.enter(cells[0].link.case)
    system = page.layout.system_of(cells[0].link.case)
    assert system
    for each in cells:
        each.find()

    pipes = [pipe for pipe in system.pipes if pipe in {each.link.case for each in cells}]
    names = [_name(column[0].key) for column in columns]
    if (
        "velocity" in names
        and len(keys_in(*(page.shorthand.of(key_of(pipe, "flow_rate")) for pipe in pipes))) > 1
    ):
        names.insert(0, "flow_rate")
    headings = ("Pipe", *(page.heading(name, page.plain_symbol(name)) for name in names))
    rows = tuple((page.name(pipe), *(page.size(key_of(pipe, name)) for name in names)) for pipe in pipes)
    laws = dict.fromkeys(relation_title(page, each.link) for each in cells if each.link.relation.is_law)
    found = (page.label(column[0].key) for column in (columns if len(columns) <= 2 else columns[-1:]))
    title = sentence(f"{listed(found)} in each pipe")
    body: list[Element] = [
        *formulas(each.in_any_pipe() for each in cells),
        Table(headings, rows),
        *_regimes(page, cells),
    ]
    page.add(title, "; ".join(laws), *body)


def _regimes(page: Page, cells: list[Written]) -> Iterator[Remark]:
    pipes: dict[tuple[str, str], list[str]] = defaultdict(list)
    for pipe in (each.link.case for each in cells if is_justified_by_regime(each.link)):
        if regime_decider(page, pipe) in page.figures:
            page.explained.add(regime_decider(page, pipe))
            pipes[regime_of(page, pipe)].append(page.name(pipe))
    most = max(pipes.values(), key=len, default=[])
    for (name, where), its_pipes in sorted(pipes.items(), key=lambda each: each[1] is most):
        which = (
            ", ".join(its_pipes) if its_pipes is not most else "the others" if len(pipes) > 1 else "each pipe"
        )
        yield Remark(f"In {which} Re is {where}, so the flow is {name}.")

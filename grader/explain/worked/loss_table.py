"""The table of losses: pipe by pipe, and fitting by fitting."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import sympy

from grader.engine.keys import key_of, split_key
from grader.engine.plan import Step
from grader.errors import sentence
from grader.explain.worked.items import Remark, Table, Words, pieces
from grader.explain.worked.page import Page
from grader.explain.worked.steps import Written
from grader.model.formulas import symbol
from grader.notation.typeset import Node, layout
from grader.physics.system_quantities import EVERY_QUANTITY

_FRICTION = "Pipe friction"
_WORKED_OUT_FROM = {"crane": "Crane's L/D", "equivalent_length": "its length", "area_change": "the bores"}


class _Loss(NamedTuple):
    """That of one kind of fitting, or of all a pipe's fittings where only their total K is given."""

    place: str
    name: str
    step: Written | None

    @property
    def key(self) -> str:
        return key_of(self.place, "minor_loss")


def write_losses(page: Page, pipes: Sequence[str], fitted: Collection[str], totals: Collection[str]) -> None:
    """`fitted` pipes have their fittings listed, and `totals` their friction and their whole loss."""
    losses = {pipe: list(_losses_in(page, pipe)) if pipe in fitted else [] for pipe in pipes}
    page.need(*(key_of(pipe, "head_loss") for pipe in pipes if pipe in totals))
    for loss in (each for pipe in pipes for each in losses[pipe]):
        page.need(*(loss.step.inputs if loss.step else [loss.key]))
    page.enter(pipes[0])

    rows: list[tuple[Words, ...]] = []
    for pipe in pipes:
        own = list(_rows(page, pipe, losses[pipe], pipe in totals))
        if own and len(pipes) > 1:
            first = "friction" if own[0][0] == _FRICTION else own[0][0]
            own[0] = ((f"Pipe {page.name(pipe)}: ", *pieces(first)), *own[0][1:])
        rows += own
    count, coefficient, velocity, gravity = map(symbol, ("count", "loss_coefficient", "velocity", "gravity"))
    formula = layout(count * coefficient * velocity**2 / (2 * gravity), _plain)
    headings: tuple[Words, ...] = (
        *("Loss", _plain("count"), _plain("loss_coefficient"), "From"),
        *(page.heading("velocity", _plain("velocity")), f"Head ({page.figures.unit('length')})"),
    )
    title = "Losses" if totals else "Loss in the fittings"
    page.add(title, "", Remark(("Each kind of fitting loses ", formula, ".")), Table(headings, tuple(rows)))


def _plain(name: str) -> Node:
    return Node("symbol", EVERY_QUANTITY[name].symbol)


def _losses_in(page: Page, pipe: str) -> Iterator[_Loss]:
    named = [(each.place, each.name) for each in page.layout.fittings.get(pipe, ())]
    for place, name in named or [(pipe, "fittings")]:
        step = page.producers.get(key_of(place, "minor_loss"))
        yield _Loss(place, name, Written(page, step) if isinstance(step, Step) else None)


def _rows(page: Page, pipe: str, losses: list[_Loss], has_total: bool) -> Iterator[tuple[Words, ...]]:
    figures, blank = page.figures, ("",) * 4
    friction, minor, total = (key_of(pipe, name) for name in ("head_loss", "minor_loss", "total_head_loss"))
    if has_total and page.shorthand.of(friction) != 0:
        yield (
            _FRICTION,
            *blank[:3],
            page.size(key_of(pipe, "velocity")),
            page.size(friction),
        )
    yield from (_fitting_row(page, each) for each in losses)
    together = sympy.Add(*(symbol(each.key) for each in losses))
    is_summed = has_total and bool(losses) and total not in page.shorthand and total not in figures
    if losses and minor not in figures:
        figures.find(minor, together)
        if not is_summed or minor in page.asked_units:
            together = symbol(minor)
            yield ("All fittings, ", page.symbol(minor)), *blank, figures.digits(minor)
    if is_summed:
        figures.find(total, page.shorthand.of(friction) + together)
        yield ("Total, ", page.symbol(total)), *blank, figures.digits(total)


def _fitting_row(page: Page, loss: _Loss) -> tuple[Words, ...]:
    figures, coefficient = page.figures, key_of(loss.place, "loss_coefficient")
    if loss.step and loss.key not in figures:
        loss.step.find()
    inputs = loss.step.inputs if loss.step else []
    velocity = next((figures.digits(key) for key in inputs if split_key(key)[1] == "velocity"), "")
    count = f"{figures.reference.get(key_of(loss.place, 'count'), 1):g}"
    page.in_loss_tables.add(coefficient)
    known = figures.digits(coefficient) if coefficient in inputs else ""
    return sentence(loss.name), count, known, _origin(page, coefficient), velocity, figures.digits(loss.key)


def _origin(page: Page, coefficient: str) -> str:
    if coefficient in page.solution.start.lookups:
        return "table"
    step = page.producers.get(coefficient)
    return _WORKED_OUT_FROM.get(step.links[0].relation.name, "above") if step else "given"

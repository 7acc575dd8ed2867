"""Tables of trials. Each row is the derivation rerun with one key taken as known and one link left out."""

import math
from collections.abc import Iterable, Sequence

import sympy

from grader.engine.derivation import Derivation
from grader.engine.equation import Expr
from grader.engine.keys import key_of, split_key
from grader.engine.plan import Loop, Network, Step, inputs_of
from grader.engine.program import Values, compile_blocks, run
from grader.engine.relation import Link
from grader.engine.tearing import plan_networks
from grader.explain.sweeps import sweep
from grader.explain.worked.energy import Path, point_name
from grader.explain.worked.figures import gap_text, number_text, rounded
from grader.explain.worked.items import Element, Line, Remark, Table, Words
from grader.explain.worked.iteration import Search
from grader.explain.worked.laws import usual_form
from grader.explain.worked.page import Page
from grader.explain.worked.steps import Written, formulas
from grader.model.formulas import keys_in, value_of
from grader.notation import format_number
from grader.notation.typeset import Node
from grader.physics.homework import TRIAL_COLUMNS

_MOST_COLUMNS = 4
_MOST_FORMULAS = 12
_MOST_CURVE_ROWS = 12


def _reruns(
    page: Page, links: Iterable[Link], known: set[str], key: str, tried: Sequence[float]
) -> list[Values]:
    """The values that these links give for each trial of the key, in SI."""
    inputs = frozenset({*known, key})
    derivation = Derivation(plan_networks(links, inputs), inputs, in_networks=True)
    found = sweep(page.solution, derivation, key, tried, tuple(derivation.producers))
    return [page.shorthand.completed(page.figures.reference | each) for each in found.values()]


def _either_side(page: Page, key: str, si: float, span: float) -> list[float]:
    """Round values that of the key that close in on `si`, from about `span` apart; then `si` itself."""
    unit = page.figures.unit(key)
    value = unit.from_si(si)
    tried: dict[float, None] = {}
    step = 10.0 ** math.floor(math.log10(span / unit.scale))
    for size in (step, step / 10):
        below = math.floor(value / size)
        tried.update({rounded(each * size, 9): None for each in (below, below + 1)})
    return [*(unit.to_si(each) for each in tried if not math.isclose(each, value)), si]


def _digits(page: Page, key: str, si: float) -> str:
    value = round(page.figures.unit(key).from_si(si), 12)
    return number_text(value, page.figures.count_for(key, value))


def write_trials(page: Page, search: Search, known: set[str], like: str) -> None:
    """For one unknown. The two sides of its equation are values such as the key `like` has."""
    written = [each for step in search.steps if (each := Written(page, step)).key not in ("", search.key)]
    varying = {search.key, *(each.key for each in written)}
    terms = [*sympy.Add.make_args(search.left), *(-each for each in sympy.Add.make_args(search.right))]
    fixed = sympy.Add(*(each for each in terms if varying.isdisjoint(keys_in(each))))
    sides: tuple[Expr, Expr] = (
        (search.left, search.right) if fixed == 0 else (fixed, fixed - sympy.Add(*terms))
    )
    if value_of(sides[0], page.figures.reference) < 0:
        sides = (-sides[0], -sides[1])
    inputs = (*keys_in(*sides), *(key for each in written for key in each.inputs))
    page.need(*(key for key in inputs if key not in varying))
    page.enter(split_key(search.key)[0])

    columns = [each.key for each in written if split_key(each.key)[1] in TRIAL_COLUMNS]
    columns = [search.key, *(columns if len(columns) <= _MOST_COLUMNS else ())]
    original = page.shorthand.stands_for.get(search.key, search.key)
    multiple = page.figures.reference[original] / page.figures.reference[search.key]
    value = page.figures.reference[search.key]
    tried = [each * multiple for each in _either_side(page, search.key, value, abs(value))]
    moving = [side for side in sides if not varying.isdisjoint(keys_in(side))]
    rows = []
    for values in _reruns(page, [step.link for step in search.steps], known, original, tried):
        working = {key: page.figures.unit(key).from_si(values[key]) for key in keys_in(*moving)}
        results = (number_text(value_of(side, working), page.figures.count) for side in moving)
        rows.append((*(_digits(page, key, values[key]) for key in columns), *results))

    body: list[Element] = [Remark(("Try values of ", page.symbol(search.key), " until this holds."))]
    line = page.equation(*sides[::-1])
    if len(moving) == 1:
        line = line._replace(sides=(line.sides[0], *page.worked_out(sides[0], like).sides))
    body.append(line)
    if len(written) <= _MOST_FORMULAS:
        body += [Remark("For each trial:"), *formulas(each.in_symbols() for each in written)]
    names, unit = ["Left side", "Right side"], page.figures.unit(like)
    headings = [
        *map(page.heading, columns),
        *(f"{name} ({unit})".removesuffix(" ()") for name in names[: len(moving)]),
    ]
    rows = [(*row[: len(columns)], *row[len(columns) :][::-1]) for row in rows]
    page.figures.take(search.key)
    page.add(
        page.title(search.key),
        f"{search.by}, by trial",
        *body,
        Table(tuple(headings), tuple(rows)),
        page.found(search.key),
    )


def write_junction_trials(
    page: Page, block: Network, balance: Link, head: str, paths: Sequence[Path]
) -> None:
    """The flow along each path, for trial heads at the node where they meet."""
    reference, name = page.figures.reference, point_name(page, head)
    flows = _flows_towards(page, head, paths)
    span = max(abs(reference[each.start.head] - reference[each.end.head]) for each in paths)
    drawn = _shown_flow(page, sum(sign * reference[key] for key, sign in flows.items()))
    rows = []
    links = [each for each in block.links if each is not balance]
    for values in _reruns(
        page, links, inputs_of(block), head, _either_side(page, head, reference[head], span or 1)
    ):
        cells = [_shown_flow(page, sign * values[key]) for key, sign in flows.items()]
        imbalance = gap_text(sum(cells) - drawn, page.figures.count)
        rows.append((_digits(page, head, values[head]), *_flow_cells(page, values, flows), imbalance))

    unit = page.figures.unit("flow_rate")
    words = (
        f"Try a head at {name}, find each flow from its energy equation{_iterating(block)}, and adjust the head"
        f" until the flows balance. In this table a flow is positive towards {name}."
    )
    if abs(drawn) > 1e-9:
        less, how = ("less", "leaves") if drawn > 0 else ("plus", "enters")
        words += (
            f" The imbalance is their sum, {less} the {format_number(abs(drawn), 7)} {unit} that {how} there."
        )
    page.figures.take(head)
    table = Table((page.heading(head), *map(page.heading, flows), f"Imbalance ({unit})"), tuple(rows))
    page.add(page.title(head), "Continuity, by trial", Remark(words), table, page.found(head))


def write_parallel_trials(
    page: Page, block: Network, balance: Link, head: str, paths: Sequence[Path]
) -> None:
    """The flow along each path, for trial values of the loss that they all have."""
    reference = page.figures.reference
    is_downstream = paths[0].end.head == head
    facing, base = (
        (1, reference[paths[0].start.head]) if is_downstream else (-1, reference[paths[0].end.head])
    )
    flows = {key: sign * facing for key, sign in _flows_towards(page, head, paths).items()}
    loss = abs(base - reference[head])
    tried = [base - facing * each for each in _either_side(page, "head_loss", loss, loss or 1)]
    rows = []
    for values in _reruns(
        page, [each for each in block.links if each is not balance], inputs_of(block), head, tried
    ):
        total = sum(_shown_flow(page, sign * values[key]) for key, sign in flows.items())
        first = _digits(page, "head_loss", round(abs(base - values[head]), 12))
        rows.append((first, *_flow_cells(page, values, flows), number_text(total, page.figures.count)))

    unit, (start, end) = (
        page.figures.unit("flow_rate"),
        (point_name(page, each) for each in paths[0].heads[:: len(paths[0].heads) - 1]),
    )
    whole = Node(
        "value",
        f"{number_text(unit.from_si(sum(abs(reference[key]) for key in flows)), page.figures.count)} {unit}",
    )
    sizes = [sign * page.shorthand.of(key) for key, sign in flows.items()]
    losses = (sympy.Add(*map(page.shorthand.of, each.losses)) for each in paths)
    table = Table(
        (
            f"Loss ({page.figures.unit(head)})",
            *map(page.heading, keys_in(*sizes)),
            f"Sum ({unit})",
        ),
        tuple(rows),
    )
    page.add(
        "Division of the flow",
        "Pipes in parallel",
        Remark(
            f"Each way from {start} to {end} loses the same head, and together they carry the whole flow."
        ),
        Line(tuple(map(page.formula, losses))),
        Line((page.formula(sympy.Add(*sizes)), whole)),
        Remark(
            f"Try a loss, find each flow from it{_iterating(block)}, and adjust the loss until the flows add up."
        ),
        table,
    )


def _flows_towards(page: Page, head: str, paths: Sequence[Path]) -> dict[str, int]:
    """The key of the flow in each pipe at a node, and −1 if it is measured away from there."""
    node = split_key(head)[0]
    system = page.layout.system_of(node)
    assert system
    pipes = {each.pipes[-1] if each.end.head == head else each.pipes[0] for each in paths}
    return {
        key_of(pipe.place, "flow_rate"): 1 if pipe.end == node else -1
        for pipe in system.pipes_at[node]
        if pipe.place in pipes
    }


def _shown_flow(page: Page, si: float) -> float:
    return rounded(page.figures.unit("flow_rate").from_si(si), page.figures.count)


def _flow_cells(page: Page, values: Values, flows: dict[str, int]) -> list[str]:
    return [_digits(page, key, sign * values[key]) for key, sign in flows.items()]


def _iterating(block: Network) -> str:
    return (
        " (iterating on its friction factor)"
        if any(each.guessed and each.relation.doubt for each in block.links)
        else ""
    )


def write_operating_point(page: Page, block: Loop | Network, curve: Link) -> None:
    """The head that the pump gives beside the head that the system needs, at each of some flows."""
    flow, head = key_of(curve.case, "flow_rate"), key_of(curve.case, "pump_head")
    reference, points = page.figures.reference, page.layout.curves.get(curve.case)
    if points:
        flows = [each[0] for each in points.points]
        flows = flows[:: math.ceil(len(flows) / _MOST_CURVE_ROWS)]
    else:
        unit = page.figures.unit(flow)
        step = unit.to_si(rounded(unit.from_si(reference[flow]) / 4, 1))
        flows = [step * each for each in range(7)]
    rows: list[tuple[Words, ...]] = []
    tried = sorted({*flows, reference[flow]})
    links = [each for each in block.links if each is not curve]
    for values in _reruns(page, links, inputs_of(block), flow, [each or 1e-15 for each in tried]):
        needed = values[head]
        values[flow] = values[flow] if values[flow] > 1e-15 else 0.0
        if run(compile_blocks([Step(curve, head)]), values):
            cells = (
                _digits(page, flow, values[flow]),
                *(_digits(page, head, each) for each in (values[head], round(needed, 9))),
            )
            rows.append((*cells, "they cross" if values[flow] == reference[flow] else ""))
    page.enter(curve.case)
    (key,) = keys_in(page.shorthand.of(flow))
    page.figures.take(key)
    unit = page.figures.unit(head)
    words = (
        "For each flow, the energy equation gives the head that the system needs."
        " The pump runs where its curve gives just that head. That row is worked out in full below."
    )
    table = Table((page.heading(key), f"Pump gives ({unit})", f"System needs ({unit})", "Note"), tuple(rows))
    shown = (
        each for each in block.links if each.relation.name == "pump_head" or (each is curve and not points)
    )
    formula = [page.equation(*usual_form(page, each)) for each in shown]
    which = f" in {page.name(curve.case)}" if page.symbol(head).below else ""
    page.add(f"Operating point of the pump{which}", "", Remark(words), *formula, table, page.found(key))

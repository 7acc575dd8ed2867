"""The values that a worked solution starts from, and where each came from."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

from grader.engine.keys import key_of, split_key
from grader.errors import sentence
from grader.explain.worked.figures import value_text
from grader.explain.worked.items import Remark, Table, Words
from grader.explain.worked.page import Page
from grader.model.formulas import keys_in
from grader.notation import parse_unit
from grader.physics.tables import FittingRow, Fluid
from grader.spec.layout import System, name_of, spoken


def data_for(page: Page) -> Iterator[Table | Remark]:
    """Givens in the author's order, then table values, then standard ones. Pipes and nodes have a table each."""
    start, problem, layout = page.solution.start, page.solution.problem, page.layout
    stated = [key_of(place, key) for key in problem.givens if "." not in key for place in layout.kinds]
    used = [
        key
        for key in dict.fromkeys([*stated, *problem.givens, *start.lookups, *start.values])
        if key in start.values and _is_used(page, key) and key not in page.in_loss_tables
    ]
    tabled = {place for each in layout.systems.values() for place in each.nodes}
    tabled |= {place for each in layout.systems.values() if len(each.pipes) > 1 for place in each.pipes}
    in_tables = [key for key in used if split_key(key)[0] in tabled and not _is_shared(page, key)]
    others = set(used).difference(in_tables)
    if rows := tuple(_rows(page, [key for key in used if key in others])):
        yield Table(("Quantity", "Symbol", "Value", "From"), rows)
    at_work = {
        layout.case_of(place) for key in page.solution.model.sources if (place := split_key(key)[0]) in tabled
    }
    shown: list[Table | Remark] = []
    for system in (each for each in layout.systems.values() if each.case in at_work):
        new = [each for each in _system_tables(page, system, in_tables) if each not in shown]
        if new and system.case:
            yield Remark(f"Case {spoken(system.case)}{', where it differs' if shown else ''}:")
        yield from new
        shown = list(_system_tables(page, system, in_tables))
    sources = {each.row.source for each in start.lookups.values() if isinstance(each.row, FittingRow)}
    yield from (Remark(f"Table of fittings: {source.rstrip('.')}.") for source in sorted(sources))


def _is_used(page: Page, key: str) -> bool:
    """An elevation or pressure that is struck out has been used too."""
    name = split_key(key)[1]
    is_of_a_point = name in ("elevation", "pressure") and key in page.solution.model.sources
    return is_of_a_point or any(each in page.figures for each in keys_in(page.shorthand.of(key)))


def _is_shared(page: Page, key: str) -> bool:
    return not page.shorthand.shared.isdisjoint(keys_in(page.shorthand.of(key)))


def _rows(page: Page, keys: list[str]) -> Iterator[tuple[Words, ...]]:
    """What cases share is listed once."""
    layout, cases = page.layout, page.solution.problem.cases
    alike: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for key in keys:
        place, name = split_key(key)
        fitting = split_key(place)[1] if layout.kinds[place] == "fitting" else ""
        alike[name, fitting, _value(page, key), _origin(page, key)].setdefault(layout.case_of(place), key)
    for (_, fitting, value, origin), holders in alike.items():
        key = next(iter(holders.values()))
        where = [fitting] if fitting else []
        where += [] if "" in holders or len(holders) == len(cases) else holders
        label = sentence(page.label(key)) + (f" ({spoken(', '.join(where))})" if where else "")
        yield label, page.plain_symbol(key)._replace(below=fitting), value, origin


def _system_tables(page: Page, system: System, keys: list[str]) -> Iterator[Table | Remark]:
    def table(firsts: tuple[str, ...], places: dict[str, tuple[str, ...]]) -> Table:
        own = {key for key in keys if split_key(key)[0] in places}
        names = list(dict.fromkeys(split_key(key)[1] for key in keys if key in own))
        rows = (
            (
                name_of(place),
                *cells,
                *(_cell(page, key) if (key := key_of(place, name)) in own else "" for name in names),
            )
            for place, cells in places.items()
        )
        return Table((*firsts, *(page.heading(name, page.plain_symbol(name)) for name in names)), tuple(rows))

    if len(system.pipes) > 1:
        yield table(
            ("Pipe", "From", "To"),
            {place: (name_of(pipe.start), name_of(pipe.end)) for place, pipe in system.pipes.items()},
        )
        origins: dict[str, dict[str, None]] = defaultdict(dict)
        for key in (
            key for key in keys if key in page.solution.start.lookups and split_key(key)[0] in system.pipes
        ):
            origins[f"{page.label(key)} from the {_origin(page, key)}"][name_of(split_key(key)[0])] = None
        for origin, pipes in origins.items():
            yield Remark(sentence(f"{origin} ({', '.join(pipes)})."))
    yield table(
        ("Node", "Kind"),
        {place: (node.kind,) for place, node in system.nodes.items() if system.pipes_at[place]},
    )


def _cell(page: Page, key: str) -> str:
    page.figures.take(key)
    return page.figures.digits(key)


def _value(page: Page, key: str) -> str:
    """As stated or as a table prints it, and then in the unit of the working."""
    solution, figures = page.solution, page.figures
    figures.take(key)
    worked, unit = figures.text(key), figures.unit(key)
    if given := solution.start.givens.get(key):
        same = not given.unit or (
            math.isclose(given.unit.scale, unit.scale) and given.value == solution.values[key]
        )
        is_whole = math.isclose(figures.si(key), solution.values[key], rel_tol=1e-11)
        return (
            (worked if _is_typed_plainly(given.text) else given.text)
            if same and is_whole
            else f"{given.text} = {worked}"
        )
    everyday = solution.problem.quantity(key).everyday_units
    if not everyday or key not in solution.start.lookups:
        return worked
    printed = value_text(
        solution.values[key], parse_unit(everyday[solution.problem.uses_us_units]), figures.count
    )
    return worked if printed == worked else f"{printed} = {worked}"


def _is_typed_plainly(text: str) -> bool:
    """As in 1.0e-6 m^2/s, which reads better typeset."""
    return bool(re.search(r"[\^*]|\d[eE][-+]?\d", text))


def _origin(page: Page, key: str) -> str:
    start = page.solution.start
    if key not in start.lookups:
        return "given" if key in start.givens else "standard value"
    row, temperature = start.lookups[key].row, start.givens.get(key_of(split_key(key)[0], "temperature"))
    return f"table: {row.name}" + (
        f" at {temperature.text}" if temperature and isinstance(row, Fluid) else ""
    )

"""One unknown that several relations fix together: by a formula, or by iterating on f as a student does."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from grader.engine.equation import Expr
from grader.engine.keys import split_key
from grader.engine.plan import Step, needed
from grader.engine.relation import Link
from grader.explain.worked.items import Element, Line, Remark, Table, Words
from grader.explain.worked.page import Page
from grader.explain.worked.steps import Written, formulas
from grader.model.formulas import keys_in, solved_together, symbol
from grader.physics.friction import guess_for
from grader.physics.homework import ITERATION_COLUMNS
from grader.physics.regimes import TURBULENT

_MOST_PASSES = 12
_MOST_FACTORS = 4


class Search(NamedTuple):
    """The steps lead on from a value of `key`, and the right value makes the two sides equal."""

    key: str
    steps: Sequence[Step]
    left: Expr
    right: Expr
    by: str


def formula_of(page: Page, search: Search, known: Collection[str] = ()) -> Expr | None:
    """The unknown in terms of what is known. None where it cannot be brought to one side."""
    results: dict[Expr, Expr] = {}
    for each in (Written(page, step) for step in search.steps):
        if each.key and each.key not in known and each.key != search.key and each.formula is not None:
            results[symbol(each.key)] = each.formula.xreplace(results)
    left, right = search.left.xreplace(results), search.right.xreplace(results)
    found = {page.shorthand.shown(step.key) for step in search.steps} - {search.key, *known}
    if not found.isdisjoint(keys_in(left, right)):
        return None
    return solved_together(left, right, search.key)


def iterated_laws(page: Page, steps: Iterable[Step]) -> list[Written]:
    """The friction laws among the steps, if they are few enough to iterate on."""
    laws = (step for step in steps if step.key == step.link.guessed and step.link.relation.doubt)
    written = [each for step in laws if (each := Written(page, step)).key]
    return written if len(written) <= _MOST_FACTORS else []


def write_iteration(page: Page, search: Search, laws: list[Written], formula: Expr) -> None:
    factors = [each.key for each in laws]
    on_the_way = _steps_to(page, search, laws)
    own = {search.key, *factors, *(each.key for each in on_the_way)}
    inputs = (*keys_in(formula), *(key for each in (*on_the_way, *laws) for key in each.inputs))
    page.need(*(key for key in inputs if key not in own))
    page.enter(laws[0].link.case)

    starts = {_first_guess(page, law, own) for law in laws}
    shown = ITERATION_COLUMNS if len(laws) == 1 else (TURBULENT.quantity,)
    columns = [
        search.key,
        *(each.key for name in shown for each in on_the_way if split_key(each.key)[1] == name),
    ]
    rows: list[tuple[str, ...]] = []
    guesses: list[list[str]] = []
    while (
        len(rows) < _MOST_PASSES and (guessed := [page.figures.digits(key) for key in factors]) not in guesses
    ):
        guesses.append(guessed)
        last_pass = page.chain(search.key, formula)
        for each in (*on_the_way, *laws):
            each.find()
        rows.append((str(len(rows) + 1), *guessed, *map(page.figures.digits, (*columns, *factors))))

    f, first = page.plain_symbol(factors[0]), starts.pop() if len(starts) == 1 else "a likely value"
    headings: list[Words] = ["Pass", *map(page.symbol, factors), *map(page.heading, columns)]
    if len(laws) == 1:
        headings[1:2] = [(page.symbol(factors[0]), " guessed")]
        headings.append((page.symbol(factors[0]), " found"))
    words = (
        *(
            "Each " * (len(laws) > 1),
            f,
            f" depends on what is being sought, so guess it, starting from {first}.",
        ),
        *(" Work through these, read ", f, " again, and repeat until it settles."),
    )
    lines = [each.in_any_pipe() if len(laws) > 1 else each.in_symbols() for each in on_the_way]
    body: list[Element] = [
        Remark(words),
        Line((page.symbol(search.key), page.formula(formula))),
        *formulas(lines),
    ]
    table = Table(tuple(headings), tuple(row[: len(headings)] for row in rows))
    again = Line((last_pass.sides[0], *last_pass.sides[2:]))
    by = f"{search.by}, with iteration on the friction factor"
    page.add(page.title(search.key), by, *body, table, Remark("The last pass, in full:"), again)

    # The steps of the last pass are written out next.
    page.figures.forget(*factors, *(each.key for each in on_the_way))


def _steps_to(page: Page, search: Search, laws: list[Written]) -> list[Written]:
    """Those between the unknown and the laws."""
    keys = [key for law in laws for key in law.link.variables if key != law.step.key]
    written = (Written(page, step) for step in needed(search.steps, keys) if isinstance(step, Step))
    return [each for each in written if each.key not in ("", search.key)]


def _first_guess(page: Page, law: Written, unknown: Collection[str]) -> str:
    """Writes it down, and says what it is."""
    link: Link = law.link
    at_hand = {
        name: page.figures.reference[key]
        for name, key in link.keys.items()
        if set(keys_in(page.shorthand.of(key))).isdisjoint(unknown)
    }
    guess, words = guess_for(at_hand.get) or (link.relation.first_guess or 1.0, "")
    page.figures.guess(law.key, guess / (page.shorthand.multiple(law.step.key) or 1))
    return words or page.figures.digits(law.key)

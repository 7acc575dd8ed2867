"""Reporting hidden mistakes, each with changes to the problem that were tried and do expose it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

from grader.authoring.examples import as_typed
from grader.authoring.hidden import Hidden, exposes, gets_a_caution, largest_shift, passing_mistakes, shift
from grader.authoring.plausibility import implausible_values
from grader.authoring.variants import is_large
from grader.authoring.widths import wide_bands
from grader.authoring.wording import givens_behind
from grader.engine.bands import ROUNDING
from grader.engine.keys import key_of, split_key
from grader.engine.memo import kept
from grader.errors import Finding, SpecError, listed
from grader.notation import parse_unit
from grader.notation.units import with_unit
from grader.physics.problem_setting import GIVENS_TO_CHANGE, PARTS_TO_ADD
from grader.solver.solution import Solution, solve
from grader.solver.variants import solve_variant
from grader.spec.parts import plain_part
from grader.spec.problem import Given, Problem

MOST_PIPES_TRIED = 30
"""A larger system is not worked by hand, so the slips of hand work are not tried on it."""

_MOST_TRIED = 4  # givens of one kind, or cases
_UNTRIED = "Ask for a step on the way, such as one pipe's friction factor or losses."


def hidden_mistakes(solution: Solution) -> Iterator[Finding]:
    if solution.problem.layout.pipe_count > MOST_PIPES_TRIED:
        return
    by_way_out: dict[str, list[str]] = defaultdict(list)
    passing, may_try = list(passing_mistakes(solution)), not is_large(solution.problem)
    mistakes_passing = {each.mistake for each in passing}
    for hidden in passing:
        off = largest_shift(solution, hidden.values)
        if off > ROUNDING.relative and gets_a_caution(solution, hidden.values):
            continue
        change = next(_changed_givens(solution, hidden, mistakes_passing), None) if may_try else None
        if off < 1e-9 and not change:
            continue  # it cancels out whatever the numbers, as f's convention does in a ratio of two losses
        others = (_extra_parts(solution, hidden), _tolerances(solution, hidden)) if may_try else ()
        way_out = "; or ".join(filter(None, (change, *(next(each, None) for each in others))))
        by_way_out[way_out].append(
            f"{hidden.mistake} ({f'{off:.1%} off' if off >= 5e-4 else 'the same answers'})"
        )
    for way_out, mistakes in by_way_out.items():
        it = "it" if len(mistakes) == 1 else "them"
        advice = f"To expose {it}, {way_out}."
        if not way_out:
            advice = f"Choose other numbers: no one change exposes {it}." if may_try else _UNTRIED
        message = f"{listed(mistakes)} would earn full marks, with no caution. {advice}"
        yield solution.problem.document.warning(("ask",), "hidden-mistake", message)


def _exposed_with(problem: Problem, hidden: Hidden, **changes: Any) -> bool:
    try:
        return exposes(solve(replace(problem, **changes)), hidden.slip)
    except SpecError:
        return False


def _extra_parts(solution: Solution, hidden: Hidden) -> Iterator[str]:
    problem, model = solution.problem, solution.model
    told = {*model.goals, *model.shown, *solution.start.givens}
    keys = (key_of(case.name, name) for name in PARTS_TO_ADD for case in model.cases)
    moved = [
        key for key in keys if key in model.sources - told and shift(solution, hidden.values, key) > 0.01
    ]
    for key in moved[: 2 * _MOST_TRIED]:
        part = plain_part(problem, key, parse_unit(problem.quantity(key).kind.si))
        if _exposed_with(problem, hidden, parts=(*problem.parts, part)):
            yield f"ask for {key} too"


def _tolerances(solution: Solution, hidden: Hidden) -> Iterator[str]:
    problem = solution.problem
    own = [part.id for part in problem.parts if part.tolerance]
    if own and _exposed_with(
        problem, hidden, parts=tuple(replace(part, tolerance=None) for part in problem.parts)
    ):
        yield f"remove the tolerance of {listed(own)}"
    if problem.tolerance != "formula" and _exposed_with(problem, hidden, tolerance="formula"):
        yield "set 'tolerance: formula', if students read no chart"


def _changed_givens(solution: Solution, hidden: Hidden, passing: set[str]) -> Iterator[str]:
    """Changes to one given that expose the mistake, mildest first, and that cause no new warning."""
    problem = solution.problem
    needed = givens_behind(solution, solution.model.sources)
    faults = _other_faults(solution)
    for names, factors in GIVENS_TO_CHANGE:
        keys = [
            key
            for key, given in problem.givens.items()
            if given.value and given.path in needed and split_key(key)[1] in names
        ]
        for factor, key in product(factors, keys[:_MOST_TRIED]):
            changed = _with_scaled(solution, key, factor)
            if (
                changed
                and exposes(changed, hidden.slip)
                and _other_faults(changed) <= faults
                and {each.mistake for each in passing_mistakes(changed)} <= passing - {hidden.mistake}
            ):
                yield f"change {key} to {changed.problem.givens[key].text}"


@kept
def _with_scaled(solution: Solution, key: str, factor: float) -> Solution | None:
    problem, given = solution.problem, _scaled(solution.problem, key, factor)
    try:
        is_possible = problem.quantity(key).domain.holds(given.value or 0.0)
        return solve_variant(problem, {key: given}) if is_possible else None
    except SpecError:
        return None


def _other_faults(solution: Solution) -> set[tuple[str, int]]:
    findings = (*solution.warnings, *implausible_values(solution), *wide_bands(solution))
    return {(finding.code, finding.line) for finding in findings}


def _scaled(problem: Problem, key: str, factor: float) -> Given:
    """A round number in the author's own unit."""
    given = problem.givens[key]
    assert given.unit is not None and given.value is not None
    number = float(f"{given.unit.from_si(given.value) * factor:.2g}")
    text = with_unit(as_typed(problem, f"{number:g}"), given.unit)
    return given._replace(text=text, value=given.unit.to_si(number))

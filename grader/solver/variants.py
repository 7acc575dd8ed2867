"""A student's own numbers."""

from collections.abc import Mapping

from grader.errors import SpecError, listed
from grader.physics.quantities import REGIMES
from grader.solver.solution import Solution, solve
from grader.spec.problem import Given, Problem
from grader.spec.vary import draw

MAX_DRAWS = 200


def variant(problem: Problem, student: str, seed: str) -> Problem:
    """The problem with this student's numbers. A draw that cannot be set is replaced by their next."""
    problem = problem.base or problem
    return solved_variant(problem, student, seed).problem if problem.vary else problem


def solved_variant(problem: Problem, student: str, seed: str) -> Solution:
    """The solution of `variant`, for a problem as written."""
    base = solve(problem)
    if not problem.vary:
        return base
    for attempt in range(MAX_DRAWS):
        try:
            return solve_variant(problem, draw(problem, student, seed, attempt))
        except SpecError as error:
            reason = error.findings[0].message
    message = f"none of {MAX_DRAWS} variants drawn could be set. Narrow 'vary'. The last: {reason}"
    raise problem.error(("vary",), "bad-variant", message)


def solve_variant(problem: Problem, changed: Mapping[str, Given]) -> Solution:
    """Raises SpecError, naming the values, where the variant has no solution or leaves the problem's regime."""
    base = solve(problem)
    try:
        solution = solve(problem.with_givens(changed))
        for case, key in base.model.regime_keys:
            was, now = base.values[key], solution.values.get(key)
            if now != was:
                found = "has no regime" if now is None else f"is {REGIMES[int(now)]}"
                message = (
                    f"the flow{problem.layout.at(case)} {found}, where the problem's is {REGIMES[int(was)]}."
                )
                raise problem.error(("vary",), "bad-variant", message)
    except SpecError as error:
        values = listed(f"{key} = {given.text}" for key, given in changed.items())
        raise problem.error(("vary",), "bad-variant", f"with {values}: {error.findings[0].message}") from None
    return solution

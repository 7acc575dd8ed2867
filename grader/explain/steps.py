"""A problem broken into steps: the same problem, asking also for the values on the way to its answers."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from grader.engine.keys import key_of, split_key
from grader.engine.memo import kept
from grader.engine.plan import in_reading_order, inputs_of
from grader.errors import SpecError, sentence
from grader.faults.systems import NEXT_TO_NOTHING
from grader.physics.defaults import ASSUMPTION
from grader.physics.homework import ON_THE_WAY
from grader.physics.quantities import FRICTION_FACTORS
from grader.solver.solution import Solution, solve
from grader.spec.parts import plain_part
from grader.spec.problem import Part, Problem

_MOST_STEPS = 20
_PLACES = ("case", "pipe", "junction")


@kept
def in_steps(problem: Problem) -> Problem | None:
    """None where nothing lies between the givens and the answers, or too much does."""
    if problem.base:
        stepped = in_steps(problem.base)
        return _if_the_same(problem, stepped.with_givens(problem.givens)) if stepped else None
    solution = solve(problem)
    for names in ON_THE_WAY:
        parts = tuple(_with_steps(solution, names))
        is_few = 0 < len(parts) - len(problem.parts) <= _MOST_STEPS
        if is_few and (stepped := _if_the_same(problem, replace(problem, parts=parts))):
            return stepped
    return None


def _if_the_same(problem: Problem, stepped: Problem) -> Problem | None:
    """Asking for more can make a default give way, which would be another problem."""
    with suppress(SpecError):
        before, after = solve(problem), solve(stepped)
        if all(
            math.isclose(before.values[key], after.values[key], abs_tol=1e-9) for key in before.model.goals
        ):
            return stepped
    return None


def _with_steps(solution: Solution, names: Sequence[str]) -> Iterator[Part]:
    """Each part, after the values that lead to it."""
    problem, model = solution.problem, solution.model
    taken = [*model.goals, *model.shown, *solution.start.givens]
    ids = {part.id.lower() for part in problem.parts}
    waiting: list[str] = []
    for position, part in enumerate(problem.parts):
        for key in _on_the_way(solution, part, names):
            if not (
                key.lower() in ids or _repeats(solution, key, taken) or _is_asked_another_way(solution, key)
            ):
                taken.append(key)
                waiting.append(key)
        ready = [key for key in waiting if not _follows_in_a_loop(solution, key, problem.parts[position:])]
        waiting = [key for key in waiting if key not in ready]
        yield from (*(_step(solution, key) for key in ready), part)
    yield from (_step(solution, key) for key in waiting)


def _on_the_way(solution: Solution, part: Part, names: Sequence[str]) -> Iterator[str]:
    model, kinds = solution.model, solution.problem.layout.kinds
    # With no level known anywhere, a head depends on where the student puts the datum.
    is_afloat = any(each.datum for each in model.joints)
    for block in in_reading_order(model.derivation.blocks, part.keys):
        found = block.outputs if block.links[0].relation.name != ASSUMPTION else ()
        for key in sorted((*(inputs_of(block) & solution.start.lookups.keys()), *found), key=_rank):
            place, name = split_key(key)
            is_wanted = name in names and kinds[place] in _PLACES and not (is_afloat and name == "head")
            if is_wanted and abs(solution.values[key]) > NEXT_TO_NOTHING:
                yield key


def _rank(key: str) -> tuple[int, str]:
    place, name = split_key(key)
    return (*ON_THE_WAY[0], name).index(name), place


def _repeats(solution: Solution, key: str, taken: Sequence[str]) -> bool:
    """As do the flows of pipes in series, or the total loss of a pipe with no fittings."""
    values, quantity = solution.values, solution.problem.quantity
    place, name = split_key(key)
    return any(
        math.isclose(values[key], values[other])
        and (
            split_key(other)[1] == name
            or (split_key(other)[0] == place and quantity(other).kind is quantity(key).kind)
        )
        for other in taken
        if other in values
    )


def _follows_in_a_loop(solution: Solution, key: str, parts: Sequence[Part]) -> bool:
    """What is found together has no order, so it goes as in a forward problem: v, then Re, then f."""
    block = solution.model.derivation.producers.get(key)
    together = block.outputs if block else ()
    return any(own in together and _rank(own) < _rank(key) for part in parts for own in part.keys)


def _step(solution: Solution, key: str) -> Part:
    problem, name = solution.problem, split_key(key)[1]
    everywhere = (
        solution.values.get(key_of(each.name, name), math.nan)
        for each in solution.model.cases
        if each.is_pipe
    )
    is_general = bool(problem.layout.systems) and all(
        math.isclose(each, solution.values[key]) for each in everywhere
    )
    part = plain_part(problem, key, solution.everyday_unit(key))
    return replace(part, prompt=sentence(part.quantity.label)) if is_general else part


def _is_asked_another_way(solution: Solution, key: str) -> bool:
    """A problem that works in the Fanning factor has no use for the Darcy one."""
    place, name = split_key(key)
    return name in FRICTION_FACTORS and any(
        split_key(other)[0] in (place, "") and split_key(other)[1] in FRICTION_FACTORS
        for other in (*solution.model.goals, *solution.start.givens)
    )

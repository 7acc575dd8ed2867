"""Trying each known mistake on a problem, to see whether its bands would let the mistake through."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from grader.authoring.examples import typed_answer
from grader.authoring.plausibility import is_water
from grader.authoring.widths import size_of_answer
from grader.engine.bands import ROUNDING
from grader.engine.keys import key_of, split_key
from grader.engine.program import Values
from grader.marking.changes import suspects
from grader.marking.check import mark
from grader.marking.working import Working
from grader.physics.friction import SMOOTH_UP_TO
from grader.physics.mistakes import MISTAKES
from grader.physics.problem_setting import (
    BORE_MISTAKES,
    FAIR_APPROXIMATIONS,
    FAIR_IN_A_SYSTEM,
    SMALL_TERMS,
    WALL_MISTAKES,
)
from grader.physics.quantities import ROUGHNESS
from grader.physics.slips import Slip
from grader.solver.solution import Solution

_BORES = ("diameter", "hydraulic_diameter")


class Hidden(NamedTuple):
    mistake: str
    slip: Slip
    values: Values
    """What a student who makes it arrives at."""


def passing_mistakes(solution: Solution) -> Iterator[Hidden]:
    """The mistakes that leave every part in its band, made in every case by a student who is otherwise exact."""
    for mistake in MISTAKES.values():
        common = (slip for slip in mistake.slips if slip.share == 1)
        forms = (
            Hidden(mistake.id, slip, values) for slip in common if (values := values_with(solution, slip))
        )
        # Try only the commonest way to make the mistake. A roughness is as often too small as too large.
        for form in islice(forms, None if mistake.id in WALL_MISTAKES else 1):
            if _passes(solution, form.values) and not _is_fair(solution, mistake.id, form.values):
                yield form
                break


def _marked_keys(solution: Solution) -> tuple[str, ...]:
    return tuple(key for part in solution.problem.parts if part.points for key in part.keys)


def values_with(solution: Solution, slip: Slip) -> Values | None:
    """What a student who makes the slip arrives at. None where they cannot make it, or get no answer."""
    keys = _marked_keys(solution)
    working = Working.of(solution)
    changes = (each.change for each in suspects(solution, working.derivation, keys))
    change = next((each for each in changes if each.slip is slip), None)
    slipped = working.making([change], keys) if change else None
    return slipped.results(keys) if slipped else None


def _passes(solution: Solution, values: Values) -> bool:
    return all(
        values[key] == solution.values[key]
        if part.form == "regime"
        else solution.band(part, key).holds(values[key])
        for part in solution.problem.parts
        if part.points
        for key in part.keys
    )


def exposes(solution: Solution, slip: Slip) -> bool:
    values = values_with(solution, slip)
    return values is not None and not _passes(solution, values)


def shift(solution: Solution, values: Values, key: str) -> float:
    size = size_of_answer(solution, key)
    return abs(values[key] - solution.values[key]) / size if size else 0.0


def largest_shift(solution: Solution, values: Values) -> float:
    return max(shift(solution, values, key) for key in _marked_keys(solution))


def _is_fair(solution: Solution, mistake: str, values: Values) -> bool:
    """Whether the problem leaves nothing to get wrong: a smooth pipe has no roughness to ignore."""
    cases = {split_key(key)[0] for key in solution.model.sources}
    if mistake in WALL_MISTAKES:
        used = [case for case in cases if key_of(case, "relative_roughness") in solution.model.sources]
        return all(
            solution.values.get(key_of(case, "roughness"), 1.0) <= 1.05 * SMOOTH_UP_TO for case in used
        )
    if mistake in BORE_MISTAKES:
        links = solution.model.derivation.links_for(_marked_keys(solution))
        uses = {each.relation.name for each in links if not each.keys.keys().isdisjoint(_BORES)}
        if uses.issubset(ROUGHNESS):
            return True  # the bore only picks a curve on the chart
    if mistake in SMALL_TERMS:
        return largest_shift(solution, values) <= ROUNDING.relative
    if mistake == "wrong_temperature":
        return True  # it hardly moves anything but Re, which an author need not ask for
    if mistake == "ln_for_log10":
        # It scales f almost evenly. Where the scale of f cancels, as in a ratio, no band hides anything.
        scaled = values_with(solution, MISTAKES["fanning_for_darcy"].slips[0])
        return scaled is not None and largest_shift(solution, scaled) < 1e-9
    if mistake in FAIR_IN_A_SYSTEM and solution.problem.layout.systems:
        return largest_shift(solution, values) <= FAIR_IN_A_SYSTEM[mistake]
    if mistake not in FAIR_APPROXIMATIONS:
        return False
    name, share = FAIR_APPROXIMATIONS[mistake]
    keys = [key for case in cases if (key := key_of(case, name)) in solution.model.sources]
    if name == "density":
        keys = [key for key in keys if not is_water(solution, split_key(key)[0])]
    return all(shift(solution, values, key) <= share for key in keys)


def gets_a_caution(solution: Solution, values: Values) -> bool:
    answers = {
        part.id: typed_answer(solution, part, values, 5) for part in solution.problem.parts if part.points
    }
    return any(result.mistakes for result in mark(solution.problem, answers).parts)

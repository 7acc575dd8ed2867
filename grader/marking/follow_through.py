"""Whether an answer is what the student's own earlier answers give, with no slip but those already charged."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import NamedTuple

from grader.engine.bands import Uncertain
from grader.engine.keys import split_key
from grader.marking.acceptance import has_one_figure
from grader.marking.changes import Change
from grader.marking.charges import Charge
from grader.marking.diagnosis import reading_errors
from grader.marking.effort import effort
from grader.marking.evidence import Explanation
from grader.marking.routes import other_routes, routes_after_loop
from grader.marking.working import Answered, Working
from grader.notation import Reading
from grader.spec.problem import Part

_MOST_CARRIED = 8
_MOST_COMBINED = 2
"""How many of a part's explanations are tried along other routes, or beside another part's."""


@dataclass(slots=True)
class Grounds:
    """Why an answer follows."""

    parts: tuple[Part, ...]
    borne_out: tuple[Explanation, ...] = ()
    """The earlier slips without which it would not."""


class _Habit(NamedTuple):
    changes: tuple[Change, ...]
    grounds: Grounds


def follows(
    working: Working, charges: Sequence[Charge], part: Part, key: str, reading: Reading
) -> Grounds | None:
    """The simplest account of the answer: the student's values alone, then with their slips made again."""
    solution, keys = working.solution, (key,)
    if len(charges) > 1 and sum(each.has_number(reading) for each in charges) > 1:
        return None  # a number that has failed twice is being typed everywhere
    chart, in_networks = solution.uncertain(solution.problem.tolerance), working.derivation.in_networks
    # Some mistakes do make two answers the same, such as one temperature taken for two cases.
    if _only_repeats(working, key, reading) and not any(each.is_explained for each in charges):
        return _by_answers(working, part, key, reading, ())
    if grounds := _by_answers(working, part, key, reading, chart):
        return grounds

    def by_habit(route: Working, most: int) -> Grounds | None:
        for changes, grounds in _habits(charges, part, key, most):
            if (slipped := route.making(changes, keys)) and slipped.gives(part, key, reading, chart):
                return grounds
        return None

    # Some route accounts for any slip in one pipe, and would leave a known slip with nothing to bear it out.
    if in_networks and (grounds := by_habit(working, _MOST_CARRIED)):
        return grounds
    routes = [working, *filter(None, [working.in_own_regime(keys)])]
    allowed = reading_errors(solution) if in_networks else chart
    for route in _other_routes(working, charges, key):
        if (grounds := _by_answers(route, part, key, reading, allowed)) and route.is_telling(key, reading):
            return grounds
        routes.append(route)
    for route in () if in_networks else routes:
        if grounds := by_habit(route, _MOST_CARRIED if route is working else _MOST_COMBINED):
            return grounds

    for charge in () if has_one_figure(reading) else charges:
        for explanation in charge.long_shots:
            for changes in charge.again(explanation, part, key):
                if (slipped := working.making(changes, keys)) and slipped.gives(part, key, reading):
                    return Grounds((charge.part,), (explanation,))

    # These slips have no name to speak for them, so the chart may be only as far off as it usually is.
    errors = reading_errors(solution)
    for charge in charges:
        for explanation in _unnamed_slips(charge, working, key):
            for changes in charge.again(explanation, part, key):
                if (slipped := working.making(changes, keys)) and slipped.gives(part, key, reading, errors):
                    return Grounds((charge.part,), (explanation,))
    return None


def regimes_shown(working: Working, charges: Sequence[Charge], part: Part) -> Iterator[tuple[float, Grounds]]:
    """Each regime that the student's own Reynolds number could be in."""
    (key,) = part.keys
    if (used := working.uses(part.keys)) and (results := working.results(part.keys)):
        yield results[key], Grounds(tuple(each.part for each in used))
    for changes, grounds in _habits(charges, part, key, _MOST_CARRIED):
        if (slipped := working.making(changes, part.keys)) and (results := slipped.results(part.keys)):
            yield results[key], Grounds(grounds.parts)


def _by_answers(
    working: Working, part: Part, key: str, reading: Reading, uncertain: Sequence[Uncertain]
) -> Grounds | None:
    """With no slip behind it, only the student's own values can excuse an answer outside its band."""
    used = working.uses((key,))
    wrong = [each for each in used if not each.right]
    if used and working.gives(part, key, reading, uncertain if wrong else ()):
        return Grounds(tuple({each.part: None for each in wrong or used}))
    return None


def _only_repeats(working: Working, key: str, reading: Reading) -> bool:
    """Whether a wrong number is typed again for something else. No slip or route is supposed to excuse that."""
    references, number = working.solution.values, reading.number
    for each in working.answered.values():
        is_repeated = not each.right and each.reading.number == number
        if is_repeated and not math.isclose(references[each.key], references[key], rel_tol=0.1):
            return True
    return False


def _other_routes(working: Working, charges: Sequence[Charge], key: str) -> Iterator[Working]:
    solution, keys = working.solution, (key,)
    wrong = [each for each in working.answered.values() if not each.right]
    if (reused := _reused(working, wrong, key)) is not working:
        yield reused
    for answer in wrong:
        yield from map(working.along, other_routes(solution.model, working.derivation, answer.key, keys))
    if wrong:
        yield from map(working.along, routes_after_loop(solution.model, tuple(working.answered), keys))
    # One answer that was charged may have been a slip of the pen, with the right value carried on.
    if len({each.part for each in wrong}) > 1 and effort(solution.model).tries_each_pipe:
        used = {each.part for each in working.uses(keys) if not each.right}
        for part in (each.part for each in charges if each.part in used):
            yield Working.of(solution, [each for each in working.answered.values() if each.part is not part])


def _reused(working: Working, wrong: Sequence[Answered], key: str) -> Working:
    """A value that is the same in another pipe or case is worked out once, and used there again."""
    solution, derivation = working.solution, working.derivation
    if not (solution.problem.cases or derivation.in_networks):
        return working
    for answer, other in product(wrong, sorted(derivation.sources(key) & derivation.producers.keys())):
        is_alike = split_key(other)[1] == split_key(answer.key)[1] and other not in working.answered
        if is_alike and math.isclose(solution.values[other], solution.values[answer.key]):
            working = working.answering(Answered(answer.part, other, answer.reading, right=False))
    return working


def _habits(charges: Sequence[Charge], part: Part, key: str, most: int) -> Iterator[_Habit]:
    """The slips of each charged part, made again, and then those of two parts together."""

    def of(charge: Charge, count: int) -> list[_Habit]:
        return [
            _Habit(changes, Grounds((charge.part,), (explanation,)))
            for explanation in charge.habits[:count]
            for changes in charge.again(explanation, part, key)
        ]

    for charge in charges:
        yield from of(charge, most)
    for first, second in combinations(charges, 2):
        for one, other in product(of(first, _MOST_COMBINED), of(second, _MOST_COMBINED)):
            borne_out = one.grounds.borne_out + other.grounds.borne_out
            yield _Habit(one.changes + other.changes, Grounds((first.part, second.part), borne_out))


def _unnamed_slips(charge: Charge, working: Working, key: str) -> Iterator[Explanation]:
    yield from charge.unnamed_slips
    yield from (Explanation(0.0, (), (change,)) for change in charge.same_error(working, key))

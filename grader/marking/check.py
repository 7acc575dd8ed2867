"""Marking one student's answers to one problem."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.engine.memo import kept
from grader.errors import GraderError
from grader.marking.acceptance import is_plainly_near, is_plainly_right, stands_for
from grader.marking.balances import unbalanced
from grader.marking.entries import LONGEST_KEPT, Entry, common_reader, read_entry
from grader.marking.feedback import result_of, revealed
from grader.marking.orders import marking_orders
from grader.marking.results import PartResult, Result
from grader.marking.script import CORRECT, Script
from grader.solver.solution import Solution, solve
from grader.spec.answers_file import PartMatcher
from grader.spec.problem import Part, Problem

_MOST_KEPT = 4096  # answers to one part, over all its variants


def by_part_id(problem: Problem, answers: Iterable[tuple[str, str]]) -> dict[str, str]:
    """The answers under exact part ids. Raises GraderError for a key that names no one part."""
    prefix = f"{problem.id}."
    matcher = PartMatcher.of(problem)
    settled: dict[str, str] = {}
    for key, answer in answers:
        found = matcher.find(key)
        if found is None:
            raise GraderError(matcher.explain(key))
        if found.removeprefix(prefix) in settled:
            raise GraderError(f"'{key}' is answered twice. Keep one answer.")
        settled[found.removeprefix(prefix)] = answer
    return settled


class _Marked(NamedTuple):
    results: dict[Part, PartResult]
    unnamed_slips: int

    def fairness(self) -> tuple[float, int, int]:
        """The most marks, then the least guessing, then the fewest cautions."""
        results = self.results.values()
        cautions = sum(result.verdict == "correct" and bool(result.mistakes) for result in results)
        return round(sum(result.score for result in results), 6), -self.unnamed_slips, -cautions


@dataclass(unsafe_hash=True, slots=True)
class _Answer:
    text: str = field(compare=False)
    entry: Entry = field(compare=False)
    settled: PartResult | None = field(compare=False)
    """Its result, where it is plainly right."""
    meaning: Hashable
    """Answers with the same meaning have the same effect on the parts after them."""


def mark(problem: Problem, answers: Mapping[str, str], reveal: bool = False) -> Result:
    """`answers` is text by exact part id. A part that it lacks is blank."""
    solution = solve(problem)
    is_shared = _is_shared(solution, answers.values())
    if problem.base:
        read = {each.part: each.read(solution, answers) for each in _readers(problem.base)}
    else:
        reader = _read_once if is_shared else _read
        read = {part: reader(solution, part, answers.get(part.id, "")) for part in problem.parts}
    results = {part: answer.settled for part, answer in read.items() if answer.settled}
    if len(results) < len(read):
        asked, *others = marking_orders(solution.model)
        marked = _in_order(solution, asked, read, is_shared)
        if others and any(result.verdict in ("incorrect", "partial") for result in marked.results.values()):
            # Either value may have come first, and the student has the benefit of the doubt.
            marked = max(
                marked,
                *(_in_order(solution, order, read, is_shared) for order in others),
                key=_Marked.fairness,
            )
        results |= marked.results
    if problem.layout.systems and (fault := _unbalanced(solution, results, read)):
        results |= fault
    if reveal:
        results = {part: revealed(solution, part, result) for part, result in results.items()}
    return Result(problem.id, tuple([results[part] for part in problem.parts]))


def _unbalanced(
    solution: Solution, results: Mapping[Part, PartResult], read: Mapping[Part, _Answer]
) -> dict[Part, PartResult]:
    right = {part: read[part].entry for part, result in results.items() if result.verdict == "correct"}
    if not (found := unbalanced(solution, right)):
        return {}
    part, judgement = found
    return {part: result_of(solution, part, read[part].text, read[part].entry, judgement)}


def _is_shared(solution: Solution, texts: Iterable[str]) -> bool:
    """Whether other students may well type the same. With variants they seldom do."""
    return not solution.problem.base and max(map(len, texts), default=0) <= LONGEST_KEPT


def _read(solution: Solution, part: Part, text: str) -> _Answer:
    entry = read_entry(solution, part, text)
    if not is_plainly_right(solution, part, entry):
        return _Answer(text, entry, None, text)
    meaning = (
        None if solution.problem.base else tuple((each.si, *stands_for(each)) for each in entry.readings)
    )
    return _Answer(text, entry, result_of(solution, part, text, entry, CORRECT), meaning)


class _Reader:
    """Reads one part for every variant. Their right answers differ, but the same few figures keep coming."""

    def __init__(self, problem: Problem, part: Part) -> None:
        self.part, self._shapes = part, common_reader(problem, part)
        self._if_right: dict[str, _Answer] = {}

    def read(self, solution: Solution, answers: Mapping[str, str]) -> _Answer:
        part = self.part
        text = answers.get(part.id, "")
        if not (answer := self._if_right.get(text)):
            if not (self._shapes and (reading := self._shapes.number(text))):
                return _read(solution, part, text)
            if len(self._if_right) >= _MOST_KEPT:
                self._if_right.clear()
            entry = Entry(reading.read_as, (reading,))
            answer = _Answer(text, entry, result_of(solution, part, text, entry, CORRECT), None)
            self._if_right[text] = answer
        if is_plainly_near(solution, part, part.keys[0], answer.entry.readings[0]):
            return answer
        return _Answer(text, answer.entry, None, text)


@kept
def _readers(problem: Problem) -> list[_Reader]:
    return [_Reader(problem, part) for part in problem.parts]


def _opened(solution: Solution, *answers: tuple[Part, _Answer]) -> Script:
    return _continued(Script(solution), answers)


def _continued(script: Script, answers: Iterable[tuple[Part, _Answer]]) -> Script:
    for part, answer in answers:
        (script.accept if answer.settled else script.mark)(part, answer.entry)
    return script


_read_once, _opened_once = kept(_read), kept(_opened, most=4096)


def _in_order(
    solution: Solution, order: tuple[Part, ...], read: Mapping[Part, _Answer], is_shared: bool
) -> _Marked:
    """The results of the parts that are not plainly right."""
    asked = solution.model.as_asked
    answers = [(part, read[asked[part]]) for part in order]
    # Diagnosing the first wrong answer is most of the work, and many in a class get that far in the same way.
    end = 1 + next((at for at, (_, each) in enumerate(answers) if each.text and not each.settled), -1)
    opening = (
        _opened_once(solution, *answers[:end]).copy() if is_shared else _opened(solution, *answers[:end])
    )
    script = _continued(opening, answers[end:])
    judgements = {asked[part]: judgement for part, judgement in script.judgements().items()}
    results = {
        part: result_of(solution, part, read[part].text, read[part].entry, judgement)
        for part, judgement in judgements.items()
    }
    return _Marked(
        results, sum(not each.mistakes for judged in judgements.values() for each in judged.borne_out)
    )

"""Grading a class, one student at a time."""

import gc
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path

from grader.classroom.decimal_commas import (
    WAY_OUT,
    find_decimal_commas,
    hangs_on_a_comma,
    mark_with_either_sign,
)
from grader.classroom.enrolment import Entrant, enrol
from grader.classroom.files.table import read_table
from grader.classroom.grades import TOTAL, Doubt, Grade, total_of
from grader.classroom.handout import solutions_for, varies
from grader.classroom.intake import Attempt, read_submissions
from grader.classroom.numbers.answers import Columns
from grader.classroom.numbers.misfits import Misfits
from grader.classroom.numbers.quiz_numbers import QuizNumbers, UnknownNumbersError, refuse_lost_stamps
from grader.classroom.numbers.sources import Paper, Sources
from grader.classroom.overrides import read_overrides
from grader.classroom.review import Review
from grader.classroom.roster import ClassList
from grader.errors import SpecError, shorten
from grader.marking.check import mark
from grader.marking.results import Result
from grader.solver.solution import Solution, solve
from grader.spec.assignment import Assignment
from grader.spec.problem import Problem

_MISFIT = (
    "much of the class does not fit the numbers that it would be marked against, so no grades were written."
)
_WHAT_TO_GIVE = (
    "Give the roster that the question sheets were made from as --roster, with the seed and the problems as they "
    "were then. If these are the numbers on the sheets, add --trust-numbers."
)
_IN_PROGRESS = (
    "Not marked. This attempt is still in progress or was abandoned, and the export has none of its answers. "
    "Download the responses again once it has been submitted, or the quiz has closed."
)
_BATCH = 100
"""Students who go through each stage together, which keeps its code in the processor's cache."""
_CHECK_SHEET = "Sheets and files do get mixed up: check which sheet this was worked from."


class Grading:
    """Making one reads every input, and may raise SpecError. `grades()` then marks the students, once."""

    def __init__(
        self,
        assignment: Assignment,
        submissions: Sequence[Path],
        *,
        roster: Path | None = None,
        overrides: Sequence[Path] = (),
        reveal: bool = False,
        encoding: str | None = None,
        trust_numbers: bool = False,
    ) -> None:
        self.assignment, self.reveal, self.encoding = assignment, reveal, encoding
        self.overrides = overrides
        self.inputs = [*submissions, *filter(None, [roster])]
        self._folders = _folder_pattern([*self.inputs, *overrides])
        self.solutions = list(map(solve, assignment.problems))
        self.has_variants = varies(assignment)
        specs = {f"{each.id}.{part.id}": part for each in assignment.problems for part in each.parts}
        self.points = {key: part.points for key, part in specs.items()}
        self.max_score = round(assignment.max_score, 6)
        self._references = _references(self.solutions)
        self._keys = [
            [(part.id, f"{each.id}.{part.id}") for part in each.parts] for each in assignment.problems
        ]
        listed = ClassList(read_table(roster, encoding)) if roster else None
        members = listed.roster() if listed else None
        filled, notices = read_overrides(overrides, self.points, encoding)
        with _collector_eased():
            intake = read_submissions(
                submissions,
                assignment.part_ids,
                assignment.columns,
                encoding,
                specs=specs,
                lookup=members.member_with if members else None,
            )
            self._quiz_numbers = QuizNumbers(assignment, intake, trust_numbers)
            self._draws_by_id = draws_by_id = self.has_variants and not self._quiz_numbers.cover_everything
            if listed and listed.find_ids((each.ids for each in intake.students), not draws_by_id):
                members = listed.roster()
            enrolment = enrol(intake, members, draws_by_id)
        self._drawn: dict[str, list[Solution]] = {}
        self._roster, self._trusts_numbers = members, trust_numbers
        # Version codes show that numbers varied, even if the seed has since been taken out.
        has_codes = any(attempt.codes for student in intake.students for attempt in student.attempts)
        self._checks_numbers = self.has_variants or has_codes
        self.mappings = intake.mappings
        self.entrants = enrolment.entrants
        self._with_comma = assignment.with_decimal_comma()
        self._comma_places, comma_notices = find_decimal_commas(intake) if self._with_comma else (set(), [])
        self.warnings = enrolment.warnings + self._quiz_numbers.warnings
        self.notices = assignment.notices + comma_notices + enrolment.notices + notices
        self.review = Review(enrolment, self.points, filled, assignment.attempt == "best")
        self._absence = "Nothing was handed in"
        if enrolment.strays or (members and len(self.entrants) > len(members.members)):
            self._absence += ", unless it is among the work in this list that matches no one"

    def without_folders(self, text: str) -> str:
        """A message that names inputs by their names alone, so that results are the same from any folder."""
        return self._folders.sub("", text)

    def grades(self, on_marked: Callable[[], object] = lambda: None) -> Iterator[Grade]:
        """Raises SpecError, before the first grade, where much of the class does not fit its numbers."""

        def marked() -> Iterator[Grade]:
            for start in range(0, len(self.entrants), _BATCH):
                batch = self.entrants[start : start + _BATCH]
                self._draw_ahead(batch)
                for entrant in batch:
                    yield self._grade(entrant)
                    on_marked()

        with _collector_eased():
            for grade in self._with_numbers_checked(marked()) if self._checks_numbers else marked():
                self.review.settle(grade)
                yield grade

    def _draw_ahead(self, entrants: Iterable[Entrant]) -> None:
        self._drawn = {}
        for entrant in entrants if self._draws_by_id else ():
            with suppress(Exception):  # it is raised again, and reported, when the student is marked
                self._drawn[entrant.id] = solutions_for(self.assignment, entrant.id)

    def _with_numbers_checked(self, grades: Iterator[Grade]) -> Iterator[Grade]:
        """The grades, once the whole class is marked and has been compared with its numbers."""
        columns = Columns(self.assignment.problems)
        everyone: list[Paper | Grade] = []
        while batch := list(islice(grades, _BATCH)):
            everyone += [
                Paper(each, columns.of(each.problems, each.results)) if each.results else each
                for each in batch
            ]
            gc.freeze()  # these marks are kept to the end, so the collector need not scan them

        def remark(entrant: Entrant, problems: Sequence[Problem]) -> Paper:
            grade = self._grade(entrant, problems)
            return Paper(grade, columns.of(problems, grade.results))

        papers = [each for each in everyone if isinstance(each, Paper)]
        from_sheets = [each for each in papers if not (each.grade.attempt and each.grade.attempt.stamps)]
        warnings = Sources(self.assignment, from_sheets, self._roster, remark).settle()
        misfits = Misfits(columns, papers)
        if not self._trusts_numbers:
            refuse_lost_stamps(self.mappings, from_sheets, bool(misfits.faults))
        if misfits.faults and not (self._trusts_numbers or self._quiz_numbers.cover_everything):
            message = " ".join([_MISFIT, *misfits.faults, _WHAT_TO_GIVE])
            raise SpecError(self.assignment.document.finding(("seed",), "wrong-numbers", message))
        self.warnings += [*warnings, *misfits.faults, *misfits.warnings]
        for paper in papers:
            if paper.doubts:
                paper.grade.doubts.append(Doubt(TOTAL, " ".join([*paper.doubts, _CHECK_SHEET])))
        return (each.grade if isinstance(each, Paper) else each for each in everyone)

    def _grade(self, entrant: Entrant, problems: Sequence[Problem] = ()) -> Grade:
        """The student's marks before overrides, with these problems' numbers or else with those of their id."""
        attempts = [each for each in entrant.attempts if each.finished] or entrant.attempts
        if self.assignment.attempt != "best":
            attempts = attempts[:1] if self.assignment.attempt == "first" else attempts[-1:]
        if entrant.held:
            reason = f"Not marked. {entrant.held}"
        elif entrant.rejects and not attempts:
            reason = "Not marked."
        elif attempts and not any(each.finished or each.answers for each in attempts):
            reason = _IN_PROGRESS
        else:
            try:
                return self._marked(entrant, attempts, problems)
            except UnknownNumbersError as error:
                reason = f"Not marked. {error}"
            except SpecError as error:
                reason = f"Not marked, through a fault in the problem: {error}"
            except Exception as error:  # one student must not cost the class its grades
                cause = shorten(f"{type(error).__name__}: {error}", 200)
                reason = f"Not marked, through a fault in the grader and not the student's ({cause})."
                reason += " Mark it by hand, and please report the fault."
        last = attempts[-1] if attempts else None
        return Grade(entrant, self.max_score, attempt=last, doubts=[Doubt(TOTAL, reason)])

    def _marked(self, entrant: Entrant, attempts: list[Attempt], problems: Sequence[Problem]) -> Grade:
        """The best of these attempts; of equals, the latest."""
        if not attempts:
            grade = self._attempt_marked(entrant, None, problems)
            grade.doubts.append(Doubt(TOTAL, f"{self._absence}."))
            return grade
        marked = [(each, self._attempt_marked(entrant, each, problems)) for each in reversed(attempts)]
        attempt, grade = max(marked, key=lambda pair: total_of(pair[1].results)) if marked[1:] else marked[0]
        grade.doubts += _unreadable(grade.problems, grade.results, attempt)
        grade.doubts += _about_attempts(entrant.attempts, attempt)
        for other, its in marked:
            if other is not attempt and total_of(its.results) + _points_unread(its.results) > total_of(
                grade.results
            ):
                reason = "This attempt has unreadable answers, and with them could be the best."
                grade.doubts.append(Doubt(TOTAL, reason, other.place, _listing(other)))
        return grade

    def _attempt_marked(
        self, entrant: Entrant, attempt: Attempt | None, problems: Sequence[Problem]
    ) -> Grade:
        solutions = list(map(solve, problems)) or self._solutions(entrant, attempt)
        own = tuple([each.problem for each in solutions])
        references = self._references if solutions is self.solutions else _references(solutions)
        results = self._results(own, attempt)
        return Grade(entrant, self.max_score, total_of(results), own, results, references, attempt)

    def _solutions(self, entrant: Entrant, attempt: Attempt | None) -> list[Solution]:
        """The versions that a quiz set in this attempt, or else the numbers of the student's id."""
        set_by_quiz = self._quiz_numbers.solutions(attempt) if attempt else {}
        if len(set_by_quiz) == len(self.solutions):
            return list(set_by_quiz.values())
        by_id = self.solutions
        if self.has_variants:
            by_id = self._drawn.get(entrant.id) or solutions_for(self.assignment, entrant.id)
        return [set_by_quiz.get(each.problem.id, each) for each in by_id] if set_by_quiz else by_id

    def _results(self, problems: tuple[Problem, ...], attempt: Attempt | None) -> tuple[Result, ...]:
        answers = attempt.answers if attempt else {}
        read_as = problems
        if self._comma_places and self._with_comma and attempt and self._has_commas(attempt):
            read_as = tuple(
                problem.with_givens(own.givens) if own.base else problem
                for problem, own in zip(self._with_comma.problems, problems, strict=True)
            )
        return tuple(
            [
                (mark if problem.conventions is own.conventions else mark_with_either_sign)(
                    problem, {part: answers[key] for part, key in keys if key in answers}, self.reveal
                )
                for problem, own, keys in zip(read_as, problems, self._keys, strict=True)
            ]
        )

    def _has_commas(self, attempt: Attempt) -> bool:
        # The roster may have joined it with an attempt from another file.
        return any(place in self._comma_places for place in (attempt.place, *attempt.place.split("; ")))


def _references(solutions: Sequence[Solution]) -> list[float]:
    return [
        each.values[part.keys[0]] if part.keys else 0.0 for each in solutions for part in each.problem.parts
    ]


def _folder_pattern(paths: Sequence[Path]) -> re.Pattern[str]:
    """Finds the folder before each path's name, unless that is all that tells two of them apart."""
    names = Counter(path.name for path in set(paths))
    folders = (
        rf"(?<!\S){re.escape(str(path).removesuffix(path.name))}(?={re.escape(path.name)})"
        for path in sorted(paths, key=lambda path: -len(str(path)))
        if path.name and names[path.name] == 1
    )
    return re.compile("|".join(folders))


def _unreadable(problems: tuple[Problem, ...], results: tuple[Result, ...], attempt: Attempt) -> list[Doubt]:
    return [
        Doubt(
            f"{result.problem}.{part.id}",
            f"Unreadable. {part.comment}" + (f" {WAY_OUT}" if hangs_on_a_comma(problem, part) else ""),
            attempt.place,
        )
        for problem, result in zip(problems, results, strict=True)
        for part in result.parts
        if part.verdict == "unreadable"
    ]


def _points_unread(results: tuple[Result, ...]) -> float:
    return sum(part.max_score for result in results for part in result.parts if part.verdict == "unreadable")


def _about_attempts(attempts: list[Attempt], counted: Attempt) -> Iterator[Doubt]:
    """Where the rule for choosing an attempt may not have chosen what the student meant to hand in."""
    if not counted.finished:
        yield Doubt(TOTAL, "This attempt was never finished. It was marked as it stands.", counted.place)
    last = attempts[-1]
    if not last.finished and last is not counted and last.answers and last.answers != counted.answers:
        yield Doubt(
            TOTAL, "This later attempt was never finished, and does not count.", last.place, _listing(last)
        )
    elif not counted.answers and (others := [each for each in attempts if each.answers]):
        reason = "The attempt that counts is blank, but this one is not."
        yield Doubt(TOTAL, reason, others[-1].place, _listing(others[-1]))


def _listing(attempt: Attempt) -> str:
    return " | ".join(f"{part}: {answer}" for part, answer in attempt.answers.items())


@contextmanager
def _collector_eased() -> Iterator[None]:
    """Keep the collector from scanning the libraries, the class and the caches again for every few students."""
    thresholds = gc.get_threshold()
    gc.freeze()
    gc.set_threshold(100_000, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        gc.unfreeze()

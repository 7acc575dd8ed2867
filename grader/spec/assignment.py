"""The assignment file: which problems a class is set, and how."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from grader.errors import Finding, SpecError
from grader.notation import Conventions
from grader.physics.tables import builtin_tables
from grader.spec.document import Document, load_document
from grader.spec.loading import Course, named_tables, problem_from
from grader.spec.part_keys import PartMatcher
from grader.spec.problem import Problem
from grader.spec.schema import AssignmentFile, HelpSection
from grader.spec.shipped import find_problem, shipped_files
from grader.spec.validation import validate

_SUBMISSION_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".zip")


@dataclass(frozen=True, eq=False)
class Assignment:
    title: str
    problems: tuple[Problem, ...]
    seed: str | None
    attempt: str
    columns: Mapping[str, str]
    document: Document
    course: Course
    help: HelpSection
    hand_in: str = ""

    @property
    def part_ids(self) -> list[str]:
        """Every part, as `problem.part`."""
        return full_part_ids(self.problems)

    @property
    def question_numbers(self) -> dict[str, str]:
        """Each part's number on the question sheet, such as `2.1`."""
        return {
            f"{problem.id}.{part.id}": f"{number}.{position}"
            for number, problem in enumerate(self.problems, 1)
            for position, part in enumerate(problem.parts, 1)
        }

    @property
    def notices(self) -> list[str]:
        """Where the encoding of the assignment's file, or of a problem's, had to be guessed."""
        return [each.notice for each in (self.document, *(p.document for p in self.problems)) if each.notice]

    @property
    def max_score(self) -> float:
        return sum(problem.max_score for problem in self.problems)

    def with_decimal_comma(self) -> "Assignment | None":
        """With a decimal comma in each problem whose mark nobody has set; None where all are set."""
        unset = [each for each in self.problems if not each.document.has("decimal")]
        if self.document.has("decimal") or not unset:
            return None
        problems = (
            replace(each, conventions=Conventions("comma", each.conventions.gallon))
            if each in unset
            else each
            for each in self.problems
        )
        return replace(self, problems=tuple(problems))


def full_part_ids(problems: tuple[Problem, ...]) -> list[str]:
    return [f"{problem.id}.{part.id}" for problem in problems for part in problem.parts]


def is_assignment(document: Document) -> bool:
    return document.has("problems")


def read_assignment(path: str | os.PathLike[str]) -> Assignment:
    """Read an assignment and its problems, without solving them. Raises SpecError."""
    path = Path(path)
    if os.path.isdir(path) or path.suffix.lower() in _SUBMISSION_SUFFIXES:
        message = (
            "this is not an assignment file. Give the assignment's YAML file first, and others after it."
        )
        raise SpecError(Finding(str(path), 0, "unreadable-file", message))
    if not os.path.exists(path) and str(path).lower() in (each.stem for each in shipped_files()):
        message = (
            "this is a problem. An assignment is a file that lists it: "
            f"save 'problems: [{path}]' as assignment.yaml, and give that."
        )
        raise SpecError(Finding(str(path), 0, "unreadable-file", message))
    return assignment_from(load_document(path))


def assignment_from(document: Document) -> Assignment:
    if isinstance(document.data, dict) and "ask" in document.data and not is_assignment(document):
        message = f"this is a problem. An assignment is a file that lists it: 'problems: [{Path(document.file).name}]'."
        raise SpecError(document.finding((), "missing-key", message))
    file = validate(AssignmentFile, document)
    course = Course(file, named_tables(file, document, builtin_tables()), document)
    findings: list[Finding] = []
    problems: dict[str, Problem] = {}
    for position, source in enumerate(file.problems):
        place = ("problems", position)
        try:
            path = find_problem(source.replace("\\", "/"), Path(document.file).parent)
            problem = problem_from(load_document(path), course)
        except SpecError as error:
            findings += [
                each if each.file else document.finding(place, each.code, each.message)
                for each in error.findings
            ]
            continue
        if problems.setdefault(problem.id.lower(), problem) is not problem:
            message = (
                f"two problems have the id '{problem.id}'. List it once, or give one of them another id."
            )
            findings.append(document.finding(place, "duplicate-key", message))
    if findings:
        raise SpecError(*findings)
    loaded = tuple(problems.values())
    columns = _read_columns(file.columns, full_part_ids(loaded), document)
    title = file.title or Path(document.file).stem
    return Assignment(
        title,
        loaded,
        file.seed,
        file.attempt,
        columns,
        document,
        course,
        file.help or HelpSection(),
        file.hand_in or "",
    )


def _read_columns(columns: Mapping[str, str], part_ids: list[str], document: Document) -> dict[str, str]:
    """Each entry is `student`, `name`, or a part or `ignore` for each of the question's blanks."""
    matcher = PartMatcher(part_ids)
    settled, findings = {}, []
    for question, written in columns.items():
        if (role := written.strip().lower()) in ("student", "name"):
            settled[question] = role
            continue
        parts = []
        for key in map(str.strip, written.split(",")):
            if part := "ignore" if key.lower() == "ignore" else matcher.find(key):
                parts.append(part)
            else:
                findings.append(document.finding(("columns", question), "unknown-key", matcher.explain(key)))
        settled[question] = ", ".join(parts)
    if findings:
        raise SpecError(*findings)
    return settled

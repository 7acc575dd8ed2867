"""The problems that are served, and their practice variants."""

import os
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from grader.engine.keys import split_key
from grader.errors import GraderError
from grader.notation import Conventions
from grader.physics.quantities import QUANTITIES
from grader.physics.tables import Tables, builtin_tables
from grader.solver.solution import solve
from grader.solver.variants import variant
from grader.spec.assignment import Assignment, assignment_from, is_assignment
from grader.spec.document import Document, canonical, load_document
from grader.spec.loading import Course, problem_from, read_problem
from grader.spec.problem import Given, Problem
from grader.spec.schema import HelpSection, SettingsSection
from grader.spec.shipped import find_problem, shipped_files
from grader.spec.topics import Topic, by_topic
from grader.spec.vary import Steps, spelling_of
from grader.web.addresses import LAST_NUMBER

# Stands where an assignment's seed would, and cannot be typed as one. Saved addresses depend on it.
_PRACTICE_SEED = "\0practice"
_TRIES_FOR_OTHER_NUMBERS = 30


@dataclass(frozen=True)
class Catalogue:
    """All that the pages know. It leaves out the assignment's seed, so that no request can reveal it."""

    title: str
    problems: Mapping[str, Problem]
    shows_solutions: bool
    help: HelpSection
    course: Course | None
    """What an assignment sets for its problems, and so for a student's own."""

    @property
    def tables(self) -> Tables:
        return self.course.tables if self.course else builtin_tables()

    @property
    def topics(self) -> list[Topic]:
        return by_topic(self.problems.values())


def catalogue_of(source: Assignment | Sequence[Problem] = (), reveal: bool = False) -> Catalogue:
    """An assignment's problems, or those given, or else the shipped ones. Raises SpecError."""
    if isinstance(source, Assignment):
        problems = [apart_from_graded(each) for each in source.problems]
        catalogue = Catalogue(
            source.title, _by_id(problems), reveal, source.help, _settings_alone(source.course)
        )
    else:
        problems = list(source) or [read_problem(path) for path in shipped_files()]
        catalogue = Catalogue("Pipe friction practice", _by_id(problems), True, HelpSection(), None)
    for problem in problems:
        solve(practice_variant(problem, 1))
    return catalogue


def read_catalogue(sources: Sequence[str], reveal: bool = False) -> Catalogue:
    """From one assignment file, or from problem files, folders of them and shipped ids."""
    documents = [
        each for source in sources for each in _problems_in(source) or [load_document(find_problem(source))]
    ]
    if assignments := list(filter(is_assignment, documents)):
        if len(documents) > 1:
            raise GraderError(
                f"{assignments[0].file}: this is an assignment. Give it alone, or give only problems."
            )
        return catalogue_of(assignment_from(assignments[0]), reveal)
    return catalogue_of([problem_from(each) for each in documents])


def _settings_alone(course: Course) -> Course:
    """An assignment's course refers to its whole file, seed and all."""
    settings = SettingsSection(**{name: getattr(course.settings, name) for name in SettingsSection.keys})
    data = {
        key: value for key, value in course.document.data.items() if canonical(key) in SettingsSection.keys
    }
    return Course(settings, course.tables, Document(course.document.file, data))


def _problems_in(folder: str) -> list[Document]:
    """A folder may also hold assignments and tables, which are passed over."""
    documents = map(load_document, sorted(Path(folder).glob("*.y*ml")) if os.path.isdir(folder) else ())
    return [each for each in documents if each.has("ask")]


def _by_id(problems: Sequence[Problem]) -> dict[str, Problem]:
    found: dict[str, Problem] = {}
    for problem in problems:
        if (first := found.setdefault(problem.id.lower(), problem)) is not problem:
            message = (
                f"the id '{problem.id}' is also that of {first.document.file}. Give one of them another id."
            )
            raise problem.error(("id",), "duplicate-key", message)
    return {problem.id: problem for problem in problems}


def practice_variant(problem: Problem, number: int) -> Problem:
    return variant(problem, str(number), _PRACTICE_SEED)


def fresh_number(shown: Problem) -> int:
    """The number of a practice variant that differs from the one shown, if any does."""
    for _ in range(_TRIES_FOR_OTHER_NUMBERS):
        number = random.randint(1, LAST_NUMBER)
        if _facts(practice_variant(shown, number)) != _facts(shown):
            break
    return number


def _facts(problem: Problem) -> list[float | str]:
    return [given.text if given.value is None else given.value for given in problem.givens.values()]


def apart_from_graded(problem: Problem) -> Problem:
    """The problem with each number varied between the values that students draw for marks.

    Otherwise asking for new numbers often enough would turn up a student's own.
    """
    vary = dict(problem.vary)
    for key, values in problem.vary.items():
        # Leave names alone, and the author's own pure numbers too, since those may be counts.
        unit = values[0].unit
        if unit and (any(unit.dimension) or split_key(key)[1] in QUANTITIES):
            ordered = values if isinstance(values, Steps) else _in_order(values)
            if len(ordered) > 1:
                vary[key] = _Halfway(ordered, problem.conventions)
    return replace(problem, vary=vary)


def _in_order(values: Sequence[Given]) -> list[Given]:
    by_value = {given.value or 0.0: given for given in values}
    return [by_value[value] for value in sorted(by_value)]


@dataclass(frozen=True)
class _Halfway(Sequence[Given]):
    """The value midway between each two neighbours, worked out when asked for: there may be a million."""

    ordered: Sequence[Given]
    conventions: Conventions

    def __len__(self) -> int:
        return len(self.ordered) - 1

    def __getitem__(self, index: Any) -> Any:
        low, high = self.ordered[index], self.ordered[index + 1]
        number = Decimal(f"{low.unit.from_si((low.value + high.value) / 2):.8g}")
        return spelling_of((low.text, high.text), low.unit, self.conventions).given(number, low.path)

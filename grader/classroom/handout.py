"""What each student is set: the problems with their own numbers."""

from typing import NamedTuple

from grader.authoring.statements import misstated_values
from grader.authoring.wording import literal_numbers, unshown_givens
from grader.classroom.numbers.version_codes import version_code
from grader.classroom.roster import Roster
from grader.engine.keys import split_key
from grader.errors import Finding, SpecError
from grader.solver.solution import Solution, solve
from grader.solver.variants import solved_variant
from grader.spec.assignment import Assignment
from grader.spec.placeholders import shown_keys
from grader.spec.problem import Problem


class QuestionSheet(NamedTuple):
    """`student` is empty on the one sheet of a class that has no roster."""

    student: str
    name: str
    solutions: list[Solution]
    codes: list[str]
    """Each problem's version code; empty where everyone has the same numbers."""


def varies(assignment: Assignment) -> bool:
    return assignment.seed is not None and any(problem.vary for problem in assignment.problems)


def solutions_for(assignment: Assignment, student: str) -> list[Solution]:
    """The problems with this student's numbers. Raises SpecError where one cannot be set."""
    seed = assignment.seed
    return [
        solve(each) if seed is None else solved_variant(each, student, seed) for each in assignment.problems
    ]


def sheets_for(assignment: Assignment, roster: Roster | None) -> list[QuestionSheet]:
    def sheet(student: str, name: str) -> QuestionSheet:
        solutions, seed = solutions_for(assignment, student), assignment.seed or ""
        codes = [version_code(each.problem, seed, student) if each.problem.base else "" for each in solutions]
        return QuestionSheet(student, name, solutions, codes)

    if roster:
        return [sheet(each.id, each.name) for each in roster.members]
    if varies(assignment):
        message = (
            "this seed gives each student their own numbers, so the sheets need the class list. "
            "Add --roster FILE, or remove 'seed' to set everyone the same numbers."
        )
        raise SpecError(assignment.document.finding(("seed",), "missing-roster", message))
    return [sheet("", "")]


def drawn_values(solution: Solution) -> dict[str, str]:
    """A variant's own givens in words, such as 'length 85 m', by key."""
    problem = solution.problem
    return {key: f"{_label(problem, key)} {problem.givens[key].text}" for key in problem.vary if problem.base}


def unstated_values(solution: Solution) -> dict[str, str]:
    """The drawn values that no placeholder prints, either as they are or through a value derived from them."""
    problem, derivation = solution.problem, solution.model.derivation
    if not problem.statement:
        return {}  # every given is then listed
    keys = {key for shown in shown_keys(problem) for key in (shown, *derivation.sources(shown))}
    stated = [solution.start.givens.get(key) for key in keys]
    return {key: text for key, text in drawn_values(solution).items() if problem.givens[key] not in stated}


def wording_warnings(assignment: Assignment) -> list[Finding]:
    """Where a sheet would lack a number that is graded, or show one that is not the student's."""
    checks = [unshown_givens, misstated_values, *([literal_numbers] if varies(assignment) else [])]
    return [
        finding
        for problem in assignment.problems
        for check in checks
        for finding in check(solve(problem))
        if finding.code not in problem.silence
    ]


def _label(problem: Problem, key: str) -> str:
    case, name = split_key(key)
    label = problem.quantities[name].label if name in problem.quantities else name
    return f"{label} ({case.replace('_', ' ')})" if case else label

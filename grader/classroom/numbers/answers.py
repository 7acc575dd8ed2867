"""A student's numeric answers beside their references, with which of them are outside their bands."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from grader.engine.memo import Memo
from grader.marking.results import PartResult, Result
from grader.solver.solution import solve
from grader.spec.problem import Part, Problem

_ARITHMETIC = 0.0005
"""How far two right workings of the same numbers differ, at the least."""
_MANTISSA = re.compile(r"\d+(?:\.\d+)?")
_MOST_BLUR = 0.05
_OTHER_SIGN = 50.0
"""Stands for the log of a ratio that is not positive."""


def gap(one: float, other: float) -> float:
    """How far apart two values are, as a share when they are close. 0 stands for no value."""
    return abs(math.log(one / other)) if one * other > 0 else math.inf


@lru_cache(maxsize=4096)
def _rounding(mantissa: str) -> float:
    digits = (mantissa.replace(".", "") if "." in mantissa else mantissa.rstrip("0")).lstrip("0")
    return max(0.5 / int(digits[:5].ljust(2, "0") if digits else "10"), _ARITHMETIC)


@dataclass(frozen=True, slots=True)
class Column:
    """One number that is asked for: a part's answer, or one end of its range. `problem` is a position."""

    problem: int
    position: int
    part: Part
    end: int
    key: str


class Columns(list[Column]):
    """Every number that an assignment's varied problems ask for."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(
            Column(number, position, part, end, key)
            for number, problem in enumerate(problems)
            for position, part in enumerate(problem.parts)
            if problem.vary and part.form in ("number", "range")
            for end, key in enumerate(part.keys)
        )
        self.problems = problems
        self.memo: Memo = {}
        self.by_problem: dict[int, list[int]] = {}
        for index, column in enumerate(self):
            self.by_problem.setdefault(column.problem, []).append(index)

    def of(self, problems: Sequence[Problem], results: Sequence[Result] = ()) -> "Answers":
        """One student's answers to these variants. With no results, only the references."""
        solutions = list(map(solve, problems))
        references = [solutions[column.problem].values[column.key] for column in self]
        answers = Answers(self, problems, references, [0.0] * len(self), results)
        for index, column in enumerate(self if results else ()):
            marked = results[column.problem].parts[column.position]
            if len(values := marked.values) != len(column.part.keys) or not (typed := values[column.end]):
                continue
            answers.typed[index] = typed
            if marked.verdict != "correct":
                band, off = (
                    solutions[column.problem].band(column.part, column.key),
                    gap(typed, references[index]),
                )
                if not band.holds(typed) and (off > _MOST_BLUR or off > answers.blur(index)):
                    answers.missed[index] = min(gap(band.low, band.high) / 2, 1.0)
        return answers


@dataclass(slots=True, eq=False)
class Answers:
    """`typed` and `references` have a value for each column, in SI. `typed` has 0 where none was read."""

    columns: Columns
    problems: Sequence[Problem]
    references: list[float]
    typed: list[float]
    results: Sequence[Result]
    missed: dict[int, float] = field(default_factory=dict)
    """The columns whose answer is outside its band, each with the half-width of that band."""

    def answered(self, problem: int) -> list[int]:
        return [column for column in self.columns.by_problem[problem] if self.typed[column]]

    @property
    def count(self) -> int:
        return len(self.typed) - self.typed.count(0)

    @property
    def mostly_miss(self) -> bool:
        """Whether at least half of them are outside their bands."""
        return bool(self.missed) and 2 * len(self.missed) >= self.count

    def missed_problems(self) -> list[int]:
        return list(dict.fromkeys(self.columns[column].problem for column in self.missed))

    def off(self, column: int) -> float:
        return gap(self.typed[column], self.references[column])

    def errors(self, references: Sequence[float], columns: Iterable[int]) -> dict[int, float]:
        """The log of each answer's ratio to its reference, for those of the columns that are answered."""
        return {
            each: math.log(typed / references[each]) if typed * references[each] > 0 else _OTHER_SIGN
            for each in columns
            if (typed := self.typed[each])
        }

    def blur(self, column: int) -> float:
        """How far rounding alone may have moved an answer, as a share of it. One figure counts as two."""
        read_as = self.marked(column).read_as or ""
        found = _MANTISSA.search(read_as.split(" to ")[-1] if self.columns[column].end else read_as)
        return _rounding(found[0] if found else "")

    def repeats(self, other: "Answers", column: int) -> bool:
        return gap(self.typed[column], other.typed[column]) <= self.blur(column)

    def marked(self, column: int) -> PartResult:
        asked = self.columns[column]
        return self.results[asked.problem].parts[asked.position]

    def has_named_mistake(self, problem: int) -> bool:
        """Whether a known mistake explains the first answer to this problem that is outside its band."""
        for column in self.columns.by_problem[problem]:
            if column in self.missed:
                return bool(self.marked(column).mistakes)
        return False

"""How well a script fits some set of numbers: its own, a classmate's, or a classmate's answers.

The measure is *surprise*: minus the log of how likely the answers are, with 0 for flawless work. Each answer is
compared with what the student's earlier answers lead to, so one slip is surprising once, however far it carries.
The difference between two surprises is the log of the odds in favour of the smaller, and is called *evidence*.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from grader.classroom.numbers.answers import Answers, Columns, gap
from grader.engine.derivation import Derivation
from grader.engine.memo import kept
from grader.engine.program import Values
from grader.solver.solution import solve

_SLIP = 1.0
"""A slip can land anywhere. Its surprise is this, plus the log of how closely the answer would otherwise be known."""
_KNOWN_SLIP, _FOLLOWS = 4.5, 1.5
"""The most surprise of an answer that marking found a known mistake in, or found to follow from earlier ones."""
_SAME_READING = math.log(15)
"""Honest students have only so many readings of a chart to choose from."""
_SAME_FIGURES = 1.0
"""The evidence from being rounded alike too: two who agree by chance often type different numbers of figures."""
_LOOSE_END = 2.5
"""Added for an answer that the other's numbers leave unexplained. Weak work fits some part of many sheets."""
_TYPICAL = 0.5
"""The usual error of honest work, as a share of the largest that rounding or reading a chart can cause."""


class _Step(NamedTuple):
    """How one answer moves with what it is worked out from. A power of 2 means that 1% there is 2% here."""

    earlier: dict[int, float]
    """The power of each earlier column that it uses."""
    reading: float
    """The largest error that a chart or a table adds at this step, as a share."""
    inputs: dict[str, float]
    """The power of each input of the problem, through all the steps."""


@kept
def _steps(columns: Columns, problem: int) -> dict[int, _Step]:
    solution = solve(columns.problems[problem])
    whole = pinned = solution.model.students_derivation
    steps: dict[int, _Step] = {}
    for column in columns.by_problem[problem]:
        key = columns[column].key
        here = _powers(pinned, solution.values, key)
        doubts = (
            (each.high - each.low) / 2 * sum(here.get(source, 0) for source in each.keys)
            for each in solution.uncertain("reading")
        )
        earlier = {each: here[columns[each].key] for each in steps if columns[each].key in here}
        steps[column] = _Step(earlier, math.hypot(*doubts), _powers(whole, solution.values, key))
        pinned = pinned.pinned(key)
    return steps


def _powers(derivation: Derivation, values: Values, key: str) -> dict[str, float]:
    powers = {}
    for source in sorted(derivation.sources(key) & derivation.inputs):
        moved = derivation.rerun(values | {source: 1.01 * values[source]}, (key,))
        if moved and 1e-6 < gap(moved[key], values[key]) < math.inf:
            powers[source] = math.log(moved[key] / values[key], 1.01)
    return powers


class Fit:
    """One script's answers to one problem."""

    def __init__(self, script: Answers, problem: int) -> None:
        self._script, self._steps = script, _steps(script.columns, problem)
        self._scatter: dict[int, float] = {}
        """For each answer, how far honest work usually lands from what the earlier answers lead to."""
        carried: dict[int, float] = {}
        for column, step in self._steps.items():
            passed_on = [power * carried[each] for each, power in step.earlier.items()]
            if script.typed[column]:
                carried[column] = script.blur(column)
                self._scatter[column] = _TYPICAL * math.hypot(carried[column], step.reading, *passed_on)
            else:
                carried[column] = math.hypot(step.reading, *passed_on)
        self._slip = {each: _SLIP - math.log(min(scatter, 1)) for each, scatter in self._scatter.items()}

    @cached_property
    def own(self) -> float:
        """The surprise if they were worked from the student's own numbers, perhaps with one input misread."""
        errors = self._errors(self._script.references)
        inputs = {source for column in errors for source in self._steps[column].inputs}
        return min([self._as_marked, *(self._with_misread(source, errors) for source in inputs)])

    def evidence(self, other: Answers) -> float:
        """That they were worked from the other's numbers."""
        surprises = self._surprises(self._errors(other.references))
        slips = sum(surprise >= self._slip[each] for each, surprise in surprises.items())
        return self.own - sum(surprises.values()) - _LOOSE_END * slips

    def evidence_of_copying(self, other: Answers) -> float:
        """That they repeat the other's answers, right or wrong."""
        script = self._script
        repeated = [each for each in self._scatter if script.repeats(other, each)]
        if not repeated or all(script.references[each] == other.references[each] for each in self._scatter):
            return 0.0
        changed = [self._slip[each] for each in self._scatter if each not in repeated]
        # One answer may be changed on purpose. With more, it is likelier that the rest agree by chance.
        copied = sum(changed) + _LOOSE_END * max(len(changed) - 1, 0) - self._same_reading(repeated)
        if all(script.typed[each] == other.typed[each] for each in repeated):
            copied -= _SAME_FIGURES
        # Two students whose numbers are partly the same may also have made the same slip.
        own, theirs = self._errors(script.references), other.errors(other.references, self._scatter)
        same_slip = self._surprises({each: own[each] - theirs.get(each, 0) for each in own})
        return min(self.own, _KNOWN_SLIP + sum(same_slip.values())) - copied

    def most_evidence(self) -> float:
        """What either kind of evidence can be at the most, whoever the other is."""
        return self._as_marked + _SAME_READING + _SAME_FIGURES

    @cached_property
    def _as_marked(self) -> float:
        errors, total = self._errors(self._script.references), 0.0
        for column, surprise in self._surprises(errors).items():
            marked = self._script.marked(column)
            if marked.verdict == "follow_through":
                total += min(surprise, _FOLLOWS)
            elif marked.mistakes:
                total += min(surprise, _KNOWN_SLIP)
            else:  # an earlier answer may have been a slip of the pen, with the right value carried on
                total += min(surprise, _FOLLOWS + self._surprise(column, errors[column]))
        return total

    def _with_misread(self, source: str, errors: Mapping[int, float]) -> float:
        """The answer that shows the input most sharply tells what it was misread as."""
        powers = {each: self._steps[each].inputs.get(source, 0.0) for each in errors}
        shown = self._unexplained(powers)
        telling = max(errors, key=lambda each: abs(shown[each]) / self._scatter[each])
        size = self._unexplained(errors)[telling] / (shown[telling] or 1)
        rest = self._surprises({each: errors[each] - size * powers[each] for each in errors})
        return self._slip[telling] + sum(rest.values())

    def _errors(self, references: Sequence[float]) -> dict[int, float]:
        return self._script.errors(references, self._scatter)

    def _unexplained(self, errors: Mapping[int, float]) -> dict[int, float]:
        """What is left of each answer's error, once the errors of the earlier answers are carried through."""
        carried, left = dict(errors), {}
        for column, step in self._steps.items():
            expected = 0.0
            for each, power in step.earlier.items():
                expected += power * carried[each]
            if column in errors:
                left[column] = errors[column] - expected
            else:
                carried[column] = expected
        return left

    def _surprises(self, errors: Mapping[int, float]) -> dict[int, float]:
        return {column: self._surprise(column, left) for column, left in self._unexplained(errors).items()}

    def _surprise(self, column: int, error: float) -> float:
        # A Cauchy distribution, whose wide tails allow for the many ways of being slightly off.
        return min(math.log1p((error / self._scatter[column]) ** 2), self._slip[column])

    def _same_reading(self, repeated: list[int]) -> float:
        """The evidence from sharing an error of the chart or a table with someone, to the last figure."""
        script = self._script
        shared = (each for each in repeated if script.off(each) > script.blur(each))
        odds = math.prod(self._scatter[each] / (_TYPICAL * script.blur(each)) for each in shared)
        return min(math.log(odds), _SAME_READING)


def total_evidence(script: Answers, other: Answers) -> float:
    """Over all the problems, so that one which does not fit the other's numbers counts against."""
    return sum(Fit(script, problem).evidence(other) for problem in script.columns.by_problem)

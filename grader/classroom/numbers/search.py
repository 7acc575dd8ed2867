"""Finding the numbers that a script fits, among its classmates' or among all that a problem can have."""

import itertools
import math
from array import array
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from grader.classroom.numbers.answers import Answers, Columns, gap
from grader.classroom.numbers.fit import Fit
from grader.errors import SpecError
from grader.solver.solution import solve
from grader.solver.variants import solve_variant
from grader.spec.problem import Given
from grader.spec.vary import count_draws, draw, every_draw

MOST_VARIANTS = 12_000
"""How many variants are solved, over all problems, to find numbers that are no classmate's."""
_SAMPLE = 40
_MOST_CANDIDATES = 16
_WINDOWS = (0, 0.005, 0.05)
"""How far a right answer may be from its reference, beyond its rounding: by nothing, by arithmetic, by a chart."""
_MOST_IN_WINDOW = 400
_CLEARLY_OWN = math.log(20)
_FURTHER_PROBLEM = math.log(5)
"""Taken off each problem's evidence, since one problem of many will fit a classmate a little by chance."""


class Match(NamedTuple):
    other: int
    problems: list[int]
    evidence: float


class _Index:
    """Sheets in order of each column's values, so that a script is compared with a few and not with all."""

    def __init__(self, sheets: Sequence[Answers]) -> None:
        self.sheets = sheets
        self._sorted: dict[int, tuple[Sequence[float], Sequence[int]]] = {}

    def candidates(self, script: Answers, problem: int) -> list[int]:
        """The sheets with the most references or answers near to the script's answers."""
        if len(self.sheets) <= 2 * _MOST_CANDIDATES:
            return list(range(len(self.sheets)))
        votes: Counter[int] = Counter()
        for column in script.answered(problem):
            values, owners = self._column(column)
            typed, blur = script.typed[column], script.blur(column)
            for window in _WINDOWS:  # the nearest get a vote for each
                reach = abs(typed) * (blur + window)
                low, high = bisect_left(values, typed - reach), bisect_right(values, typed + reach)
                if high - low <= _MOST_IN_WINDOW or (not window and column in script.missed):
                    votes.update(owners[low:high])
        return [owner for owner, _ in votes.most_common(_MOST_CANDIDATES + 1)]

    @cached_property
    def _table(self) -> Sequence[float]:
        """Every sheet's references, and then every sheet's answers. Packed, they sort much faster."""
        rows = (*(sheet.references for sheet in self.sheets), *(sheet.typed for sheet in self.sheets))
        return array("d", itertools.chain.from_iterable(rows))

    def _column(self, column: int) -> tuple[Sequence[float], Sequence[int]]:
        if column not in self._sorted:
            values, size = self._table[column :: len(self.sheets[0].columns)], len(self.sheets)
            order = sorted(range(len(values)), key=values.__getitem__)
            owners = array("I", [at % size for at in order])
            self._sorted[column] = array("d", map(values.__getitem__, order)), owners
        return self._sorted[column]


class Classmates:
    def __init__(self, columns: Columns, scripts: Sequence[Answers]) -> None:
        self._scripts, self._index = scripts, _Index(scripts)
        # A larger class has more sheets to fit by chance, and more scripts that might.
        self._enough = math.log(8 * max(len(scripts), 4) ** 1.5 * max(len(columns.by_problem), 1))

    def match(self, script: Answers) -> Match | None:
        """The classmate whose numbers or answers the script fits too well for chance."""
        fits = {problem: Fit(script, problem) for problem in script.missed_problems()}
        if sum(max(0, fit.most_evidence() - _FURTHER_PROBLEM) for fit in fits.values()) < self._enough:
            return None
        others = {other for problem in fits for other in self._index.candidates(script, problem)}
        matches = [self._weighed(fits, each) for each in sorted(others) if self._scripts[each] is not script]
        # Of several with the same answers, the one whose numbers they fit is the one to name.
        return min(
            (match for match in matches if match.evidence >= self._enough),
            key=lambda match: (-len(match.problems), len(self._scripts[match.other].missed), -match.evidence),
            default=None,
        )

    def _weighed(self, fits: dict[int, Fit], number: int) -> Match:
        other = self._scripts[number]
        repeated = {
            problem: evidence
            for problem, fit in fits.items()
            if (evidence := fit.evidence_of_copying(other)) > _FURTHER_PROBLEM
        }
        # When two students hand in the same answers, the one who clearly worked them out is not doubted.
        if sum(Fit(other, problem).own - fits[problem].own for problem in repeated) > _CLEARLY_OWN:
            repeated = {}
        weights = {
            problem: weight
            for problem, fit in fits.items()
            if (weight := max(fit.evidence(other), repeated.get(problem, 0)) - _FURTHER_PROBLEM) > 0
        }
        return Match(number, list(weights), sum(weights.values()))


class Variants:
    """Every set of numbers that the problems can have. They are solved only once a script calls for it."""

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        sizes = {each: count_draws(columns.problems[each].vary) for each in columns.by_problem}
        in_order = sorted(sizes, key=sizes.__getitem__)
        totals = itertools.accumulate(sizes[each] for each in in_order)
        self._searched = {
            each: sizes[each] for each, total in zip(in_order, totals, strict=True) if total <= MOST_VARIANTS
        }
        self._samples: dict[int, list[Answers]] = {}
        self._all: dict[int, _Index] = {}

    def _sample(self, problem: int) -> list[Answers]:
        if problem not in self._samples:
            draws = [draw(self._columns.problems[problem], str(number), "") for number in range(_SAMPLE)]
            self._samples[problem] = self._sheets(problem, draws)
        return self._samples[problem]

    def chance_of_fit(self, column: int) -> float:
        """How often one variant's right answer is inside another's band."""
        asked = self._columns[column]
        width = gap(*solve(self._columns.problems[asked.problem]).band(asked.part, asked.key)) / 2
        references = [sheet.references[column] for sheet in self._sample(asked.problem)]
        pairs = list(itertools.combinations(references, 2))
        return sum(gap(*pair) <= width for pair in pairs) / max(len(pairs), 1)

    def could_be_right(self, script: Answers, problem: int) -> bool:
        """Whether each answer is in the range that right answers have, from one variant to another."""
        for column in script.answered(problem):
            values = [sheet.references[column] for sheet in self._sample(problem)]
            low, high, typed = min(values), max(values), script.typed[column]
            if (
                not low <= typed <= high
                and min(gap(typed, low), gap(typed, high)) > 0.08 + gap(low, high) / 4
            ):
                return False
        return True

    def may_be_unsearched(self, script: Answers) -> bool:
        """Whether each problem that it misses could be right for some variant, and one has too many to try."""
        missed = script.missed_problems()
        return not set(missed) <= set(self._searched) and all(
            self.could_be_right(script, problem) and not script.has_named_mistake(problem)
            for problem in missed
        )

    def evidence(self, script: Answers) -> float:
        """The log of the odds that the script was worked from some other variant, rather than from its own."""
        total = 0.0
        for problem in sorted(self._searched.keys() & script.missed_problems()):
            fit, chances = Fit(script, problem), math.log(self._searched[problem])
            if fit.own > chances and self.could_be_right(script, problem):
                index = self._every(problem)
                weights = (fit.evidence(index.sheets[each]) for each in index.candidates(script, problem))
                total += max(0.0, max(weights, default=0.0) - chances)
        return total

    def _every(self, problem: int) -> _Index:
        if problem not in self._all:
            draws = every_draw(self._columns.problems[problem].vary)
            self._all[problem] = _Index(self._sheets(problem, draws))
        return self._all[problem]

    def _sheets(self, problem: int, draws: list[dict[str, Given]]) -> list[Answers]:
        """The problem's usual numbers, and then those of each draw that can be set."""
        problems = list(self._columns.problems)
        sheets = [self._columns.of(self._columns.problems)]
        for drawn in draws:
            with suppress(SpecError):
                problems[problem] = solve_variant(self._columns.problems[problem], drawn).problem
                sheets.append(self._columns.of(tuple(problems)))
        return sheets

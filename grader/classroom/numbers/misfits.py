"""Scripts that do not fit their numbers: one goes to review, and much of a class stops the grading."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import dropwhile
from statistics import StatisticsError, correlation, median

from grader.classroom.numbers.answers import Answers, Columns, gap
from grader.classroom.numbers.search import Classmates, Match, Variants
from grader.classroom.numbers.sources import Paper, is_common
from grader.errors import some_of
from grader.notation import format_value

_LIKELY, _SURE = math.log(3), math.log(100)
_FEWEST_ALIKE = 3
_SEVERAL, _MANY, _A_CROWD = 5, 10, 25
"""Counts of wrong answers. With fewer of them, more evidence is needed to rule out a small, weak class."""
_SAME_RATIO = 0.06
_OFTEN = 0.1
_ABSURD = math.log(10_000)


class Misfits:
    """Adds to each paper's doubts. `faults` are the signs that the class had other numbers than these."""

    def __init__(self, columns: Columns, papers: Sequence[Paper]) -> None:
        self._columns, self._everyone = columns, papers
        self._papers = [paper for paper in papers if any(paper.answers.typed)]
        self._variants = Variants(columns)
        self.warnings: list[str] = []
        self.faults = [*self._changed_problems()] or [*self._lost_parts()] or [*self._other_numbers()]

    def _changed_problems(self) -> Iterator[str]:
        for number, columns in self._columns.by_problem.items():
            problem = self._columns.problems[number]
            outdated = [
                each for each in self._papers if problem in each.outdated and each.answers.answered(number)
            ]
            missing = [each for each in outdated if not each.answers.missed.keys().isdisjoint(columns)]
            changed = f"the numbers of {problem.id} have changed since"
            if not outdated or not is_common(len(outdated), len(self._papers)):
                for paper in missing:
                    paper.doubts.append(
                        f"The version code shows that {changed} this student's sheet was made."
                    )
            elif 2 * len(missing) > len(outdated):
                yield f"The version codes show that {changed} the sheets were made."
            else:
                self.warnings.append(
                    f"The version codes show that {changed} the sheets were made. Most answers fit the new numbers."
                )

    def _lost_parts(self) -> Iterator[str]:
        """The first part of each problem at which nearly everyone who was right so far goes wrong."""
        for problem, columns in self._columns.by_problem.items():
            standing = [paper.answers for paper in self._papers]
            # Skip opening parts, such as f, whose answer is often right for another student's numbers too.
            columns = (
                list(dropwhile(lambda each: self._variants.chance_of_fit(each) > _OFTEN, columns)) or columns
            )
            for column in columns:
                scripts = [script for script in standing if script.typed[column]]
                wrong = [script for script in scripts if column in script.missed]
                if self._is_lost(problem, column, scripts, wrong):
                    name = f"{self._columns.problems[problem].id}.{self._columns[column].part.id}"
                    who = "answered it" if column == columns[0] else "were right up to there"
                    text = (
                        f"{name} is wrong for {len(wrong)} of the {len(scripts)} who {who}, "
                        "and mostly through no known mistake."
                    )
                    if self._points_to_numbers(problem, column, wrong, len(scripts), column == columns[0]):
                        yield text
                    elif len(wrong) == len(scripts):
                        self.warnings.append(f"{text} Check that the problem is as it was on their sheets.")
                    break
                standing = [script for script in standing if column not in script.missed]

    def _is_lost(self, problem: int, column: int, scripts: list[Answers], wrong: list[Answers]) -> bool:
        if len(wrong) < _FEWEST_ALIKE or 3 * len(wrong) < 2 * len(scripts):
            return False
        if 2 * sum(script.has_named_mistake(problem) for script in wrong) > len(wrong):
            return False
        # A weak class still has more right answers than near misses. One with other numbers has either only by chance.
        near = sum(each.off(column) < 7 * each.missed[column] for each in wrong)
        by_chance = max(near / 6, len(scripts) * self._variants.chance_of_fit(column))
        return len(scripts) - len(wrong) <= by_chance + 2 * math.sqrt(by_chance)

    def _points_to_numbers(
        self, problem: int, column: int, wrong: list[Answers], answered: int, is_first: bool
    ) -> bool:
        """Whether the wrong answers are too many, too alike or too plausible to be only slips."""
        columns = self._columns.by_problem[problem]
        if median(max(map(each.off, each.answered(problem))) for each in wrong) > _ABSURD:
            return False  # too far off for any variant; more likely the columns are matched wrongly
        ratios = [script.typed[column] / (script.references[column] or 1) for script in wrong]
        middle, typical = median(ratios), median(script.typed[column] for script in wrong)
        has_one_ratio = 3 * sum(gap(ratio, middle) < _SAME_RATIO for ratio in ratios) > 2 * len(wrong)
        agree = has_one_ratio or all(gap(script.typed[column], typical) < _SAME_RATIO for script in wrong)
        if agree and all(script.count == 1 for script in wrong):
            return False  # one answer each is too little to stop for, and the report tells of their agreement
        if has_one_ratio or len(wrong) >= _A_CROWD:
            return True
        plausible = sum(self._variants.could_be_right(each, problem) for each in wrong)
        is_plausible = 3 * plausible >= 2 * len(wrong)
        if len(wrong) >= _MANY and is_plausible:
            return True
        is_unanimous = len(wrong) == answered >= _SEVERAL
        if is_unanimous and all(
            each.count > len(each.answered(problem)) and each.missed_problems() == [problem] for each in wrong
        ):
            return True  # the same students are right on the other problems
        return (
            is_first
            and (is_plausible or is_unanimous or len(wrong) >= _MANY)
            and _move_together(wrong, column, columns)
        )

    def _other_numbers(self) -> Iterator[str]:
        classmates = Classmates(self._columns, [paper.answers for paper in self._everyone])
        borrowed, misfitting = [], []
        for paper in self._papers:
            match = classmates.match(paper.answers) if paper.answers.missed else None
            if match:
                paper.doubts.append(self._evidence_text(paper.answers, match))
            if not paper.answers.mostly_miss:
                continue
            if match and 2 * len(match.problems) > len(paper.answers.missed_problems()):
                borrowed.append(match.other)
            else:
                misfitting.append(paper)
        weighed = [(paper, self._variants.evidence(paper.answers)) for paper in misfitting]
        likely = [paper for paper, evidence in weighed if evidence > _LIKELY]
        total = len(self._papers)
        sure = [paper for paper, evidence in weighed if evidence > _SURE]
        # Several copies of one script are one set of numbers, and no sign that the class has the wrong ones.
        sets = len({tuple(paper.answers.typed) for paper in likely})
        if 4 * sets >= total > 0 and (
            len(sure) >= min(2, total) or sets > _FEWEST_ALIKE or sets == total > 1
        ):
            students = some_of([paper.id for paper in likely])
            yield f"{len(likely)} of {total} scripts are right for numbers that are no student's here: {students}."
        elif len(set(borrowed)) >= _FEWEST_ALIKE and 2 * (len(set(borrowed)) + sets) > total:
            yield f"{len(borrowed)} of {total} scripts fit another student's numbers, and not their own."
        elif 0 < len(misfitting) == total < _FEWEST_ALIKE:
            if all(self._variants.may_be_unsearched(paper.answers) for paper in misfitting):
                yield "No script fits its numbers, and each could be right for others."
            else:
                self.warnings.append(
                    "No script fits its numbers. Check the roster, the seed and the problems."
                )
        for paper, evidence in weighed:
            if evidence > _SURE + math.log(total) / 2 and not paper.doubts:
                paper.doubts.append(
                    "The answers do not fit this student's numbers, but they are right for others that the "
                    "problems can have. The sheet may have been made for another id, or with another seed."
                )

    def _evidence_text(self, script: Answers, match: Match) -> str:
        other, by_problem = self._everyone[match.other], self._columns.by_problem
        theirs, name = other.answers, other.id
        columns = [
            each for problem in match.problems for each in by_problem[problem] if each in script.missed
        ]
        fitting = [
            each
            for each in columns
            if gap(script.typed[each], theirs.references[each]) <= script.missed[each]
        ]
        shown = min(
            fitting or columns,
            key=lambda each: gap(script.typed[each], (theirs.references if fitting else theirs.typed)[each]),
        )
        problem, part = self._columns[shown].problem, self._columns[shown].part
        typed, own, others = (
            format_value(values[shown], part.unit)
            for values in (script.typed, script.references, theirs.references if fitting else theirs.typed)
        )
        problems = some_of([script.problems[each].id for each in match.problems])
        example = (
            f"{script.problems[problem].id}.{part.id} is {typed}, where this student's numbers give {own}"
        )
        if fitting:
            return (
                f"The answers to {problems} fit the numbers of {name}, and not this student's own: "
                f"{example} and those of {name} give {others}."
            )
        return f"The answers to {problems} agree with those of {name}, who has other numbers: {example}."


def _move_together(scripts: list[Answers], column: int, columns: list[int]) -> bool:
    """Whether another column's errors correlate with this one's. They do in sound work from other numbers."""
    for other in columns:
        errors = [each.errors(each.references, (column, other)) for each in scripts]
        both = [each.values() for each in errors if len(each) == 2]
        with suppress(StatisticsError):
            if len(both) >= _FEWEST_ALIKE and abs(correlation(*zip(*both, strict=True))) > 0.85:
                return True
    return False

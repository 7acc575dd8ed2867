"""How a class did, gathered student by student so that no grade has to be kept."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from grader.classroom.grades import Grade
from grader.marking.results import PartResult
from grader.notation import format_value
from grader.physics.system_quantities import LEVELS
from grader.spec.assignment import Assignment
from grader.spec.problem import Part

# Students agree when their values lie as close together as readings of one curve do.
AGREEMENT_WIDTH = 0.05
AGREEMENT_SHARE = 0.15
FEWEST_AGREEING = 3
FEWEST_TO_CORRELATE = 5
_NEARLY_ALL = 0.75
_MARK = attrgetter("verdict", "score")


class Rejected(NamedTuple):
    """An incorrect answer. `value` is its first number, and `ratio` that over the student's reference."""

    read_as: str
    mistake: str
    value: float = 0.0
    ratio: float = 0.0
    origin: float = 0.0
    """What its size is measured from: for a level the reference, since the datum may be anywhere."""


@dataclass
class PartStatistics:
    id: str
    part: Part
    number: str
    """As on the question sheet."""
    verdicts: Counter[str] = field(default_factory=Counter)
    mistakes: Counter[str] = field(default_factory=Counter)
    """The mistake named first, where it cost marks."""
    rejected: list[Rejected] = field(default_factory=list)
    success: float = 0.0
    """The share of its points that the class earned."""
    discrimination: float | None = None
    """The correlation of its score with the score on the other parts; None where there is none."""

    @property
    def answered(self) -> int:
        return self.verdicts.total() - self.verdicts["blank"]


class Statistics:
    """Students who handed in nothing, or whose work was not marked, are only named."""

    def __init__(self, assignment: Assignment, has_variants: bool) -> None:
        self._has_variants = has_variants
        parts = (part for problem in assignment.problems for part in problem.parts)
        numbers = assignment.question_numbers
        self._parts = [
            PartStatistics(key, part, numbers[key]) for key, part in zip(numbers, parts, strict=True)
        ]
        # However large a class is, it has few patterns of verdicts and scores.
        self._patterns: Counter[tuple[tuple[str, float], ...]] = Counter()
        self.scores: list[float] = []
        self.absent: list[str] = []
        self.unmarked: list[str] = []

    def add(self, grade: Grade) -> None:
        if grade.score is None or grade.absent:
            (self.unmarked if grade.score is None else self.absent).append(grade.entrant.id)
            return
        self.scores.append(grade.score)
        if not grade.results or not grade.entrant.attempts:
            return
        marked = grade.parts
        self._patterns[tuple(map(_MARK, marked))] += 1
        if grade.score < grade.max_score or grade.adjustments:
            for tally, reference, result in zip(self._parts, grade.references, marked, strict=True):
                if result.mistakes and result.verdict != "correct":
                    tally.mistakes[result.mistakes[0]] += 1
                if result.verdict == "incorrect":
                    tally.rejected.append(_rejected(tally.part, reference, result))

    def parts(self) -> list[PartStatistics]:
        counts = list(self._patterns.values())
        totals = [sum(score for _, score in pattern) for pattern in self._patterns]
        for index, tally in enumerate(self._parts):
            tally.verdicts.clear()
            for pattern, count in self._patterns.items():
                tally.verdicts[pattern[index][0]] += count
            own = [pattern[index][1] for pattern in self._patterns]
            if counts and tally.part.points:
                tally.success = _mean(own, counts) / tally.part.points
            if sum(counts) >= FEWEST_TO_CORRELATE:
                rest = [total - score for total, score in zip(totals, own, strict=True)]
                tally.discrimination = _correlation(own, rest, counts)
        return self._parts

    def mistakes(self) -> list[tuple[str, Counter[str]]]:
        """Each mistake with the number of answers that it cost in each part, commonest first."""
        found: dict[str, Counter[str]] = {}
        for tally in self._parts:
            for mistake, count in tally.mistakes.items():
                found.setdefault(mistake, Counter())[tally.id] = count
        return sorted(found.items(), key=lambda item: (-item[1].total(), item[0]))

    def warnings(self) -> Iterator[str]:
        """Signs that the assignment is at fault, and not the class."""
        parts = self.parts()
        for part in parts:
            if (count := part.verdicts["unreadable"]) >= max(FEWEST_AGREEING, _NEARLY_ALL * part.answered):
                yield (
                    f"{part.id}: {count} of the {part.answered} answers could not be read. "
                    f"Check that the right column is matched to question {part.number}."
                )
        right, wrong = (sum(part.verdicts[each] for part in parts) for each in ("correct", "incorrect"))
        if len(self.scores) >= FEWEST_AGREEING and wrong > 2 * right:
            seed = "the seed and the ids are those of the question sheets, and that " * self._has_variants
            yield f"Most answers were rejected. Check that {seed}each question is matched to its part."
        groups = [(part, group) for part in parts for group in self._agreeing(part)]
        yield from (_agreement(*each) for each in sorted(groups, key=lambda each: -len(each[1])))

    def _agreeing(self, tally: PartStatistics) -> Iterator[list[Rejected]]:
        """Each large group of students who gave the same rejected answer."""
        rest, enough = tally.rejected, max(FEWEST_AGREEING, AGREEMENT_SHARE * tally.answered)
        while len(group := self._largest_group(rest)) >= enough:
            yield group
            taken = set(group)
            rest = [each for each in rest if each not in taken]

    def _largest_group(self, rejected: list[Rejected]) -> list[Rejected]:
        """Those that agree in words, in value or, with variants, in the ratio to their own reference."""
        in_words: dict[str, list[Rejected]] = {}
        for each in rejected:
            if not each.value and each.read_as:
                in_words.setdefault(each.read_as, []).append(each)
        measures = ("value", "ratio") if self._has_variants else ("value",)
        return max([*in_words.values(), *(_densest(rejected, measure) for measure in measures)], key=len)


def mistake_name(mistake: str) -> str:
    words = mistake.replace("_", " ").capitalize()
    return words.replace("fanning", "Fanning").replace("darcy", "Darcy").replace("Ln ", "ln ")


def _agreement(tally: PartStatistics, group: list[Rejected]) -> str:
    """What the students agree on, and what that may mean."""
    middle, unit = group[len(group) // 2], tally.part.unit
    answer = middle.read_as
    if middle.value and len(_densest(group, "value")) < len(group):
        answer = f"about {middle.ratio:.3g} times their own reference"
    elif middle.value and tally.part.form == "number" and not (unit.reference or unit.liquid):
        answer = f"about {format_value(middle.value, unit, 3)}"
    mistake, named = Counter(each.mistake for each in group).most_common(1)[0]
    if 0 < 2 * len(_densest(group, "ratio")) <= len(group):
        cause = "Their numbers differ, so they may have been shown the same ones, or have copied."
    elif mistake and 2 * named > len(group):
        cause = f"It fits a known mistake ({mistake_name(mistake)}), but check that the question does not invite it."
    else:
        cause = "No known mistake explains it, so check the problem's wording, data and tolerance."
    who = f"{len(group)} of the {tally.answered} who answered"
    return f"Question {tally.number}, {tally.id}: {who} agree on {answer}, which was rejected. {cause}"


def _rejected(part: Part, reference: float, result: PartResult) -> Rejected:
    read_as, mistake = result.read_as or "", result.mistakes[0] if result.mistakes else ""
    if not result.values:
        return Rejected(read_as, mistake)
    if part.quantity.name in LEVELS:
        return Rejected(read_as, mistake, result.values[0], origin=reference)
    return Rejected(read_as, mistake, result.values[0], result.values[0] / reference if reference else 0.0)


def _densest(rejected: list[Rejected], measure: str) -> list[Rejected]:
    of = attrgetter(measure)
    ordered = sorted(filter(of, rejected), key=of)
    values = list(map(of, ordered))
    ends = [
        bisect_right(values, of(each) + AGREEMENT_WIDTH * abs(of(each) - each.origin)) for each in ordered
    ]
    start = max(range(len(ends)), key=lambda index: ends[index] - index, default=0)
    return ordered[start : ends[start]] if ordered else []


def _mean(values: Sequence[float], counts: Sequence[int]) -> float:
    return math.fsum(value * count for value, count in zip(values, counts, strict=True)) / sum(counts)


def _correlation(xs: Sequence[float], ys: Sequence[float], counts: Sequence[int]) -> float | None:
    """Pearson's r, where each pair stands for `counts` students."""
    x_mean, y_mean = _mean(xs, counts), _mean(ys, counts)
    x_spread = _mean([(x - x_mean) ** 2 for x in xs], counts)
    y_spread = _mean([(y - y_mean) ** 2 for y in ys], counts)
    if min(x_spread, y_spread) < 1e-12:
        return None
    products = [(x - x_mean) * (y - y_mean) for x, y in zip(xs, ys, strict=True)]
    return _mean(products, counts) / math.sqrt(x_spread * y_spread)

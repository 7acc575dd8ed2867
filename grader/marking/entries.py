"""Reading comes before marking, so that unreadable and wrong never blur."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from grader.engine.memo import kept
from grader.errors import AnswerError, DimensionError
from grader.marking.formulas import read_formula
from grader.marking.sizes import size_named
from grader.model.surroundings import surroundings
from grader.notation import (
    Formula,
    Question,
    Reading,
    Surroundings,
    is_blank,
    parse_unit,
    read_number,
    read_range,
    read_regime,
)
from grader.notation.question import words_in
from grader.notation.shapes import Shapes
from grader.physics.system_quantities import LEVELS, SIZING_QUANTITIES
from grader.solver.solution import Solution
from grader.spec.problem import Part, Problem

LONGEST_KEPT = 100
"""Short answers repeat across a class, and are cached. Long ones would only fill a server's memory."""


@dataclass(slots=True)
class Entry:
    """One typed answer, read as its part asks. At most one of `readings`, `regime` and `formula` is set."""

    read_as: str | None = None
    readings: tuple[Reading, ...] = ()
    regime: str = ""
    formula: Formula | None = None
    fault: Literal["", "blank", "unreadable", "wrong_dimension", "incorrect"] = ""
    message: str = ""

    def other_readings(self) -> Iterator["Entry"]:
        """The entry as it would be if what is ambiguous in it were meant another way."""
        formula = self.formula
        while formula and (formula := formula.alternative):
            yield Entry(formula.read_as, formula=formula)
        if any(reading.alternative for reading in self.readings):
            others = (reading.alternative or reading for reading in self.readings)
            yield _numbers(tuple(sorted(others, key=lambda reading: reading.si)))


def read_entry(solution: Solution, part: Part, text: str) -> Entry:
    problem = solution.problem
    shared = problem.base or problem
    if part.quantity.name in SIZING_QUANTITIES and part.form == "number" and not part.quantity.is_own:
        return _standard_size(problem, part, text)
    entry = _entry_as_typed(solution, shared, part, text)
    if entry.readings and part.quantity.name in LEVELS and not (part.figures or part.quantity.is_own):
        size = solution.scale(part.keys[0]).floor
        return replace(entry, readings=(_to_two_figures_of(size, entry.readings[0]),))
    return entry


def common_reader(problem: Problem, part: Part) -> Shapes | None:
    """What reads the part's usual answers as `read_entry` does, if they mean the same in every variant."""
    name = part.quantity.name
    return None if name in SIZING_QUANTITIES or name in LEVELS else _shapes(problem, part)


def _standard_size(problem: Problem, part: Part, text: str) -> Entry:
    entry = _entry(problem, part, text, Surroundings())
    if entry.fault != "blank" and (size := size_named(problem, part, text, next(iter(entry.readings), None))):
        return Entry(size.read_as, (size,))
    if entry.fault:
        return entry
    message = "That is not a size of this schedule. Give the nominal size of the smallest pipe whose bore is enough."
    return Entry(entry.read_as, fault="incorrect", message=message)


def _to_two_figures_of(size: float, reading: Reading) -> Reading:
    """A level of 1000 m cannot stand for 950 to 1050 where the whole fall is 60 m, or the datum would matter."""
    if not (reading.figures and reading.number and size):
        return reading
    powers = (math.floor(math.log10(abs(each))) for each in (reading.number, size / reading.unit.scale))
    needed = 2 + next(powers) - next(powers)
    least, most = reading.figures
    return reading._replace(figures=(max(least, needed), max(most, needed))) if needed > 2 else reading


def _entry_as_typed(solution: Solution, shared: Problem, part: Part, text: str) -> Entry:
    problem, quantity = solution.problem, part.quantity
    if (shapes := _shapes(shared, part)) and (reading := shapes.number(text)):
        return Entry(reading.read_as, (reading,))
    is_relative = quantity.has_reference or quantity.is_absolute or quantity.is_head or part.unit.reference
    around = surroundings(problem, part.case, solution.values) if is_relative else Surroundings()
    return (_kept_entry if len(text) <= LONGEST_KEPT else _entry)(shared, part, text, around)


@kept
def _shapes(problem: Problem, part: Part) -> Shapes | None:
    """The short path, for a part whose answer is one number that needs no second reading."""
    if part.form != "number" or _may_be_percent(part):
        return None
    return Shapes(part.unit, problem.conventions, _question(problem, part))


def _entry(problem: Problem, part: Part, text: str, around: Surroundings) -> Entry:
    if is_blank(text):
        return Entry(fault="blank")
    try:
        return _read(problem, part, text, _question(problem, part)._replace(surroundings=around))
    except DimensionError as error:
        return Entry(error.read_as or None, fault="wrong_dimension", message=str(error))
    except AnswerError as error:
        if len(part.prompt) > len("answer") and part.prompt in text:
            # A prompt that was copied is harmless, whatever its words.
            return _entry(problem, part, text.replace(part.prompt, "answer"), around)
        return Entry(fault="unreadable", message=str(error))


_kept_entry = kept(_entry)


@kept
def _question(problem: Problem, part: Part) -> Question:
    names = (given.text for given in problem.givens.values() if given.value is None)
    wording = " ".join([problem.title, problem.statement, part.id, *problem.layout.kinds, *names])
    layout = problem.layout
    # A pipe's flow may well be said to go to a node, so only places of the same sort count as others.
    alike = [place for place, kind in layout.kinds.items() if kind in ("case", layout.kinds[part.case])]
    others = (
        words_in(" ".join(alike)) - words_in(f"{part.case} {part.prompt if layout.systems else ''}")
        if part.case
        else frozenset()
    )
    return Question.about(part.quantity, None).worded(part.prompt, wording)._replace(other_cases=others)


def _may_be_percent(part: Part) -> bool:
    return part.unit.text == "%" or part.quantity.often_in_percent


def _read(problem: Problem, part: Part, text: str, question: Question) -> Entry:
    conventions = problem.conventions
    if part.form == "number":
        reading = read_number(text, part.unit, conventions, question)
        if _may_be_percent(part) and not (reading.has_unit or reading.alternative):
            other_unit = parse_unit("" if part.unit.text == "%" else "%")
            reading = reading._replace(alternative=read_number(text, other_unit, conventions, question))
        return Entry(reading.read_as, (reading,))
    if part.form == "range":
        return _numbers(read_range(text, part.unit, conventions, question))
    if part.form == "regime":
        regime = read_regime(text)
        return Entry(regime, regime=regime)
    formula = read_formula(problem, part, text)
    return Entry(formula.read_as, formula=formula)


def _numbers(readings: tuple[Reading, ...]) -> Entry:
    return Entry(" to ".join(reading.read_as for reading in readings), readings)

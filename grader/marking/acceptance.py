"""Whether a typed number is right by itself, whatever else the student has answered."""

import math
from functools import lru_cache

from grader.engine.bands import ROUNDING, Band
from grader.engine.memo import kept
from grader.marking.entries import Entry
from grader.notation import Reading
from grader.physics.quantities import REGIMES, STANDARD_ATMOSPHERE
from grader.physics.system_quantities import FLOWS
from grader.solver.solution import Solution
from grader.spec.problem import Part

_MOST_ROUNDING = 0.051  # to two figures, and as a share of the number
_SELDOM_RIGHT = 0.1  # this far from the reference, as a share of it


def has_one_figure(reading: Reading) -> bool:
    return reading.figures is not None and reading.figures[1] < 2


def stands_for(reading: Reading) -> Band:
    """The values that round to the typed one, taking it to two figures at least: `1` is 0.95 to 1.05."""
    return _rounding_to(reading.si, reading.number, reading.figures, reading.unit.scale)


@lru_cache(maxsize=4096)
def _rounding_to(si: float, number: float, figures: tuple[int, int] | None, scale: float) -> Band:
    """Zeros that only hold places, as in 1600, count as figures only up to the second."""
    if not figures or not number:
        return Band(si, si)
    power = math.log10(abs(number))
    outwards = inwards = 0.5 * 10.0 ** (math.floor(power) - max(figures[0], 2) + 1)
    if figures[1] > 1 and power.is_integer():
        inwards /= 10  # to two figures, 0.99 is not 1.0
    below, above = (inwards, outwards) if number > 0 else (outwards, inwards)
    return Band(si - below * scale, si + above * scale)


def is_rounded_from(reading: Reading, band: Band) -> bool:
    """Whether the typed number is some value of the band, rounded to two figures or more."""
    if band.low <= reading.si <= band.high:
        return True
    blur = _MOST_ROUNDING * abs(reading.number * reading.unit.scale)
    if reading.si + blur < band.low or band.high < reading.si - blur or has_one_figure(reading):
        return band.holds(reading.si)
    return band.meets(stands_for(reading))


def is_possible(solution: Solution, part: Part, key: str, reading: Reading) -> bool:
    """A bore cannot be negative. What an author's own quantity can be is not known, so its sign must be right.

    The exception is one that is defined by a sum or a difference.
    """
    if part.quantity.name in FLOWS and reading.si * solution.values[key] <= 0:
        return solution.may_reverse(part.case)
    if not part.quantity.is_own:
        return part.quantity.domain.holds(reading.si)
    if reading.si * solution.values[key] > 0 or not solution.values[key]:
        return True
    derivation = solution.model.derivation
    return key in derivation.producers and derivation.link_for(key).relation.equation.has_sum


def is_below_vacuum(solution: Solution, part: Part, key: str, reading: Reading) -> bool:
    return part.quantity.has_reference and reading.si < -STANDARD_ATMOSPHERE <= solution.values[key]


def _is_near(solution: Solution, key: str, reading: Reading) -> bool:
    reference = solution.values[key]
    if abs(reading.si - reference) <= ROUNDING.relative * solution.size(key):
        return True
    # Three figures or more are never a rounding from further off than that.
    has_two_figures = reading.figures is not None and reading.figures[0] <= 2
    return (has_two_figures or bool(reading.unit.offset)) and is_rounded_from(
        reading, Band(reference, reference)
    )


def is_right(solution: Solution, part: Part, key: str, reading: Reading) -> bool:
    if part.tolerance:
        return is_rounded_from(reading, solution.band(part, key))
    # Most answers are settled without working out the band, which a variant would have to do anew.
    return (
        _is_near(solution, key, reading)
        or solution.band(part, key).holds(reading.si)
        or is_rounded_from(reading, solution.spreads(solution.problem.tolerance)[key])
    )


def is_ordinary(solution: Solution, key: str, reading: Reading) -> bool:
    """Whether a right answer is no further off than a chart reading would put it."""
    return _is_near(solution, key, reading) or is_rounded_from(reading, solution.spreads("reading")[key])


def is_plainly_right(solution: Solution, part: Part, entry: Entry) -> bool:
    """Right, with no ground for a caution, so that no other answer bears on it."""
    if entry.regime:
        return entry.regime == REGIMES[int(solution.values[part.keys[0]])]
    readings = entry.readings
    if not readings or len(readings) != len(part.keys):
        return False
    return is_plainly_near(solution, part, part.keys[0], readings[0]) and (
        len(readings) == 1 or is_plainly_near(solution, part, part.keys[1], readings[1])
    )


def is_plainly_near(solution: Solution, part: Part, key: str, reading: Reading) -> bool:
    """Whether one number is both right and ordinary."""
    if _is_near(solution, key, reading):
        return not part.tolerance or is_right(solution, part, key, reading)
    # Far off, the band is needed anyway and settles it. Nearer, the narrower one of a chart reading mostly does.
    is_far = abs(reading.si - solution.values[key]) > _SELDOM_RIGHT * solution.size(key)
    if is_far and not is_right(solution, part, key, reading):
        return False
    return is_rounded_from(reading, solution.spreads("reading")[key]) and (
        (not part.tolerance and _admits_readings(solution)) or is_right(solution, part, key, reading)
    )


@kept
def _admits_readings(solution: Solution) -> bool:
    """Whether the band is sure to hold every ordinary answer, which spares a variant working it out."""
    allowed, ordinary = solution.uncertain(solution.problem.tolerance), solution.uncertain("reading")
    for wide, each in zip(allowed, ordinary, strict=False):
        if each.low < wide.low or wide.high < each.high:
            return False
    return len(allowed) == len(ordinary)

"""Slips that have no name: a formula miscopied, or an input misread in a way that a person could misread it."""

import math
from collections.abc import Iterable, Iterator

from grader.physics import kinds
from grader.physics.kinds import FOOT, INCH
from grader.physics.slips import Misread, Miswritten, Seen, Written, in_si, in_us, swap, unsquared
from grader.physics.tables import Pipe


def _swapped_digits(seen: Seen) -> Iterator[float]:
    for scale in [seen.unit.scale] if seen.unit else [1.0, INCH] if isinstance(seen.row, Pipe) else [1.0]:
        # A table may print three figures or four.
        for figures in (6,) if seen.unit else (3, 4):
            mantissa, exponent = f"{abs(seen.value) / scale:.{figures - 1}e}".split("e")
            digits = mantissa.replace(".", "").rstrip("0") + "0"
            for place in range(len(digits) - 1):
                swapped = digits[:place] + digits[place + 1] + digits[place] + digits[place + 2 :]
                yield math.copysign(float(f"0.{swapped}e{int(exponent) + 1}") * scale, seen.value)


_UNIT_RATIOS = {
    kinds.LENGTH.dimension: (12, 1 / FOOT, 1 / INCH, 2.54),
    kinds.VELOCITY.dimension: (1 / FOOT, 60, 3.6),
    kinds.FLOW_RATE.dimension: (60, 3600, 3.6, 1.201, 3.785, 7.481, 448.8, FOOT**-3),
    kinds.DENSITY.dimension: (32.17, 16.02, 9.81),
    kinds.DYNAMIC_VISCOSITY.dimension: (32.17, 47.88, 1.488),
    kinds.KINEMATIC_VISCOSITY.dimension: (FOOT**-2,),
    kinds.PRESSURE.dimension: (144, 6.895),
    kinds.POWER.dimension: (1.341, 550),
}
"""How many of one everyday unit make another."""


def _other_units(seen: Seen) -> list[float]:
    ratios = (10, 100, 1000, 1e6, *_UNIT_RATIOS.get(seen.dimension, ()))
    return [seen.value * ratio**power for ratio in ratios for power in (1, -1)]


def _other_rows(seen: Seen) -> Iterable[float]:
    if isinstance(seen.row, Pipe):
        return seen.row.next_bores
    is_looked_up = seen.row and seen.name == "roughness"
    return sorted({material.roughness for material in seen.tables.materials}) if is_looked_up else ()


def _result_with_swapped_digits(seen: Seen) -> list[Written]:
    if not (seen.unit and (number := (seen.value - seen.zero) / seen.unit.scale)):
        return []
    typed = seen._replace(value=float(f"{number:.3g}") * seen.unit.scale)
    factors = (each / (seen.value - seen.zero) for each in _swapped_digits(typed))
    return [Written.times(factor, seen.zero) for factor in factors]


_SWAPPED_DIGITS = Misread(_swapped_digits, share=0.05)

RIVALS = (
    swap({"pi": "1"}),
    *(
        in_units(slip)
        for in_units, one in ((in_si, 1), (in_us, FOOT))
        for slip in (
            unsquared("D", one),
            swap({"g": f"{one**2} / g"}, "velocity_head"),  # v^2/2*g on a calculator
            swap({"g": f"2 * g^2 / {one}"}, "velocity_head"),  # (v/2g)²
        )
    ),
    swap({"a": "sqrt(a)"}, "hagen_poiseuille"),
    Misread(_other_rows),
)
"""Common slips that have no name. A mistake is named only if it fits an answer better than these do."""

REMOTE_RIVALS = (_SWAPPED_DIGITS, Miswritten(_result_with_swapped_digits, share=0.08))
"""Each of their many ways is rare, so they matter only beside a mistake that fits weakly."""

UNNAMED_SLIPS = (*RIVALS, swap({"pi": "2 * pi"}), _SWAPPED_DIGITS, Misread(_other_units))
"""These are charged once, like a named mistake, when a later answer bears one out."""

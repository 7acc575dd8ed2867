"""The log grid and its numbers, as fine as the room allows."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from grader.physics.moody_chart import ChartStyle
from grader.render.chart.extent import PLOT, Extent
from grader.render.chart.shapes import Lines, Shape, Text


class _Ruling(NamedTuple):
    """Where the lines fall within a decade that is at least `room` points long."""

    room: float
    numbered: Sequence[float]
    plain: Sequence[float]


_TENTHS = [tenths / 10 for tenths in range(11, 30)]
_F_RULINGS = (
    _Ruling(
        300,
        (1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9),
        (*_TENTHS, 3.25, 3.75, 4.25, 4.75, 5.5, 6.5, 7.5, 8.5, 9.5),
    ),
    _Ruling(200, (1, 1.2, 1.6, 2, 2.5, 3, 4, 5, 6, 8), (1.1, 1.4, 1.8, 2.25, 2.75, 3.5, 4.5, 5.5, 7, 9)),
    _Ruling(110, (1, 1.5, 2, 3, 4, 6, 8), (1.25, 1.75, 2.5, 3.5, 5, 7, 9)),
    _Ruling(0, (1, 2, 5), (3, 4, 6, 7, 8, 9)),
)
_RE_RULINGS = (
    _Ruling(100, (1, 2, 3, 4, 5, 6, 8), (1.5, 2.5, 7, 9)),
    _Ruling(70, (1, 2, 3, 4, 6), (5, 7, 8, 9)),
    _Ruling(0, (1, 2, 5), (3, 4, 6, 8)),
)
_PLAIN, _NUMBERED, _DECADE = range(3)
_PENS = {_PLAIN: ("#c9c9c9", 0.35), _NUMBERED: ("#a3a3a3", 0.45), _DECADE: ("#6b6b6b", 0.7)}


def plain_number(value: float, figures: int = 6) -> str:
    """0.00001 and 200,000, as charts print them, rather than 1e-05 and 2e+05."""
    return format(Decimal(f"{value:.{figures}g}"), ",f" if value >= 1e4 else "f")


def axes(style: ChartStyle, extent: Extent) -> list[Shape]:
    runs: dict[int, list[list[complex]]] = {weight: [] for weight in _PENS}
    lettering: list[Shape] = []

    for digit, power, weight in _rule(extent.re_min, extent.re_max, PLOT.width, _RE_RULINGS):
        x = extent.x(digit * 10.0**power)
        foot = complex(x, PLOT.bottom)
        runs[weight].append([complex(x, PLOT.top), foot + (0, 2.5j, 12j)[weight]])
        if weight == _DECADE:
            lettering.append(Text("10", foot + 5 + 22j, 11.5, "end"))
            lettering.append(Text(str(power).replace("-", "−"), foot + 5.5 + 17.5j, 8.5, "start"))
        elif weight == _NUMBERED:
            lettering.append(Text(f"{digit:g}", foot + 8.5j, 8.5))

    scale = style.scale
    for digit, power, weight in _rule(extent.f_min * scale, extent.f_max * scale, PLOT.height, _F_RULINGS):
        value = digit * 10.0**power
        y = extent.y(value / scale)
        runs[weight].append([complex(PLOT.left - (0, 2.5, 2.5)[weight], y), complex(PLOT.right, y)])
        if weight != _PLAIN:
            lettering.append(Text(plain_number(value), complex(PLOT.left - 5, y), 9.5, "end"))

    re_title, f_title = "Reynolds number, Re = ρvD/μ", f"{style.factor.capitalize()} friction factor, f"
    return [
        *(Lines("grid", runs[weight], *pen) for weight, pen in _PENS.items()),
        *lettering,
        Text(re_title, complex(PLOT.centre.real, PLOT.bottom + 40), 12, name="re-title"),
        Text(f_title, complex(PLOT.left - 54, PLOT.centre.imag), 12, angle=-90, name="f-title"),
    ]


def _rule(
    low: float, high: float, length: float, rulings: Sequence[_Ruling]
) -> Iterator[tuple[float, int, int]]:
    """The leading digits, the power of ten and the weight of each line along an axis."""
    ruling = next(ruling for ruling in rulings if length / math.log10(high / low) >= ruling.room)
    weights = dict.fromkeys(ruling.plain, _PLAIN) | dict.fromkeys(ruling.numbered, _NUMBERED) | {1: _DECADE}
    for power in range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 1):
        for digit, weight in sorted(weights.items()):
            if low * 0.999 < digit * 10.0**power < high * 1.001:
                yield digit, power, weight

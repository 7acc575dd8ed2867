"""The page, the ranges of Re and f that it can show, and the map from one to the other."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from grader.physics.moody_chart import ChartPoint
from grader.render.box import Box

# With a title above it, this fits both A4 and Letter, landscape, at full size.
PAGE = Box(0, 0, 780, 548)
PLOT = Box(78, 10, 686, 474)


class Extent(NamedTuple):
    """The limits of the axes. f is the Darcy factor."""

    re_min: float
    re_max: float
    f_min: float
    f_max: float

    def x(self, reynolds: float | None) -> float:
        return PLOT.left + PLOT.width * _fraction(reynolds or 0.0, self.re_min, self.re_max)

    def y(self, friction_factor: float | None) -> float:
        return PLOT.bottom - PLOT.height * _fraction(friction_factor or 0.0, self.f_min, self.f_max)

    def place(self, point: ChartPoint) -> complex:
        return complex(self.x(point.reynolds), self.y(point.friction_factor))

    def way_out(self, point: ChartPoint) -> tuple[int, int]:
        """The side by which a point leaves the plot, as -1, 0 or 1 across the page and down it."""
        across = _side(point.reynolds or 0.0, self.re_min, self.re_max)
        return across, -_side(point.friction_factor or 0.0, self.f_min, self.f_max)

    def holds(self, point: ChartPoint) -> bool:
        return self.way_out(point) == (0, 0)

    def ends(self, line: ChartPoint) -> list[complex]:
        """Where a line meets the edges of the plot; nowhere if it misses the plot."""
        if line.friction_factor is None:
            ends = [line._replace(friction_factor=end) for end in (self.f_min, self.f_max)]
        else:
            ends = [line._replace(reynolds=end) for end in (self.re_min, self.re_max)]
        return [self.place(end) for end in ends if self.holds(end)]


# Smallest first. The limits move in a few steps, so that each background is drawn once and reused.
EXTENTS = tuple(
    Extent(re_min, re_max, f_min, f_max)
    for re_min, f_max in ((500, 0.1), (200, 0.4), (5, 20), (0.01, 1e4))  # up the laminar line
    for re_max, f_min in ((1e8, 0.005), (1e8, 0.001), (1e10, 0.001))
)


def extent_for(points: Iterable[ChartPoint]) -> Extent:
    """The smallest extent that holds the points and their bands, leaving out any that none can hold."""
    wanted = [each for point in points for each in (point, *point.band_ends()) if EXTENTS[-1].holds(each)]
    return next(extent for extent in EXTENTS if all(map(extent.holds, wanted)))


def _side(value: float, low: float, high: float) -> int:
    return (value > high) - (not value >= low)


def _fraction(value: float, low: float, high: float) -> float:
    """How far along a log axis a value lies. Zero, or anything a student may type, is just off an end."""
    if not value > 0:
        return -1.0
    return min(max((math.log(value) - math.log(low)) / math.log(high / low), -1.0), 2.0)

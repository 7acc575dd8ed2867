"""The chart's curves, as runs of places on the page."""

import math
from functools import lru_cache
from itertools import pairwise

from grader.physics.moody_chart import ChartStyle, on_curve, where_turbulence_is_complete
from grader.render.chart.extent import PLOT, Extent
from grader.render.chart.shapes import left_to_right

# Straight segments this short stay within 0.1% of Colebrook.
_STEPS_PER_DECADE = 10
# Colebrook has no solution far below the chart, nor for roughness that would fill the pipe.
_LOWEST_TURBULENT_RE = 100.0
_HIGHEST_ROUGHNESS = 1.0


def laminar_line(style: ChartStyle, extent: Extent) -> tuple[complex, ...]:
    ends = _log_steps(extent.re_min, min(style.laminar_limit, extent.re_max))
    return _inside_plot([extent.place(on_curve(re, method="laminar")) for re in ends])


@lru_cache(maxsize=512)
def turbulent_curve(relative_roughness: float, style: ChartStyle, extent: Extent) -> tuple[complex, ...]:
    if not 0 <= relative_roughness <= _HIGHEST_ROUGHNESS:
        return ()
    steps = _log_steps(max(style.turbulent_limit, extent.re_min, _LOWEST_TURBULENT_RE), extent.re_max)
    return _inside_plot([extent.place(on_curve(re, relative_roughness)) for re in steps])


def complete_turbulence_boundary(style: ChartStyle, extent: Extent) -> tuple[complex, ...]:
    steps = _log_steps(max(style.turbulent_limit, 1e4), extent.re_max)
    return _inside_plot([extent.place(where_turbulence_is_complete(re)) for re in steps])


def _log_steps(low: float, high: float) -> list[float]:
    if low >= high:
        return []
    count = math.ceil(_STEPS_PER_DECADE * math.log10(high / low))
    return [low * (high / low) ** (step / count) for step in range(count + 1)]


def _inside_plot(run: list[complex]) -> tuple[complex, ...]:
    """The part of a falling curve that lies between the top and the bottom of the plot."""
    crossings = [
        complex(start.real + (end - start).real * (edge - start.imag) / (end - start).imag, edge)
        for start, end in pairwise(run)
        for edge in (PLOT.top, PLOT.bottom)
        if start.imag < edge < end.imag
    ]
    return tuple(left_to_right(crossings + [at for at in run if PLOT.top <= at.imag <= PLOT.bottom]))

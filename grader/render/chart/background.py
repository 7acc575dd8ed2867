"""The chart before any point is marked on it."""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from grader.physics.moody_chart import ChartStyle
from grader.render.box import Box
from grader.render.chart.axes import axes, plain_number
from grader.render.chart.curves import complete_turbulence_boundary, laminar_line, turbulent_curve
from grader.render.chart.extent import PLOT, Extent
from grader.render.chart.shapes import INK, PAPER, Lines, Shape, Text, text_width, turned

# Roundest first: where labels would touch, the later curve is left out.
_CURVES = {
    "relative": (
        *(0.05, 0.01, 0.001, 1e-4, 1e-5, 1e-6, 0.02, 0.004, 0.002, 4e-4, 2e-4, 5e-5, 2e-5, 5e-6),
        *(0.03, 0.006, 6e-4, 0.04, 0.015, 0.008, 0.003, 0.0015, 8e-4, 3e-4),
    ),
    "inverse": (
        *(20, 100, 1000, 10_000, 100_000, 1_000_000, 40, 200, 500, 2000, 5000, 20_000, 50_000, 200_000),
        *(30, 60, 300, 3000, 80, 150, 750, 1500, 30_000),
    ),
}
_CURVE_TITLES = {"relative": "Relative roughness, ε/D", "inverse": "Diameter over roughness, D/ε"}
_CURVE_LABEL_SIZE = 8.5
_CAPTION_SIZE = 9.5
_CURVE_COLOUR = "#14365c"
_SHADE = "#e3e3e3"


class Background(NamedTuple):
    shapes: tuple[Shape, ...]
    captions: tuple[Box, ...]
    """Where there is lettering inside the plot, for labels to keep clear of."""


@lru_cache(maxsize=32)
def background(style: ChartStyle, extent: Extent) -> Background:
    left, right = (PLOT.nearest(extent.x(re)).real for re in (style.laminar_limit, style.turbulent_limit))
    critical = Box(left, PLOT.top, right, PLOT.bottom)
    laminar = laminar_line(style, extent)
    smooth = turbulent_curve(0.0, style, extent)
    boundary = complete_turbulence_boundary(style, extent)

    law = "16/Re" if style.factor == "fanning" else "64/Re"
    captions = [
        *_caption_along(laminar, f"Laminar, f = {law}", 0.6),
        *_caption_along(smooth, "Smooth pipes", 0.72),
    ]
    if critical.width:
        at = complex(critical.centre.real, PLOT.bottom - 48)
        captions.append(Text("Critical region", at, _CAPTION_SIZE, angle=-90))
    if boundary:
        captions.append(_complete_turbulence_caption(boundary, extent))
    captions = [caption for caption in captions if PLOT.holds(Box.holding(_backing(caption)))]
    backings = [_backing(caption) for caption in captions]

    shapes = (
        Lines("critical-region", [critical.outline], "none", fill=_SHADE),
        *axes(style, extent),
        *(
            Lines("caption", [corners], "none", fill=_SHADE if caption.angle == -90 else PAPER)
            for caption, corners in zip(captions, backings, strict=True)
        ),
        *_labelled_curves(style, extent),
        Lines("laminar", [laminar], _CURVE_COLOUR, 1.7),
        Lines("complete-turbulence", [boundary], INK, 1.1, dashes=(5, 3)),
        Lines("frame", [PLOT.outline]),
        *(caption._replace(name="caption-words") for caption in captions),
        Text(
            _CURVE_TITLES[style.labels],
            complex(PLOT.right + 68, min(extent.y(0.022), PLOT.bottom - 100)),
            12,
            angle=-90,
            name="curve-title",
        ),
    )
    return Background(shapes, tuple(map(Box.holding, backings)))


def _labelled_curves(style: ChartStyle, extent: Extent) -> Iterator[Shape]:
    heights: list[float] = []
    for value in (0, *_CURVES[style.labels]):
        roughness = 1 / value if value and style.labels == "inverse" else value
        run = turbulent_curve(roughness, style, extent)
        if not run or any(abs(run[-1].imag - other) < 0.92 * _CURVE_LABEL_SIZE for other in heights):
            continue
        edge = complex(PLOT.right, run[-1].imag)
        heights.append(edge.imag)
        yield Lines("curve", [run, [edge, edge + 3]], _CURVE_COLOUR, 0.9 if value else 1.7)
        label = plain_number(value) if value else "smooth"
        yield Text(label, edge + 5, _CURVE_LABEL_SIZE, "start", colour=_CURVE_COLOUR, name="curve-label")


def _caption_along(run: Sequence[complex], words: str, fraction: float) -> list[Text]:
    """Words set under a curve, parallel to it, if it is long enough to carry them."""
    if not run or abs(run[-1] - run[0]) < text_width(words, _CAPTION_SIZE):
        return []
    start, end = list(pairwise(run))[int(fraction * (len(run) - 1))]
    angle = math.degrees(cmath.phase(end - start))
    return [Text(words, turned((start + end) / 2, 15j, angle), _CAPTION_SIZE, angle=angle)]


def _complete_turbulence_caption(boundary: Sequence[complex], extent: Extent) -> Text:
    """Above the roughest curve, where it hides no line."""
    at = complex((boundary[0].real + PLOT.right) / 2, extent.y(0.074) - 15)
    return Text("Complete turbulence: right of the dashed line", at, _CAPTION_SIZE)


def _backing(caption: Text) -> list[complex]:
    upright = Box.around(0, text_width(caption.text, caption.size), caption.size + 2)
    return [turned(caption.at, corner, caption.angle) for corner in upright.outline]

"""Shapes drawn by matplotlib, to the same bytes on every run."""

import io
import threading
from collections.abc import Iterable
from typing import Any, Literal

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text as TextArtist

from grader.render.box import Box
from grader.render.chart.shapes import DOT_OUTLINE, FONTS, Dot, Shape, Text

_POINTS_PER_INCH = 72
_PNG_DPI = 200
_SETTINGS: dict[Any, Any] = {
    "font.sans-serif": list(FONTS),
    "lines.scale_dashes": False,
    "path.simplify": False,
    "path.snap": False,  # snapping to pixels would move grid lines off their values
    "svg.fonttype": "none",
    "svg.hashsalt": "moody",
    "text.parse_math": False,
}
_NO_DATE: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_ALIGNMENT: dict[str, Literal["left", "center", "right"]] = {
    "start": "left",
    "middle": "center",
    "end": "right",
}
# matplotlib's settings are global, so only one thread at a time may swap them.
_SETTINGS_IN_USE = threading.Lock()


def draw(shapes: Iterable[Shape], page: Box, file_format: str, title: str) -> bytes:
    content = io.BytesIO()
    with _SETTINGS_IN_USE, matplotlib.style.context(["default", _SETTINGS]):
        figure = Figure(figsize=(page.width / _POINTS_PER_INCH, page.height / _POINTS_PER_INCH))
        canvas = figure.add_axes((0, 0, 1, 1), xlim=(page.left, page.right), ylim=(page.bottom, page.top))
        canvas.set_axis_off()
        for order, shape in enumerate(shapes):
            artist = _artist(shape)
            artist.set(zorder=order, clip_on=False)
            canvas.add_artist(artist)
        metadata = {"Title": title, **_NO_DATE[file_format]}
        figure.savefig(content, format=file_format, dpi=_PNG_DPI, metadata=metadata)
    return content.getvalue()


def _artist(shape: Shape) -> Artist:
    if isinstance(shape, Text):
        return TextArtist(
            *_pair(shape.baseline),
            shape.text,
            fontsize=shape.size,
            color=shape.colour,
            horizontalalignment=_ALIGNMENT[shape.anchor],
            verticalalignment="baseline",
            rotation=-shape.angle,
            rotation_mode="anchor",
        )
    if isinstance(shape, Dot):
        fill = (shape.colour, shape.opacity)
        return Circle(
            _pair(shape.at), shape.radius, facecolor=fill, edgecolor=shape.colour, linewidth=DOT_OUTLINE
        )
    runs = (Path(list(map(_pair, run)), closed=run[0] == run[-1]) for run in shape.runs if run)
    return PathPatch(
        Path.make_compound_path(*runs),
        facecolor=shape.fill,
        edgecolor=shape.colour,
        linewidth=shape.width,
        linestyle=(0, shape.dashes) if shape.dashes else "solid",
    )


def _pair(place: complex) -> tuple[float, float]:
    return place.real, place.imag

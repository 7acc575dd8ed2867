"""The chart as a file to print or to paste into a document."""

import os
from collections.abc import Sequence
from pathlib import Path

from grader.errors import GraderError
from grader.physics.moody_chart import ChartPoint, ChartStyle
from grader.render.chart.background import background
from grader.render.chart.extent import PAGE, PLOT, extent_for
from grader.render.chart.overlay import overlay
from grader.render.chart.shapes import Text, one_line, text_width

_DEFAULT_STYLE = ChartStyle()
_FORMATS = ("svg", "png", "pdf")
_TITLE_ROOM = 34
_TITLE_SIZES = (14, 12, 10)


def save_chart(
    path: str | os.PathLike[str],
    points: Sequence[ChartPoint] = (),
    style: ChartStyle = _DEFAULT_STYLE,
    title: str = "",
) -> None:
    """Write the chart in the format that the suffix names. The axes grow to hold the points."""
    path = Path(path)
    file_format = path.suffix.lower().removeprefix(".")
    if file_format not in _FORMATS:
        raise GraderError(f"{path}: a chart's file name must end in .svg, .png or .pdf.")

    from grader.render.chart.drawing import draw  # brings in matplotlib

    extent = extent_for(points)
    heading = _heading(one_line(title) or "Moody chart")
    shapes = [*background(style, extent).shapes, *overlay(points, style, extent), heading]
    content = draw(shapes, PAGE._replace(top=-_TITLE_ROOM, bottom=PAGE.bottom + 8), file_format, heading.text)
    try:
        path.write_bytes(content)
    except OSError as error:
        raise GraderError(
            f"{path}: cannot write the chart ({error.strerror}). "
            "Choose a file that you can write to, in a folder that exists."
        ) from error


def _heading(title: str) -> Text:
    """The title in the largest size that fits, cut short if none does."""
    room = PAGE.width - 60
    size = next((size for size in _TITLE_SIZES if text_width(title, size) <= room), _TITLE_SIZES[-1])
    title = title[:250]
    while text_width(title, size) > room:
        title = title[:-2] + "…"
    return Text(title, complex(PLOT.centre.real, PLOT.top - 18), size)

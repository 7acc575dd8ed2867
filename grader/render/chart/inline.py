"""The chart as an `<svg>` element for an HTML page.

It has no style sheet, style attribute or script, so it neither restyles the page nor needs an
exception to its content security policy.
"""

import hashlib
import threading
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape

from grader.physics.moody_chart import ChartPoint, ChartStyle
from grader.render.chart.background import background
from grader.render.chart.extent import PAGE, PLOT, Extent, extent_for
from grader.render.chart.overlay import overlay, values_in_words
from grader.render.chart.shapes import DOT_OUTLINE, FONTS, INK, PAPER, Dot, Lines, Shape, Text, one_line

_DEFAULT_STYLE = ChartStyle()
# A server's first requests arrive together; one draws the background while the others wait.
_DRAWING = threading.Lock()


def chart_svg(
    points: Sequence[ChartPoint] = (),
    style: ChartStyle = _DEFAULT_STYLE,
    cover: Sequence[ChartPoint] = (),
) -> str:
    """A chart that fills the width it is given.

    The axes hold the reference points and those in `cover`, which are not drawn. Any other point
    that falls outside them becomes an arrow at the edge.

    For scripts, the root gives the plot in viewBox units (`data-plot-x`, `-y`, `-width`, `-height`)
    and the limits of its log axes (`data-re-min`, `-max`, `data-f-min`, `-max`). Those of f are as
    the axis shows them, and `data-factor` says which factor that is. Lines, and the titles, captions and
    curve labels, are named by `data-shape`; each curve's label comes straight after it.
    """
    return chart_svgs([points], style, [cover])[0]


def chart_svgs(
    point_sets: Sequence[Sequence[ChartPoint]],
    style: ChartStyle = _DEFAULT_STYLE,
    covers: Sequence[Sequence[ChartPoint]] | None = None,
) -> list[str]:
    """A chart for each set of points, as `chart_svg` draws it, with each background written only once.

    Later charts refer to earlier ones, so all of them must go into the same page.
    """
    extents = [
        extent_for([*cover, *(point for point in points if point.kind == "reference")])
        for points, cover in zip(point_sets, covers or [()] * len(point_sets), strict=True)
    ]
    with _DRAWING:
        backgrounds = {extent: _background_svg(style, extent) for extent in extents}
    marks = [_svg(overlay(points, style, extent)) for points, extent in zip(point_sets, extents, strict=True)]
    # The id follows the content, so that the charts of two calls can share a page.
    digest = hashlib.sha256("".join([repr((style, extents)), *marks]).encode()).hexdigest()[:10]

    charts = []
    for index, (points, extent) in enumerate(zip(point_sets, extents, strict=True)):
        first = extents.index(extent)
        if first < index:
            under = f'<use href="#moody-{digest}-{first}"/>'
        elif extents.count(extent) > 1:
            under = f'<g id="moody-{digest}-{first}">{backgrounds[extent]}</g>'
        else:
            under = backgrounds[extent]
        charts.append(f"{_opening(points, style, extent)}{under}{marks[index]}</svg>")
    return charts


def _opening(points: Sequence[ChartPoint], style: ChartStyle, extent: Extent) -> str:
    scale = style.scale
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="moody-chart" role="img" aria-label="Moody chart"'
        f' viewBox="0 0 {PAGE.width} {PAGE.height}" font-family="{",".join(FONTS)},sans-serif"'
        f' data-plot-x="{PLOT.left}" data-plot-y="{PLOT.top}"'
        f' data-plot-width="{PLOT.width}" data-plot-height="{PLOT.height}"'
        f' data-re-min="{extent.re_min}" data-re-max="{extent.re_max}"'
        f' data-f-min="{extent.f_min * scale}" data-f-max="{extent.f_max * scale}"'
        f' data-factor="{style.factor}">'
        f"<title>Moody chart</title><desc>{escape(_description(points, style))}</desc>"
    )


def _description(points: Sequence[ChartPoint], style: ChartStyle) -> str:
    sentences = [f"{style.factor.capitalize()} friction factor f against Reynolds number Re, on log axes."]
    for point in points:
        if point.kind != "class" and not point.is_line:
            name = one_line(point.label) or ("Your reading" if point.kind == "student" else "Operating point")
            sentences.append(f"{name}: {values_in_words([point], style)}.")
    if readings := [point for point in points if point.kind == "class"]:
        sentences.append(f"Readings by {len(readings)} of the class: {values_in_words(readings, style)}.")
    return " ".join(sentences)


@lru_cache(maxsize=32)
def _background_svg(style: ChartStyle, extent: Extent) -> str:
    return _svg([Lines("paper", [PAGE.outline], "none", fill=PAPER), *background(style, extent).shapes])


def _svg(shapes: Iterable[Shape]) -> str:
    return f'<g fill="{INK}" stroke-width="{DOT_OUTLINE}">{"".join(map(_element, shapes))}</g>'


def _element(shape: Shape) -> str:
    if isinstance(shape, Text):
        x, y = _short(shape.baseline.real), _short(shape.baseline.imag)
        turn = f' transform="rotate({_short(shape.angle)} {x} {y})"' if shape.angle else ""
        fill = f' fill="{shape.colour}"' if shape.colour != INK else ""
        name = f' data-shape="{shape.name}"' if shape.name else ""
        return (
            f'<text{name} x="{x}" y="{y}" font-size="{shape.size}" text-anchor="{shape.anchor}"{fill}{turn}>'
            f"{escape(shape.text)}</text>"
        )
    if isinstance(shape, Dot):
        return (
            f'<circle data-shape="{shape.name}" cx="{_short(shape.at.real)}" cy="{_short(shape.at.imag)}"'
            f' r="{_short(shape.radius)}" fill="{shape.colour}" fill-opacity="{shape.opacity}"'
            f' stroke="{shape.colour}"/>'
        )
    dashes = f' stroke-dasharray="{shape.dashes[0]} {shape.dashes[1]}"' if shape.dashes else ""
    return (
        f'<path data-shape="{shape.name}" d="{"".join(_path(tuple(run)) for run in shape.runs if run)}"'
        f' fill="{shape.fill}" stroke="{shape.colour}" stroke-width="{shape.width}"{dashes}/>'
    )


@lru_cache(maxsize=1024)  # a problem's curve, band and key recur on every student's page
def _path(run: tuple[complex, ...]) -> str:
    return (
        "M"
        + " ".join(f"{_short(at.real)},{_short(at.imag)}" for at in run)
        + ("Z" if run[0] == run[-1] else "")
    )


def _short(number: float) -> str:
    return f"{number:.1f}".removesuffix(".0")

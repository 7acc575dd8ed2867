"""What is marked on the chart: points, bands, pipes' own curves, labels and the key."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from grader.physics.moody_chart import ChartPoint, ChartStyle, Kind
from grader.render.box import Box
from grader.render.chart.axes import plain_number
from grader.render.chart.background import background
from grader.render.chart.curves import turbulent_curve
from grader.render.chart.extent import PLOT, Extent
from grader.render.chart.labels import Label, place_labels, wrapped
from grader.render.chart.shapes import PAPER, Dot, Lines, Shape, Text, left_to_right, text_width, turned

_COLOURS: dict[Kind, str] = {"class": "#00695c", "reference": "#c2410c", "student": "#6b21a8"}
_KEY_WORDS: dict[Kind, str] = {
    "reference": "Operating point",
    "student": "Your reading",
    "class": "Class (larger: more students)",
}
_KEY_SIZE = 9.5
_DIAMOND = (-5.5j, 5.5, 5.5j, -5.5, -5.5j)
_ARROW = (0, -10 + 6j, -10 + 2j, -19 + 2j, -19 - 2j, -10 - 2j, -10 - 6j, 0)


def overlay(points: Sequence[ChartPoint], style: ChartStyle, extent: Extent) -> list[Shape]:
    on_chart = [point for point in points if extent.holds(point)]
    off_chart = [point for point in points if not (point.is_line or extent.holds(point))]
    labels: list[Label] = []
    keep_clear = list(background(style, extent).captions)

    # A student's mark goes last: it is hollow, so the operating point shows through it.
    markers: list[Shape] = []
    for kind in _COLOURS:
        of_kind = [point for point in on_chart if point.kind == kind]
        places = [extent.place(point) for point in of_kind]
        for at, count in Counter(complex(round(at.real, 1), round(at.imag, 1)) for at in places).items():
            markers += _marker(kind, at, count)
            keep_clear.append(Box.around(at, 16, 16))
        if kind != "class":
            named = ((at, wrapped(point.label)) for at, point in zip(places, of_kind, strict=True))
            labels += (Label(at, name, _COLOURS[kind]) for at, name in named if name)

    for line in points:
        if line.is_line and (ends := extent.ends(line)):
            markers.append(Lines("student-line", [ends], _COLOURS["student"], 1.7, dashes=(6, 2)))
            words_of_line = [*wrapped(line.label), f"Your {values_in_words([line], style)}"]
            labels.append(Label(ends[0], words_of_line, _COLOURS["student"]))

    for (kind, angle), group in _off_chart_groups(off_chart, extent):
        tips = _arrow_tips(group, extent)
        arrows = [[turned(tip, corner, angle) for corner in _ARROW] for tip in tips]
        markers.append(Lines("off-chart", arrows, PAPER, 0.6, _COLOURS[kind]))
        centres = [turned(tip, -10, angle) for tip in tips]
        keep_clear += (Box.around(centre, 20, 20) for centre in centres)
        # The values come first, so that they are never the label that finds no room.
        labels.insert(0, Label(centres[len(tips) // 2], _off_chart_words(group, style), _COLOURS[kind]))

    bands = list(dict.fromkeys(_band_boxes(points, extent)))
    roughnesses = {point.relative_roughness for point in points if point.relative_roughness is not None}
    curves = [run for value in sorted(roughnesses) if (run := turbulent_curve(value, style, extent))]
    leaders, words = place_labels(labels, keep_clear + bands)
    return [
        *map(_pipe_curve, curves),
        *leaders,
        *(marker for marker in markers if isinstance(marker, Dot)),
        *map(_band, bands),
        *(marker for marker in markers if not isinstance(marker, Dot)),
        *words,
        *_key({point.kind for point in on_chart}, bool(bands), bool(curves)),
    ]


def values_in_words(points: Sequence[ChartPoint], style: ChartStyle) -> str:
    """Re and f of one point, or their ranges over several, as the axes show them."""
    shown = [point.on_axes(style) for point in points]
    return ", ".join(f"{axis} {_span(values[axis] for values in shown)}" for axis in shown[0])


def _span(values: Iterable[float]) -> str:
    ordered = sorted(values)
    ends = (plain_number(v, 3) if 1e-5 <= v < 1e10 else f"{v:.3g}" for v in (ordered[0], ordered[-1]))
    return " to ".join(dict.fromkeys(ends))


def _marker(kind: Kind, at: complex, count: int) -> list[Lines | Dot]:
    colour = _COLOURS[kind]
    if kind == "class":
        return [Dot(kind, at, min(1.2 + math.sqrt(count), 10), colour)]
    if kind == "reference":
        return [Lines(kind, [[at + corner for corner in _DIAMOND]], PAPER, 0.9, colour)]
    square = Box.around(at, 12, 12).outline
    cross = [[square[0], square[2]], [square[1], square[3]]]
    return [
        Lines("halo", [square], PAPER, 3.4),
        Lines(kind, [square], colour, 1.7),
        Lines("cross", cross, colour, 0.9),
    ]


def _band_boxes(points: Sequence[ChartPoint], extent: Extent) -> Iterator[Box]:
    for point in points:
        if point.band and extent.holds(point):
            yield Box.holding(PLOT.nearest(extent.place(end)) for end in point.band_ends()).grown(9, 0)


def _band(box: Box) -> Lines:
    top, bottom = (complex(box.centre.real, y) for y in (box.top, box.bottom))
    caps = [[end - box.width / 2, end + box.width / 2] for end in (top, bottom)]
    return Lines("band", [[top, bottom], *caps], _COLOURS["reference"], 1.6)


def _pipe_curve(run: Sequence[complex]) -> Lines:
    return Lines("pipe-curve", [run], _COLOURS["reference"], 1.7, dashes=(2, 1.5))


def _off_chart_groups(
    points: Sequence[ChartPoint], extent: Extent
) -> Iterator[tuple[tuple[Kind, float], list[ChartPoint]]]:
    """Points by the way their arrow faces. The class shares one label for each way; others have their own."""
    classes = defaultdict(list)
    for point in points:
        across, down = extent.way_out(point)
        key = (point.kind, math.degrees(math.atan2(down, across)))
        if point.kind == "class":
            classes[key].append(point)
        else:
            yield key, [point]
    yield from classes.items()


def _arrow_tips(group: Sequence[ChartPoint], extent: Extent) -> list[complex]:
    """Where the points leave the plot. One arrow stands for those too close to tell apart."""
    tips: list[complex] = []
    for tip in left_to_right(PLOT.nearest(extent.place(point)) for point in group):
        if not tips or abs(tip - tips[-1]) >= 13:
            tips.append(tip)
    return tips


def _off_chart_words(group: Sequence[ChartPoint], style: ChartStyle) -> list[str]:
    values = values_in_words(group, style)
    if group[0].kind == "class":
        return [f"{len(group)} of the class off the chart:", *values.split(", ")]
    return [*wrapped(group[0].label), "Off the chart:", values]


def _key(kinds: set[Kind], has_band: bool, has_curve: bool) -> Iterator[Shape]:
    """One row under the axis, naming only what is on the chart."""
    samples: dict[str, Callable[[complex], Sequence[Lines | Dot]]] = {
        words: partial(_marker, kind, count=4) for kind, words in _KEY_WORDS.items() if kind in kinds
    }
    if has_band:
        samples["Accepted band"] = lambda at: [_band(Box.around(at, 12, 12))]
    if has_curve:
        samples["Pipe's own curve"] = lambda at: [_pipe_curve([at - 9, at + 9])]
    widths = [text_width(words, _KEY_SIZE) + 34 for words in samples]
    place = complex(PLOT.centre.real - sum(widths) / 2 + 14, PLOT.bottom + 61)
    for (words, sample), width in zip(samples.items(), widths, strict=True):
        yield from (shape._replace(name="key") for shape in sample(place))
        yield Text(words, place + 13, _KEY_SIZE, "start")
        place += width

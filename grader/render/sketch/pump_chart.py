"""The chart of a pump's head against its flow, with the system's curve in a worked solution."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from grader.explain.pump_curves import Duty, PumpChart
from grader.notation import format_number
from grader.render.box import Box
from grader.render.sketch.arrangement import WIDTH
from grader.render.sketch.canvas import ACCENT, DEEP, INK, Canvas, Layer, svg_document
from grader.render.sketch.geometry import along
from grader.render.sketch.labels import Label, Spot, all_round, place_labels, write_labels
from grader.render.sketch.lettering import plain

_HEIGHT = 272
_PLOT = Box(52, 28, WIDTH - 22, _HEIGHT - 42)
_MOST_TICKS = 6


def pump_chart_svg(chart: PumpChart, scale: float) -> str:
    flows = _ticks(max(chart.flow_unit.from_si(flow) for flow, _ in chart.pump))
    heads = _ticks(1.04 * max(chart.head_unit.from_si(head) for _, head in chart.pump))

    def place(duty: Duty) -> complex:
        across, up = (
            chart.flow_unit.from_si(duty[0]) / flows[-1],
            chart.head_unit.from_si(duty[1]) / heads[-1],
        )
        return complex(_PLOT.left + across * _PLOT.width, _PLOT.bottom - up * _PLOT.height)

    canvas, labels = Canvas(), []
    _axes(canvas, flows, heads, f"Flow rate ({chart.flow_unit.text})", f"Head ({chart.head_unit.text})")
    if chart.duty:
        at = place(chart.duty)
        guides = (complex(_PLOT.left, at.imag), at, complex(at.real, _PLOT.bottom))
        canvas.line([guides], INK, 0.8, dashes="2 3", layer=Layer.LINES)
        canvas.circle(at, 4.5)
        labels.append(Label("", chart.in_words(chart.duty), all_round(Box.around(at, 12, 12), 1, -1j)))
    for name, duties, colour, dashes in (
        ("Pump", chart.pump, DEEP, ""),
        ("System", chart.system, ACCENT, "7 3"),
    ):
        if len(line := list(_within_plot([place(each) for each in duties]))) > 1:
            canvas.line([line], colour, 2, dashes=dashes, layer=Layer.LINES)
            labels.append(Label(name, [chart.name] * (name == "Pump"), list(_spots(line)), colour))
    for each in chart.given:
        canvas.circle(place(each), 2.2, DEEP)
    write_labels(canvas, labels, place_labels(canvas.room, labels, WIDTH))
    return svg_document(canvas.markup, WIDTH, _HEIGHT, "Pump curve", plain(chart.description), scale)


def _ticks(most: float) -> list[float]:
    """Round numbers from 0 to `most` or just beyond."""
    most = most or 1.0
    power = 10.0 ** math.floor(math.log10(most / _MOST_TICKS))
    step = next(each * power for each in (1, 2, 5, 10) if most / (each * power) <= _MOST_TICKS + 1e-9)
    return [step * number for number in range(math.ceil(most / step - 1e-9) + 1)]


def _axes(canvas: Canvas, flows: Sequence[float], heads: Sequence[float], across: str, up: str) -> None:
    """The grid is fine enough to read a head to the few per cent that is allowed for it."""
    left, top, right, bottom = _PLOT
    for parts, colour in ((5, "#e6e9ee"), (1, "#b4bcc7")):
        xs, ys = (
            [start + size * step / (parts * (len(ticks) - 1)) for step in range(parts * (len(ticks) - 1) + 1)]
            for start, size, ticks in ((left, _PLOT.width, flows), (bottom, -_PLOT.height, heads))
        )
        grid = [
            *((complex(x, top), complex(x, bottom)) for x in xs),
            *((complex(left, y), complex(right, y)) for y in ys),
        ]
        canvas.line(grid, colour, 0.6, layer=Layer.TANKS, takes_room=False)
    canvas.line([_PLOT.outline], INK, 1, layer=Layer.WALLS)
    for x, flow in zip(xs, flows, strict=True):
        canvas.text(format_number(flow), complex(x, bottom + 12))
    for y, head in zip(ys, heads, strict=True):
        canvas.text(format_number(head), complex(left - 6, y), "end")
    canvas.text(plain(across), complex(_PLOT.centre.real, bottom + 31))
    canvas.text(plain(up), complex(4, 10), "start")
    for margin in (Box(0, -200, WIDTH, top), Box(0, bottom, WIDTH, _HEIGHT + 200), Box(0, top, left, bottom)):
        canvas.room.take(margin)


def _within_plot(line: Sequence[complex]) -> Iterator[complex]:
    """The line, cut where it goes above or below the plot."""
    for start, end in pairwise(line):
        if _PLOT.top <= start.imag <= _PLOT.bottom:
            yield start
        for edge in (_PLOT.bottom, _PLOT.top):
            if (start.imag - edge) * (end.imag - edge) < 0:
                yield start + (end - start) * (edge - start.imag) / (end - start).imag
    yield from (end for end in line[-1:] if _PLOT.top <= end.imag <= _PLOT.bottom)


def _spots(line: Sequence[complex]) -> Iterator[Spot]:
    length = sum(abs(end - start) for start, end in pairwise(line))
    for share in (0.2, 0.1, 0.35, 0.85, 0.7, 0.5):
        at, course = along(tuple(line), share * length)
        yield from (Spot(Box.around(at, 4, 4), course * side) for side in (-1j, 1j))

"""Finding room for the label of each point."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.render.box import Box
from grader.render.chart.extent import PLOT
from grader.render.chart.shapes import PAPER, Lines, Shape, Text, one_line, text_width

_SIZE = 10.0
_LINE_HEIGHT = 12.5
_LINE_LETTERS = 34
_MOST_LINES = 3
_GAP = 4.0
# Beside the point first, since its band and the class's readings lie above and below it.
_DIRECTIONS = ((1, -1), (-1, 1), (1, 1), (-1, -1), (1, 0), (-1, 0), (0, -1), (0, 1))
_DISTANCES = (14, 26, 42, 62, 90)


class Label(NamedTuple):
    at: complex
    lines: Sequence[str]
    colour: str


def wrapped(text: str) -> list[str]:
    return textwrap.wrap(one_line(text), _LINE_LETTERS, max_lines=_MOST_LINES, placeholder="…")


def place_labels(labels: Sequence[Label], keep_clear: Sequence[Box]) -> tuple[list[Shape], list[Shape]]:
    """The leader lines, and the boxed words. A label is left out only when the plot has no room left."""
    taken = list(keep_clear)
    leaders: list[Shape] = []
    words: list[Shape] = []
    for label in labels:
        width = max(text_width(line, _SIZE) for line in label.lines) + 6
        height = _LINE_HEIGHT * len(label.lines) + 4
        for centre in _centres(label.at, width, height):
            room = Box.around(centre, width + _GAP, height + _GAP)
            if PLOT.holds(room) and not any(map(room.overlaps, taken)):
                break
        else:
            continue
        box = Box.around(centre, width, height)
        taken.append(box)
        leaders.append(Lines("leader", [[label.at, box.nearest(label.at)]], label.colour, 0.8))
        words.append(Lines("label", [box.outline], label.colour, 0.8, PAPER))
        words += (
            Text(line, complex(centre.real, box.top + 2 + _LINE_HEIGHT * (row + 0.5)), _SIZE)
            for row, line in enumerate(label.lines)
        )
    return leaders, words


def _centres(at: complex, width: float, height: float) -> Iterator[complex]:
    """Places to try: around the point, then anywhere in the plot, nearest first."""
    for distance in _DISTANCES:
        for across, down in _DIRECTIONS:
            yield at + complex(across * (distance + width / 2), down * (distance + height / 2))
    columns = range(int(PLOT.left), int(PLOT.right), 20)
    rows = range(int(PLOT.top), int(PLOT.bottom), 11)
    yield from sorted((complex(x, y) for x in columns for y in rows), key=lambda centre: abs(centre - at))

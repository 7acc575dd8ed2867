"""Which parts of a page are taken, kept as a map of small cells so that a test takes no longer on a full page."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from grader.render.box import Box

_CELL = 3
_LEFTMOST = -1200


class Room:
    def __init__(self) -> None:
        self._rows: dict[int, int] = defaultdict(int)
        """For each row of cells, a bit for each cell that is taken."""

    def take(self, box: Box) -> None:
        rows, columns = _cells(box)
        for row in rows:
            self._rows[row] |= columns

    def take_along(self, route: Sequence[complex], width: float) -> None:
        for start, end in pairwise(route):
            # A sloping line is taken as a stair of boxes.
            steps = 1 + int(min(abs((end - start).real), abs((end - start).imag)) / _CELL)
            stair = [start + (end - start) * step / steps for step in range(steps + 1)]
            for step in pairwise(stair):
                self.take(Box.holding(step, width / 2))

    def is_free(self, box: Box) -> bool:
        rows, columns = _cells(box)
        return not any(self._rows.get(row, 0) & columns for row in rows)

    @property
    def extent(self) -> Box:
        taken = 0
        for row in self._rows.values():
            taken |= row
        left, right = (taken & -taken).bit_length() - 1, taken.bit_length()
        top, bottom = min(self._rows), max(self._rows) + 1
        return Box(_LEFTMOST + left * _CELL, top * _CELL, _LEFTMOST + right * _CELL, bottom * _CELL)


def _cells(box: Box) -> tuple[range, int]:
    first, last = (max(int((edge - _LEFTMOST) // _CELL), 0) for edge in (box.left, box.right))
    return range(math.floor(box.top / _CELL), math.floor(box.bottom / _CELL) + 1), (2 << last) - (1 << first)

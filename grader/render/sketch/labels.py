"""Finding room for each label, clear of the drawing and of the other labels."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.render.box import Box
from grader.render.sketch.canvas import INK, QUIET, Canvas
from grader.render.sketch.geometry import Segment, unit
from grader.render.sketch.lettering import LINE_HEIGHT, text_width, wrapped
from grader.render.sketch.room import Room

_GAPS = (4, 9, 14, 26, 40, 58, 80, 110)
_BESIDE = 14
"""A label that is further than this from its subject has a line that leads there."""
# What a place costs is its gap in pixels, and these.
_CROWDED, _LEFT_OUT = 14, 1000
_MOST_TRIES, _MOST_LABELS_RETRIED = 6, 60


class Spot(NamedTuple):
    """Somewhere that a label may go: off the `subject`, on the `side` that a unit vector points to."""

    subject: Box
    side: complex


class Label(NamedTuple):
    name: str
    notes: Sequence[str]
    spots: Sequence[Spot]
    """The best first."""
    colour: str = INK

    @property
    def lines(self) -> list[tuple[str, bool]]:
        """Each with whether it is bold."""
        return [
            (line, not number)
            for number, text in enumerate((self.name, *self.notes))
            for line in wrapped(text)
        ]


class Placing(NamedTuple):
    cost: float
    box: Box
    subject: Box
    leader: Segment | None


def all_round(subject: Box, *sides: complex) -> list[Spot]:
    """The `sides` come first, and then the other points of the compass."""
    compass = (-1j, 1j, 1 - 1j, -1 - 1j, 1 + 1j, -1 + 1j, 1, -1)
    return [Spot(subject, unit(side)) for side in dict.fromkeys((*sides, *compass))]


def place_labels(drawn: Room, labels: Sequence[Label], width: float) -> list[Placing | None]:
    """A place for each within the width, or None. Each takes its best in turn, and the worst off then goes first."""
    choices = [_Choices(drawn, label, width) for label in labels]
    order, tries = list(choices), []
    for _ in range(_MOST_TRIES if len(labels) < _MOST_LABELS_RETRIED else 1):
        taken = Room()
        placings = {each: each.take_best(taken) for each in order}
        tries.append([placings[each] for each in choices])
        regrets = {each: _cost(placing) - _cost(each.first) for each, placing in placings.items()}
        worst = max(regrets, key=regrets.__getitem__)
        if regrets[worst] < _CROWDED:
            break
        order.insert(0, order.pop(order.index(worst)))
    return min(tries, key=lambda placings: sum(map(_cost, placings)))


def crowding(placings: Sequence[Placing | None]) -> float:
    """About 6 where every label is beside its subject, and over 100 where one has no room at all."""
    costs = [_cost(each) for each in placings]
    return sum(costs) / len(costs) + max(costs) / 8


def write_labels(canvas: Canvas, labels: Sequence[Label], placings: Sequence[Placing | None]) -> None:
    for label, placing in zip(labels, placings, strict=True):
        if not placing:
            continue
        _, box, subject, leader = placing
        canvas.room.take(box)
        if leader:
            canvas.line([leader], QUIET, 0.7)
        x, anchor = box.centre.real, "middle"
        if box.left >= subject.right or box.right <= subject.left:
            x, anchor = (box.left, "start") if box.left >= subject.right else (box.right, "end")
        for row, (line, is_bold) in enumerate(label.lines):
            canvas.text(line, complex(x, box.top + LINE_HEIGHT * (row + 0.5)), anchor, is_bold, label.colour)


def _cost(placing: Placing | None) -> float:
    return placing.cost if placing else _LEFT_OUT


class _Choices:
    """The places that the drawing leaves for a label, by rising cost. They are found only as they are needed."""

    def __init__(self, drawn: Room, label: Label, width: float) -> None:
        self._found: list[Placing] = []
        self._others = _clear_of(drawn, label, width)

    def __iter__(self) -> Iterator[Placing]:
        yield from self._found
        for placing in self._others:
            self._found.append(placing)
            yield placing

    @property
    def first(self) -> Placing | None:
        return next(iter(self), None)

    def take_best(self, taken: Room) -> Placing | None:
        """A place that is close to another label counts as worse, since the two would read as one."""
        best = None
        for placing in self:
            if placing.cost >= _cost(best):
                break
            if taken.is_free(placing.box.grown(4, 1)) and _is_clear(taken, placing.leader):
                cost = placing.cost + _CROWDED * (not taken.is_free(placing.box.grown(14, 7)))
                best = placing._replace(cost=cost) if cost < _cost(best) else best
        if best:
            taken.take(best.box)
            taken.take_along(best.leader or (), 1)
        return best


def _clear_of(drawn: Room, label: Label, right: float) -> Iterator[Placing]:
    lines = label.lines
    width, height = max((text_width(*line) for line in lines), default=0.0), LINE_HEIGHT * len(lines)
    crossing = []
    for gap in _GAPS:
        for rank, (subject, side) in enumerate(label.spots):
            across, down = ((part > 0.2) - (part < -0.2) for part in (side.real, side.imag))
            reach = complex(across * (subject.width + width + 4), down * (subject.height + height)) / 2
            centre = subject.centre + reach + gap * side
            x = min(max(centre.real, width / 2), right - width / 2)
            box = Box.around(complex(x, centre.imag), width, height)
            if abs(x - centre.real) <= width / 2 and drawn.is_free(box.grown(2, 0)):
                start = box.nearest(subject.centre)
                leader = (start, subject.nearest(start)) if gap > _BESIDE else None
                placing = Placing(gap + 4 * rank / len(label.spots), box, subject, leader)
                if _is_clear(drawn, leader):
                    yield placing
                else:
                    crossing.append(placing._replace(cost=placing.cost + _GAPS[-1]))
    yield from crossing  # a leader across a pipe is better than no label


def _is_clear(room: Room, leader: Segment | None) -> bool:
    """Whether it gets to its subject without crossing anything else."""
    start, end = leader or (0, 0)
    steps = range(0, int(abs(end - start)) - 9, 3)
    return all(room.is_free(Box.around(start + step * unit(end - start), 1, 1)) for step in steps)

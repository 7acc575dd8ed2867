"""A scene's symbols and grade lines, put where an arrangement says, and the labels that they need."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from grader.explain.sketch.scene import Note, Point, Reach, Scene, Section
from grader.render.box import Box
from grader.render.sketch import symbols
from grader.render.sketch.arrangement import TANK_WIDTH, Arrangement, bundles, neighbours_in
from grader.render.sketch.canvas import Canvas, Layer
from grader.render.sketch.geometry import Route, along, unit
from grader.render.sketch.grade_lines import draw_grade_lines
from grader.render.sketch.labels import Label, Spot, all_round

_USUAL_BORE = 5.0
_ARROW_CLEARANCE = 16
_MACHINE_FROM_END, _MACHINE_FROM_FORK = 23, 38


class Drawing:
    """Its `labels` are still to be written. Without values, they are only the names of points and pipes."""

    def __init__(self, scene: Scene, arrangement: Arrangement, with_values: bool) -> None:
        self.canvas, self._arrangement, self._with_values = Canvas(), arrangement, with_values
        self._tanks = {point.name for point in scene.points if point.kind == "tank"}
        self._neighbours = neighbours_in(scene)
        self._in_parallel = {reach.name for each in bundles(scene) if len(each) > 1 for reach in each}
        self._leaving: dict[str, list[tuple[complex, float]]] = {point.name: [] for point in scene.points}
        """The direction and width of each pipe at each point."""
        self._device_places: dict[str, list[complex]] = {reach.name: [] for reach in scene.reaches}
        of_pipes = [label for reach in scene.reaches for label in self._pipe(reach)]
        of_points = [self._point(point) for point in scene.points]
        draw_grade_lines(self.canvas, scene, arrangement, self._device_places)
        labels = [*of_points, *of_pipes]
        if scene.section:
            labels.insert(0, self._cross_section(scene.section, 80 if scene.has_grade_lines else 40))
        self.labels = [label for label in labels if label.name or label.notes]

    def _label(self, name: str, notes: Iterable[Note], spots: Sequence[Spot]) -> Label:
        return Label(name, [note.short for note in notes if self._with_values], spots)

    def _pipe(self, reach: Reach) -> Iterator[Label]:
        route, width = self._arrangement.routes[reach.name], reach.bore or _USUAL_BORE
        symbols.pipe(self.canvas, route, width, reach.is_closed)
        self._leaving[reach.start].append((unit(route[1] - route[0]), width))
        self._leaving[reach.end].append((unit(route[-2] - route[-1]), width))
        distances, spare = self._spaced(reach, route)
        for device, distance in zip(reach.devices, distances, strict=True):
            at, course = along(route, distance)
            self._device_places[reach.name].append(at)
            box = symbols.device(self.canvas, device, at, course, width)
            yield self._label("", [Note(device.name, ""), *device.notes], all_round(box.grown(-3, -3), 1j))
        at, course = along(route, spare)
        if reach.is_closed:
            symbols.closure(self.canvas, at, course)
        elif reach.direction and all(abs(spare - each) > _ARROW_CLEARANCE for each in distances):
            symbols.arrow(self.canvas, at, course * reach.direction, width)
        yield self._label(reach.name, reach.notes, list(_beside(route, width, below_first=bool(reach.grade))))

    def _spaced(self, reach: Reach, route: Route) -> tuple[list[float], float]:
        """How far along the route each device goes, and where that leaves room for an arrow."""
        start, end = 0.0, sum(abs(one - other) for one, other in pairwise(route))
        if self._arrangement.is_plan:  # there a pipe runs on under its tank
            start += TANK_WIDTH / 2 * (reach.start in self._tanks)
            end -= TANK_WIDTH / 2 * (reach.end in self._tanks)
        first, last = _longest_stretch(route)
        first, last = max(first, start), min(last, end)
        if reach.name in self._in_parallel:
            start, end = first, last
        is_dipped = route[0].real == route[1].real and not self._arrangement.is_plan
        fixed = {}
        for number, device in enumerate(reach.devices):
            if device.kind == "pump":
                fixed[number] = start + self._room_at(reach.start, reach)
                first = max(first, fixed[number] + symbols.MACHINE_RADIUS)
            elif device.kind == "turbine":
                fixed[number] = end - self._room_at(reach.end, reach)
                last = min(last, fixed[number] - symbols.MACHINE_RADIUS)
            elif device.is_at_intake and is_dipped and not fixed:
                fixed[number] = 6.0
        slot = (last - first) / (len(reach.devices) - len(fixed) + 1)
        slots = (first + slot * (position + 1.5) for position in range(len(reach.devices)))
        return [fixed.get(number) or next(slots) for number in range(len(reach.devices))], first + slot / 2

    def _room_at(self, point: str, reach: Reach) -> float:
        """How far a machine stands from its point: further where other pipes branch off."""
        is_fork = len(self._neighbours[point]) > (1 if point in self._tanks else 2)
        return _MACHINE_FROM_FORK if is_fork and reach.name not in self._in_parallel else _MACHINE_FROM_END

    def _point(self, point: Point) -> Label:
        canvas, at, leaving = self.canvas, self._arrangement.places[point.name], self._leaving[point.name]
        width, outwards = max(width for _, width in leaving), _most_open([course for course, _ in leaving])
        if point.kind == "tank":
            subject = self._arrangement.tank_box(point.name)
            symbols.tank(canvas, point, subject, Layer.SYMBOLS if self._arrangement.is_plan else Layer.TANKS)
            at = subject.nearest(subject.centre + TANK_WIDTH * outwards)
        elif point.kind == "jet":
            subject = symbols.jet(canvas, at, outwards, width, point.has_nozzle)
        elif point.kind == "end" and len(leaving) == 1:
            subject, at = symbols.cut(canvas, at, outwards, width), at + 8 * outwards
        else:
            subject = symbols.junction(canvas, at, width)
        spots = all_round(subject, *([outwards] if point.kind == "junction" else []))
        if point.exchange:
            tip = symbols.exchange(canvas, at, outwards, point.exchange > 0)
            spots = [Spot(tip, outwards), *spots, *all_round(tip)]
        return self._label(point.name, point.notes, spots)

    def _cross_section(self, section: Section, below: float) -> Label:
        at = complex(self._arrangement.width / 2 - 40, self.canvas.room.extent.bottom + below)
        box = symbols.cross_section(self.canvas, section, at)
        return self._label("Cross-section", section.notes, all_round(box, 1))


def _beside(route: Route, width: float, below_first: bool) -> Iterator[Spot]:
    first, last = _longest_stretch(route)
    for share in (0.5, 0.38, 0.62, 0.26, 0.74):
        at, course = along(route, first + share * (last - first))
        upwards = min(course * 1j, course * -1j, key=lambda side: (round(side.imag, 2), -side.real))
        size = width + (10 if abs(course.real * course.imag) < 0.2 else 0)
        sides = (-upwards, upwards) if below_first else (upwards, -upwards)
        yield from (Spot(Box.around(at, size, size), side) for side in sides)


def _longest_stretch(route: Route) -> tuple[float, float]:
    """The distances along the route at which its longest straight part starts and ends."""
    distances = accumulate((abs(end - start) for start, end in pairwise(route)), initial=0.0)
    return max(pairwise(distances), key=lambda stretch: stretch[1] - stretch[0])


def _most_open(courses: Sequence[complex]) -> complex:
    """The direction that is furthest from all the pipes at a point."""
    if len(courses) == 1:
        return -courses[0]
    compass = (unit(each) for each in (-1j, 1j, 1, -1, 1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j))
    return max(compass, key=lambda side: round(min(abs(side - course) for course in courses), 1))

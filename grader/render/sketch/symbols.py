"""The symbols of a sketch. Each is drawn `at` a place, along a `course` that is a unit vector."""

from grader.explain.sketch.scene import Device, Point, Section
from grader.render.box import Box
from grader.render.sketch.arrangement import TANK_RIM
from grader.render.sketch.canvas import DEEP, INK, PAPER, QUIET, WATER, Canvas, Layer
from grader.render.sketch.geometry import Route

_WALL = 1.3
MACHINE_RADIUS = 12


def _shape(at: complex, course: complex, *corners: complex) -> list[complex]:
    return [at + course * corner for corner in corners]


def pipe(canvas: Canvas, route: Route, bore: float, is_closed: bool) -> None:
    if is_closed:
        canvas.line([route], QUIET, 2, dashes="5 4", layer=Layer.WALLS)
        return
    canvas.line([route], INK, bore + 2 * _WALL, layer=Layer.WALLS)
    canvas.line([route], WATER, bore, layer=Layer.BORES, takes_room=False)


def tank(canvas: Canvas, point: Point, box: Box, layer: Layer) -> None:
    """A surface whose level is not shown is dashed."""
    surface = complex(box.centre.real, box.top + TANK_RIM)
    top_left, top_right, bottom_right, bottom_left, _ = box.outline
    left, right = complex(box.left, surface.imag), complex(box.right, surface.imag)
    canvas.line([(left, right, bottom_right, bottom_left, left)], "none", 0, WATER, layer=layer)
    canvas.line([(left, right)], DEEP, 1.2, dashes="4 3" * (point.level is None), layer=layer)
    walls = (top_left, bottom_left, bottom_right, top_right)
    canvas.line([(*walls, top_left) if point.is_sealed else walls], INK, 1.8, layer=layer)
    canvas.line([_shape(surface, 1, 0, -4 - 6j, 4 - 6j, 0)], DEEP, 1, PAPER, layer=layer)
    canvas.room.take(box)


def junction(canvas: Canvas, at: complex, bore: float) -> Box:
    canvas.circle(at, bore / 2 + 0.6, INK)
    return Box.around(at, bore + 4, bore + 4)


def cut(canvas: Canvas, at: complex, course: complex, bore: float) -> Box:
    """A section through the pipe, which goes on a little beyond it."""
    canvas.line([_shape(at, course, 0, 12)], INK, bore + 2 * _WALL, layer=Layer.WALLS)
    canvas.line([_shape(at, course, -1, 12.5)], WATER, bore, layer=Layer.BORES, takes_room=False)
    across = _shape(at, course, -1j * (bore / 2 + 8), 1j * (bore / 2 + 8))
    canvas.line([across], INK, 1.2, dashes="3 2")
    return Box.holding(across, 2)


def jet(canvas: Canvas, at: complex, course: complex, bore: float, has_nozzle: bool) -> Box:
    half = bore / 2 + _WALL / 2
    if has_nozzle:
        cone = _shape(at, course, -8 - half * 1j, 6 - 1.6j, 6 + 1.6j, -8 + half * 1j)
        canvas.line([_shape(at, course, -8, 1)], PAPER, bore + 4)
        canvas.line([cone], INK, _WALL, WATER)
    start, half = (7, 1.0) if has_nozzle else (2, bore / 2 - 1)
    streaks = [
        _shape(at, course, start + side * half * 1j, 36 + side * (half + 3.5) * 1j) for side in (-1, 0, 1)
    ]
    canvas.line(streaks, DEEP, 1.1, dashes="6 2.5")
    return Box.holding([*streaks[0], *streaks[-1], at], 2)


def arrow(canvas: Canvas, at: complex, course: complex, bore: float) -> None:
    half = bore / 2 + 4.5
    canvas.line([_shape(at, course, 8, -7 + half * 1j, -3.5, -7 - half * 1j, 8)], PAPER, 0.8, DEEP)


def exchange(canvas: Canvas, at: complex, course: complex, is_inflow: bool) -> Box:
    """An arrow for a flow that is fed in or drawn off, on the side that `course` points to."""
    tail, tip = _shape(at, course, 30, 7) if is_inflow else _shape(at, course, 4, 30)
    heading = -course if is_inflow else course
    canvas.line([(tail, tip - 6 * heading)], DEEP, 1.8)
    canvas.line([_shape(tip, heading, 0, -9 + 4j, -9 - 4j, 0)], DEEP, 0.6, DEEP)
    return Box.around(at + 28 * course, 6, 6)


def device(canvas: Canvas, which: Device, at: complex, course: complex, bore: float) -> Box:
    half = max(bore / 2 + 3, 7)
    if which.kind == "valve":
        corners = _shape(at, course, -8 - half * 1j, 8 + half * 1j, 8 - half * 1j, -8 + half * 1j)
        canvas.line([_shape(at, course, -8, 8)], PAPER, bore + 4)
    elif which.kind == "fitting":
        corners = _shape(at, course, -5 - half * 1j, 5 - half * 1j, 5 + half * 1j, -5 + half * 1j)
    else:
        canvas.circle(at, MACHINE_RADIUS)
        canvas.text(which.kind[0].upper(), at, is_bold=True)
        return Box.around(at, 2 * MACHINE_RADIUS, 2 * MACHINE_RADIUS)
    canvas.line([[*corners, corners[0]]], INK, 1.3, PAPER)
    return Box.holding(corners, 1)


def closure(canvas: Canvas, at: complex, course: complex) -> None:
    canvas.line([_shape(at, course, -6 - 6j, 6 + 6j), _shape(at, course, -6 + 6j, 6 - 6j)], INK, 2)


def cross_section(canvas: Canvas, section: Section, at: complex) -> Box:
    if section.shape == "annulus":
        canvas.circle(at, 20, WATER)
        canvas.circle(at, 20 * min(max(section.ratio or 0.5, 0.15), 0.85))
        return Box.around(at, 40, 40)
    ratio = min(max(section.ratio or 1.0, 0.2), 5.0)
    box = Box.around(at, 48 * min(1, 1 / ratio), 48 * min(1, ratio))
    canvas.line([box.outline], INK, 1.4, WATER)
    return box

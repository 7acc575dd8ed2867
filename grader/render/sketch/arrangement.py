"""Where a scene's points and pipes lie on the page, whichever view put them there."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from grader.explain.sketch.scene import Reach, Scene
from grader.render.box import Box
from grader.render.sketch.geometry import Route, unit

WIDTH = 420
FITS_A_PHONE = 460
"""The widest that a sketch can be and still be read when it is fitted to a phone."""
TANK_WIDTH = 52
TANK_DEPTH = 32
TANK_RIM = 9


class Arrangement(NamedTuple):
    places: Mapping[str, complex]
    """By the name of the point. A tank's is the middle of its surface."""
    routes: Mapping[str, Route]
    """By the name of the pipe, from its start to its end."""
    width: float
    depths: Mapping[str, float]
    """Of each tank."""
    height_of: Callable[[float], float] | None = None
    """The y of a head, in a view that is to scale."""
    is_plan: bool = False

    def tank_box(self, name: str) -> Box:
        x, y = self.places[name].real, self.places[name].imag
        return Box(x - TANK_WIDTH / 2, y - TANK_RIM, x + TANK_WIDTH / 2, y + self.depths[name])


def has_loop(scene: Scene) -> bool:
    """Pipes that join the same two points do not make one."""
    return len(bundles(scene)) >= len(scene.points)


def bundles(scene: Scene) -> list[list[Reach]]:
    """The pipes, with those that join the same two points together."""
    found: dict[frozenset[str], list[Reach]] = defaultdict(list)
    for reach in scene.reaches:
        found[frozenset((reach.start, reach.end))].append(reach)
    return list(found.values())


def neighbours_in(scene: Scene) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {point.name: [] for point in scene.points}
    for first, *_ in bundles(scene):
        found[first.start].append(first.end)
        found[first.end].append(first.start)
    return found


def side_by_side(
    start: complex, end: complex, reaches: Sequence[Reach], spacing: float
) -> Iterator[tuple[Reach, Route]]:
    """Routes between two places. The open pipes lie evenly about the straight line, and any closed ones beyond."""
    course = unit(end - start)
    across = 1j if abs(course.real) > 0.5 else 1
    lead = course * min(26, abs(end - start) / 7)
    middle = max(sum(not reach.is_closed for reach in reaches) - 1, 0) / 2
    for position, reach in enumerate(sorted(reaches, key=lambda each: each.is_closed)):
        offset = across * spacing * (position - middle)
        yield reach, (start, start + lead + offset, end - lead + offset, end) if offset else (start, end)

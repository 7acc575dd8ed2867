"""Places on a sketch. A place is a complex number, x + yj in pixels, with y down the page."""

from collections.abc import Sequence
from itertools import pairwise

Route = tuple[complex, ...]
"""Places that straight lines join."""
Segment = tuple[complex, complex]


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def along(route: Route, distance: float) -> tuple[complex, complex]:
    """The place that far along the route, and the route's direction there."""
    for start, end in pairwise(route):
        if distance <= abs(end - start):
            return start + distance * unit(end - start), unit(end - start)
        distance -= abs(end - start)
    return route[-1], unit(route[-1] - route[-2])


def distance_to(place: complex, segment: Segment) -> float:
    start, end = segment
    share = ((place - start) / (end - start)).real if end != start else 0.0
    return abs(start + min(max(share, 0.0), 1.0) * (end - start) - place)


def cross(one: Segment, other: Segment) -> bool:
    def parts(line: Segment, ends: Segment) -> bool:
        first, second = (((end - line[0]) * (line[1] - line[0]).conjugate()).imag for end in ends)
        return first * second < 0

    return parts(one, other) and parts(other, one)


def gap_between(one: Sequence[complex], other: Sequence[complex]) -> float:
    """How near two routes come."""
    pairs = [(first, second) for first in pairwise(one) for second in pairwise(other)]
    if any(cross(*pair) for pair in pairs):
        return 0.0
    return min(distance_to(end, line) for pair in pairs for ends, line in (pair, pair[::-1]) for end in ends)

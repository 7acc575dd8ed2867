"""A rectangle on a chart or a sketch. A place is a complex number, x + yj, with y down the page."""

from collections.abc import Iterable
from typing import NamedTuple


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: complex, width: float, height: float) -> "Box":
        x, y = centre.real, centre.imag
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @classmethod
    def holding(cls, places: Iterable[complex], margin: float = 0.0) -> "Box":
        xs, ys = zip(*((each.real, each.imag) for each in places), strict=True)
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    @property
    def outline(self) -> tuple[complex, ...]:
        left, top, right, bottom = self
        corners = ((left, top), (right, top), (right, bottom), (left, bottom), (left, top))
        return tuple(complex(*corner) for corner in corners)

    def grown(self, across: float, down: float) -> "Box":
        return Box(self.left - across, self.top - down, self.right + across, self.bottom + down)

    def nearest(self, place: complex) -> complex:
        return complex(
            min(max(place.real, self.left), self.right), min(max(place.imag, self.top), self.bottom)
        )

    def holds(self, other: "Box") -> bool:
        corners = complex(other.left, other.top), complex(other.right, other.bottom)
        return all(self.nearest(corner) == corner for corner in corners)

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

"""The shapes that a chart is made of, at places x + yj, in points from the top left corner of the page."""

import cmath
import math
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

INK = "#111"
PAPER = "#fff"
DOT_OUTLINE = 0.6
# Verdana has nearly the widths of DejaVu Sans, which matplotlib brings with it.
FONTS = ("DejaVu Sans", "Verdana")


class Lines(NamedTuple):
    """Runs of straight segments. A run that ends where it began is closed."""

    name: str
    runs: Sequence[Sequence[complex]]
    colour: str = INK
    width: float = 1.0
    fill: str = "none"
    dashes: tuple[float, float] | None = None


class Dot(NamedTuple):
    """A circle with a see-through fill, so that a crowd of them shows its density."""

    name: str
    at: complex
    radius: float
    colour: str
    opacity: float = 0.25


class Text(NamedTuple):
    """One line. `at` is level with the middle of its digits; `angle` is clockwise, in degrees."""

    text: str
    at: complex
    size: float
    anchor: Literal["start", "middle", "end"] = "middle"
    angle: float = 0.0
    colour: str = INK
    name: str = ""
    """What it is, for a script that sets the lettering anew."""

    @property
    def baseline(self) -> complex:
        return turned(self.at, 0.36j * self.size, self.angle)


Shape = Lines | Dot | Text


def turned(origin: complex, offset: complex, angle: float) -> complex:
    """The place at `offset` from `origin`, once the offset is turned clockwise by `angle` degrees."""
    return origin + offset * cmath.rect(1, math.radians(angle))


def left_to_right(places: Iterable[complex]) -> list[complex]:
    return sorted(places, key=lambda at: (at.real, at.imag))


_WIDTH_IN_EMS = {
    letter: width
    for letters, width in (
        (" ',./:;IJ\\ijl|", 0.34),
        ("!()-[]frt", 0.42),
        ("0123456789abcdeghknopqsuvxyzε", 0.64),
        ("ABCDEFGHKLNOPQRSTUVXYZ", 0.78),
    )
    for letter in letters
}


def text_width(text: str, size: float) -> float:
    """A generous estimate: the reader's browser chooses the font, so it cannot be measured here."""
    return size * sum(_WIDTH_IN_EMS.get(letter, 1.1) for letter in text)


def one_line(text: str) -> str:
    """Users' text without line breaks, or the characters that XML and fonts have no place for."""
    kept = (" " if unicodedata.category(letter) in ("Cc", "Cs", "Cn") else letter for letter in text)
    return " ".join("".join(kept).split())

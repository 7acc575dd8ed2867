"""A drawing in progress: its SVG elements by layer, and the room that they take up.

There is no style sheet, style attribute or script, so a drawing needs no exception to a page's security policy.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import IntEnum
from html import escape

from grader.render.box import Box
from grader.render.sketch.lettering import FONTS, SIZE
from grader.render.sketch.room import Room

NAMESPACE = ' xmlns="http://www.w3.org/2000/svg"'

INK = "#1c2430"
QUIET = "#566170"
WATER = "#cfe5f6"
DEEP = "#14538f"
PAPER = "#fff"
ACCENT = "#b03a08"


class Layer(IntEnum):
    TANKS = 0
    WALLS = 1
    BORES = 2
    LINES = 3
    SYMBOLS = 4
    WORDS = 5


class Canvas:
    def __init__(self) -> None:
        self._elements: dict[Layer, list[str]] = defaultdict(list)
        self.room = Room()

    def line(
        self,
        routes: Iterable[Sequence[complex]],
        colour: str = INK,
        width: float = 1.4,
        fill: str = "none",
        dashes: str = "",
        layer: Layer = Layer.SYMBOLS,
        takes_room: bool = True,
    ) -> None:
        """A route that ends where it began is closed."""
        routes = list(routes)
        path = "".join(
            "M"
            + " ".join(f"{number(each.real)},{number(each.imag)}" for each in route)
            + "Z" * (route[0] == route[-1])
            for route in routes
        )
        dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
        self.add(
            f'<path d="{path}" fill="{fill}" stroke="{colour}" stroke-width="{width:g}"{dashed}/>', layer
        )
        for route in routes if takes_room else ():
            if fill == "none":
                self.room.take_along(route, width)
            else:
                self.room.take(Box.holding(route, width / 2))

    def circle(self, centre: complex, radius: float, fill: str = PAPER) -> None:
        where = f'cx="{number(centre.real)}" cy="{number(centre.imag)}" r="{number(radius)}"'
        self.add(f'<circle {where} fill="{fill}" stroke="{INK}" stroke-width="1.4"/>', Layer.SYMBOLS)
        self.room.take(Box.around(centre, 2 * radius, 2 * radius))

    def text(
        self, words: str, at: complex, anchor: str = "middle", is_bold: bool = False, colour: str = INK
    ) -> None:
        """`at` is level with the middle of the letters. It takes no room, since its label has."""
        look = ' font-weight="bold"' * is_bold + (f' fill="{colour}"' if colour != INK else "")
        where = f'x="{number(at.real)}" y="{number(at.imag + 0.35 * SIZE)}" text-anchor="{anchor}"'
        self.add(f"<text {where}{look}>{escape(words)}</text>", Layer.WORDS)

    def add(self, element: str, layer: Layer) -> None:
        self._elements[layer].append(element)

    @property
    def markup(self) -> str:
        return "".join(element for layer in Layer for element in self._elements[layer])


def number(value: float) -> str:
    return f"{round(value, 1) + 0.0:g}"


def svg_document(content: str, width: float, height: float, title: str, words: str, scale: float) -> str:
    """`scale` gives its size where there is room."""
    size = f'width="{width * scale:.0f}" height="{height * scale:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    return (
        f'<svg{NAMESPACE} role="img" {size} font-family="{FONTS}" font-size="{SIZE}"'
        f' fill="{INK}" stroke-linejoin="round"><title>{escape(title)}</title><desc>{escape(words)}</desc>'
        f'<rect width="100%" height="100%" fill="{PAPER}"/>{content}</svg>'
    )

"""What a worked solution is made of. Renderers know these and nothing else."""

from typing import Literal, NamedTuple

from grader.notation.typeset import Node
from grader.spec.problem import Part

Words = str | Node | tuple[str | Node, ...]
"""Text, which may have symbols in it."""


class Line(NamedTuple):
    """Expressions that are equal, to be printed with = between them."""

    sides: tuple[Node, ...]
    against: tuple[Node, ...] = ()
    """In a check, what the result should be: a symbol and its value."""


class Remark(NamedTuple):
    words: Words


class Table(NamedTuple):
    headings: tuple[Words, ...]
    rows: tuple[tuple[Words, ...], ...]


class Bullets(NamedTuple):
    entries: tuple[Words, ...]


Element = Line | Remark | Table | Bullets


class Heading(NamedTuple):
    text: str


Kind = Literal["step", "regime", "energy", "check"]
"""What a calculation does: name the regime, use the energy equation between two points, check a result, or other."""


class Calculation(NamedTuple):
    title: str
    """What it finds."""
    by: str
    """The relation or method that it uses. Empty where the title says it."""
    body: tuple[Element, ...]
    finds: tuple[str, ...] = ()
    """The keys that have been worked out since the calculation before."""
    kind: Kind = "step"


class Answer(NamedTuple):
    part: Part
    prompt: str
    rounded: str
    """To the figures that its band supports."""
    reference: str
    accepted: str

    @property
    def marking(self) -> str:
        """What it is marked against."""
        reference = f"reference: {self.reference}; " * (self.reference != self.rounded)
        return f"({reference}accepted: {self.accepted})" if self.accepted else ""


Item = Heading | Calculation | Answer


def pieces(words: Words) -> tuple[str | Node, ...]:
    return (words,) if isinstance(words, str | Node) else words

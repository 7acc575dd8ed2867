"""What there is to draw of one case. Lengths and heads are in metres, and None is a value that is not shown."""

from typing import Literal, NamedTuple


class Note(NamedTuple):
    """One fact, as a label writes it (`L = 120 m`) and as a sentence does (`length 120 m`)."""

    short: str
    spoken: str


class Heads(NamedTuple):
    energy: float
    hydraulic: float


class Point(NamedTuple):
    name: str
    kind: str
    level: float | None = None
    notes: tuple[Note, ...] = ()
    exchange: int = 0
    """1 where a flow is fed in, and −1 where one is drawn off."""
    is_sealed: bool = False
    """Whether it is a tank that has a pressure of its own."""
    has_nozzle: bool = False
    heads: Heads | None = None
    """Where the grade lines end, at a tank or a jet."""


class Device(NamedTuple):
    kind: Literal["pump", "turbine", "valve", "fitting"]
    name: str
    notes: tuple[Note, ...] = ()
    fitting: str = ""
    """The place of a valve or fitting."""
    is_at_intake: bool = False


class Grade(NamedTuple):
    """The total head at a pipe's start, and how it changes from there to the pipe's end."""

    head: float
    velocity_head: float
    at_start: float
    along: float
    at_devices: tuple[float, ...]
    at_end: float

    @property
    def final(self) -> float:
        return self.head + self.at_start + self.along + sum(self.at_devices) + self.at_end


class Reach(NamedTuple):
    """A pipe. `start` and `end` are the names of two points."""

    name: str
    start: str
    end: str
    notes: tuple[Note, ...] = ()
    length: float | None = None
    bore: float | None = None
    direction: int = 0
    """1 for a flow from start to end, −1 for the other way, and 0 where that is not shown."""
    devices: tuple[Device, ...] = ()
    is_closed: bool = False
    grade: Grade | None = None
    given_direction: int = 0
    """As the question shows it. The layout goes by this, so that a solution's sketch faces the same way."""

    def has(self, kind: str) -> bool:
        return any(device.kind == kind for device in self.devices)


class Section(NamedTuple):
    """The cross-section of a duct that is not round."""

    shape: Literal["rectangle", "annulus"]
    ratio: float | None
    """Height over width, or inner over outer diameter."""
    notes: tuple[Note, ...]


class Scene(NamedTuple):
    title: str
    points: tuple[Point, ...]
    reaches: tuple[Reach, ...]
    section: Section | None = None
    remark: str = ""
    """What a reader has to know of its grade lines."""

    @property
    def has_grade_lines(self) -> bool:
        return any(reach.grade for reach in self.reaches)

"""Checking a document against the keys that it may have, with errors that give the line and the way out."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

from grader.errors import Finding, SpecError, did_you_mean, listed
from grader.spec.document import Document, KeyPath, canonical

MAX_FAULTS = 100
REQUIRED: Any = object()
_FLAGS = dict.fromkeys(("true", "yes", "on", "t", "y", "1"), True) | dict.fromkeys(
    ("false", "no", "off", "f", "n", "0"), False
)
_EXPECTED = {
    str: "should be one piece of text",
    float: "should be a number",
    int: "should be a whole number",
    bool: "should be true or false",
    list: "should be a list, such as [a, b]",
}


class Shape(NamedTuple):
    """What a value may be. `type` is str, float, int, bool, list, dict, a Section, or object for anything."""

    type: Any
    item: "Shape | None" = None
    """The shape of each entry of a list or dict."""
    least: float = 0
    most: float = math.inf
    """These two bound a number, or the length of a list or dict."""
    choices: tuple[str, ...] = ()
    prepare: Callable[[Any], Any] | None = None
    """Writes a short form out in full, or raises ValueError to say what the value should be."""
    may_be_empty: bool = False


class Key(NamedTuple):
    shape: Shape
    description: str
    default: Any
    written: str
    """Its name in the file, where that cannot be a name in Python."""


def key(shape: Shape, description: str = "", default: Any = None, written: str = "") -> Any:
    """Declares a key in the body of a Section."""
    return Key(shape, description, default, written)


class Section:
    """A mapping with fixed keys, in any letter case. A key that is left empty takes its default."""

    keys: ClassVar[dict[str, Key]] = {}

    def __init_subclass__(cls) -> None:
        cls.keys = cls.keys | {name: each for name, each in vars(cls).items() if isinstance(each, Key)}

    def __init__(self, **values: Any) -> None:
        vars(self).update({name: each.default for name, each in self.keys.items()}, **values)

    @classmethod
    def known_keys(cls) -> list[str]:
        return [each.written or name for name, each in cls.keys.items()]


SectionType = TypeVar("SectionType", bound=Section)


def validate(schema: type[SectionType], document: Document) -> SectionType:
    """The document as `schema`. Raises SpecError with everything that does not fit."""
    saved = Salvage(schema, document)
    if saved.findings or saved.content is None:
        raise SpecError(*sorted(saved.findings, key=lambda finding: finding.line))
    return saved.content


def too_many_faults(document: Document) -> Finding:
    message = f"reading stopped after {MAX_FAULTS} faults. Check that this is the right file."
    return document.finding((), "too-large", message)


class _LeftOut(Exception):
    """The value being read has a fault, which is already among the findings."""


class _Place(NamedTuple):
    """Where a value is: by the keys as they were `written`, and as they were `meant`."""

    written: KeyPath = ()
    meant: KeyPath = ()

    def inside(self, written: str | int, meant: str | None = None) -> "_Place":
        return _Place((*self.written, written), (*self.meant, meant or written))


class Salvage(Generic[SectionType]):
    """As much of a document as fits a schema, so that one run can report every fault.

    In `content` and `document`, misspelt keys are mended and faulty entries are left out. `lost` has their paths.
    """

    def __init__(self, schema: type[SectionType], document: Document) -> None:
        self.document = document
        self.content: SectionType | None = None
        self.findings: list[Finding] = []
        self.lost: list[KeyPath] = []
        self._renamed: dict[KeyPath, str | None] = {}
        try:
            with suppress(_LeftOut):
                self.content = self._value(Shape(schema), document.data, _Place())
        except SpecError as error:
            self.findings += error.findings
        if self._renamed:
            self.document = document.renamed(self._renamed)

    def _value(self, shape: Shape, data: Any, place: _Place) -> Any:
        if shape.type is object or (data is None and shape.may_be_empty):
            return data
        try:
            value = shape.prepare(data) if shape.prepare else data
            if shape.type in (list, dict) and isinstance(value, shape.type):
                return self._entries(shape, value, place)
            if issubclass(shape.type, Section) and isinstance(value, dict | None):
                return self._section(shape.type, value or {}, place)
            return _scalar(shape, value)
        except ValueError as error:
            found = f" is '{data[:60]}', but" if isinstance(data, str) else ""
            raise self._fault(place, "bad-value", f"{found} {error}.") from None

    def _entries(self, shape: Shape, data: Any, place: _Place) -> Any:
        assert shape.item is not None
        if len(data) > shape.most:
            too_many = f" has over {shape.most:,} entries. Split the file, or leave some out."
            raise self._fault(place, "too-large", too_many)
        if len(data) < shape.least:
            raise ValueError("should not be empty")
        entries = {}
        for name, item in data.items() if shape.type is dict else enumerate(data):
            lost_before = len(self.lost)
            with self._leaving_out(place.inside(name)):
                value = self._value(shape.item, item, place.inside(name))
                # An item of a list, such as an example, is left out whole. So is a short form.
                if len(self.lost) > lost_before and (shape.type is list or shape.item.prepare):
                    raise _LeftOut
                entries[name] = value
        if len(entries) < shape.least:
            raise _LeftOut
        return entries if shape.type is dict else list(entries.values())

    def _section(self, section: type[Section], data: dict[str, Any], place: _Place) -> Section:
        names = dict(zip(section.known_keys(), section.keys, strict=True))
        free = names.keys() - map(canonical, data)
        values, stated = {}, set()
        for written, item in data.items():
            if (meant := canonical(written)) in stated:
                raise ValueError(f"has '{meant}' twice. Keep one of the two")
            if meant not in names:
                hint = did_you_mean(written, names) or f" The keys here are {', '.join(names)}."
                self._fault(place.inside(written), "unknown-key", f" is not a known key.{hint}")
                meant = next(iter(get_close_matches(meant[:100], free, 1, 0.7)), "")
                free.discard(meant)
                self._renamed[(*place.written, written)] = meant
            with self._leaving_out(inner := place.inside(written, meant)):
                if not meant:
                    raise _LeftOut
                if item is not None:
                    stated.add(meant)
                    values[names[meant]] = self._value(section.keys[names[meant]].shape, item, inner)
        missing = [
            name for name, each in section.keys.items() if each.default is REQUIRED and name not in values
        ]
        for name in set(missing) - stated:
            self._fault(place.inside(name), "missing-key", " is missing or empty. Add it.")
        if missing:
            raise _LeftOut
        return section(**values)

    @contextmanager
    def _leaving_out(self, place: _Place) -> Iterator[None]:
        """Go on after a fault in one entry."""
        lost_before = len(self.lost)
        try:
            yield
        except _LeftOut:
            self.lost[lost_before:] = [place.meant]
            self._renamed[place.written] = None

    def _fault(self, place: _Place, code: str, predicate: str) -> _LeftOut:
        if len(self.findings) >= MAX_FAULTS:
            raise SpecError(too_many_faults(self.document))
        subject = next(
            (f"'{key}'" for key in reversed(place.meant) if isinstance(key, str) and key != "*"), ""
        )
        self.findings.append(self.document.finding(place.written, code, (subject or "the file") + predicate))
        return _LeftOut()


def as_flag(text: str) -> bool | None:
    return _FLAGS.get(text.lower())


def _scalar(shape: Shape, text: Any) -> Any:
    """The value that `text` stands for. Raises ValueError to say what it should be."""
    if shape.choices:
        if isinstance(text, str) and canonical(text) in shape.choices:
            return canonical(text)
        raise ValueError(f"should be {listed(map(repr, shape.choices), 'or')}")
    if isinstance(text, str) and shape.type is str:
        return text
    if isinstance(text, str) and shape.type is bool and as_flag(text) is not None:
        return as_flag(text)
    number = math.nan
    if isinstance(text, str) and shape.type in (float, int):
        with suppress(ValueError):
            number = float(text.replace(",", ".") if shape.type is float else text)
    if not math.isfinite(number) or shape.type(number) != number:
        raise ValueError(_EXPECTED.get(shape.type, "should hold 'name: value' lines"))
    if not shape.least <= number <= shape.most:
        raise ValueError(f"should be from {shape.least:,.0f} to {shape.most:,.0f}")
    return shape.type(number)

"""YAML as plain data with line numbers. Every value stays text, so `0.0110` keeps its figures."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from grader.errors import Finding, SpecError, quoted
from grader.notation.patterns import lazy
from grader.spec.textfile import decode, encoding_notice, read_bytes

MAX_BYTES = 256 * 1024
MAX_DEPTH = 20
MAX_VALUES = 20_000  # counted with aliases expanded

KeyPath = tuple[str | int, ...]

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_INDENT = lazy(r"^[ \t\u00a0]+", re.MULTILINE)
_SURROGATE_PAIR = lazy(r"(?<!\\)\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}")


def canonical(key: str) -> str:
    """A key without the differences that people do not mean: `Flow rate` is `flow_rate`."""
    return re.sub(r"[\s-]+", "_", key.strip().lower())


@dataclass(frozen=True)
class Document:
    """The content of one file, as dicts, lists, text and None, with the line of each entry."""

    file: str
    data: Any
    lines: dict[KeyPath, int] = field(default_factory=dict)
    text: str = ""
    notice: str = ""
    """What to tell the user where the file's encoding had to be guessed."""

    def has(self, key: str) -> bool:
        """Whether it has this key at the top level, however the key is spelled."""
        return isinstance(self.data, dict) and key in map(canonical, self.data)

    def line(self, path: KeyPath, words: str = "") -> int:
        """The line of the entry at `path`, or of the nearest entry that holds it.

        With `words`, the first line from there that has them, as in a statement of several lines.
        """
        start = self._first_line(path)
        for number, line in enumerate(self.text.split("\n") if words else (), 1):
            if number >= start and words in line and not line.lstrip().startswith("#"):
                return number
        return start

    def _first_line(self, path: KeyPath) -> int:
        for wanted in (path[:length] for length in range(len(path), -1, -1)):
            for spelling in (wanted, _canonical_path(wanted)):
                if spelling in self.lines:
                    return self.lines[spelling]
        return 0

    def finding(self, path: KeyPath, code: str, message: str, words: str = "") -> Finding:
        return Finding(self.file, self.line(path, words), code, message)

    def warning(self, path: KeyPath, code: str, message: str, words: str = "") -> Finding:
        return Finding(self.file, self.line(path, words), code, message, "warning")

    def renamed(self, names: Mapping[KeyPath, str | None]) -> "Document":
        """This document with the entries at some paths under other keys, or for None left out."""
        lines = {(): 1} | {path: line for path, line in self.lines.items() if path not in names}

        def copy(value: Any, old: KeyPath, new: KeyPath) -> Any:
            lines[new] = lines[_canonical_path(new)] = self.line(old)
            if isinstance(value, list):
                kept = [at for at in range(len(value)) if (*old, at) not in names]
                return [copy(value[at], (*old, at), (*new, to)) for to, at in enumerate(kept)]
            if isinstance(value, dict):
                keys = {key: name for key in value if (name := names.get((*old, key), key)) is not None}
                return {name: copy(value[key], (*old, key), (*new, name)) for key, name in keys.items()}
            return value

        return replace(self, data=copy(self.data, (), ()), lines=lines)


def load_document(path: Path) -> Document:
    content, file = read_bytes(path, MAX_BYTES), str(path)
    return replace(parse_document(decode(content, file), file), notice=encoding_notice(content, file) or "")


def parse_document(text: str, file: str) -> Document:
    """Read YAML or JSON. Raises SpecError for bad syntax, duplicate keys, tags and oversized content."""
    document, duplicates = parse_past_duplicates(text, file)
    if duplicates:
        raise SpecError(*duplicates)
    return document


def parse_past_duplicates(text: str, file: str) -> tuple[Document, list[Finding]]:
    """The document with the first of each repeated key, and a finding for each repeat."""
    if text.lstrip().startswith("{"):
        # JSON writes a character such as an emoji as two escapes, which YAML does not read.
        text = _SURROGATE_PAIR.sub(lambda pair: json.loads(f'"{pair[0]}"'), text)
    for tab_width in (4, 2) if "\t" in text else (4,):
        spaced = _with_spaces(text, tab_width)
        builder = _Builder(file, yaml.parse(spaced, _Loader))
        try:
            return Document(file, builder.document(), builder.lines, spaced), builder.duplicates
        except yaml.YAMLError as error:
            findings = [*builder.duplicates, _syntax_finding(error, spaced, file)]
    raise SpecError(*findings)


def _with_spaces(text: str, tab_width: int) -> str:
    """Editors and word processors leave tabs and non-breaking spaces where YAML wants spaces."""
    return _INDENT.sub(lambda indent: indent[0].expandtabs(tab_width), text).replace("\u00a0", " ")


def _canonical_path(path: KeyPath) -> KeyPath:
    return tuple(canonical(key) if isinstance(key, str) else key for key in path)


def _syntax_finding(error: yaml.YAMLError, text: str, file: str) -> Finding:
    mark = getattr(error, "problem_mark", None)
    opened = getattr(error, "context_mark", None)
    if opened and re.search("quoted|flow|simple key", getattr(error, "context", None) or ""):
        mark = opened  # an unclosed quote or bracket is noticed lines after its cause
    line = mark.line + 1 if mark else text.encode().count(b"\n", 0, getattr(error, "position", 0)) + 1
    line = min(line, text.rstrip().count("\n") + 1)
    problem = getattr(error, "problem", None) or getattr(error, "reason", "unexpected text")
    in_brackets = mark is opened and "flow" in (getattr(error, "context", None) or "")
    check = "Close the bracket that opens here" if in_brackets else "Check the indentation"
    advice = f"{check}, and put quotes round text that holds ': ' or starts with {{ or [."
    if text.lstrip().startswith("```"):
        advice = "Remove the lines of ``` that it was copied with."
    return Finding(file, line, "bad-yaml", f"this is not valid YAML ({problem}). {advice}")


class _Builder:
    """Builds plain data from parser events, so that no tag is ever constructed and limits apply early."""

    def __init__(self, file: str, events: Iterator[Any]) -> None:
        self.file = file
        self.events = events
        self.lines: dict[KeyPath, int] = {(): 1}
        self.duplicates: list[Finding] = []
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.size = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                value = self.value(event, ())
                if data is not None and value is not None:
                    raise self.refuse(
                        event, "bad-yaml", "a second document starts here. Give it its own file."
                    )
                data = data if value is None else value
        return data

    def value(self, event: Any, path: KeyPath) -> Any:
        size_before = self.size
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refuse(event, "bad-yaml", f"*{event.anchor} refers to nothing above. Quote it.")
            value, size = self.anchors[event.anchor]
            self.grow(event, size, path)
            return value
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise self.refuse(event, "bad-yaml", "YAML tags are not read. Remove the tag or quote the text.")
        self.grow(event, 1 + len(getattr(event, "value", "")) // 100, path)
        if isinstance(event, yaml.ScalarEvent):
            empty = not event.style and event.value in ("", "~", "null")
            value = None if empty else event.value
        else:
            read = self.sequence if isinstance(event, yaml.SequenceStartEvent) else self.mapping
            value = read(path)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.size - size_before)
        return value

    def sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        starts = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            self.note_line((*path, len(items)), event)
            items.append(self.value(event, (*path, len(items))))
            starts.append(event)
        # [1,2,3] is three values, but [1,200 m, 1,500 m] was not meant as four.
        splits = [pair for pair in pairwise(starts) if _splits_number(*pair)]
        if splits and any(after.start_mark.index > at.end_mark.index + 1 for at, after in pairwise(starts)):
            first, second = splits[0]
            message = (
                f"in brackets, the comma of {quoted(f'{first.value},{second.value}')} starts a new entry."
                " Put quotes round the value, or a space after the comma."
            )
            raise self.refuse(first, "bad-yaml", message)
        return items

    def mapping(self, path: KeyPath) -> dict[str, Any]:
        entries: dict[str, Any] = {}
        key, last = "", None
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.refuse(
                    event, "bad-yaml", "a key must be a plain name. Quote text that has braces."
                )
            following = next(self.events)
            if _splits_number(last, event) and getattr(following, "value", None) == "":
                # In braces, YAML reads `length: 1,200 m` as a length of 1 and a key '200 m'.
                self.grow(event, 1, path)
                entries[key], last = f"{entries[key]},{event.value}", event
                continue
            key, last = event.value.strip(), following
            if key in entries:
                message = f"'{key}' is already on line {self.lines[(*path, key)]}. Keep one of the two."
                self.duplicates.append(Finding(self.file, _line(event), "duplicate-key", message))
            self.note_line((*path, key), event)
            value = self.value(following, (*path, key))
            first = entries.setdefault(key, value)
            if first is not value and isinstance(first, dict) and isinstance(value, dict):
                entries[key] = value | first
        if isinstance(entries.get("<<"), dict):
            return {**entries.pop("<<"), **entries}
        return entries

    def note_line(self, path: KeyPath, event: Any) -> None:
        self.lines.setdefault(path, _line(event))
        self.lines.setdefault(_canonical_path(path), _line(event))

    def grow(self, event: Any, size: int, path: KeyPath) -> None:
        self.size += size
        if len(path) > MAX_DEPTH:
            raise self.refuse(event, "too-large", f"nesting is over {MAX_DEPTH} levels deep. Flatten it.")
        if self.size > MAX_VALUES:
            message = f"the file holds over {MAX_VALUES:,} values with its aliases expanded. Split it."
            raise self.refuse(event, "too-large", message)

    def refuse(self, event: Any, code: str, message: str) -> SpecError:
        return SpecError(Finding(self.file, _line(event), code, message))


def _splits_number(before: Any, after: Any) -> bool:
    """Whether two events are unquoted text with only a comma between two digits."""
    return (
        all(isinstance(each, yaml.ScalarEvent) and not each.style for each in (before, after))
        and after.start_mark.index == before.end_mark.index + 1
        and after.start_mark.line == before.end_mark.line
        and before.value[-1:].isdigit()
        and after.value[:1].isdigit()
    )


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1

"""grades.csv, review.csv and results.json. Students' text stays text when a spreadsheet opens them."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from json.encoder import encode_basestring_ascii as _string
from pathlib import Path
from typing import TextIO

from grader.classroom.files.table import codec_without_mark
from grader.classroom.grades import Grade, Query
from grader.classroom.identity import is_email
from grader.classroom.overrides import ReviewList
from grader.marking.results import Result
from grader.render.plain import points, printable

REVIEW_COLUMNS = (
    *("student", "name", "part", "answer", "reason"),
    *("marked", "score", "max_score", "note", "place", "check"),
)

# Where lists are separated by semicolons or tabs, a spreadsheet also starts a cell after each of those.
_FORMULA_START = re.compile(r"""(?:^|(?<=[;\t\n]))(?=[\s"]*[=+\-@＝＋－＠])""")
_STUDENT_LINE = re.compile(rb'\{"student": ("(?:[^"\\]|\\.)*"), "score": ([\d.e+-]+),')

# Excel runs a cell of over 32,767 characters on into the next row.
_LONGEST_CELL, _LONGEST_FEEDBACK = 5000, 30_000

MAIL_MERGE_HEADER = "\ufeffstudent,name,email,score,max_score,feedback\r\n"

_points = lru_cache(maxsize=1024)(points)


def as_text(cell: str, longest: int = _LONGEST_CELL) -> str:
    if cell.replace(" ", "").isalnum():  # as most ids and names are
        return cell[:longest]
    return _FORMULA_START.sub("'", printable(cell[:longest]))


def _lines(rows: Iterable[Sequence[str]], delimiter: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def _csv_bytes(text: str) -> bytes:
    """UTF-8, with a byte-order mark unless it is all ASCII: without one, Excel reads a code page."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


class GradesCsv:
    def __init__(self, part_ids: Sequence[str]) -> None:
        self._text = io.StringIO()
        self._writer = csv.writer(self._text)
        self._writer.writerow(["student", "name", "score", "max_score", *map(as_text, part_ids)])
        self._no_parts = [""] * len(part_ids)  # for a student who has only a total

    def add(self, grade: Grade) -> None:
        who, totals = grade.entrant, (_points(grade.score or 0), _points(grade.max_score))
        scores = [_points(part.score) for result in grade.results for part in result.parts] or self._no_parts
        self._writer.writerow((as_text(who.id), as_text(who.name), *totals, *scores))

    def content(self) -> bytes:
        return _csv_bytes(self._text.getvalue())


def mail_merge_row(grade: Grade, feedback: str) -> str:
    who, totals = grade.entrant, (_points(grade.score or 0), _points(grade.max_score))
    email = next(filter(is_email, who.ids), "")
    return _lines([(*map(as_text, (who.id, who.name, email)), *totals, as_text(feedback, _LONGEST_FEEDBACK))])


def _review_row(query: Query, columns: Sequence[str]) -> list[str]:
    cells = {column: as_text(cell) for column, cell in query._asdict().items() if isinstance(cell, str)}
    cells |= {
        "marked": "" if query.marked is None else points(query.marked),
        "maxscore": points(query.max_score),
    }
    return [cells.get(column.replace("_", ""), "") for column in columns]


def review_csv(queries: Iterable[Query]) -> bytes:
    return _csv_bytes(_lines([REVIEW_COLUMNS, *(_review_row(query, REVIEW_COLUMNS) for query in queries)]))


def review_addition(listed: ReviewList, content: bytes, queries: Sequence[Query]) -> bytes:
    """Rows to go after `content`, in the columns, delimiter and encoding that it was saved with."""
    codec = codec_without_mark(content, listed.table.encoding)
    is_ended = content.endswith(("\n".encode(codec), "\r".encode(codec)))
    rows = _lines((_review_row(query, listed.columns) for query in queries), listed.table.delimiter)
    return (rows if is_ended or not rows else f"\r\n{rows}").encode(codec, "replace")


class ResultsJson:
    """Writes one student a line, so that a large class is neither held in memory nor parsed to be compared."""

    def __init__(self, file: TextIO) -> None:
        self._file = file
        self._separator = "\n"
        file.write('{"format": 1, "students": [')

    def add(self, grade: Grade) -> None:
        problems = ", ".join(map(_result_json, grade.results))
        overrides = ""
        if grade.adjustments:
            overrides = f', "overrides": {json.dumps([each._asdict() for each in grade.adjustments])}'
        self._file.write(
            f'{self._separator}{{"student": {_string(grade.entrant.id)}, "score": {grade.score}, '
            f'"max_score": {grade.max_score}, "problems": [{problems}]{overrides}}}'
        )
        self._separator = ",\n"

    def finish(self) -> None:
        self._file.write("\n]}\n")


def _result_json(result: Result) -> str:
    """The same as `json.dumps(result.to_dict())`, which would take a tenth of a large class's whole time."""
    parts: list[str] = []
    total: float = 0
    max_score: float = 0
    for part, answer, read_as, verdict, score, most, mistakes, comment, _ in result.parts:
        total += score
        max_score += most
        start, marks, end = _part_json(part, verdict, score, most, mistakes, comment)
        if read_as:
            read = _string(read_as)
            parts.append(f'{start}{_string(answer)}, "read_as": {read}{marks}Read as {read[1:-1]}. {end}')
        else:
            parts.append(f'{start}{_string(answer)}, "read_as": {json.dumps(read_as)}{marks}{end}')
    return f'{{"problem": {_string(result.problem)}, {_totals_json(total, max_score)}, "parts": [{", ".join(parts)}]}}'


@lru_cache(maxsize=1024, typed=True)
def _totals_json(score: float, max_score: float) -> str:
    return f'"score": {round(score, 6)}, "max_score": {round(max_score, 6)}'


@lru_cache(maxsize=4096, typed=True)
def _part_json(
    part: str, verdict: str, score: float, most: float, mistakes: tuple[str, ...], comment: str
) -> tuple[str, str, str]:
    """What many students share: the text before their answer, after its reading, and at the end of the feedback."""
    marks = json.dumps({"verdict": verdict, "score": score, "max_score": most, "mistakes": mistakes})[1:-1]
    return f'{{"id": {_string(part)}, "answer": ', f', {marks}, "feedback": "', f"{_string(comment)[1:]}}}"


def scores_in(path: Path) -> dict[str, float] | None:
    """Each student's score in a results.json as `ResultsJson` writes it; None where there is no such file."""
    try:
        with path.open("rb") as file:
            found = filter(None, map(_STUDENT_LINE.match, file))
            return {json.loads(line[1]): float(line[2]) for line in found} or None
    except (OSError, ValueError):
        return None

"""From a problem file, or the id of a shipped problem, to a Problem."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from grader.errors import Finding, SpecError
from grader.notation import Conventions
from grader.physics.tables import Tables, builtin_tables
from grader.spec.course_tables import load_tables
from grader.spec.document import Document, KeyPath, canonical, load_document
from grader.spec.givens import read_facts
from grader.spec.parts import read_examples, read_friction_tolerance, read_parts, with_ask_as_mapping
from grader.spec.picture import read_picture
from grader.spec.placeholders import settle_placeholders
from grader.spec.problem import Credit, Problem
from grader.spec.reader import EntryError, Reader
from grader.spec.schema import ProblemFile, SettingsSection
from grader.spec.shipped import find_problem
from grader.spec.validation import Salvage
from grader.spec.vary import read_vary

_SECTIONS: dict[KeyPath, int] = {("given",): 1, ("cases",): 2, ("nodes",): 1, ("pipes",): 2}
"""How deep in each a fault loses a whole set of givens."""

ID = re.compile(r"\w[\w-]{0,99}")


class Course(NamedTuple):
    """What an assignment sets for all its problems. It wins over a problem's own settings."""

    settings: SettingsSection
    tables: Tables
    document: Document


class Draft(NamedTuple):
    """As much of a problem as can be read, what is wrong with the rest, and the paths of what was left out."""

    problem: Problem | None
    findings: list[Finding]
    lost: list[KeyPath]


def read_problem(source: str | os.PathLike[str]) -> Problem:
    """Read a problem without solving it. Raises SpecError with every fault that reading can find."""
    return problem_from(load_document(find_problem(source)))


def problem_from(document: Document, course: Course | None = None) -> Problem:
    problem, findings, _ = draft_from(document, course)
    if findings or problem is None:
        raise SpecError(*findings)
    return problem


def draft_from(document: Document, course: Course | None = None) -> Draft:
    findings: list[Finding] = []
    saved = Salvage(ProblemFile, with_ask_as_mapping(document, findings))
    findings += saved.findings
    file, lost = saved.content, saved.lost
    if file and not file.ask and not any(path[0] == "ask" for path in lost):
        message = "'ask' is missing or empty. Add what is to be found, such as 'ask: [head_loss]'."
        findings.append(saved.document.finding(("ask",), "missing-key", message))
        lost.append(("ask",))
    # With a whole section of givens lost, most later errors would only repeat that one.
    if file is None or any(path[:1] in _SECTIONS and len(path) <= _SECTIONS[path[:1]] for path in lost):
        return Draft(None, sorted(findings, key=lambda finding: finding.line), lost)
    gallon = (course and course.settings.gallon) or file.gallon or "us"
    # The author's numbers follow the author's decimal mark, whatever the class types.
    conventions = Conventions(file.decimal or "point", gallon)
    reader = Reader(saved.document, conventions, tuple(file.cases), findings=findings, lost=lost)
    tables = course.tables if course else builtin_tables()
    try:
        tables = named_tables(file, saved.document, tables)
    except SpecError as error:
        findings += error.findings
        lost.append(("tables",))
    try:
        problem = _read(file, course.settings if course else file, tables, reader)
    except SpecError as error:
        return Draft(None, list(error.findings), lost)
    return Draft(problem, reader.all_findings(), lost)


def _read(file: ProblemFile, outer: SettingsSection, tables: Tables, reader: Reader) -> Problem:
    problem_id = _read_id(file, reader)
    givens, definitions = read_facts(file, reader)
    vary = read_vary(file, givens, reader)
    parts = tuple(
        replace(
            part,
            prompt=settle_placeholders(part.prompt, reader, "ask", str(part.path[1]), "prompt"),
            hint=settle_placeholders(part.hint, reader, "ask", str(part.path[1]), "hint"),
        )
        for part in read_parts(file, reader)
    )
    credit: dict[str, float] = {}
    for section in filter(None, (file.credit, outer.credit)):
        credit |= {name: share for name, share in vars(section).items() if share is not None}
    return Problem(
        id=problem_id,
        title=file.title or problem_id,
        topic=" ".join((file.topic or "").split()),
        difficulty=file.difficulty,
        statement=settle_placeholders((file.statement or "").strip(), reader, "statement"),
        sketch=file.sketch,
        picture=read_picture(file.picture, reader),
        givens=givens,
        cases=reader.cases,
        definitions=definitions,
        quantities=reader.quantities,
        parts=parts,
        method=file.method,
        tolerance=read_friction_tolerance(file.tolerance, reader),
        vary=vary,
        examples=read_examples(file, parts, reader),
        silence=tuple(file.silence),
        conventions=Conventions(outer.decimal or file.decimal or "point", reader.conventions.gallon),
        credit=Credit(**credit),
        tables=tables,
        document=reader.document,
        layout=reader.layout,
        fittings_table=outer.fittings_table or file.fittings_table or "typical",
        solution=file.solution,
    )


def tables_path(written: str, document: Document) -> Path:
    return Path(document.file).parent / written.replace("\\", "/")


def with_tables_moved(document: Document, name: str) -> tuple[dict[str, Any], dict[str, bytes]]:
    """For packing a file: its entries, with any tables file called `name`; and that file, by its name."""
    data = {canonical(key): value for key, value in document.data.items()}
    if not data.get("tables"):
        return data, {}
    return data | {"tables": name}, {name: tables_path(data["tables"], document).read_bytes()}


def named_tables(settings: SettingsSection, document: Document, base: Tables) -> Tables:
    if not settings.tables:
        return base
    path = tables_path(settings.tables, document)
    if not os.path.isfile(path):
        message = f"the tables file '{settings.tables}' is not there. Give its path from this file's folder."
        raise SpecError(document.finding(("tables",), "unreadable-file", message))
    return load_tables(path, base)


def _read_id(file: ProblemFile, reader: Reader) -> str:
    problem_id = file.id or re.sub(r"[^\w-]+", "-", Path(reader.document.file).stem).strip("-") or "problem"
    with reader.entry(("id",)):
        if not ID.fullmatch(problem_id):
            raise EntryError("bad-value", f"'{problem_id}' cannot be an id. Use letters, digits and hyphens.")
    return problem_id

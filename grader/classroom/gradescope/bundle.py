"""The autograder zip: two scripts, this package, and an assignment with every file that it names."""

import json
import os
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import BadZipFile, ZipFile

import yaml

from grader.classroom.handout import solutions_for, varies
from grader.classroom.identity import PlatformId
from grader.classroom.roster import Member, Roster
from grader.classroom.zips import zipped
from grader.errors import GraderError
from grader.solver.solution import solve
from grader.spec.assignment import Assignment, read_assignment
from grader.spec.document import Document
from grader.spec.loading import with_tables_moved
from grader.spec.shipped import shipped_files

_HERE = Path(__file__).resolve().parent
_PACKAGE = _HERE.parent.parent
_SCRIPTS = ("setup.sh", "run_autograder")
_FOLDER = "assignment"
_OPTIONS = f"{_FOLDER}/options.json"
_MARK = b"moody-grader autograder"


class Bundle(NamedTuple):
    assignment: Assignment
    roster: Roster | None
    visibility: str
    """When students see their marks, in Gradescope's words."""


def write_bundle(bundle: Bundle, path: Path) -> None:
    """The same inputs give the same bytes. Only an earlier autograder is ever replaced."""
    if path.suffix.lower() != ".zip":
        raise GraderError(f"{path}: Gradescope takes a zip. Give a name that ends in .zip.")
    if os.path.lexists(path) and not _is_a_bundle(path):
        raise GraderError(f"{path}: this file exists and is not an earlier export. Choose another name.")
    # What cannot be set fails here, and not in front of a student.
    for student in [member.id for member in bundle.roster.members] if bundle.roster else ["anyone"]:
        solutions_for(bundle.assignment, student)
    packed = zipped(sorted(dict([*_program_files(), *_course_files(bundle)]).items()), _MARK, _SCRIPTS)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(packed)
    except OSError as error:
        raise GraderError(f"{path}: cannot be written ({error.strerror}). Choose another place.") from None


def read_bundle(source: Path) -> Bundle:
    """What `write_bundle` packed, from the folder that it was unpacked into."""
    assignment = read_assignment(source / _FOLDER / "assignment.yaml")
    for problem in assignment.problems:
        solve(problem)
    options = json.loads((source / _OPTIONS).read_bytes())
    members = [
        Member(each["id"], each["name"], (*each["ids"], *map(PlatformId, each["platform_ids"])))
        for each in options["roster"]
    ]
    return Bundle(assignment, Roster(members) if members else None, options["visibility"])


def _is_a_bundle(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return archive.comment == _MARK
    except (BadZipFile, OSError):
        return False


def _program_files() -> Iterator[tuple[str, bytes]]:
    try:
        installed = metadata.distribution("moody-grader")
    except metadata.PackageNotFoundError:
        raise GraderError("The grader must be installed to be exported. Run 'pip install .' first.") from None
    needed = [line for line in installed.requires or () if "extra ==" not in line]
    yield "requirements.txt", "".join(f"{line}\n" for line in needed).encode()
    if licence := installed.read_text("licenses/LICENSE"):
        yield "LICENSE", licence.encode()
    for name in _SCRIPTS:
        # A checkout on Windows may have given them line ends that bash cannot read.
        yield name, (_HERE / name).read_bytes().replace(b"\r\n", b"\n")
    for path in _PACKAGE.rglob("*"):
        inside = path.relative_to(_PACKAGE)
        if path.is_file() and not any(part.startswith((".", "__pycache__")) for part in inside.parts):
            yield f"grader/{inside.as_posix()}", path.read_bytes()
    for path in shipped_files():
        yield f"grader/problems/{path.name}", path.read_bytes()


def _course_files(bundle: Bundle) -> Iterator[tuple[str, bytes]]:
    """Files may lie anywhere and share a name, so each gets a new one, and keeps the id or title it had."""
    assignment = bundle.assignment
    names = [f"problem-{number}.yaml" for number, _ in enumerate(assignment.problems, 1)]
    yield from _moved(assignment.document, "assignment.yaml", title=assignment.title, problems=names)
    for name, problem in zip(names, assignment.problems, strict=True):
        changes: dict[str, Any] = {"id": problem.id}
        if picture := problem.picture:
            changes["picture"] = {"file": f"picture-for-{name}", "description": picture.description}
            yield f"{_FOLDER}/picture-for-{name}", picture.content
        yield from _moved(problem.document, name, **changes)
    # Ids and names only: the roster may have been a gradebook.
    members = [
        {
            "id": member.id,
            "name": member.name,
            "ids": [known for known in member.ids if not isinstance(known, PlatformId)],
            "platform_ids": [known for known in member.ids if isinstance(known, PlatformId)],
        }
        for member in (bundle.roster.members if bundle.roster and varies(assignment) else ())
    ]
    yield _OPTIONS, json.dumps({"visibility": bundle.visibility, "roster": members}, indent=1).encode()


def _moved(document: Document, name: str, **changes: Any) -> Iterator[tuple[str, bytes]]:
    data, tables = with_tables_moved(document, f"tables-for-{name}")
    yield from ((f"{_FOLDER}/{file}", content) for file, content in tables.items())
    yield f"{_FOLDER}/{name}", yaml.safe_dump(data | changes, sort_keys=False).encode()

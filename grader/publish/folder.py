"""A folder of output that is updated completely or not at all, and in which no user's file is ever lost.

A manifest holds the hash of each file that was written here. A file with another hash has been edited.
"""

import hashlib
import itertools
import json
import os
import re
import shutil
from collections import Counter
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import TextIO

from grader.errors import GraderError, counted

MANIFEST = ".grader-files.json"
_STAGING = ".grader-unfinished-"
_OWN_NAME = re.compile(r"(?:\w[\w-]*/)*\w[\w@+.-]*")


class ResultsFolder:
    """Files are written aside, and `commit` puts them in place. Names have `/` between their parts."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._names: list[str] = []
        self._shared: set[str] = set()
        self._digests = _read_manifest(path / MANIFEST)

    def __enter__(self) -> "ResultsFolder":
        self._is_new = not self.path.exists()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            # Not `mkdtemp`: on Windows its owner-only rights would stay with the files that are moved out.
            self._staging = self.path / f"{_STAGING}{os.urandom(8).hex()}"
            self._staging.mkdir()
        except OSError as error:
            raise GraderError(
                f"{self.path}: this folder cannot be written to ({error.strerror}). Give another as --out."
            ) from None
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: TracebackType | None) -> None:
        # A run that was killed has left its staging folder behind.
        for staging in [self._staging] if error else self.path.glob(f"{_STAGING}*"):
            shutil.rmtree(staging, ignore_errors=True)
        if error and self._is_new:
            with suppress(OSError):
                self.path.rmdir()
        if isinstance(error, OSError):
            place = error.filename2 or error.filename or self.path
            raise GraderError(
                f"{place}: this cannot be written ({error.strerror}), so the earlier results stand. "
                "Close it if it is open in a spreadsheet, check the disk's free space, and run again."
            ) from None

    def is_ours(self, name: str) -> bool:
        """Whether the file is just as a run wrote it."""
        return name in self._digests and _digest(self.path / name) in self._digests[name]

    def open(self, name: str) -> TextIO:
        return self.staged(name).open("w", buffering=1 << 18, encoding="utf-8", errors="replace", newline="")

    def write(self, name: str, content: str | bytes) -> None:
        self.staged(name).write_bytes(
            content.encode(errors="replace") if isinstance(content, str) else content
        )

    def extend(self, name: str, addition: bytes) -> None:
        """Add to the end of a file that the instructor has edited. It stays theirs."""
        self._shared.add(name)
        self.write(name, (self.path / name).read_bytes() + addition)

    def staged(self, name: str) -> Path:
        """Where to write the file that is to have this name."""
        self._names.append(name)
        return self._staging / str(len(self._names) - 1)

    def commit(self) -> list[str]:
        """Put the new files in place, and remove unedited ones that this run did not write. Returns notices."""
        staged = {name: self._staging / str(index) for index, name in enumerate(self._names)}
        digests = {name: _digest(path) for name, path in staged.items()}
        ours = {name: [digest] for name, digest in digests.items() if name not in self._shared}
        superseded = [name for name in self._digests if name not in staged]
        removed = [name for name in superseded if self.is_ours(name)]
        notices = [
            f"{self.path / name} was edited, so it was kept, but it is from an earlier run."
            for name in superseded
            if name not in removed and (self.path / name).exists()
        ]
        for top, count in Counter(name.partition("/")[0] for name in removed).items():
            what = "" if top in removed else f"{counted(count, 'file')} in "
            notices.append(
                f"Removed {what}{self.path / top}, which an earlier run wrote and this one did not."
            )
        with _Changes(self._staging) as changes:
            # Until the last file is in place both versions are listed, in case the process is killed.
            both = {name: self._digests.get(name, []) + ours.get(name, []) for name in self._digests | ours}
            changes.put(self._manifest(both), self.path / MANIFEST)
            # Removals come first: on some systems an old name and a new one in another case are one file.
            for name in removed:
                changes.move(self.path / name, changes.spare())
            # The files that give the scores go last, and together.
            for name in sorted(staged, key=lambda name: "/" not in name):
                target = self.path / name
                found = _digest(target)
                if found == digests[name]:
                    continue
                if (
                    name not in self._shared
                    and found not in self._digests.get(name, ())
                    and os.path.lexists(target)
                ):
                    changes.move(target, kept := _free_name(target))
                    notices.append(
                        f"{target} was edited, or not written by this command. It is kept as {kept.name}."
                    )
                target.parent.mkdir(parents=True, exist_ok=True)
                changes.put(staged[name], target)
            changes.put(self._manifest(ours), self.path / MANIFEST)
        for folder in sorted({(self.path / name).parent for name in removed if "/" in name}, reverse=True):
            with suppress(OSError):
                folder.rmdir()
        return notices

    def _manifest(self, digests: dict[str, list[str]]) -> Path:
        path = self._staging / MANIFEST
        path.write_bytes(json.dumps({"format": 1, "files": digests}, sort_keys=True).encode() + b"\n")
        return path


class _Changes:
    """Renames that are all undone if any fails, or the run is interrupted."""

    def __init__(self, scratch: Path) -> None:
        self._spares = (scratch / f"spare-{number}" for number in itertools.count())
        self._undo: list[tuple[Path, Path]] = []

    def __enter__(self) -> "_Changes":
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: TracebackType | None) -> None:
        for source, target in reversed(self._undo) if error else ():
            with suppress(OSError):
                os.replace(source, target)

    def spare(self) -> Path:
        return next(self._spares)

    def move(self, source: Path, target: Path) -> None:
        self._undo.append((target, source))
        os.replace(source, target)

    def put(self, source: Path, target: Path) -> None:
        """Replace the target in one step, so that it is never missing or half written."""
        if target.exists():
            backup = self.spare()
            try:
                os.link(target, backup)
            except OSError:
                shutil.copyfile(target, backup)
            self._undo.append((backup, target))
            os.replace(source, target)
        else:
            self.move(source, target)


def _digest(path: Path) -> str:
    """Empty where there is no file."""
    if not path.is_file():
        return ""
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def _read_manifest(path: Path) -> dict[str, list[str]]:
    """Empty where the manifest is missing or damaged, so that every file is then kept as the user's."""
    try:
        files = json.loads(path.read_bytes())["files"]
        return {name: list(filter(None, found)) for name, found in files.items() if _OWN_NAME.fullmatch(name)}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def _free_name(path: Path) -> Path:
    names = (path.with_name(f"{path.stem}.kept-{number}{path.suffix}") for number in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))

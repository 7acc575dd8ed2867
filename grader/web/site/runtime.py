"""What a browser needs to run the pages: Pyodide, this package, and the libraries that it imports."""

import re
import shutil
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator, Mapping
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from zipfile import ZipFile

from grader.classroom.zips import zipped
from grader.errors import GraderError
from grader.web.site.marker import ON_DEMAND

PYODIDE_VERSION = "314.0.8"

_HERE = Path(__file__).parent
_PYODIDE_FILES = ("pyodide.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
_CORE_LIBRARIES = ("jinja2", "pyyaml")
_NOT_FOR_A_BROWSER = re.compile(r"(^|/)(__pycache__|tests|benchmarks)/|\.(so|pyd|c|pyi|pyx)$")
_NOT_FOR_THE_PAGES = ("authoring", "classroom", "cli", "problems", "publish")
_RELEASES = "https://github.com/pyodide/pyodide/releases"
_PYODIDE_NOTICE = (
    "Pyodide is under the Mozilla Public License 2.0, and holds Python, which is under the PSF License.\n"
    "Its source and those texts are at https://github.com/pyodide/pyodide.\n"
)


def marker_files(own: Mapping[str, bytes], pyodide: Path | None) -> tuple[dict[str, bytes], list[str]]:
    """The files by name, with `own` in the first archive; and notices."""
    package = {
        name: content for name, content in _module("grader") if name.split("/")[1] not in _NOT_FOR_THE_PAGES
    }
    archives = {"core.zip": package | dict(own) | _libraries(*_CORE_LIBRARIES)}
    archives |= {f"{name}.zip": _libraries(name) for name in ON_DEMAND}
    with tempfile.TemporaryDirectory() as scratch:
        folder = _checked(pyodide or npm_package(f"pyodide@{PYODIDE_VERSION}", Path(scratch)))
        # Before version 314 this file ended in .js.
        glue = next(folder.glob("pyodide.asm.*js"))
        files = {name: (folder / name).read_bytes() for name in _PYODIDE_FILES}
        with ZipFile(folder / "python_stdlib.zip") as library:
            archives["python_stdlib.zip"] = {name: library.read(name) for name in library.namelist()}
        notices = _precompile(archives, folder, Path(scratch))
        # Some hosts send .mjs as plain text, which a browser will not run.
        files["pyodide.js"] = files.pop("pyodide.mjs").replace(b"pyodide.asm.mjs", b"pyodide.asm.js")
        files["pyodide.asm.js"] = glue.read_bytes()
    files["licences.txt"] = "\n\n".join([_PYODIDE_NOTICE, *_licences()]).encode()
    return files | {name: _zipped(members) for name, members in archives.items()}, notices


def npm_package(name: str, scratch: Path) -> Path:
    """The folder of a package's top files, fetched by the user's own npm. None of its scripts is run."""
    way_out = f"Or unpack 'pyodide-core' from {_RELEASES}, and give its folder as --pyodide."
    if not (npm := shutil.which("npm")):
        raise GraderError(f"Fetching {name} needs npm, which comes with Node.js. Install that. {way_out}")
    run = subprocess.run(
        [npm, "pack", "--ignore-scripts", name], cwd=scratch, capture_output=True, check=False
    )
    if run.returncode:
        lines = run.stderr.decode(errors="replace").splitlines()
        reason = next((line for line in lines if "error" in line.lower() or "ERR" in line), "no reason given")
        raise GraderError(f"npm could not fetch {name} ({reason}). Check your connection. {way_out}")
    folder = scratch / "package"
    folder.mkdir()
    with tarfile.open(next(scratch.glob("*.tgz"))) as archive:
        for member in archive:
            if re.fullmatch(r"package/\w[\w.-]*", member.name) and (file := archive.extractfile(member)):
                (scratch / member.name).write_bytes(file.read())
    return folder


def _checked(folder: Path) -> Path:
    """A release unpacks into a folder called pyodide, and the one above that will do too."""
    for place in (folder, folder / "pyodide"):
        if all((place / name).is_file() for name in _PYODIDE_FILES) and any(place.glob("pyodide.asm.*js")):
            return place
    raise GraderError(
        f"{folder}: this is not a Pyodide release, which has pyodide.mjs, pyodide.asm.wasm and more."
        f" Unpack 'pyodide-core' from {_RELEASES}, or leave out --pyodide."
    )


def _precompile(archives: dict[str, dict[str, bytes]], pyodide: Path, scratch: Path) -> list[str]:
    """Swap the modules that the pages import for their bytecode, which only Pyodide's own Python can write."""
    if not (node := shutil.which("node")):
        return ["The site works, but starts more slowly than it might. Install Node.js, and export again."]
    (scratch / "in.zip").write_bytes(
        _zipped({k: v for members in archives.values() for k, v in members.items()}, 0)
    )
    arguments = [_HERE / "precompile.mjs", pyodide.resolve(), scratch / "in.zip", scratch / "out.zip"]
    run = subprocess.run([node, *arguments], capture_output=True, check=False)
    if run.returncode:
        reason = run.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return [f"Node.js could not run the marker ({reason}), so try the site before you publish it."]
    with ZipFile(scratch / "out.zip") as compiled:
        for name in compiled.namelist():
            for members in archives.values():
                if members.pop(name.removesuffix("c"), None) is not None:
                    members[name] = compiled.read(name)
    return []


def _with_requirements(*names: str) -> Iterator[metadata.Distribution]:
    for name in names:
        try:
            found = metadata.distribution(name)
        except metadata.PackageNotFoundError:  # one that only another Python needs
            continue
        yield found
        needed = (line for line in found.requires or () if "extra" not in line.partition(";")[2])
        yield from _with_requirements(*(re.split(r"[^\w.-]", line)[0] for line in needed))


def _libraries(*names: str) -> dict[str, bytes]:
    """From this environment, so the browser marks with the same versions. All of them can run as pure Python."""
    modules = {
        each.name.lower().replace("-", "_").replace("pyyaml", "yaml") for each in _with_requirements(*names)
    }
    return {name: content for module in modules for name, content in _module(module)}


def _module(name: str) -> Iterator[tuple[str, bytes]]:
    spec = find_spec(name)
    if not (spec and spec.origin):
        raise GraderError(f"The library '{name}' cannot be found. Install the grader again.")
    origin = Path(spec.origin)
    top = origin.parents[1] if spec.submodule_search_locations else origin.parent
    for path in origin.parent.rglob("*") if spec.submodule_search_locations else [origin]:
        inside = path.relative_to(top).as_posix()
        if path.is_file() and not _NOT_FOR_A_BROWSER.search(inside):
            yield inside, path.read_bytes()


def _licences() -> Iterator[str]:
    distributions = {each.name: each for each in _with_requirements(*_CORE_LIBRARIES, *ON_DEMAND)}
    for name, each in sorted(distributions.items()):
        texts = (
            file.read_text("utf-8") for file in each.files or () if file.name.upper().startswith("LICENSE")
        )
        yield "\n\n".join([f"{name} {each.version}", *texts])


def _zipped(members: Mapping[str, bytes], level: int = 9) -> bytes:
    return zipped(sorted(members.items()), level=level)

"""Writing a zip whose bytes depend only on what is in it."""

import io
from collections.abc import Collection, Iterable
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo


def zipped(
    files: Iterable[tuple[str, bytes]],
    comment: bytes = b"",
    scripts: Collection[str] = (),
    level: int | None = None,
) -> bytes:
    """`scripts` are the names of the files to mark as executable, and `level` is that of the compression."""
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        archive.comment = comment
        for name, content in files:
            entry = ZipInfo(name)
            entry.create_system = 3  # Unix, whose permissions follow
            entry.external_attr = (0o100755 if name in scripts else 0o100644) << 16
            archive.writestr(entry, content, ZIP_DEFLATED, level)
    return packed.getvalue()

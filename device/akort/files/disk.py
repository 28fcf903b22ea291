"""Opening the user's files, and writing them so that a power cut cannot tear them."""

import contextlib
import errno
import os
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from akort.errors import AkortError, os_reason
from akort.files.store import make_folder, put_in_place


def open_input(path: Path) -> BinaryIO:
    """A file that the user named, or a refusal that says why not."""
    try:
        return path.open("rb")
    except OSError as error:
        is_folder = os.path.isdir(path)  # for which Windows says only that permission is denied  # noqa: PTH112
        reason = os_reason(IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR)) if is_folder else error)
        raise AkortError(f"Cannot open {path}: {reason}. Check the name and the folder.") from error


def stamp_of(path: Path) -> int:
    """Changes whenever the file is written or replaced; 0 if there is none."""
    with contextlib.suppress(OSError, ValueError):
        status = path.stat()
        return hash((status.st_mtime_ns, status.st_ino, status.st_size))
    return 0


@contextlib.contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is whole and on the disk, or leaves no trace."""
    draft = path.parent / f".{uuid.uuid4().hex[:12]}.part"
    try:
        make_folder(path.parent, parents=True)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        put_in_place(draft, path)
    except OSError as error:
        raise AkortError(
            f"Cannot write {path}: {os_reason(error)}. Free some space, or choose another place."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()

"""Where the user's things live, and how they are written so that a power cut cannot tear them."""

import contextlib
import os
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from akort.errors import AkortError, os_reason
from akort.files.names import free_path


def home_folder() -> Path:
    """The folder that holds packs, settings and history."""
    if chosen := os.environ.get("AKORT_HOME"):
        return Path(chosen)
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "akort"


def open_input(path: Path) -> BinaryIO:
    """A file that the user named, or a refusal that says why not."""
    try:
        return path.open("rb")
    except OSError as error:
        raise AkortError(f"Cannot open {path}: {os_reason(error)}. Check the name and the folder.") from error


@contextlib.contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is whole and on the disk, or leaves no trace."""
    draft = path.parent / f".{uuid.uuid4().hex[:12]}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
        _sync_folder(path.parent)
    except OSError as error:
        raise AkortError(
            f"Cannot write {path}: {os_reason(error)}. Free some space, or choose another place."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _sync_folder(folder: Path) -> None:
    """Make a rename durable, on the file systems that can."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def find_copy(folder: Path, content: bytes) -> Path | None:
    """A file with this very content, by whatever name."""
    sized = (path for path in folder.glob("[!.]*") if path.is_file() and path.stat().st_size == len(content))
    return next((path for path in sized if path.read_bytes() == content), None)


def keep_copy(folder: Path, title: str, suffix: str, content: bytes) -> Path:
    """Write a file unless it is there already. A different one of the same name is kept beside it."""
    path = find_copy(folder, content)
    if path is None or path.suffix.lower() != suffix.lower():
        with atomic_write(path := free_path(folder, title, suffix)) as file:
            file.write(content)
    return path


def sweep_drafts(home: Path, older_than_s: float) -> None:
    """Remove what `atomic_write` had begun when the power was cut."""
    with contextlib.suppress(OSError):
        for path in (*home.glob(".*.part"), *home.glob("*/.*.part")):
            if path.stat().st_mtime < older_than_s:
                path.unlink()

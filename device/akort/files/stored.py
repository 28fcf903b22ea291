"""A versioned JSON file of the user's, whose faults are told and survived."""

import uuid
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from akort.errors import AkortError
from akort.files.disk import atomic_write
from akort.files.fields import Fields, NewerVersionError, dump_json, parse_json
from akort.files.names import plain
from akort.notices import Notice

T = TypeVar("T")

LARGEST_FILE_BYTES = 4_000_000


def read_fields(path: Path, format_name: str, version: int) -> Fields:
    with path.open("rb") as file:
        content = file.read(LARGEST_FILE_BYTES + 1)
    if len(content) > LARGEST_FILE_BYTES:
        raise AkortError(f"it is larger than the limit of {LARGEST_FILE_BYTES / 1e6:g} MB")
    fields = Fields(parse_json(content))
    fields.version(format_name, version)
    return fields


class StoredFile:
    """A damaged file is set aside under another name. One from a newer release is never written over."""

    def __init__(self, path: Path, format_name: str, version: int, tell: Callable[[Notice], None]) -> None:
        self.path = path
        self._header = {"format": format_name, "version": version}
        self._format_name, self._version = format_name, version
        self._tell = tell
        self._writable = True

    def load(self, read: Callable[[Fields], T]) -> T | None:
        """What `read` makes of the file; none if it is not there or cannot be used."""
        try:
            return read(read_fields(self.path, self._format_name, self._version))
        except (FileNotFoundError, NotADirectoryError):
            pass
        except NewerVersionError:
            self._writable = False
            self._tell(Notice("file_newer", self.path.name))
        except (AkortError, OSError):
            self._set_aside()
        return None

    def save(self, content: Mapping[str, Any]) -> None:
        if not self._writable:
            return
        try:
            with atomic_write(self.path) as file:
                file.write(dump_json({**self._header, **content}))
        except AkortError:
            self._tell(Notice("not_saved", self.path.name))

    def remove(self) -> None:
        try:
            self.path.unlink(missing_ok=True)
        except OSError:
            self._tell(Notice("not_saved", self.path.name))

    def _set_aside(self) -> None:
        try:
            self.path.rename(self.path.with_suffix(f".damaged-{uuid.uuid4().hex[:6]}"))
        except OSError:
            self._writable = False
        self._tell(Notice("file_damaged", self.path.name))


def stored_names(folder: Path) -> list[str]:
    """The JSON files of a folder, in order of name."""
    return sorted((path.name for path in folder.glob("[!.]*.json")), key=plain)

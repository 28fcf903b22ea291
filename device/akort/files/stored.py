"""Files of the user's that Akort rewrites. Their faults are told and survived."""

import uuid
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from akort.errors import AkortError
from akort.files.disk import atomic_write
from akort.files.fields import Fields, NewerVersionError, dump_json, parse_json
from akort.files.kinds import Kind
from akort.notices import Notice, Tell

T = TypeVar("T")

LARGEST_JSON_BYTES = 4_000_000


def fields_of(content: bytes, kind: Kind) -> Fields:
    """All but the format and the version, which are checked."""
    if len(content) > LARGEST_JSON_BYTES:
        raise AkortError(f"it is larger than the limit of {LARGEST_JSON_BYTES / 1e6:g} MB")
    fields = Fields(parse_json(content))
    fields.version(kind.json_format, kind.version)
    return fields


def read_fields(path: Path, kind: Kind) -> Fields:
    with path.open("rb") as file:
        return fields_of(file.read(LARGEST_JSON_BYTES + 1), kind)


def json_of(content: Mapping[str, Any], kind: Kind) -> bytes:
    return dump_json({"format": kind.json_format, "version": kind.version, **content})


def aside_name(name: str, why: str) -> str:
    """A name under which a file is kept, but no longer read."""
    return f"{Path(name).stem}.{why}-{uuid.uuid4().hex[:6]}"


class GuardedFile:
    """A damaged file is set aside, and one from a newer release is never replaced or removed.

    What is on the disk is looked at before every change, so that holds whether or not it was read first.
    """

    def __init__(self, path: Path, check: Callable[[Path], object], tell: Tell) -> None:
        """`check` raises what reading the file would."""
        self.path = path
        self._check, self._tell = check, tell
        self._in_the_way: Notice | None = None

    def read(self, read: Callable[[Path], T]) -> T | None:
        """What `read` makes of the file; none if it is not there or cannot be used."""
        told, self._in_the_way = self._in_the_way, None
        try:
            return read(self.path) if self.path.exists() else None
        except NewerVersionError:
            notice = self._in_the_way = Notice("file_newer", self.path.name)
        except (AkortError, OSError):
            notice = Notice("file_damaged", self.path.name)
            try:
                self.path.rename(self.path.with_name(aside_name(self.path.name, "damaged")))
            except OSError:
                self._in_the_way = notice
        if notice != told:  # or a file that is saved after every pluck would be complained of as often
            self._tell(notice)
        return None

    def change(self, change: Callable[[Path], object]) -> bool:
        """Let `change` replace or remove the file, if that would lose nothing. Says whether it was done."""
        self.read(self._check)
        if self._in_the_way:
            return False
        try:
            change(self.path)
        except (AkortError, OSError):
            self._tell(Notice("not_saved", self.path.name))
            return False
        return True

    def remove(self) -> None:
        self.change(lambda path: path.unlink(missing_ok=True))


class JsonFile(GuardedFile):
    def __init__(self, path: Path, kind: Kind, tell: Tell) -> None:
        super().__init__(path, lambda path: read_fields(path, kind), tell)
        self._kind = kind

    def load(self, read: Callable[[Fields], T]) -> T | None:
        return self.read(lambda path: read(read_fields(path, self._kind)))

    def save(self, content: Mapping[str, Any]) -> bool:
        def write(path: Path) -> None:
            with atomic_write(path) as file:
                file.write(json_of(content, self._kind))

        return self.change(write)

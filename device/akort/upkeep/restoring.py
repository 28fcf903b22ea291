"""Putting a backup back. Each file gets its old name and content, and what it displaces is kept."""

import json
import tempfile
from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from akort.errors import AkortError
from akort.files.backups import OLDER_COPIES, Backup, Listed, Outcome, Step
from akort.files.fields import NewerVersionError
from akort.files.kinds import PACKS, RECORDED_NOTES, USULS, Kind, kind_at
from akort.files.shelves import Place, Shelf, kind_of_copies
from akort.files.stored import aside_name, fields_of, json_of
from akort.music.usuls import read_usul
from akort.packs.archive import read_without_sounds

_READERS: dict[Kind, Callable[[Path], object]] = {
    PACKS: read_without_sounds,
    RECORDED_NOTES: read_without_sounds,
    USULS: read_usul,
}
"""Of the formats that have a version but are not JSON."""


def restoring(backup: Backup, home: Place) -> list[Step]:
    copies_of, shelf_of = cache(backup.place.shelf), cache(home.shelf)

    def copy_of(file: Listed, kind: Kind) -> bytes:
        if not backup.number:
            return copies_of(backup.place.kind_held(kind)).get(file.name)
        for copies in map(copies_of, (kind_of_copies(kind), OLDER_COPIES)):
            if name := copies.find(file.size_bytes, file.sha256, file.name):
                return copies.get(name)
        raise AkortError(f"The backup's copy of {file.path} is missing or has been changed. Try an older backup.")

    def restore(file: Listed) -> Outcome:
        kind = kind_at(file.path)
        if kind is None or not kind.backed_up:
            raise NewerVersionError(f"{file.path} is a kind of file that this Akort does not know. Update Akort.")
        content = copy_of(file, kind)
        if _is_newer(content, kind):
            raise NewerVersionError(f"The backup's {file.path} is from a newer Akort. Update, and restore again.")
        changed = _put_back(shelf_of(kind), kind, file.name, content)
        return Outcome(file.name, "restored" if changed else "unchanged")

    return [Step(file.name, partial(restore, file)) for file in backup.files]


def _put_back(shelf: Shelf, kind: Kind, name: str, content: bytes) -> bool:
    """Says whether anything changed."""
    if (namesake := shelf.namesake(name)) is None:
        shelf.put(name, content)
        return True
    present = shelf.get(namesake)
    if present == content:
        return False
    if _is_newer(present, kind):
        raise NewerVersionError(f"{kind.path_of(name)} is there already, from a newer Akort, and was left as it is.")
    if kind.log_key and (merged := _merged(present, content, kind)):
        if merged == present:
            return False
        content = merged
    else:
        shelf.put(shelf.free_name(name) if kind.titled else aside_name(name, "replaced"), present)
    shelf.put(namesake, content)
    return True


def _is_newer(content: bytes, kind: Kind) -> bool:
    try:
        if kind.json_format:
            fields_of(content, kind)
        elif read := _READERS.get(kind):
            with tempfile.TemporaryDirectory() as scratch:
                (path := Path(scratch, "copy")).write_bytes(content)
                read(path)
    except AkortError as error:
        return isinstance(error, NewerVersionError)
    return False


def _merged(present: bytes, restored: bytes, kind: Kind) -> bytes | None:
    """The entries of two logs, in order of date. None if either cannot be read."""
    try:
        fields, restored_fields = fields_of(present, kind), fields_of(restored, kind)
        ours, theirs = (each.items(kind.log_key, len(present + restored)) for each in (fields, restored_fields))
    except AkortError:
        return None
    lacking = Counter(map(json.dumps, theirs)) - Counter(map(json.dumps, ours))
    if not lacking:
        return present
    entries = [*map(json.loads, lacking.elements()), *ours]
    entries.sort(key=lambda entry: str(entry.get("date")) if isinstance(entry, dict) else "")
    return json_of({**fields.rest, kind.log_key: entries}, kind)

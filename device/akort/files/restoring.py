"""Putting a backup back. Each file gets its old name and content, and what it displaces is kept."""

import json
from collections import Counter
from functools import cache, partial

from akort.errors import AkortError
from akort.files.backups import Backup, Listed, Outcome, Step
from akort.files.fields import NewerVersionError
from akort.files.kinds import Kind, kind_at
from akort.files.shelves import Place, Shelf, kind_of_copies
from akort.files.stored import aside_name, fields_of, json_of


def restoring(backup: Backup, home: Place) -> list[Step]:
    copies_of, shelf_of = cache(backup.place.shelf), cache(home.shelf)

    def restore(file: Listed) -> Outcome:
        kind = kind_at(file.path)
        if kind is None or not kind.backed_up:
            raise AkortError(f"{file.path} is a kind of file that this Akort does not know. Update Akort.")
        copies = copies_of(kind if backup.place.is_home and not backup.number else kind_of_copies(kind))
        name = copies.find(file.size_bytes, file.sha256, file.name) if backup.number else file.name
        if name is None:
            raise AkortError(f"The backup's copy of {file.path} is missing or has been changed. Try an older backup.")
        changed = _put_back(shelf_of(kind), kind, file.name, copies.get(name))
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
        raise AkortError(f"{kind.path_of(name)} is there already, from a newer Akort, and was left as it is.")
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
        fields_of(content, kind)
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

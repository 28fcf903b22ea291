"""Backing up every kind of file.

Copies go under whatever names are free, beside what is there already. A backup is the list, in `backups/`, of
each file's path and checksum. So one stick holds many backups, of several boxes, and stores each content once.
"""

import contextlib
import datetime
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from akort.errors import AkortError
from akort.files.fields import LONGEST_TEXT, Fields
from akort.files.kinds import KINDS, Kind
from akort.files.shelves import MayReplace, Place, Shelf, kind_of_copies
from akort.files.stored import LARGEST_JSON_BYTES, fields_of, json_of

MOST_FILES = 10_000  # so that their list stays within the size of a JSON file

_LISTS = Kind("backups/*.json", "akort-backup", largest_bytes=LARGEST_JSON_BYTES)
OLDER_COPIES = Kind("backups/*.old", largest_bytes=max(kind.largest_bytes for kind in KINDS))
_BACKED_UP = tuple(kind for kind in KINDS if kind.backed_up)

EarlierCopies: TypeAlias = Callable[[str, str], MayReplace]
"""Given a file's path and its present checksum: the test for an earlier copy of that same file."""


class Outcome(NamedTuple):
    name: str
    action: Literal["fetched", "restored", "unchanged"]


class Step(NamedTuple):
    """One file's worth of a job. If it raises `AkortError` or `OSError`, the others can still be done."""

    name: str
    run: Callable[[], Outcome | None]
    counts: bool = True
    """Whether it is one of the user's files, and not a backup's own list."""


class Listed(NamedTuple):
    path: str
    """Within Akort's folder."""
    size_bytes: int
    sha256: str
    """Empty in a backup that has no list."""

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]


class Backup(NamedTuple):
    place: Place
    number: str
    """Empty if it has no list, as in the first release: it is then whatever files the place holds."""
    files: tuple[Listed, ...] = ()
    date: str = ""
    label: str = ""
    """Something by which its owner can tell it from another box's."""
    is_whole: bool = False
    """Whether every file is known to have been copied."""


def backing_up(
    source: Place, target: Place, today: datetime.date, label: str, earlier: EarlierCopies | None = None
) -> list[Step]:
    """A file takes its name from what `earlier` calls an earlier copy of it, which then goes among the lists."""
    listed: list[Listed] = []

    def copy(kind: Kind, name: str, origin: Shelf, copies: Shelf) -> Outcome:
        file = Listed(kind.path_of(name), origin.size_bytes(name), origin.checksum(name))
        is_earlier = earlier(file.path, file.sha256) if earlier and kind != _LISTS else None
        outcome = Outcome(name, "unchanged")
        if not copies.find(file.size_bytes, file.sha256, name):
            outcome = Outcome(copies.free_name(name, is_earlier), "fetched")
            if copies.namesake(outcome.name):
                targets[OLDER_COPIES].keep(outcome.name + OLDER_COPIES.suffix, copies.get(outcome.name))
            copies.put(outcome.name, origin.get(name))
        listed.append(file)
        return outcome

    def write_list() -> None:
        _write_list(Backup(target, "", tuple(listed), today.isoformat(), label, len(listed) == len(steps)))

    # A source that is no home holds backups itself, and their lists are copied along with them.
    kinds = _BACKED_UP if source.is_home else (*dict.fromkeys(map(kind_of_copies, _BACKED_UP)), OLDER_COPIES, _LISTS)
    targets = {kind: target.shelf(kind) for kind in {OLDER_COPIES, *map(kind_of_copies, kinds)}}
    steps: list[Step] = []
    for kind in kinds:
        origin, copies = source.shelf(kind), targets[kind_of_copies(kind)]
        steps += [Step(name, partial(copy, kind, name, origin, copies)) for name in origin.names()]
    if len(steps) > MOST_FILES:
        raise AkortError(f"There are {len(steps)} files, and a backup holds up to {MOST_FILES}. Remove some packs.")
    return [*steps, Step(_LISTS.folder, write_list, counts=False)] if source.is_home else steps


def backup_numbers(place: Place) -> list[str]:
    """The newest first."""
    return [Path(name).stem for name in reversed(place.shelf(_LISTS).names())]


def open_backup(place: Place, number: str) -> Backup:
    fields = fields_of(place.shelf(_LISTS).get(number + _LISTS.suffix), _LISTS)
    entries = (Fields(each, "a file") for each in fields.items("files", MOST_FILES))
    files = tuple(Listed(e.text("path"), int(e.number("bytes", 0, 1e12)), e.text("sha256")) for e in entries)
    return Backup(place, number, files, fields.text("date"), fields.text("label"), fields.flag("whole"))


def unlisted_backup(place: Place) -> Backup:
    """What a place holds, taken as a backup: one that the first release made, or a copy of Akort's folder."""
    shelves = {kind: place.shelf(place.kind_held(kind)) for kind in _BACKED_UP}
    found = ((kind, shelf, name) for kind, shelf in shelves.items() for name in shelf.names() if kind.owns(name))
    return Backup(place, "", tuple(Listed(k.path_of(name), s.size_bytes(name), "") for k, s, name in found))


def _write_list(backup: Backup) -> None:
    """Lists are numbered, since a box with no network does not know the date for sure."""
    numbers = backup_numbers(backup.place)
    with contextlib.suppress(AkortError):
        if not backup.files or (numbers and open_backup(backup.place, numbers[0]).files == backup.files):
            return
    number = 1 + max((int(each) for each in numbers if each.isdecimal()), default=0)
    files = [{"path": each.path, "bytes": each.size_bytes, "sha256": each.sha256} for each in backup.files]
    content = {"date": backup.date, "label": backup.label[:LONGEST_TEXT], "whole": backup.is_whole, "files": files}
    backup.place.shelf(_LISTS).put(f"{number:04d}{_LISTS.suffix}", json_of(content, _LISTS))

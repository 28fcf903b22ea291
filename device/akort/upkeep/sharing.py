"""Copying to and from a USB stick. Each job yields after every file, so that the screen stays alive."""

import contextlib
import datetime
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeAlias

from akort.box.open_pack import OpenPack
from akort.box.settings import Settings
from akort.errors import AkortError
from akort.files.backups import Backup, Step, backing_up, backup_numbers, open_backup, unlisted_backup
from akort.files.fields import NewerVersionError
from akort.files.folder import Folder
from akort.files.kinds import EXPORTS, PACKS, SCALES, kind_at
from akort.files.names import file_names
from akort.files.shelves import SINGLES_FOLDER, Place
from akort.files.store import checksum
from akort.notices import Notice
from akort.packs import write_pack
from akort.packs.library import Library
from akort.packs.pitches import base_hz
from akort.packs.scala import scale_pack
from akort.upkeep.restoring import restoring

MOST_FILES = 1000
_MOST_FOLDERS = 200
_MOST_BACKUPS = 30
_HANDOUTS = replace(EXPORTS, shared=True)

Job: TypeAlias = Iterator[float]
"""Gives the share that is done."""


def offered_by(stick: Path) -> list[Path]:
    """Packs and Scala files at its top and one folder down."""
    paths = (path for folder in _folders(stick) for path in _entries(folder))
    return [path for path in paths if (PACKS.owns(path.name) or SCALES.owns(path.name)) and path.is_file()][:MOST_FILES]


def backups_on(stick: Path) -> list[Backup]:
    """The newest first, from its top and one folder down. One whose list cannot be read has no files."""
    found = []
    for place in map(Place.at, _folders(stick)):
        with contextlib.suppress(OSError):
            numbers = backup_numbers(place)[:_MOST_BACKUPS]
            found += [_backup_or_empty(place, number) for number in numbers]
            if not numbers and _is_more_than_packs(unlisted := unlisted_backup(place)):
                found.append(unlisted)
    return found


class Sharing:
    def __init__(self, folder: Folder, library: Library, open_pack: OpenPack, settings: Settings) -> None:
        self._folder, self._library, self._open_pack, self._settings = folder, library, open_pack, settings

    def importing(self, paths: Sequence[Path]) -> Job:
        return self._job(
            lambda: [Step(path.name, partial(self._take, path)) for path in paths], lambda _: "not_imported"
        )

    def open_dropped(self, path: Path) -> None:
        """A pack that was dropped on the window."""
        try:
            self._open_pack.choose(self._library.add(path))
        except (AkortError, OSError):
            self._folder.tell(Notice("not_imported", path.name))

    def exporting_tuning(self, stick: Path) -> Job:
        """The pack as it now sounds, in the chosen ahenk and at the chosen reference."""
        pack = self._open_pack.pack

        def give() -> None:
            with tempfile.TemporaryDirectory() as scratch:
                write_pack(pack, path := Path(scratch, next(file_names(pack.name, PACKS.suffix))))
                Place.at(stick).shelf(PACKS).keep(path.name, path.read_bytes())

        return self._job(lambda: [Step(pack.name, give)], lambda _: "not_exported")

    def handing_out(self, stick: Path, name: str, make: Callable[[], bytes]) -> Job:
        """A file for a person to open, at the stick's top. They are told its name, which may have gained a number."""
        yield 0.0
        try:
            copy = Place.at(stick).shelf(_HANDOUTS).keep(name, make())
            self._folder.tell(Notice("handed_out", copy.name))
        except (AkortError, OSError):
            self._folder.tell(Notice("not_exported", name))

    def backing_up(self, stick: Path, today: datetime.date) -> Job:
        """Boxes have no names, so the open pack's serves as the label."""
        self._settings.save()
        plan = partial(backing_up, self._folder.as_place(), Place.at(stick), today, self._open_pack.pack.name)
        return self._job(plan, lambda _: "not_exported")

    def restoring(self, backup: Backup) -> Job:
        self._settings.save()
        yield from self._job(partial(restoring, backup, self._folder.as_place()), _why_not_restored)
        self._settings.follow_file()

    def _take(self, path: Path) -> None:
        """A Scala file is kept for frets, and becomes a pack on the karar as that now sounds."""
        if PACKS.owns(path.name):
            self._library.add(path)
            return
        with self._folder.remarking_on(path):
            pack, content = scale_pack(path, base_hz(self._open_pack.placed)), path.read_bytes()
        scales = self._folder.as_place().shelf(SCALES)
        if not scales.find(len(content), checksum(content)):
            self._open_pack.keep(pack)
            scales.keep(path.stem + SCALES.suffix, content)

    def _job(self, plan: Callable[[], list[Step]], notice_key: Callable[[Exception], str]) -> Job:
        try:
            steps = plan()
        except (AkortError, OSError):
            self._folder.tell(Notice("not_started"))
            return
        failed: dict[str, list[str]] = {}
        count = 0
        for index, step in enumerate(steps):
            yield index / len(steps)
            try:
                step.run()
                count += step.counts
            except (AkortError, OSError) as error:
                failed.setdefault(notice_key(error), []).append(step.name)
        for key, (first, *others) in failed.items():
            self._folder.tell(Notice(key, f"{first} (+{len(others)})" if others else first))
        if count:
            self._folder.tell(Notice("copied", str(count)))


def _why_not_restored(error: Exception) -> str:
    if isinstance(error, NewerVersionError):
        return "not_restored.newer"
    return "not_restored.disk" if isinstance(error, OSError) else "not_restored.missing"


def _backup_or_empty(place: Place, number: str) -> Backup:
    try:
        return open_backup(place, number)
    except AkortError:
        return Backup(place, number)


def _is_more_than_packs(backup: Backup) -> bool:
    return any(kind and not kind.shared for kind in (kind_at(file.path) for file in backup.files))


def _folders(stick: Path) -> list[Path]:
    """Not the one with a backup's settings and half-made pack, which would pass for a box's folder or a pack."""
    folders = [path for path in _entries(stick) if path.is_dir() and path.name != SINGLES_FOLDER]
    return [stick, *folders[:_MOST_FOLDERS]]


def _entries(folder: Path) -> list[Path]:
    """Without what macOS and Windows hide there."""
    with contextlib.suppress(OSError):
        return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "$")))
    return []

"""Sending, listing, removing, backing up and restoring.

Only a sent pack replaces anything: its own earlier copy.
"""

import contextlib
import dataclasses
import datetime
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from akort.errors import AkortError, os_reason
from akort.files.backups import Backup, Step, backing_up, backup_numbers, open_backup, unlisted_backup
from akort.files.fields import NewerVersionError
from akort.files.folder import Folder
from akort.files.kinds import PACKS, SYNC_MARKS
from akort.files.names import as_on_disk
from akort.files.shelves import MayReplace, Place
from akort.files.store import checksum
from akort.packs import read_pack
from akort.upkeep.restoring import restoring
from akort_host.sync.ssh import SshStore, UnreachableError
from akort_host.sync.sticks import may_be_on_stick
from akort_host.sync.targets import parse_target

_REMEMBERED = 10_000


class Change(NamedTuple):
    name: str
    action: Literal["sent", "updated", "unchanged", "removed", "fetched", "restored", "listed"]


class Destination:
    """A stick, a folder or a box."""

    def __init__(self, name: str, place: Place, *, is_removable: bool = False) -> None:
        self._name, self._place, self.is_removable = name, place, is_removable
        self._marks_file = Folder().file(SYNC_MARKS)
        self._marks = self._marks_file.load(lambda fields: fields.items("copied", _REMEMBERED)) or []
        """One for each content that was ever copied from each place."""

    def packs(self) -> list[Change]:
        return [Change(name, "listed") for name in self._place.shelf(PACKS).names()]

    def send(self, paths: Sequence[Path]) -> Iterator[Change]:
        """Every pack is checked before any is sent. A folder stands for the packs in it."""
        paths = [pack for path in paths for pack in _packs_in(path)]
        for path in paths:
            read_pack(path)
        shelf = self._place.shelf(PACKS)
        for path in paths:
            content = path.read_bytes()
            may_replace = self._earlier_copies(str(path.resolve()), checksum(content))
            yield Change(*shelf.keep(path.stem + PACKS.suffix, content, may_replace))

    def remove(self, names: Sequence[str]) -> Iterator[Change]:
        shelf, doomed = self._place.shelf(PACKS), []
        for name in names:
            wanted = name if PACKS.owns(name) else name + PACKS.suffix
            found = [each for each in shelf.names() if as_on_disk(each) == as_on_disk(wanted)]
            if len(found := [wanted] if wanted in found else found) != 1:
                raise AkortError(f"{self._name} has no pack called '{name}'. See its packs with --list.")
            doomed += found
        for name in dict.fromkeys(doomed):
            shelf.remove(name)
            yield Change(name, "removed")

    def back_up(self, folder: Path) -> Iterator[Change]:
        def earlier_copies(path: str, sha256: str) -> MayReplace:
            return self._earlier_copies(f"{self._name}/{path}", sha256)

        target = Place.at(folder, dry_run=self._place.dry_run)
        steps = backing_up(self._place, target, datetime.date.today(), self._name, earlier_copies)
        if not target.dry_run:
            folder.mkdir(parents=True, exist_ok=True)
        yield from _run(steps)

    def restore(self, backup: Backup) -> Iterator[Change]:
        if not self._place.is_home and self._place.store.sizes(""):
            raise AkortError(
                f"{self._name} is not an Akort's own folder. To restore by stick, copy the backup onto the stick, "
                "and choose 'Restore a backup' on the box."
            )
        yield from _run(restoring(backup, dataclasses.replace(self._place, is_home=True)))

    def _earlier_copies(self, origin: str, sha256: str) -> MayReplace:
        """Note what `origin` holds now, and give the test for whatever it has held."""

        def mark(sha256: str) -> str:
            return checksum(ascii((origin, sha256)).encode())[:24]

        if not self._place.dry_run and mark(sha256) not in self._marks:
            self._marks = [*self._marks, mark(sha256)][-_REMEMBERED:]
            self._marks_file.save({"copied": self._marks})
        return lambda other: mark(other) in self._marks


@contextlib.contextmanager
def open_target(
    name: str, *, dry_run: bool = False, ssh_config: Path | None = None, askpass: str | None = None
) -> Iterator[Destination]:
    """`name` is a folder that exists, or `[user@]host[:folder]`."""
    with contextlib.ExitStack() as stack:
        if isinstance(target := parse_target(name), Path):
            place = Place.at(target, dry_run=dry_run)
        else:
            store = SshStore(target, ssh_config, askpass)
            stack.callback(store.close)
            place = Place(store, is_home=True, dry_run=dry_run)
        try:
            yield Destination(name, place, is_removable=isinstance(target, Path) and may_be_on_stick(target))
        except BrokenPipeError:
            raise
        except OSError as error:
            remedy = "Check that it is still there, has room and may be written."
            raise AkortError(f"Cannot sync with {name}: {os_reason(error)}. {remedy}") from error


def _packs_in(path: Path) -> list[Path]:
    if path.is_dir():
        return sorted(each for each in path.iterdir() if PACKS.owns(each.name))
    return [] if path.name.startswith("._") else [path]


def backup_at(path: Path) -> Backup:
    """A folder's newest backup, or the one whose list `path` is."""
    if not path.exists():
        raise AkortError(f"There is no {path}. Name the folder that --pull filled, or the stick.")
    place = Place.at(path.resolve().parent.parent if path.is_file() else path)
    number = path.stem if path.is_file() else next(iter(backup_numbers(place)), "")
    if path.is_file() and number not in backup_numbers(place):
        raise AkortError(f"{path} is no backup. Name its folder, or one of the lists in that folder's 'backups'.")
    try:
        backup = open_backup(place, number) if number else unlisted_backup(place)
    except AkortError as error:
        remedy = "Update Akort" if isinstance(error, NewerVersionError) else "Name an older list in 'backups'"
        raise AkortError(f"Cannot use backup {number} in {path}: {error}. {remedy}.") from error
    if not backup.files:
        raise AkortError(f"{path} holds none of Akort's files. Name the folder that --pull filled, or the stick.")
    return backup


def _run(steps: list[Step]) -> Iterator[Change]:
    """One file's fault does not keep the others back. It is raised at the end."""
    faults = []
    for step in steps:
        try:
            outcome = step.run()
        except UnreachableError:
            raise
        except AkortError as error:
            faults.append(str(error))
        except OSError as error:
            faults.append(f"Cannot copy {step.name}: {os_reason(error)}. Check the free space and the permissions.")
        else:
            if outcome:
                yield Change(*outcome)
    if faults:
        raise AkortError(faults[0] + (f" {len(faults) - 1} more could not be copied either." if faults[1:] else ""))

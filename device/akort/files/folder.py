"""Akort's folder: the one owner of every path in it."""

import contextlib
import os
import shutil
import sys
from contextlib import AbstractContextManager
from pathlib import Path

from akort.errors import AkortError
from akort.files.disk import atomic_write
from akort.files.kinds import KINDS, Kind
from akort.files.names import alphabetical, free_path
from akort.files.shelves import Place
from akort.files.store import FolderStore
from akort.files.stored import JsonFile
from akort.notices import Notice, Tell
from akort.remarks import hearing_remarks


def usual_root() -> Path:
    if chosen := os.environ.get("AKORT_HOME"):
        return Path(chosen)
    return data_home() / "akort"


def data_home() -> Path:
    """Where this user's programs keep their data. macOS is taken as Linux is, since users' files are there already."""
    if sys.platform == "win32":  # not the roaming folder, which is no place for recordings and a cache
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local")
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")


class Folder:
    """A file is known by its kind and, if that kind has many, its name. Faults are told through `tell`."""

    def __init__(self, root: Path | None = None, tell: Tell = lambda _: None) -> None:
        self._root = root or usual_root()
        self.tell = tell

    def path(self, kind: Kind, name: str = "") -> Path:
        return self._root / kind.folder / (kind.only_name or Path(name).name)

    def names(self, kind: Kind) -> list[str]:
        """In the order of a dictionary."""
        with contextlib.suppress(OSError):
            found = (path.name for path in (self._root / kind.folder).iterdir())
            return sorted(filter(kind.owns, found), key=alphabetical)
        return []

    def paths(self, kind: Kind) -> list[Path]:
        return [self.path(kind, name) for name in self.names(kind)]

    def new_path(self, kind: Kind, title: str) -> Path:
        """Where a file called `title` can go without replacing another."""
        return free_path(self._root / kind.folder, title, kind.suffix)

    def file(self, kind: Kind, name: str = "") -> JsonFile:
        return JsonFile(self.path(kind, name), kind, self.tell)

    def remarking_on(self, path: Path) -> AbstractContextManager[list[str]]:
        """Meanwhile, each remark is told as a notice, with the file's name in place of its path."""
        return hearing_remarks(lambda message: self.tell(Notice("remark", message.replace(str(path), path.name))))

    def as_place(self) -> Place:
        """For copying files in or out."""
        return Place(FolderStore(self._root, may_create=True), is_home=True)

    def free_bytes(self) -> int | None:
        """None if nothing can be written here."""
        try:
            with atomic_write(probe := self._root / ".probe") as file:
                file.write(bytes(4096))
            probe.unlink()
            return shutil.disk_usage(self._root).free
        except (AkortError, OSError):
            return None

    def sweep_drafts(self, older_than_s: float) -> None:
        """Remove the writes that a power cut left unfinished."""
        with contextlib.suppress(OSError):
            for folder in {kind.folder for kind in KINDS}:
                for path in (self._root / folder).glob(".*.part"):
                    if path.stat().st_mtime < older_than_s:
                        path.unlink()

"""Copying files from place to place without losing any. A shelf is the files of one kind in one place."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple, Protocol, TypeAlias

from akort.errors import AkortError
from akort.files.kinds import SETTINGS, Kind
from akort.files.names import as_on_disk, file_names
from akort.files.store import FolderStore, checksum

SINGLES_FOLDER = "settings"

MayReplace: TypeAlias = Callable[[str], bool]
"""Whether the file that has this checksum may be written over."""


class Store(Protocol):
    """See `FolderStore`."""

    def sizes(self, folder: str) -> dict[str, int]: ...
    def checksum(self, folder: str, name: str) -> str: ...
    def get(self, folder: str, name: str) -> bytes: ...
    def put(self, folder: str, name: str, content: bytes) -> bool: ...
    def remove(self, folder: str, name: str) -> None: ...


class Copy(NamedTuple):
    name: str
    action: Literal["sent", "updated", "unchanged"]


class Shelf:
    """It lists its folder once, so it serves for one job."""

    def __init__(self, store: Store, folder: str, kind: Kind, *, dry_run: bool) -> None:
        self._store, self._folder, self._kind, self._dry_run = store, folder, kind, dry_run
        self._sizes = store.sizes(folder)
        self._checksums: dict[str, str] = {}

    def names(self) -> list[str]:
        return sorted(filter(self._kind.owns, self._sizes))

    def size_bytes(self, name: str) -> int:
        return self._sizes[name]

    def checksum(self, name: str) -> str:
        if name not in self._checksums:
            self._checksums[name] = self._store.checksum(self._folder, self._within_limit(name))
        return self._checksums[name]

    def get(self, name: str) -> bytes:
        content = self._store.get(self._folder, self._within_limit(name))
        read_checksum = checksum(content)
        if self._checksums.setdefault(name, read_checksum) != read_checksum:
            raise AkortError(f"{name} changed while it was being copied. Try again.")
        return content

    def find(self, size_bytes: int, wanted_checksum: str, likely_name: str = "") -> str | None:
        """A file with this very content, by whatever name."""
        sized = [name for name, size in self._sizes.items() if size == size_bytes and self._kind.owns(name)]
        sized.sort(key=lambda name: (name != likely_name, name))
        return next((name for name in sized if self.checksum(name) == wanted_checksum), None)

    def keep(self, name: str, content: bytes, may_replace: MayReplace | None = None) -> Copy:
        """Write a file unless its content is here already.

        Another file of that name stays, and this one gets a number, unless `may_replace` says otherwise.
        """
        if twin := self.find(len(content), checksum(content), name):
            return Copy(twin, "unchanged")
        name = self.free_name(name, may_replace)
        copy = Copy(name, "updated" if name in self._sizes else "sent")
        self.put(name, content)
        return copy

    def namesake(self, name: str) -> str | None:
        """The file that a disk which ignores case would take for this one."""
        alike = (each for each in self._sizes if as_on_disk(each) == as_on_disk(name))
        return name if name in self._sizes else next(alike, None)

    def free_name(self, name: str, may_replace: MayReplace | None = None) -> str:
        offers = (self.namesake(each) or each for each in file_names(Path(name).stem, Path(name).suffix))
        return next(n for n in offers if n not in self._sizes or (may_replace and may_replace(self.checksum(n))))

    def put(self, name: str, content: bytes) -> None:
        if not self._dry_run and not self._store.put(self._folder, name, content):
            raise AkortError(f"{name} was damaged on its way, and was not kept. Try again, or try another stick.")
        self._sizes[name], self._checksums[name] = len(content), checksum(content)

    def remove(self, name: str) -> None:
        if not self._dry_run:
            self._store.remove(self._folder, name)
        del self._sizes[name]

    def _within_limit(self, name: str) -> str:
        if self._sizes[name] > self._kind.largest_bytes:
            limit_mb = self._kind.largest_bytes // 1_000_000
            raise AkortError(f"{name} is larger than the limit of {limit_mb} MB. Move it away, and copy it by hand.")
        return name


@dataclass(frozen=True)
class Place:
    """An Akort's own folder, or any other that holds copies of its files, such as a stick."""

    store: Store
    is_home: bool
    dry_run: bool = False
    """Whether its shelves only pretend to change."""

    @classmethod
    def at(cls, path: Path, *, dry_run: bool = False) -> "Place":
        return cls(FolderStore(path), (path / SETTINGS.place).is_file(), dry_run)

    def shelf(self, kind: Kind) -> Shelf:
        folder = "" if kind.shared and not self.is_home else kind.folder
        return Shelf(self.store, folder, kind, dry_run=self.dry_run)

    def kind_held(self, kind: Kind) -> Kind:
        """What a kind's files are kept as here: themselves in a home, and otherwise copies."""
        return kind if self.is_home else kind_of_copies(kind)


def kind_of_copies(kind: Kind) -> Kind:
    """Files of which a home has just one are copied to a folder apart, where there is room for many."""
    return Kind(f"{SINGLES_FOLDER}/*{kind.suffix}") if kind.only_name else kind

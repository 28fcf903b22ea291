"""The packs that the box has: those built in, and a folder of the user's."""

from dataclasses import dataclass
from pathlib import Path

from akort.errors import AkortError
from akort.files.disk import stamp_of
from akort.files.fields import NewerVersionError
from akort.files.folder import Folder
from akort.files.kinds import PACKS
from akort.files.names import numbered_like
from akort.notices import Notice
from akort.packs.archive import SUFFIX, read_pack, read_without_sounds, write_pack
from akort.packs.model import Pack
from akort.packs.theory import theory_packs

DEMO = "builtin:demo"
_DEMO_PATH = Path(__file__).parent / "builtin" / f"demo{SUFFIX}"


def is_built_in(key: str) -> bool:
    return key.startswith("builtin:")


@dataclass(frozen=True)
class Entry:
    """A line of the pack list."""

    key: str
    name: str
    pack: Pack | None
    """Without its sounds; none if the file cannot be read."""


class Library:
    """Packs are known by key: a built-in's name, a file name in the folder, or a full path elsewhere.

    No file is read until it is asked for, so a large library costs nothing at start.
    """

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._entries: dict[str, tuple[int, Entry]] = {}

    def keys(self) -> list[str]:
        """The user's packs by name, then the demo."""
        return [*self._folder.names(PACKS), DEMO]

    def entry(self, key: str) -> Entry:
        if any(key in packs for packs in theory_packs().values()):
            if key not in self._entries:
                self._entries[key] = (0, Entry(key, (pack := self.open(key)).name, pack))
            return self._entries[key][1]
        path, stamp = self._path(key), self.stamp(key)
        if key not in self._entries or self._entries[key][0] != stamp:
            try:
                pack = read_without_sounds(path)
                self._entries[key] = (stamp, Entry(key, numbered_like(pack.name, path), pack))
            except AkortError:
                self._entries[key] = (stamp, Entry(key, path.stem, None))
        return self._entries[key][1]

    def open(self, key: str) -> Pack:
        for packs in theory_packs().values():
            if key in packs:
                return packs[key]()
        return read_pack(self._path(key))

    def open_or_tell(self, key: str) -> Pack | None:
        """None, and a notice that says why, if it cannot be opened."""
        try:
            return self.open(key)
        except AkortError as error:
            fault = "file_newer" if isinstance(error, NewerVersionError) else "pack_unusable"
            self._folder.tell(Notice(fault, Path(key).name))
            return None

    def save(self, pack: Pack) -> str:
        """Write a new pack and return its key."""
        write_pack(pack, path := self._folder.new_path(PACKS, pack.name))
        return path.name

    def add(self, source: Path) -> str:
        """Copy a pack in and return its key. A different pack of the same name is kept beside it."""
        read_pack(source)
        return self._folder.as_place().shelf(PACKS).keep(source.stem + SUFFIX, source.read_bytes()).name

    def stamp(self, key: str) -> int:
        """Changes when the pack's file does; 0 if there is none."""
        return stamp_of(self._path(key))

    def _path(self, key: str) -> Path:
        if key == DEMO:
            return _DEMO_PATH
        return Path(key) if Path(key).is_absolute() else self._folder.path(PACKS, key)

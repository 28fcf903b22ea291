"""The packs that the box has: those built in, and a folder of the user's."""

import contextlib
import itertools
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from akort.errors import AkortError
from akort.fields import printable
from akort.music.tables import plain
from akort.packs.archive import SUFFIX, read_pack, read_without_sounds
from akort.packs.model import Pack
from akort.storage import atomic_write

DEMO = "builtin:demo"
_DEMO_PATH = Path(__file__).parent / "builtin" / f"demo{SUFFIX}"
_LONGEST_STEM_BYTES = 120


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

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._entries: dict[str, tuple[int, Entry]] = {}

    def keys(self) -> list[str]:
        """The user's packs by name, then the demo."""
        names: list[str] = []
        with contextlib.suppress(OSError):
            names = [path.name for path in self.folder.iterdir() if is_pack_name(path.name)]
        return [*sorted(names, key=lambda name: (plain(name), name)), DEMO]

    def entry(self, key: str) -> Entry:
        path, stamp = self._path(key), 0
        with contextlib.suppress(OSError):
            stamp = path.stat().st_mtime_ns
        if key not in self._entries or self._entries[key][0] != stamp:
            try:
                pack = read_without_sounds(path)
                self._entries[key] = (stamp, Entry(key, pack.name, pack))
            except AkortError:
                self._entries[key] = (stamp, Entry(key, path.stem, None))
        return self._entries[key][1]

    def open(self, key: str) -> Pack:
        return read_pack(self._path(key))

    def add(self, source: Path) -> str:
        """Copy a pack in and return its key. A different pack of the same name is kept beside it."""
        read_pack(source)
        content = source.read_bytes()
        for path in map(self.folder.joinpath, file_names(source.stem, SUFFIX)):
            if not path.exists():
                with atomic_write(path) as file:
                    file.write(content)
            if path.is_file() and path.read_bytes() == content:
                break
        return path.name

    def _path(self, key: str) -> Path:
        return _DEMO_PATH if key == DEMO else self.folder / key


def is_pack_name(name: str) -> bool:
    """macOS leaves a hidden `._` twin beside each file on a stick."""
    return name.lower().endswith(SUFFIX) and not name.startswith(".")


def file_names(title: str, suffix: str) -> Iterator[str]:
    """Names for a file called `title`, safe on any disk: the plain one, then numbered ones without end."""
    stem = re.sub(r'[<>:"/\\|?*]', "_", printable(title))
    stem = os.fsencode(stem)[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(". ") or "_"
    return itertools.chain([stem + suffix], (f"{stem} ({n}){suffix}" for n in itertools.count(2)))

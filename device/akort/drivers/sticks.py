"""Finding USB sticks, and telling when one may be pulled."""

import contextlib
import math
import os
import string
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal, TypeAlias

from akort.drivers.mounts import mounts

StickState: TypeAlias = Literal["free", "busy", "needs_ejecting"]
"""The box mounts a stick when it is looked at, and lets it go when left alone. A desktop waits to be told."""

_SETTLING_S = 0.5
_UNWATCHED_S = 2.0  # long enough to have been mounted and let go again
_REMOVABLE = 2  # Windows' DRIVE_REMOVABLE


def sticks(root: Path = Path("/")) -> list[Path]:
    """The largest first, since a stick's small partitions are not meant for files."""
    chosen, user = os.environ.get("AKORT_STICKS"), os.environ.get("USER", "akort")
    folders = [Path(chosen)] if chosen else [Path("/media", user), Path("/run/media", user), Path("/Volumes")]
    if table := mounts(root):
        folders = [folder.resolve() for folder in folders]
        found = sorted({Path(mount.point) for mount in table if Path(mount.point.parent) in folders})
        return sorted(found, key=lambda stick: -sum(_block_numbers(root, stick, "size")))
    found = [] if chosen else _removable_drives()
    for folder in folders:
        with contextlib.suppress(OSError):
            found += [path for path in sorted(folder.iterdir()) if os.path.ismount(path)]
    return found


class StickWatch:
    """A mount leaves the table just before its last writes, so a stick is free only once it has stayed out."""

    def __init__(self, clock: Callable[[], float], root: Path = Path("/")) -> None:
        self._clock, self._root = clock, root
        self._looked_s = -math.inf
        self._free_since_s: float | None = None

    def state(self, plugged: Sequence[Path]) -> StickState:
        """Of them all, since the user cannot tell which is meant."""
        table = mounts(self._root)
        kinds = [{mount.kind for mount in table if Path(mount.point) == stick} for stick in plugged]
        if any("autofs" not in each for each in kinds):
            return "needs_ejecting"
        last_s, self._looked_s = self._looked_s, self._clock()
        writing = any(any(_block_numbers(self._root, stick, "inflight")) for stick in plugged)
        if writing or any(len(each) > 1 for each in kinds):
            self._free_since_s = None
        elif self._free_since_s is None or self._looked_s - last_s > _UNWATCHED_S:
            self._free_since_s = self._looked_s
        return "busy" if self._free_since_s is None or self._looked_s - self._free_since_s < _SETTLING_S else "free"


def _block_numbers(root: Path, stick: Path, name: str) -> list[int]:
    """What the kernel says of a stick on the box, where each is mounted under its device's name."""
    with contextlib.suppress(OSError, ValueError):
        return [int(word) for word in (root / "sys/class/block" / stick.name / name).read_bytes().split()]
    return []


def _removable_drives() -> list[Path]:
    found: list[Path] = []
    if sys.platform == "win32":
        import ctypes

        drives = (f"{letter}:\\" for letter in string.ascii_uppercase)
        removable = (drive for drive in drives if ctypes.windll.kernel32.GetDriveTypeW(drive) == _REMOVABLE)
        found += filter(os.path.isdir, map(Path, removable))  # a card reader may be empty
    return found

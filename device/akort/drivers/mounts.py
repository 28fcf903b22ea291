"""What is mounted where. It reads Linux's table, since any look at a stick itself keeps the stick mounted."""

import contextlib
import re
from pathlib import Path, PurePosixPath
from typing import Literal, NamedTuple, TypeAlias

Protection: TypeAlias = Literal["protected", "writable", "failed"]
"""Of the system against power cuts. It has failed if it was asked for and is not in force."""

_LOWER_ROOT = "/media/root-ro"  # where overlayroot keeps the real one


class Mount(NamedTuple):
    point: PurePosixPath
    kind: str
    device: str
    """Its major and minor numbers."""
    read_only: bool
    """The file system itself, however the tuner's unit is allowed to see it."""


def mounts(root: Path = Path("/")) -> list[Mount]:
    """In the order of mounting. There are none on other systems."""
    found = []
    for line in _text(root / "proc/self/mountinfo").splitlines():
        ours, _, theirs = (part.split(" ") for part in line.partition(" - "))
        point = re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), ours[4])
        found.append(Mount(PurePosixPath(point), theirs[0], ours[2], "ro" in theirs[-1].split(",")))
    return found


def root_protection(root: Path = Path("/")) -> Protection:
    table = {str(mount.point): mount for mount in mounts(root)}
    if "/" in table and table["/"].kind == "overlay" and _LOWER_ROOT in table and table[_LOWER_ROOT].read_only:
        return "protected"
    return "failed" if "overlayroot=tmpfs" in _text(root / "proc/cmdline") else "writable"


def keeps_changes(home: Path, root: Path = Path("/")) -> bool:
    """False if the folder lies in memory, or the partition that belongs there is missing."""
    table = {mount.point: mount for mount in mounts(root)}
    place = PurePosixPath(home.as_posix())
    holder = next((table[folder] for folder in (place, *place.parents) if folder in table), None)
    if holder is None:
        return True
    listed = [line.split()[1:2] for line in _text(root / "etc/fstab").splitlines() if not line.startswith("#")]
    is_missing = [str(place)] in listed and holder.device == table.get(PurePosixPath("/"), holder).device
    return holder.kind not in ("overlay", "tmpfs") and not is_missing


def _text(path: Path) -> str:
    with contextlib.suppress(OSError):
        return path.read_text("utf-8", "surrogateescape")
    return ""

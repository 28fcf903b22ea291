"""Checking each part of the box."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from akort.drivers.audio.ports import Device
from akort.drivers.system import System
from akort.files.folder import Folder

SLOWEST_FRAME_MS = 33.0
_LEAST_FREE_MB = 100

State: TypeAlias = Literal["ok", "absent", "fault"]


class Finding(NamedTuple):
    part: str
    state: State
    """A part that the box can do without may be absent."""
    detail: str = ""
    cause: str = ""
    """Where a fault has more than one."""


def examine(system: System, mic: Device, output: Device) -> list[Finding]:
    """All but storage and speed, which take time to try."""
    buttons = system.buttons_fault
    return [
        Finding("display", "ok" if system.display else "fault", system.display),
        Finding("touch", "ok" if system.has_touch() else "absent"),
        _device("mic", mic),
        _device("output", output),
        Finding("buttons", "ok" if buttons is None else "fault" if buttons else "absent", buttons or ""),
    ]


def examine_protection(system: System) -> list[Finding]:
    """Of the system against power cuts. A desktop's is not Akort's business."""
    protection = system.root_protection()
    state: State = "ok" if protection == "protected" else "fault" if protection == "failed" else "absent"
    return [Finding("protection", state)] if system.is_box else []


def examine_storage(folder: Folder, *, keeps_changes: bool) -> Finding:
    if not keeps_changes:
        return Finding("storage", "fault", cause="missing")
    if (free_bytes := folder.free_bytes()) is None:
        return Finding("storage", "fault")
    free_mb = free_bytes // 1_000_000
    return Finding("storage", "ok" if free_mb >= _LEAST_FREE_MB else "fault", f"{free_mb} MB")


def examine_speed(frames_ms: Sequence[float]) -> Finding:
    slowest_ms = max(frames_ms)
    return Finding("speed", "ok" if slowest_ms <= SLOWEST_FRAME_MS else "fault", f"{slowest_ms:.0f} ms")


def _device(part: str, device: Device) -> Finding:
    if device.status.state == "working" and device.status.silent:
        return Finding(part, "fault", device.status.name, "silent")
    return Finding(part, "ok" if device.status.state == "working" else "fault", device.status.name)

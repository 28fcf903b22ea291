"""What a worker reports about its device. Free of numpy, so that the mic's process starts in a blink."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Direction: TypeAlias = Literal["input", "output"]


@dataclass(frozen=True)
class DeviceStatus:
    state: Literal["starting", "working", "missing"] = "starting"
    name: str = ""
    rate_hz: int = 0
    channels: int = 1
    choices: tuple[str, ...] = ()
    """The names of all the devices that could be used."""

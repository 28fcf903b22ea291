"""What is known of a device. Free of numpy, so that the mic's process starts in a blink."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Direction: TypeAlias = Literal["input", "output"]


class Gain(NamedTuple):
    """A mic's own controls. What is none is left alone when setting them, and absent when reading them."""

    percent: int | None = None
    automatic: bool | None = None


@dataclass(frozen=True)
class DeviceStatus:
    state: Literal["starting", "working", "missing"] = "starting"
    name: str = ""
    rate_hz: int = 0
    channels: int = 1
    choices: tuple[str, ...] = ()
    """The names of all the devices that could be used."""
    card: int | None = None
    """ALSA's number for it, if it is used directly."""
    former_name: str = ""
    """What the first releases called it, when they left the choice to ALSA."""
    gain: Gain = Gain()  # noqa: RUF009
    silent: bool = False
    """Of a mic that has given nothing but digital silence, as one does that is muted."""

"""What the rest of the box needs from a mic and from headphones."""

from typing import NamedTuple, Protocol

from akort.drivers.audio.status import DeviceStatus, Gain
from akort.dsp.arrays import Floats
from akort.dsp.mixer import Mix


class Block(NamedTuple):
    samples: Floats
    rate_hz: int
    arrived_s: float | None = None
    """When its last sample came, on the box's clock."""
    lost_s: float = 0.0
    """How much sound is missing just before it."""
    clipped: bool = False
    """Whether it reached full scale. `Cleaner` says."""


class Device(Protocol):
    @property
    def status(self) -> DeviceStatus: ...

    def use(self, name: str) -> None:
        """Start on the device of this name, or move to it. An empty name means the system's choice."""

    def look_again(self) -> None:
        """Keep the choices up to date. Call it often while they are shown. Never waits."""

    def close(self) -> None: ...


class Mic(Device, Protocol):
    def read(self) -> list[Block]:
        """The mono sound that has arrived since the last call. Never waits."""

    def set_gain(self, name: str, gain: Gain) -> None:
        """For the mic of this name, now and after any recovery. Never waits."""


class Output(Device, Protocol):
    def play(self, mix: Mix) -> None:
        """Make this the state of the output, now and after any recovery. Never waits."""

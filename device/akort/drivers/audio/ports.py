"""What the rest of the box needs from a mic and from headphones."""

from typing import NamedTuple, Protocol

from akort.drivers.audio.status import DeviceStatus
from akort.dsp.arrays import Floats
from akort.dsp.mixer import Mix


class Block(NamedTuple):
    samples: Floats
    rate_hz: int
    arrived_s: float | None = None
    """When its last sample came, on the box's clock."""


class Device(Protocol):
    @property
    def status(self) -> DeviceStatus: ...

    def use(self, name: str) -> None:
        """Start on the device of this name, or move to it. An empty name means the system's choice."""

    def close(self) -> None: ...


class Mic(Device, Protocol):
    def read(self) -> list[Block]:
        """The mono sound that has arrived since the last call. Never waits."""


class Output(Device, Protocol):
    def play(self, mix: Mix) -> None:
        """Make this the state of the output, now and after any recovery. Never waits."""

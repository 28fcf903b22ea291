"""Mics and headphones that need no hardware. They keep time by the clock that they are given."""

import dataclasses
from collections.abc import Callable, Iterator

import numpy as np

from akort.drivers.audio.ports import Block
from akort.drivers.audio.status import DeviceStatus, Gain
from akort.dsp.arrays import Floats
from akort.dsp.mixer import Mix

_LONGEST_CATCH_UP_S = 2.0


class _FakeDevice:
    def __init__(self, name: str, rate_hz: int) -> None:
        self.status = DeviceStatus("working", name, rate_hz, choices=(name,))
        self.chosen = ""

    def use(self, name: str) -> None:
        self.chosen = name

    def look_again(self) -> None:
        """Its choices are what a test has made them."""

    def close(self) -> None:
        self.status = DeviceStatus("missing")


class FakeMic(_FakeDevice):
    """Hears the blocks that it is given, in real time, and silence when it has none."""

    def __init__(self, clock: Callable[[], float], name: str = "Fake mic", rate_hz: int = 48_000) -> None:
        super().__init__(name, rate_hz)
        self._clock = clock
        self._rate_hz = rate_hz
        self.clock_error_ppm = 0.0
        self._heard_until_s: float | None = None
        self._source: Iterator[Floats] = iter(())
        self._waiting: Floats = np.zeros(0)
        self._losing_count = 0

    def hear(self, blocks: Iterator[Floats]) -> None:
        """Replace whatever was still to come."""
        self._source, self._waiting = blocks, np.zeros(0)

    def set_gain(self, name: str, gain: Gain) -> None:
        """It has the controls that its status has been given."""
        pairs = zip(self.status.gain, gain, strict=True)
        if (taken := tuple(had if None in (had, new) else new for had, new in pairs)) != self.status.gain:
            self.status = dataclasses.replace(self.status, gain=Gain._make(taken))

    def stall(self, seconds: float) -> None:
        """Lose what is to be heard next."""
        self._losing_count = round(seconds * self._rate_hz)

    def read(self) -> list[Block]:
        now_s = self._clock()
        start_s = now_s if self._heard_until_s is None else max(self._heard_until_s, now_s - _LONGEST_CATCH_UP_S)
        true_rate_hz = self._rate_hz * (1 + self.clock_error_ppm / 1e6)
        count = int((now_s - start_s) * true_rate_hz)
        self._heard_until_s = start_s + count / true_rate_hz
        while len(self._waiting) < count:
            self._waiting = np.concatenate((self._waiting, next(self._source, np.zeros(count - len(self._waiting)))))
        samples, self._waiting = self._waiting[self._losing_count : count], self._waiting[count:]
        self._losing_count = max(self._losing_count - count, 0)
        return [Block(samples, self._rate_hz, now_s)] if len(samples) and self.status.state == "working" else []


class FakeOutput(_FakeDevice):
    """Remembers what it was asked to play."""

    def __init__(self) -> None:
        super().__init__("Fake headphones", 48_000)
        self.mix = Mix()

    def play(self, mix: Mix) -> None:
        self.mix = mix

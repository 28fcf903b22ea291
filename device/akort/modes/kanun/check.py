"""The quick check: pluck up the instrument, and see which courses are out."""

from akort.box.activity import Silent
from akort.box.listener import Listener
from akort.box.plucks import PluckListener
from akort.drivers.audio.ports import Block
from akort.dsp.plucks import Pluck
from akort.modes.kanun.instrument import Instrument
from akort.music.pitch import cents_between

_FURTHEST_CENTS = 110.0  # midway between courses a tone apart; anything further is another instrument's note


class QuickCheck(Silent):
    def __init__(self, instrument: Instrument, listener: Listener) -> None:
        self.instrument = instrument
        self._plucks = PluckListener(listener, instrument.targets_hz)
        self._heard: set[int] = set()
        self.pluck_count = 0

    @property
    def heard(self) -> dict[int, float]:
        """Cents by course."""
        return {index: cents for index in sorted(self._heard) if (cents := self.instrument.cents(index)) is not None}

    def hear_sound(self, block: Block, clock_s: float) -> None:
        for pluck in self._plucks.verdicts(block):
            self._take(pluck)

    def _take(self, pluck: Pluck) -> None:
        hz = pluck.hz
        index = self.instrument.nearest(hz, max(self._heard, default=-1) + 1)
        off_cents = abs(cents_between(hz, self.instrument.target_hz(index)))
        if off_cents < _FURTHEST_CENTS:
            self._heard.add(index)
            self.pluck_count += 1
            self.instrument.record(index, hz, done=off_cents <= self.instrument.tolerance_cents and not pluck.spread)

    def out(self) -> list[int]:
        """The courses beyond the tolerance, worst first."""
        heard = self.heard
        beyond = [index for index, cents in heard.items() if abs(cents) > self.instrument.tolerance_cents]
        return sorted(beyond, key=lambda index: -abs(heard[index]))

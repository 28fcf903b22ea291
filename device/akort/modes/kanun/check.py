"""The quick check: pluck up the instrument, and see which courses are out."""

from akort.box.activity import Silent
from akort.box.held import HeldNotes
from akort.dsp.pitch import Estimate
from akort.modes.kanun.instrument import Instrument
from akort.music.pitch import cents_between


class QuickCheck(Silent):
    def __init__(self, instrument: Instrument) -> None:
        self.instrument = instrument
        self._held = HeldNotes(least_s=0.05, enough_s=0.5)
        self._heard: set[int] = set()

    @property
    def heard(self) -> dict[int, float]:
        """Cents by course."""
        return {index: cents for index in sorted(self._heard) if (cents := self.instrument.cents(index)) is not None}

    def hear(self, estimate: Estimate) -> None:
        note = self._held.hear(estimate)
        # When a pluck is damped or dies, the strings that still ring are heard again, and less well.
        if note is None or note.start_s - note.attack_s > 0.4:
            return
        index = self.instrument.nearest(note.hz, max(self._heard, default=-1) + 1)
        self._heard.add(index)
        off_cents = cents_between(note.hz, self.instrument.target_hz(index))
        self.instrument.record(index, note.hz, done=abs(off_cents) <= self.instrument.tolerance_cents)

    def out(self) -> list[int]:
        """The courses beyond the tolerance, worst first."""
        heard = self.heard
        beyond = [index for index, cents in heard.items() if abs(cents) > self.instrument.tolerance_cents]
        return sorted(beyond, key=lambda index: -abs(heard[index]))

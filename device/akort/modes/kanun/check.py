"""The quick check: pluck up the instrument, and see which courses are out."""

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.box import Box
from akort.box.held import HeldNotes
from akort.dsp.pitch import Estimate
from akort.modes.kanun.instrument import Instrument
from akort.music.pitch import cents_between


class QuickCheck(Activity):
    def __init__(self, box: Box, instrument: Instrument) -> None:
        self._box, self.instrument = box, instrument
        self._held = HeldNotes(least_s=0.05, enough_s=0.5)
        self.heard: dict[int, float] = {}
        """Cents by course."""

    def sounds(self) -> tuple[()]:
        return ()

    def hear(self, estimate: Estimate) -> None:
        note = self._held.hear(estimate)
        # When a pluck is damped or dies, the strings that still ring are heard again, and less well.
        if note is None or note.start_s - note.attack_s > 0.4:
            return
        index = self.instrument.nearest(note.hz, max(self.heard, default=-1) + 1)
        self.heard[index] = cents_between(note.hz, self.instrument.target_hz(index))
        self.instrument.record(index, note.hz, done=index not in self.out())

    def out(self) -> list[int]:
        """The courses beyond the tolerance, worst first."""
        beyond = [index for index, cents in self.heard.items() if abs(cents) > self._box.settings[keys.TOLERANCE_CENTS]]
        return sorted(beyond, key=lambda index: -abs(self.heard[index]))

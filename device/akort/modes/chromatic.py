"""A plain tuner for the twelve notes, which nothing that moves a pack can move."""

from akort.box import settings as keys
from akort.box.activity import Silent
from akort.box.settings import Settings
from akort.box.targets import Targets
from akort.box.tuner import Tuner
from akort.dsp.pitch import Estimate
from akort.music.pitch import A4_HZ, cents_between
from akort.packs.moving import scaled
from akort.packs.theory import equal_pack

_A4_KEY = 57  # semitones above C0


class Chromatic(Silent):
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.tuner = self._new_tuner()

    @property
    def key(self) -> tuple[int, int] | None:
        """The octave of the last note, and its semitones above C."""
        if self.tuner.hz is None:
            return None
        return divmod(_A4_KEY + round(cents_between(self.tuner.frame.hz, self._settings[keys.CONCERT_HZ]) / 100), 12)

    def move_concert_pitch(self, by_hz: int) -> None:
        self._settings.step(keys.CONCERT_HZ, by_hz)
        self.tuner = self._new_tuner()

    def hear(self, estimate: Estimate) -> None:
        self.tuner.hear(estimate)

    def _new_tuner(self) -> Tuner:
        pack = scaled(equal_pack(12), self._settings[keys.CONCERT_HZ] / A4_HZ)
        return Tuner(Targets(pack), self._settings[keys.TOLERANCE_CENTS])

"""One pitch for each note that is held."""

import statistics
from dataclasses import dataclass

from akort.dsp.pitch import Estimate
from akort.music.pitch import cents_between

_SAME_NOTE_CENTS = 35.0
_GAP_S = 0.1


@dataclass(frozen=True)
class Held:
    hz: float
    start_s: float
    end_s: float


class HeldNotes:
    """Gives a note once: when it has lasted `enough_s`, or when it ends after at least `least_s`.

    Its pitch is that of its later part, since a hard pluck starts sharp.
    """

    def __init__(self, least_s: float, enough_s: float) -> None:
        self._least_s, self._enough_s = least_s, enough_s
        self._heard_hz: list[float] = []
        self._attack_s = self._start_s = self._end_s = 0.0
        self._given = False

    def hear(self, estimate: Estimate) -> Held | None:
        held = None
        if self._heard_hz:
            moved = estimate.hz and abs(cents_between(estimate.hz, self._pitch_hz())) > _SAME_NOTE_CENTS
            if moved or estimate.attack_s != self._attack_s or estimate.t_s - self._end_s > _GAP_S:
                held = self._give(self._least_s)
                self._heard_hz, self._given = [], False
        if estimate.hz:
            if not self._heard_hz:
                self._attack_s, self._start_s = estimate.attack_s, estimate.t_s
            if not self._given:
                self._heard_hz.append(estimate.hz)
            self._end_s = estimate.t_s
            held = held or self._give(self._enough_s)
        return held

    def _pitch_hz(self) -> float:
        return statistics.median(self._heard_hz[len(self._heard_hz) // 2 :])

    def _give(self, needed_s: float) -> Held | None:
        if self._given or self._end_s - self._start_s < needed_s:
            return None
        self._given = True
        return Held(self._pitch_hz(), self._start_s, self._end_s)

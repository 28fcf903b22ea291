"""The pitch of a note that is bowed, blown or sung, which the judge of plucks does not speak for."""

import statistics

from akort.dsp.pitch import Estimate
from akort.music.pitch import cents_between

_SPAN_S = 0.6  # three cycles of vibrato
_SAME_NOTE_CENTS = 35.0  # from one reading to the next
_GAP_S = 0.1
_HELD_SHARE = 0.8  # of its loudest amplitude; a plucked string has lost more by the end of the first span


class Sustain:
    """Gives a pitch again and again, for as long as the note keeps its strength."""

    def __init__(self) -> None:
        self._span: list[Estimate] = []
        self._loudest = 0.0
        self._last_hz, self._last_s = 1.0, -_GAP_S

    def hear(self, estimate: Estimate) -> float | None:
        if estimate.hz is None:
            return None
        if estimate.t_s - self._last_s > _GAP_S or abs(cents_between(estimate.hz, self._last_hz)) > _SAME_NOTE_CENTS:
            self._span, self._loudest = [], 0.0
        self._last_hz, self._last_s = estimate.hz, estimate.t_s
        self._loudest = max(self._loudest, estimate.amplitude)
        self._span.append(estimate)
        if estimate.t_s - self._span[0].t_s < _SPAN_S:
            return None
        late, self._span = self._span[len(self._span) // 2 :], []
        if max(each.amplitude for each in late[len(late) // 2 :]) < _HELD_SHARE * self._loudest:
            return None
        return statistics.median(each.hz for each in late if each.hz)

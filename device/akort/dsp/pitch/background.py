"""What was already sounding at an onset: hum, other players, or the last string."""

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import History
from akort.dsp.pitch.onsets import STEP_S
from akort.dsp.pitch.peaks import MOST_PEAKS, Peaks, find_peaks

_BEFORE_S = 0.12
_MARGIN = 1.5  # it counts as this much more powerful than it was, since its level wavers
# A string that is plucked again is hardly louder than it was. So where nothing is new, this much of every peak's power
# counts as new; and almost none where half is.
_ALWAYS_NEW = 0.2
# Of the way down to the present spectrum, each hop. A damped string is forgotten in about 0.1 s, and one dip
# where two partials cancel is not taken for that.
_FALL = 0.3


def sound_before(history: History, at: int, rate_hz: float, most_peaks: int = MOST_PEAKS) -> Peaks:
    """The peaks just before an onset, `at` samples into the stream. It may have been placed a little late."""
    count = round(_BEFORE_S * rate_hz)
    return find_peaks(history.last(history.total - at + round(STEP_S * rate_hz) + count)[:count], rate_hz, most_peaks)


class Background:
    """Starts as the peaks before the onset, and keeps only what has sounded without a break since."""

    def __init__(self, before: Peaks, kept_amplitude: float = 1.0) -> None:
        """Sound that is known to be dying keeps only a share of its amplitude."""
        self._old = before.rows.copy()
        self._old[1] *= kept_amplitude

    def discount(self, peaks: Peaks) -> float:
        """Take it out of `peaks.new`, and give the power that is left in the whole band. Call once a hop."""
        lobe_hz = 1.5 / min(peaks.window_s, _BEFORE_S)
        fall = _FALL * (peaks.window_s > _BEFORE_S * 0.8)  # a shorter window cannot tell the old partials apart
        if not kernel.compiled:
            return peaks.power - self._discount_plainly(peaks, lobe_hz, fall)
        old, spectrum = self._old, peaks.spectrum
        return peaks.power - kernel.compiled.discount(
            old, peaks.rows, spectrum, peaks.bin_hz, lobe_hz, (fall, _MARGIN, _ALWAYS_NEW)
        )

    def _discount_plainly(self, peaks: Peaks, lobe_hz: float, fall: float) -> float:
        old_hz, old_amplitude = self._old[:2]
        present = peaks.spectrum.take(np.rint(old_hz / peaks.bin_hz).astype(np.intp), mode="clip")
        old_amplitude -= fall * np.maximum(old_amplitude - present, 0)
        under = (old_amplitude**2 * (1 - ((peaks.hz[:, None] - old_hz) / lobe_hz) ** 2)).max(axis=1, initial=0)
        power = peaks.amplitude**2
        old = np.minimum(_MARGIN * under, power)
        new = np.maximum(power - old, _ALWAYS_NEW * (old.sum() / (power.sum() + 1e-30)) ** 20 * power + 1e-30)
        peaks.new[:] = np.sqrt(new)
        return float((power - new).sum())

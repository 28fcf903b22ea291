"""The moment at which a new sound begins."""

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats, History
from akort.dsp.resample import USABLE_BAND

_WINDOW_S = 0.032  # more than a hop, so that no click falls between two windows
_REMEMBERED_HOPS = 4  # 80 ms: a band's level wavers within that as its partials beat, and a note seldom repeats
_NARROW_UP_TO_HZ = 800.0  # here a vibrato of 70 cents moves a partial by one bin of the window
_RISE = 1.75  # over a band's recent highest energy; noise and beating seldom reach it
_NEW_SHARE = 0.3  # a second note as loud as the first gives a half, less what the two have in common
_SWELL_HOPS = 3  # one attack goes on rising for this long, as the window fills with it
_SECOND_ATTACK_SHARE = 0.75  # after that, only a sound that drowns the rising one is an attack of its own
_FAINTEST_CLICK = 2e-5  # 47 dB under the whole sound: a band that is emptier than this holds only leakage
_SILENCE = 1e-9  # keeps digital silence from dividing by zero
_KERNEL_THRESHOLDS = (_RISE, _FAINTEST_CLICK, _SILENCE)

# A pluck reaches most of its steepest slope at once, and is clearly steeper than what came before it.
_SUDDEN_SHARE, _SUDDEN_RISE = 0.6, 1.5


class AttackDetector:
    """Looks, once a hop, for bands that hold far more energy than they lately did."""

    def __init__(self, rate_hz: float, hop_count: int) -> None:
        self._search_count = 5 * hop_count // 2
        self._window = np.hanning(round(_WINDOW_S * rate_hz) // 16 * 16)
        hz = np.fft.rfftfreq(len(self._window), 1 / rate_hz)
        # Overlapping bands, wide enough that vibrato does not carry a partial out of one.
        place = 5 * np.log2(1 + hz / 400)
        centres = np.arange(1, np.interp(USABLE_BAND * rate_hz, hz, place))
        wide = np.maximum(1 - np.abs(place - centres[:, None]), 0) * (hz > 40)
        # Lower down vibrato moves little, and narrow bands can see a new note that is no louder than the last.
        narrow = np.eye(len(hz))[(hz > 60) & (hz < _NARROW_UP_TO_HZ)]
        self._bands, self._wide = np.r_[wide, narrow], slice(len(wide))
        # Each view is a weighting of the bands: even, with the treble raised, and narrow.
        self._views = np.zeros((3, len(self._bands)))
        self._views[0, self._wide] = self._views[2, len(wide) :] = 1
        self._views[1, self._wide] = np.interp(centres, place, hz / 400) ** 2
        self._recent = np.zeros((_REMEMBERED_HOPS, len(self._bands)))
        self._last: Floats = np.zeros(len(self._bands))
        self._hops = 0
        self._rising_hops = 0

    def update(self, history: History) -> int | None:
        """How many samples ago an attack began, if this hop reveals one."""
        energy, share = self._compare(history.last(len(self._window)))
        # The comparison skips the last hop. A rise that is spread over two hops would be too small in each.
        self._recent[self._hops % _REMEMBERED_HOPS], self._last = self._last, energy
        self._hops += 1
        self._rising_hops = self._rising_hops + 1 if share > _NEW_SHARE else 0
        is_second_attack = self._rising_hops > _SWELL_HOPS and share > _SECOND_ATTACK_SHARE
        if self._rising_hops == 1 or is_second_attack:
            self._rising_hops = 1
            return _samples_since_rise(history.last(self._search_count + 1))
        return None

    def _compare(self, samples: Floats) -> tuple[Floats, float]:
        """Each band's energy, and the share of it that is new in whichever view shows most."""
        if not kernel.compiled:
            return self._compare_plainly(samples)
        energy: Floats = np.empty(len(self._bands))
        turns, layout = kernel.turns(len(samples)), (self._bands, self._views, self._wide.stop)
        return energy, kernel.compiled.compare_bands(
            samples, self._window, turns, layout, _KERNEL_THRESHOLDS, self._recent, energy
        )

    def _compare_plainly(self, samples: Floats) -> tuple[Floats, float]:
        spectrum = np.abs(np.fft.rfft(samples * self._window))
        energy = self._bands @ (spectrum * spectrum)
        new = np.maximum(energy - _RISE * self._recent.max(axis=0), 0)
        if not new.any():
            return energy, 0.0
        totals = self._views @ energy + _SILENCE
        totals[2] = totals[0]
        # A pluck's click reaches the bands that a ringing string leaves empty.
        click = float((new / (energy + _FAINTEST_CLICK * totals[0] + _SILENCE))[self._wide].mean())
        return energy, max(click, *(self._views @ new / totals).tolist())


def _samples_since_rise(samples: Floats) -> int:
    """Split the samples where a quiet part followed by a loud part is likeliest."""
    slope = np.diff(samples)
    energy = np.cumsum(slope * slope)
    count = len(energy)
    split = np.arange(8, count - 8, 4)
    floor = 1e-6 * energy[-1] / count + 1e-30
    before = energy[split - 1] / split + floor
    after = (energy[-1] - energy[split - 1]) / (count - split) + floor
    cost = split * np.log(before) + (count - split) * np.log(after)
    return count - int(split[np.where(after > before, cost, np.inf).argmin()])


def is_sudden(samples: Floats, span: int) -> bool:
    """Whether a sound that begins `span` samples in reaches most of its strength within as many more.

    A pluck does; a spoken syllable mostly swells.
    """
    slope = np.abs(np.diff(samples))
    first = float(slope[span : 2 * span].max(initial=0))
    before = float(slope[: span * 3 // 4].max())
    return first > _SUDDEN_SHARE * float(slope.max()) and first > _SUDDEN_RISE * before

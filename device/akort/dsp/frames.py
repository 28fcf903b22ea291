"""Measuring a steady stretch of sound: its pitch as the box would read it, and its timbre."""

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.pitch import Engine

_TIMBRE_PARTIALS = 24
_TIMBRE_HIGHEST_HZ = 9000.0
_TIMBRE_PERIODS = 8
_WEAKEST_FIRST_PARTIAL = 0.25
_SETTLING_S = 0.08
_SAME_NOTE_OCTAVES = 150 / 1200
_VIBRATO_OCTAVES = 6 / 1200


def measure_hz(samples: Floats, rate_hz: int, lead_s: float) -> float | None:
    """The live engine's middle reading of the stretch that starts `lead_s` into `samples`.

    Using that engine is what makes a recording read zero against its own pack. None if it hears no one
    note for most of the stretch.
    """
    estimates = [estimate for estimate in Engine(rate_hz).feed(samples) if estimate.t_s >= lead_s + _SETTLING_S]
    pairs_hz = [(each.heard_hz, each.hz or each.heard_hz) for each in estimates if each.heard_hz]
    if not pairs_hz:
        return None
    heard, shown = np.log2(pairs_hz).T
    same_note = np.abs(heard - np.sort(heard)[len(heard) // 2]) < _SAME_NOTE_OCTAVES
    if same_note.sum() < 0.4 * len(estimates):
        return None
    heard, shown = heard[same_note], shown[same_note]
    if np.median(np.abs(heard - np.median(heard))) < _VIBRATO_OCTAVES:
        return float(2 ** np.median(shown))
    # The engine needs a few cycles of a vibrato to find its centre, and a short frame has too few.
    return float(2 ** np.average(heard, weights=np.sqrt(np.hanning(len(heard) + 2)[1:-1])))


def measure_partials(samples: Floats, rate_hz: int, hz: float) -> tuple[float, ...]:
    """Each harmonic's amplitude, the strongest being 1.

    The first is raised if it is weak, since it is the one that the player beats against.
    """
    count = min(len(samples), max(round(_TIMBRE_PERIODS * rate_hz / hz), rate_hz // 25))
    windows = np.lib.stride_tricks.sliding_window_view(samples - samples.mean(), count)[:: max(count // 2, 1)]
    power = (np.abs(np.fft.rfft(windows * np.hanning(count))) ** 2).mean(axis=0)
    number = np.rint(np.fft.rfftfreq(count, 1 / rate_hz) / hz).astype(int)
    highest = max(1, min(_TIMBRE_PARTIALS, int(min(_TIMBRE_HIGHEST_HZ, 0.45 * rate_hz) / hz)))
    amplitude = np.sqrt(np.bincount(number, power, minlength=highest + 1)[1 : highest + 1])
    amplitude /= max(amplitude.max(), 1e-12)
    amplitude[0] = max(amplitude[0], _WEAKEST_FIRST_PARTIAL)
    return tuple(np.round(amplitude, 4).tolist())

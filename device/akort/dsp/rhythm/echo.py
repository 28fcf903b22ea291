"""Finding the box's own sound in what the mic heard."""

from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.rhythm.onsets import BandMeter

LONGEST_DELAY_S = 0.5
_CLEAR_PEAK = 11.0  # in standard deviations
_TICK_AND_ROOM_S = 0.12


class Echo(NamedTuple):
    delay_s: float
    gains: Floats
    """In energy, for each of the onset detector's bands."""


def find_echo(played: Floats, heard: Floats, rate_hz: float, ticks_s: list[float]) -> Echo | None:
    """Both start at the same moment, and `heard` runs on for `LONGEST_DELAY_S` more.

    The ticks are bursts of noise, so a whitened cross-correlation has one sharp peak even if the player
    taps along or the speaker colours them.
    """
    size = 1 << (len(played) + len(heard)).bit_length()
    cross = np.fft.rfft(heard, size) * np.fft.rfft(played, size).conj()
    in_band = np.abs(np.fft.rfftfreq(size, 1 / rate_hz) - 3700) < 3500
    likeness = np.abs(np.fft.irfft(in_band * cross / (np.abs(cross) + 1e-12))[: round(LONGEST_DELAY_S * rate_hz)])
    delay = int(likeness.argmax())
    # A stroke of the player's raises a whole neighbourhood of lags, not one.
    around = likeness[max(delay - round(0.02 * rate_hz), 0) : delay + round(0.02 * rate_hz)]
    if likeness[delay] <= _CLEAR_PEAK * 1.48 * float(np.median(around)) + 1e-9:
        return None

    def energy(sound: Floats, start_s: float) -> Floats:
        total: Floats = (
            BandMeter(rate_hz).feed(sound[round(start_s * rate_hz) :][: round(_TICK_AND_ROOM_S * rate_hz)]).sum(axis=0)
        )
        return total

    ratios = np.array([energy(heard[delay:], tick_s) / (energy(played, tick_s) + 1e-9) for tick_s in ticks_s])
    return Echo(delay / rate_hz, np.median(ratios, axis=0))

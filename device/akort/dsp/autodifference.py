"""The shaped auto-difference curve of Bozkurt (2012): it peaks wherever a sound repeats itself.

Laid over the reference's curve, it shows a difference in pitch without any pitch being estimated. The
peak of cycle N moves N times as far as the first, so late cycles magnify a small difference.
"""

import math

import numpy as np

from akort.dsp.arrays import Floats

SHOWN_CYCLES = 4
_POINTS_PER_CYCLE = 48
_COMPARED_CYCLES = 3
_FEWEST_COMPARED = 128
_MARGIN_CYCLES = 2
# A stiff string's high partials are sharp, and would pull the late peaks away from its first partial's.
_CUTOFF_HARMONIC = 2.5


def samples_needed(period: float, first_cycle: int) -> int:
    """How much sound `shaped_curve` reads, for a reference whose period is `period` samples."""
    return math.ceil((first_cycle + SHOWN_CYCLES + 2 * _MARGIN_CYCLES) * period) + _compared_count(period) + 4


def shaped_curve(samples: Floats, period: float, first_cycle: int) -> tuple[Floats, Floats]:
    """Lags in cycles of the reference, around `first_cycle` and the next few; and the curve, 0 to 1.

    The mean absolute difference is inverted, has its mean taken off, and is half-wave rectified. It is
    scaled by that mean, not by its own peak, so noise stays low.
    """
    count, margin = _compared_count(period), math.ceil(_MARGIN_CYCLES * period)
    upsampling = math.ceil(_POINTS_PER_CYCLE / period)
    stride = max(1, int(period / _POINTS_PER_CYCLE))
    shortest_lag, lag_span = int((first_cycle - 0.5) * period), math.ceil(SHOWN_CYCLES * period)

    late = _smoothed(samples[-count - 2 * margin :], period, margin, 1)
    end = len(samples) - shortest_lag
    early = _smoothed(samples[end - count - lag_span - 2 * margin : end], period, margin, upsampling)
    shifted = np.lib.stride_tricks.sliding_window_view(early, (count - 1) * upsampling + 1)
    shifted = shifted[lag_span * upsampling :: -stride, :: upsampling * stride]
    difference = np.abs(shifted - late[::stride]).mean(axis=1)

    lags = shortest_lag + np.arange(len(difference)) * stride / upsampling
    mean = float(difference.mean())
    return lags / period, np.maximum(mean - difference, 0) / (mean + 1e-9)


def _compared_count(period: float) -> int:
    return round(max(_COMPARED_CYCLES, math.ceil(_FEWEST_COMPARED / period)) * period)


def _smoothed(samples: Floats, period: float, margin: int, upsampling: int) -> Floats:
    """Low-passed, interpolated, without its margins, and at unit level so that a decay does not matter."""
    size = 1 << (len(samples) - 1).bit_length()
    harmonic = np.fft.rfftfreq(size) * period
    spectrum = np.fft.rfft(samples - samples.mean(), size) / (1 + (harmonic / _CUTOFF_HARMONIC) ** 4)
    inner = np.fft.irfft(spectrum, size * upsampling)[margin * upsampling : (len(samples) - margin) * upsampling]
    result: Floats = (inner / (inner.std() + 1e-12)).astype(np.float32)
    return result

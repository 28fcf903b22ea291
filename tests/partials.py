"""A real note's true pitch, found slowly from its partials and with none of Akort's code."""

import numpy as np
from scipy import optimize, signal

from tests.sounds import above, cents


def partials_cents(samples, rate, near_hz):
    """For each clear partial in a pluck's first third of a second: its number, cents from `near_hz`, and power."""
    hz, power = signal.periodogram(samples[round(0.04 * rate) : round(0.33 * rate)], rate, "hann", 1 << 18)
    found = []
    for number in range(1, min(10, int(6500 / near_hz)) + 1):
        around = slice(*np.searchsorted(hz, near_hz * np.array([number - 0.5, number + 0.5])))
        off, level = cents(hz[around], number * near_hz), power[around]
        top = np.argmax(level * (np.abs(off - 5) < 60))
        if level[top] > 30 * np.median(level):
            found.append((number, np.average(off, weights=level * (np.abs(off - off[top]) < 9)), level[top]))
    return np.array(found).T


def true_hz(samples, rate, near_hz):
    """Where the stiff string's line through most of them starts, by trying every line."""
    numbers, found_cents, power = partials_cents(samples, rate, near_hz)

    def misfit(line):
        return -np.sum(power**0.125 / (9 + (found_cents - line[0] - line[1] * (numbers**2 - 1)) ** 2))

    start_cents, _ = optimize.brute(misfit, (slice(-55, 60, 0.5), slice(0, 0.3, 0.02)), finish=None)
    return float(
        above(
            near_hz,
            optimize.brute(misfit, (slice(start_cents - 1, start_cents + 1, 0.05), slice(0, 0.3, 0.005)), finish=None)[
                0
            ],
        )
    )


def from_onset(samples, rate):
    """Without what comes before the pluck, such as the tap of a plectrum."""
    level = np.sqrt(signal.fftconvolve(samples**2, np.ones(rate // 50), "same").clip(0))
    loud = int(np.argmax(level > 0.5 * level.max()))
    earliest = max(0, loud - rate // 40)
    return samples[
        max(0, earliest + int(np.argmax(np.abs(samples[earliest:]) > 0.15 * np.abs(samples).max())) - rate // 250) :
    ]

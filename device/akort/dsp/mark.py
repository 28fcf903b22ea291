"""The mark that the loop carries, by which the box knows its own sound when the mic hears it.

The phase of every partial is rocked a little, at two rates. That leaves the level and the mean pitch exactly as they
were, and puts four faint lines beside each partial. A speaker and a room may delay, colour and echo the lines, but
cannot move them, so they can be looked for without knowing the delay.
"""

import math

import numpy as np

from akort.dsp.arrays import Floats

RATES_HZ = (32.0, 48.0)
"""Fast enough to be told from the partial in an eighth of a second, and slow enough for the partial to mask them.
There are two because a room may swallow any one frequency."""

DEPTH_RAD = 0.02
"""At each rate. Together they are a modulation index of 0.028, where about 0.05 is the least that can be heard."""

LINE_POWER = (DEPTH_RAD / 2) ** 2
"""Of each line against its partial: 40 dB down."""

PILOTS_HZ = (18_400, 19_000)
"""A recording may be rough enough to bury the lines, so it also carries these tones. They are above nearly everyone's
hearing and every instrument's partials, and within what most speakers and mics pass."""

PILOT_LEVEL = 0.014
"""Of each against the loop: 37 dB down."""


def mark_rad(times_s: Floats) -> Floats:
    """How far the mark has turned the phase at each of these times. It repeats within every whole second."""
    angles: Floats = DEPTH_RAD * np.sin(2 * np.pi * np.outer(RATES_HZ, times_s)).sum(axis=0)
    return angles


def with_mark(clip: Floats, rate_hz: int) -> Floats:
    """A recording with the phase of all its partials turned by the mark."""
    size = 1 << len(clip).bit_length()
    quadrature = np.fft.irfft(-1j * np.fft.rfft(clip, size))[: len(clip)]
    angles = mark_rad(np.arange(len(clip)) / rate_hz)
    marked: Floats = clip * np.cos(angles) - quadrature * np.sin(angles)
    return marked


def carries_pilots(rate_hz: float) -> bool:
    return max(PILOTS_HZ) < 0.45 * rate_hz


def pilots(count: int, rate_hz: int) -> Floats:
    """The pilots for a loop whose RMS is 1, each moved to the nearest whole number of cycles so as to have no seam."""
    if not carries_pilots(rate_hz):
        return np.zeros(count)
    cycles = np.rint(np.array(PILOTS_HZ) * count / rate_hz)
    tones: Floats = np.sin(2 * np.pi * np.outer(cycles, np.arange(count) / count)).sum(axis=0)
    return PILOT_LEVEL * math.sqrt(2) * tones

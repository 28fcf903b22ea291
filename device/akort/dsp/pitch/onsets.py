"""Onsets: the moments at which many bands grow louder at once."""

from collections import deque
from itertools import islice
from typing import NamedTuple

import numpy as np

from akort.dsp import kernel
from akort.dsp.arrays import Floats, History
from akort.dsp.resample import USABLE_BAND

STEP_S = 0.01
ROOM_S = 2.5
"""The level of the room is that of so long a time: several plucks, or a phrase of other people's playing."""

_BANDS_PER_OCTAVE, _BEND_HZ = 4, 300.0  # below the bend they are evenly spaced, and no narrower than a bin
_TREBLE_HZ = 1000.0  # power counts double here, since a string near the mic is brighter than a room
_FAINTEST_BAND = 1e-6  # of the whole; an emptier band holds only leakage
_SILENCE = 1e-14
_LARGEST_RISE_DB = 20.0  # so that one empty band that fills does not speak for all
_LEAST_JUMP_DB = 4.0  # a course that swells again after a beat reaches 3.3
_RISING_STEPS = 4  # one onset goes on rising for this long
_KERNEL_THRESHOLDS = (_FAINTEST_BAND, _SILENCE, _LARGEST_RISE_DB)


class Attack(NamedTuple):
    """How the level moved around an onset, in dB."""

    jump_db: float
    """The bands' mean rise."""
    before_db: float
    start_db: float
    loudest_db: float
    """Since the onset."""
    now_db: float
    room_db: float | None
    """None if the stream had only just begun."""


class NoteOnsets:
    def __init__(self, rate_hz: float) -> None:
        self.step = round(STEP_S * rate_hz)
        """In samples."""
        window = np.hanning(2 * self.step // 16 * 16)
        self._window = window * 2 / np.sqrt(len(window) * (window @ window))
        hz = np.fft.rfftfreq(len(window), 1 / rate_hz)
        place = _BANDS_PER_OCTAVE * np.log2(1 + hz / _BEND_HZ)
        bands = np.maximum(1 - np.abs(place - np.arange(1, np.interp(USABLE_BAND * rate_hz, hz, place))[:, None]), 0)
        self._bands = np.vstack([bands, bands.sum(axis=0) * (1 + hz / _TREBLE_HZ)])
        self._band_powers = np.full((5, len(bands)), _SILENCE)
        self._jumps_db = deque([0.0] * 2, maxlen=round(ROOM_S / STEP_S))
        self._levels_db: deque[float] = deque(maxlen=round((ROOM_S + 0.5) / STEP_S))
        self._rising_steps = 0

    def update(self, history: History, lag: int) -> bool:
        """Take the step that ended `lag` samples ago. True if an onset lies in it."""
        jump_db, level_db = self._compare(history.last(len(self._window) + lag)[: len(self._window)])
        rises_again = self._rising_steps >= _RISING_STEPS and jump_db > self._jumps_db[-1] < self._jumps_db[-2]
        self._rising_steps = 0 if jump_db < _LEAST_JUMP_DB else 1 if rises_again else self._rising_steps + 1
        self._jumps_db.append(jump_db)
        self._levels_db.append(level_db)
        return self._rising_steps == 1

    def attack(self, age_s: float) -> Attack:
        """Of the onset that was found so long ago, which is under half a second."""
        steps, levels_db = round(age_s / STEP_S) + 1, list(self._levels_db)
        before, after = levels_db[:-steps], levels_db[-steps:]
        jump_db = max(list(islice(reversed(self._jumps_db), steps))[-_RISING_STEPS:])
        room_db = sorted(before)[len(before) // 2] if len(before) > 1 else None
        before_db = min(before[-3:], default=-200.0)
        return Attack(jump_db, before_db, max(after[:6]), max(after[:20]), max(after[-4:]), room_db)

    def _compare(self, samples: Floats) -> tuple[float, float]:
        """The bands' mean rise, and the level of them all."""
        if not kernel.compiled:
            return self._compare_plainly(samples)
        turns, past = kernel.turns(len(samples)), self._band_powers
        return kernel.compiled.compare_bands(samples, self._window, turns, self._bands, _KERNEL_THRESHOLDS, past)

    def _compare_plainly(self, samples: Floats) -> tuple[float, float]:
        spectrum = np.abs(np.fft.rfft(samples * self._window))
        *_, whole = powers = self._bands @ (spectrum * spectrum)
        powers = powers[:-1] + (_FAINTEST_BAND * whole + _SILENCE)
        # The last two steps are left out, since their windows may hold the start of the same onset.
        rises_db = np.clip(10 * np.log10(powers / self._band_powers[:3].max(axis=0)), 0, _LARGEST_RISE_DB)
        self._band_powers[:-1], self._band_powers[-1] = self._band_powers[1:], powers
        return float(rises_db.mean()), float(10 * np.log10(whole + _SILENCE))

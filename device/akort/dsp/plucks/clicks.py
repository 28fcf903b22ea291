"""The moments at which many bands grow louder at once. Any of them may be a pluck."""

from collections import deque
from statistics import fmean
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, History
from akort.dsp.plucks.spectra import treble_weight, usable_hz

STEP_S = 0.01

_BANDS_PER_OCTAVE, _BEND_HZ = 4, 300.0  # below the bend they are evenly spaced, and no narrower than a bin
_FAINTEST_BAND = 1e-6  # of the whole; an emptier band holds only leakage
_SILENCE = 1e-14
_LARGEST_RISE_DB = 20.0  # so that one empty band that fills does not speak for all
_LEAST_JUMP_DB = 4.0  # a course that swells again after a beat reaches 3.3
_NEIGHBOURS = 3  # steps either way; one click rises for about this long
ROOM_S = 2.5  # several plucks, or a phrase of other people's playing
_LATELY_S = 0.3  # counts instead if it was louder, as it is when a course that was just plucked swells again
_KNOWN_ROOM_S = 0.02


class Click(NamedTuple):
    at: int
    """In samples since the stream began."""
    jump_db: float
    """The bands' mean rise."""
    room_power: float | None
    """The mean power before it, with the treble raised; none if the stream had only just begun."""


class ClickFinder:
    def __init__(self, rate_hz: float) -> None:
        self.step = round(STEP_S * rate_hz)
        window = np.hanning(2 * self.step)
        self._window = window * 2 / np.sqrt(len(window) * (window @ window))
        hz = np.fft.rfftfreq(len(window), 1 / rate_hz)
        place = _BANDS_PER_OCTAVE * np.log2(1 + hz / _BEND_HZ)
        centres = np.arange(1, np.interp(usable_hz(rate_hz), hz, place))
        bands = np.maximum(1 - np.abs(place - centres[:, None]), 0)
        self._bands = np.vstack([bands, bands.sum(axis=0) * treble_weight(hz)])
        self._levels_db = np.full((5, len(centres)), 10 * np.log10(_SILENCE))
        self._jumps_db = deque([0.0] * (2 * _NEIGHBOURS + 1), maxlen=2 * _NEIGHBOURS + 1)
        self._powers: deque[float] = deque(maxlen=round(ROOM_S / STEP_S))

    def update(self, history: History) -> Click | None:
        """Call after each `step` samples. A click is given a few steps late, once it has stopped rising."""
        spectrum = np.abs(np.fft.rfft(history.last(len(self._window)) * self._window))
        power = self._bands @ (spectrum * spectrum)
        self._powers.append(float(power[-1]))
        level_db: Floats = 10 * np.log10(power[:-1] + (_FAINTEST_BAND * power[-1] + _SILENCE))
        # The last two steps are left out, since their windows may hold the start of the same click.
        rise_db = np.minimum(np.maximum(level_db - self._levels_db[:3].max(axis=0), 0), _LARGEST_RISE_DB)
        self._levels_db[:-1], self._levels_db[-1] = self._levels_db[1:], level_db
        self._jumps_db.append(float(rise_db.sum()) / len(rise_db))

        jump_db = self._jumps_db[_NEIGHBOURS]
        if jump_db < _LEAST_JUMP_DB or self._jumps_db.index(max(self._jumps_db)) != _NEIGHBOURS:
            return None
        before = list(self._powers)[: -_NEIGHBOURS - 3]
        room_power = None
        if len(before) * STEP_S >= _KNOWN_ROOM_S:
            room_power = max(fmean(before), fmean(before[-round(_LATELY_S / STEP_S) :]), _SILENCE)
        return Click(max(0, history.total - round((_NEIGHBOURS + 2.5) * self.step)), jump_db, room_power)

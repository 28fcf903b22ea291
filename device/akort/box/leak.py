"""Keeping the box from mistaking its own loop, out of a speaker, for the player."""

import math
from collections import deque

import numpy as np

from akort.dsp.arrays import Complexes
from akort.dsp.pitch import HOP_S, Engine, Estimate
from akort.music.pitch import cents_between, fold_cents

_WINDOW_S = 0.08  # or six periods if that is longer: enough to keep the harmonics apart
_HARMONICS = np.arange(1, 7)  # a small speaker may give out only the upper ones
_ARRIVAL_S = 0.5  # by when a change of the loop has reached the mic
_MARGIN = 4.0  # a string 12 dB above the leak is what the engine reads, and not the leak
_RESPONSE_SPREAD = 3.0  # how much louder a speaker may be at another pitch
_NEAR_CENTS = 60.0  # a known leak can pull a reading from this far
_IN_TUNE_CENTS = 13.0  # the widest tolerance in the settings, with its slack
_CLOCK_CENTS = 0.4  # how far the mic's clock and the output's may differ
_STEADY_HOPS = 15  # 0.3 s
_LEAST_OF_HIGHEST, _MOST_OF_LOWEST = 0.995, 1.05  # a level that keeps within these neither fades nor swells


class LeakGuard:
    """A leak never falls silent, so the least level heard at the loop's pitch bounds it.

    A reading near that pitch passes only while it stands well above the bound. With headphones the bound
    is the room's noise, and nothing is lost.
    """

    def __init__(self) -> None:
        self.leaking = False
        """Whether the mic is known to hear the loop."""
        self._loop: tuple[float, float, float] | None = None
        self._kernel: Complexes = np.zeros((0, 0), dtype=complex)
        self._bound = math.inf
        self._age_s = 0.0
        self._levels: deque[float] = deque()
        self._exact_hops = 0

    def expect(self, hz: float | None, gain: float = 0.0, repeat_s: float = 0.0) -> None:
        """Say what is being played, if anything. `repeat_s` is its period if it is not level."""
        loop = None if hz is None or gain == 0 else (hz, gain, repeat_s)
        if loop == self._loop:
            return
        if loop is None or self._loop is None:
            self._bound, self.leaking = math.inf, False
        else:
            self._bound *= gain / self._loop[1] * (_RESPONSE_SPREAD if hz != self._loop[0] else 1)
        self._loop, self._age_s, self._exact_hops = loop, 0.0, 0
        self._levels = deque(maxlen=round(repeat_s / HOP_S) + 5)
        self._kernel = self._kernel[:0]

    def hides(self, estimate: Estimate, engine: Engine) -> bool:
        """Whether this estimate may be the loop. Call for every one."""
        if self._loop is None:
            return False
        loop_hz, _, repeat_s = self._loop
        level = self._level(engine, loop_hz)
        self._levels.append(level)
        self._age_s += HOP_S
        if self._age_s > _ARRIVAL_S + repeat_s:
            self._bound = min(self._bound, max(self._levels))
        if estimate.hz is None:
            self._exact_hops = 0
            self.leaking = self.leaking and level > self._bound / _MARGIN and engine.note is not None
            return False

        off_cents = abs(fold_cents(cents_between(estimate.hz, loop_hz)))
        # A speaker that is turned up later starts above the bound, so it has to be known another way:
        # it is exactly at the loop's pitch and does not fade, whereas a plucked string always fades.
        not_fading = level > _LEAST_OF_HIGHEST * max(self._levels)
        not_swelling = level < _MOST_OF_LOWEST * min(self._levels)
        exact = not repeat_s and off_cents < _CLOCK_CENTS and not_fading
        self._exact_hops = self._exact_hops + 1 if exact and not_swelling else 0
        if self._exact_hops >= _STEADY_HOPS:
            self._bound, self.leaking = level, True
        near_cents = _NEAR_CENTS if self.leaking or repeat_s else _IN_TUNE_CENTS
        return exact or (off_cents < near_cents and estimate.amplitude < _MARGIN * self._bound)

    def _level(self, engine: Engine, hz: float) -> float:
        if not len(self._kernel):
            window = np.blackman(round(max(_WINDOW_S, 6 / hz) * engine.rate_hz))
            turns = np.outer(_HARMONICS[_HARMONICS * hz < engine.rate_hz], np.arange(len(window))) * hz / engine.rate_hz
            self._kernel = np.exp(-2j * np.pi * turns) * window * (2 / window.sum())
        return float(np.linalg.norm(self._kernel @ engine.history.last(self._kernel.shape[1])))

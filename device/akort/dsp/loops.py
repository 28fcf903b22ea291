"""Endless sounds for the headphones.

Bozkurt (2012) makes a loop by filtering a frame down to its fundamental and flattening its level. A
loop cut from a DFT can only hold whole cycles, which moves a low note by tens of cents. An oscillator
gives the same flat, seamless tone at the exact pitch and at any output rate.
"""

from dataclasses import dataclass, field
from functools import cache
from typing import Protocol

import numpy as np

from akort.dsp.arrays import Complexes, Floats, faded
from akort.dsp.mark import mark_rad, pilots, with_mark
from akort.dsp.resample import resample

LOOP_RMS = 0.25
"""Every sound has this level, so that switching between them is no shock."""

_HIGHEST_PEAK = 0.85
_REPEAT_FADE_S = 0.02
_REPEAT_GAP_S = 0.15


class Player:
    def begin(self, clock_s: float) -> None:
        """Say when, on the box's clock, the next sample goes out. Only a timed sound cares."""

    def render(self, count: int) -> Floats:
        """The next `count` samples."""
        raise NotImplementedError


class Sound(Protocol):
    """A description of a sound, which can be sent to the audio process. Equal sounds play on unbroken."""

    def player(self, rate_hz: int) -> Player: ...


@dataclass(frozen=True)
class Tone:
    """A steady tone with exactly harmonic partials of the given amplitudes."""

    hz: float
    partials: tuple[float, ...] = (1.0,)
    gain: float = 1.0
    marked: bool = False
    """Whether it carries the mark by which a leak is found."""

    def player(self, rate_hz: int) -> Player:
        return _Oscillator(self, rate_hz)


@dataclass(frozen=True)
class Repeat:
    """A piece of a recording, untouched but for its edges, played again after each short breath."""

    samples: Floats = field(compare=False, repr=False)
    rate_hz: int
    marked: bool = False
    _identity: int = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_identity", hash(self.samples.tobytes()))

    @property
    def period_s(self) -> float:
        return len(self.samples) / self.rate_hz + _REPEAT_GAP_S

    def player(self, rate_hz: int) -> Player:
        clip = resample(self.samples, self.rate_hz, rate_hz)
        clip = faded(with_mark(clip, rate_hz) if self.marked else clip, round(_REPEAT_FADE_S * rate_hz))
        rms = np.sqrt(clip @ clip / max(len(clip), 1))
        gain = min(LOOP_RMS / (rms + 1e-9), _HIGHEST_PEAK / (np.abs(clip).max(initial=0) + 1e-9))
        cycle = np.r_[gain * clip, np.zeros(round(_REPEAT_GAP_S * rate_hz))]
        return _Cycle(cycle + LOOP_RMS * pilots(len(cycle), rate_hz) if self.marked else cycle)


@cache
def _second_of_mark(rate_hz: int) -> Complexes:
    turns: Complexes = np.exp(1j * mark_rad(np.arange(rate_hz) / rate_hz))
    return turns


class _Oscillator(Player):
    def __init__(self, tone: Tone, rate_hz: int) -> None:
        amplitude = np.array(tone.partials[: int(0.48 * rate_hz / tone.hz)], dtype=float)
        self._number = np.arange(1, len(amplitude) + 1)
        share = amplitude**2 / max(float(amplitude @ amplitude), 1e-18)
        # Schroeder's phases keep the crest low, so the limiter has nothing to do.
        phase_turns = -(np.maximum(self._number[:, None] - self._number, 0) @ share)
        self._start = tone.gain * LOOP_RMS * np.sqrt(2 * share) * np.exp(2j * np.pi * phase_turns)
        self._turns_per_sample = tone.hz / rate_hz
        self._turns = 0.0
        self._block: Complexes = np.zeros((len(amplitude), 0), dtype=complex)
        self._mark = _second_of_mark(rate_hz) if tone.marked else None
        self._count = 0

    def render(self, count: int) -> Floats:
        if count > self._block.shape[1]:
            self._block = np.exp(2j * np.pi * self._turns_per_sample * np.outer(self._number, np.arange(count)))
        now = self._start * np.exp(2j * np.pi * self._turns * self._number)
        self._turns = (self._turns + count * self._turns_per_sample) % 1
        analytic = now @ self._block[:, :count]
        if self._mark is not None:
            analytic *= self._mark.take(np.arange(self._count, self._count + count), mode="wrap")
            self._count = (self._count + count) % len(self._mark)
        samples: Floats = analytic.imag
        return samples


class _Cycle(Player):
    def __init__(self, samples: Floats) -> None:
        self._samples = samples
        self._position = 0

    def render(self, count: int) -> Floats:
        places = np.arange(self._position, self._position + count)
        self._position = (self._position + count) % len(self._samples)
        return self._samples.take(places, mode="wrap")

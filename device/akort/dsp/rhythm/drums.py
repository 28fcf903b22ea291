"""Synthesised drum strokes, and sounds that are placed in time by counting samples."""

import bisect
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.loops import Player

_LENGTH_S = 0.9
_PEAK = 0.6
_TICK_S = 0.03


class _Voice(NamedTuple):
    hz: float
    modes: tuple[tuple[float, float, float], ...]
    """Each mode's ratio to `hz`, its amplitude and its decay time in seconds."""
    bend: float
    """How much sharper the stretched skin starts."""
    slap: tuple[float, float, float]
    """The contact noise's amplitude, centre in Hz and decay time in seconds."""


# A kudüm's bowl draws the skin's modes toward a harmonic series. A bendir's open frame leaves them as they are.
_KETTLE = ((1, 1, 0.13), (1.5, 0.45, 0.09), (1.98, 0.3, 0.07), (2.44, 0.16, 0.05), (2.9, 0.1, 0.035), (3.6, 0.06, 0.02))
_FRAME_CENTRE = (
    (1, 1, 0.17),
    (1.59, 0.25, 0.1),
    (2.3, 0.35, 0.08),
    (2.92, 0.12, 0.05),
    (3.6, 0.14, 0.04),
    (4.9, 0.08, 0.03),
)
_FRAME_RIM = (
    (2.14, 0.2, 0.05),
    (3.16, 0.5, 0.05),
    (4.15, 0.8, 0.04),
    (5.65, 0.7, 0.035),
    (7.3, 0.6, 0.025),
    (10.2, 0.4, 0.02),
)
_VOICES = {
    ("kudum", "low"): _Voice(147, _KETTLE, 0.05, (0.5, 1100, 0.006)),
    ("kudum", "high"): _Voice(
        247, tuple((ratio, level**0.6, ring * 0.55) for ratio, level, ring in _KETTLE), 0.03, (1.1, 2600, 0.005)
    ),
    ("bendir", "low"): _Voice(74, _FRAME_CENTRE, 0.12, (0.35, 600, 0.012)),
    ("bendir", "high"): _Voice(74, _FRAME_RIM, 0.02, (1.6, 2200, 0.012)),
}


@lru_cache(maxsize=32)
def stroke_sound(kit: str, voice: str, rate_hz: int) -> Floats:
    """`voice` is `low`, `high`, `both`, or `tick0`, `tick1`… for a count-in, each tick a different burst."""
    if voice.startswith("tick"):
        times_s = np.arange(round(_TICK_S * rate_hz)) / rate_hz
        sound = _noise(int(voice[4:]), times_s, 1500, 2.4) * np.exp(-times_s / (_TICK_S / 3))
    elif voice == "both":
        sound = stroke_sound(kit, "low", rate_hz) + stroke_sound(kit, "high", rate_hz)
    else:
        sound = _struck(_VOICES[kit, voice], np.arange(round(_LENGTH_S * rate_hz)) / rate_hz)
    scaled: Floats = _PEAK * sound / np.abs(sound).max()
    return scaled


def _struck(voice: _Voice, times_s: Floats) -> Floats:
    turns = voice.hz * (times_s + voice.bend * 0.04 * (1 - np.exp(-times_s / 0.04)))
    ring = sum(
        level * np.exp(-times_s / decay_s) * np.sin(2 * np.pi * ratio * turns) for ratio, level, decay_s in voice.modes
    )
    level, centre_hz, decay_s = voice.slap
    contact_s = times_s[times_s < 8 * decay_s]
    slap = np.zeros(len(times_s))
    slap[: len(contact_s)] = level * _noise(0, contact_s, centre_hz, 1.1) * np.exp(-contact_s / decay_s)
    sound: Floats = (ring + slap) * np.minimum((_LENGTH_S - times_s) / 0.2, 1)
    return sound


def _noise(seed: int, times_s: Floats, centre_hz: float, width_octaves: float) -> Floats:
    """A band of noise as a sum of sinusoids, so that it is the same waveform at any sample rate."""
    rng = np.random.default_rng(seed)
    hz = np.geomspace(50, 7500, 260) * rng.uniform(0.99, 1.01, 260)
    level = np.exp(-0.5 * (np.log2(hz / centre_hz) / width_octaves) ** 2)
    noise: Floats = np.sin(2 * np.pi * (np.outer(times_s, hz) + rng.random(260))) @ level / np.linalg.norm(level)
    return noise


class Hit(NamedTuple):
    time_s: float
    voice: str
    gain: float = 1.0


@dataclass(frozen=True, eq=False)
class Drumming:
    """Hits, in order, timed from `start_s` on the box's clock."""

    start_s: float
    kit: str
    hits: tuple[Hit, ...] = field(repr=False)

    def player(self, rate_hz: int) -> "DrumPlayer":
        return DrumPlayer(self, rate_hz)


@dataclass(frozen=True, eq=False)
class Playback:
    """A recording, played once from `start_s` on the box's clock."""

    start_s: float
    samples: Floats = field(repr=False)
    rate_hz: float

    def player(self, rate_hz: int) -> Player:
        return _Replayer(self, rate_hz)


class _Timed(Player):
    """The clock places the first sample. From then on only samples are counted, so nothing can drift."""

    def __init__(self, start_s: float, rate_hz: int) -> None:
        self._start_s, self._rate_hz = start_s, rate_hz
        self._position = 0

    def begin(self, clock_s: float) -> None:
        self._position = round((clock_s - self._start_s) * self._rate_hz)


class DrumPlayer(_Timed):
    def __init__(self, drumming: Drumming, rate_hz: int) -> None:
        super().__init__(drumming.start_s, rate_hz)
        self._hits = drumming.hits
        self._starts = [round(hit.time_s * rate_hz) for hit in drumming.hits]
        self._sounds = {
            voice: stroke_sound(drumming.kit, voice, rate_hz) for voice in {hit.voice for hit in self._hits}
        }

    def render(self, count: int) -> Floats:
        block, first = np.zeros(count), self._position
        self._position += count
        ringing = bisect.bisect(self._starts, first - _LENGTH_S * self._rate_hz)
        for index in range(ringing, bisect.bisect_left(self._starts, self._position)):
            hit, offset = self._hits[index], self._starts[index] - first
            part = self._sounds[hit.voice][max(-offset, 0) : count - offset]
            block[max(offset, 0) :][: len(part)] += hit.gain * part
        return block


class _Replayer(_Timed):
    def __init__(self, playback: Playback, rate_hz: int) -> None:
        super().__init__(playback.start_s, rate_hz)
        self._samples = np.pad(
            playback.samples * (_PEAK / max(float(np.abs(playback.samples).max(initial=0)), 1e-3)), 1
        )
        self._step = playback.rate_hz / rate_hz

    def render(self, count: int) -> Floats:
        places = np.clip((self._position + np.arange(count)) * self._step + 1, 0, len(self._samples) - 1.001)
        self._position += count
        below = places.astype(np.intp)
        block: Floats = self._samples[below] + (self._samples[below + 1] - self._samples[below]) * (places - below)
        return block

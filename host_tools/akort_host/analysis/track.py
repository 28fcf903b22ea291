"""A pitch track, and how one is made from a recording."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.resample import Decimator
from akort_host.analysis.path import best_path
from akort_host.analysis.periods import WINDOW_S, Candidates, find_candidates
from akort_host.recording import Recording

HOP_S = 0.01
_WINDOWS_AT_ONCE = 256

Progress: TypeAlias = Callable[[float], None]
"""Called now and then with the share of the work that is done, from 0 to 1."""


@dataclass(frozen=True)
class Track:
    """One value for each window; window `i` is centred on `i * hop_s`."""

    hop_s: float
    hz: Floats
    """0 where there is no pitch."""
    confidence: Floats
    """From 0 to 1."""
    level: Floats
    """RMS."""

    @property
    def times_s(self) -> Floats:
        return np.arange(len(self.hz)) * self.hop_s


def track_recording(recording: Recording, progress: Progress | None = None) -> Track:
    """Find candidate periods in every window, then the likeliest path through them."""
    decimator = Decimator(recording.rate_hz)
    hop = round(HOP_S * decimator.rate_hz)
    hop_s = hop / decimator.rate_hz
    parts: list[Candidates] = []
    done_s = 0.0
    for windows in _windows(recording.blocks, decimator, hop):
        parts.append(find_candidates(windows, decimator.rate_hz))
        done_s += len(windows) * hop_s
        if progress and recording.duration_s:
            progress(min(done_s / recording.duration_s, 1))
    candidates = Candidates(*(np.concatenate(column) for column in zip(*parts, strict=True)))
    return Track(hop_s, *best_path(candidates), candidates.level)


def _windows(blocks: Iterator[Floats], decimator: Decimator, hop: int) -> Iterator[Floats]:
    """Batches of overlapping windows, shaped (windows, samples). The first is centred on time 0."""
    count = round(WINDOW_S * decimator.rate_hz) // 2 * 2
    pending: Floats = np.zeros(count // 2 - decimator.delay_count, dtype=np.float32)
    ended = False
    while not ended:
        block = next(blocks, None)
        ended = block is None
        more = np.zeros(count // 2 + decimator.delay_count) if block is None else decimator.process(block)
        pending = np.concatenate((pending, more), dtype=np.float32)
        if len(pending) >= count:
            windows = np.lib.stride_tricks.sliding_window_view(pending, count)[::hop]
            for start in range(0, len(windows), _WINDOWS_AT_ONCE):
                yield windows[start : start + _WINDOWS_AT_ONCE]
            pending = pending[len(windows) * hop :]

"""Making a pitch track from sound, by any of four methods."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.resample import Decimator
from akort.errors import AkortError
from akort_host.tracking.classic import harmonic_product, mpm, yin
from akort_host.tracking.path import best_path, first_choice
from akort_host.tracking.periods import Candidates, find_candidates
from akort_host.tracking.recording import Recording
from akort_host.tracking.track import Progress, Track

HOP_S = 0.01
_WINDOWS_AT_ONCE = 128


class Tracker(NamedTuple):
    window_s: float
    find: Callable[[Floats, float], Candidates]
    """Candidates for a batch of windows at a sample rate."""
    choose: Callable[[Candidates], tuple[Floats, Floats]]
    """From all the candidates, each window's pitch and confidence."""


TRACKERS = {
    "default": Tracker(0.04, find_candidates, best_path),
    "yin": Tracker(0.046, yin, first_choice),
    "mpm": Tracker(0.046, mpm, first_choice),
    "hps": Tracker(0.08, harmonic_product, first_choice),
}


def track_recording(recording: Recording, progress: Progress | None = None, tracker: str = "default") -> Track:
    if tracker not in TRACKERS:
        raise AkortError(f"There is no tracker called '{tracker}'. Use one of: {', '.join(TRACKERS)}.")
    window_s, find, choose = TRACKERS[tracker]
    decimator = Decimator(recording.rate_hz)
    hop = round(HOP_S * decimator.rate_hz)
    hop_s = hop / decimator.rate_hz
    parts: list[Candidates] = []
    done_s = 0.0
    for windows in _windows(recording.blocks, decimator, round(window_s * decimator.rate_hz) // 2 * 2, hop):
        parts.append(find(windows, decimator.rate_hz))
        done_s += len(windows) * hop_s
        if progress and recording.duration_s:
            progress(min(done_s / recording.duration_s, 1))
    candidates = Candidates(*(np.concatenate(column) for column in zip(*parts, strict=True)))
    return Track(hop_s, *choose(candidates), candidates.level)


def _windows(blocks: Iterator[Floats], decimator: Decimator, count: int, hop: int) -> Iterator[Floats]:
    """Batches of overlapping windows, shaped (windows, samples). The first is centred on time 0."""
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

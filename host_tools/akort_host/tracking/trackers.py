"""Making a pitch track from sound, by any of several methods."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.pitch.fundamental import SAME_NOTE_CENTS
from akort.dsp.resample import Decimator
from akort.errors import AkortError
from akort.files.sound import Recording
from akort_host.tracking.classic import harmonic_product, mpm, yin
from akort_host.tracking.path import best_path, first_choice
from akort_host.tracking.periods import Candidates, find_candidates
from akort_host.tracking.recording import HOP_S, from_a_whole_hop
from akort_host.tracking.salience import SalienceFinder, melody_path
from akort_host.tracking.track import Progress, Track

_WINDOWS_AT_ONCE = 128  # few enough for the processor's cache
_ONE_LINE_AGREEMENT = 0.95


Finder: TypeAlias = Callable[[Floats, float], Candidates]
"""Candidates for a batch of windows at a sample rate."""


class Tracker(NamedTuple):
    window_s: float
    new_finder: Callable[[], Finder]
    """One for each recording, since a finder may remember the windows before."""
    choose: Callable[[Candidates], tuple[Floats, Floats]]
    """From all the candidates, each window's pitch and confidence."""


TRACKERS = {
    "melody": Tracker(0.08, lambda: SalienceFinder(HOP_S), melody_path),
    "period": Tracker(0.04, lambda: find_candidates, best_path),
    "yin": Tracker(0.046, lambda: yin, first_choice),
    "mpm": Tracker(0.046, lambda: mpm, first_choice),
    "hps": Tracker(0.08, lambda: harmonic_product, first_choice),
}
TRACKER_NAMES = ("default", *TRACKERS)


def track_recording(
    recording: Recording, progress: Progress | None = None, tracker: str = "default", *, from_first_sound: bool = False
) -> Track:
    """With `from_first_sound`, windows are counted from where the sound begins. Silence in front of it then
    changes no window, at the price of times that are up to half a hop out."""
    if tracker not in TRACKER_NAMES:
        raise AkortError(f"There is no tracker called '{tracker}'. Use one of: {', '.join(TRACKER_NAMES)}.")
    trackers = [TRACKERS[name] for name in (("period", "melody") if tracker == "default" else (tracker,))]
    decimator = Decimator(recording.rate_hz)
    hop = round(HOP_S * decimator.rate_hz)
    hop_s = hop / decimator.rate_hz
    counts = [round(each.window_s * decimator.rate_hz) // 2 * 2 for each in trackers]
    finders = [each.new_finder() for each in trackers]
    parts: list[list[Candidates]] = [[] for _ in trackers]
    blocks = from_a_whole_hop(recording) if from_first_sound else recording.blocks
    done_s = 0.0
    for windows in _windows(blocks, decimator, max(counts), hop):
        for find, count, found in zip(finders, counts, parts, strict=True):
            found.append(find(windows[:, (max(counts) - count) // 2 :][:, :count], decimator.rate_hz))
        done_s += len(windows) * hop_s
        if progress and recording.duration_s:
            progress(min(done_s / recording.duration_s, 1))

    tracks = []
    for each, found in zip(trackers, parts, strict=True):
        candidates = Candidates(*(np.concatenate(column) for column in zip(*found, strict=True)))
        found.clear()
        tracks.append(Track(hop_s, *each.choose(candidates), candidates.level))
    return tracks[0] if len(tracks) == 1 or _is_one_line(*tracks) else tracks[1]


def _is_one_line(by_period: Track, by_salience: Track) -> bool:
    """Where one note sounds at a time, a period is the finer measure: its window is half as long. Where several
    do, it follows their common subharmonic or nothing, and so parts from the melody."""
    loudness = by_salience.level * (by_salience.hz > 0)
    agreeing = np.abs(by_period.cents - by_salience.cents) < SAME_NOTE_CENTS
    return bool(loudness @ agreeing >= _ONE_LINE_AGREEMENT * loudness.sum())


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

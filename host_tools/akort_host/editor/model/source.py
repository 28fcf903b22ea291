"""A recording that can be drawn, played and cut anywhere, however long it is."""

import dataclasses
import math
import tempfile
import weakref
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.errors import AkortError, os_reason
from akort.packs import Frame
from akort_host.analysis import Track, load_track
from akort_host.analysis.stable import MAX_DEVIATION_CENTS, MIN_DURATION_S, Take, find_takes
from akort_host.packing.frames import frame_of_take, span_s
from akort_host.tracking.recording import open_recording
from akort_host.tracking.track import Progress

_PEAK_COUNT = 256


@dataclass(frozen=True)
class Search:
    """What to look at, and what counts as a frame."""

    min_duration_s: float = MIN_DURATION_S
    max_deviation_cents: float = MAX_DEVIATION_CENTS
    tracker: str = "default"
    steady: bool = False
    least_confidence: float = 0.0
    span_s: tuple[float, float] = (0.0, math.inf)
    range_hz: tuple[float, float] = (0.0, math.inf)

    @property
    def everywhere(self) -> "Search":
        return dataclasses.replace(self, span_s=Search.span_s, range_hz=Search.range_hz)


class Waveform:
    """Mono samples, and their peaks for drawing from afar."""

    def __init__(self, samples: Floats, rate_hz: int, peaks: Floats | None = None) -> None:
        self.samples, self.rate_hz = samples, rate_hz
        self.duration_s = len(samples) / rate_hz
        self._peaks = _peaks(samples) if peaks is None else peaks
        self.peak = max(float(self._peaks.max(initial=0)), 1e-6)

    def between(self, start_s: float, end_s: float) -> Floats:
        return self.samples[max(round(start_s * self.rate_hz), 0) : max(round(end_s * self.rate_hz), 0)].astype(
            np.float32
        )

    def outline(self, start_s: float, end_s: float, columns: int) -> tuple[Floats, Floats]:
        """The times and peak levels of about `columns` slices."""
        near = (end_s - start_s) * self.rate_hz < columns * _PEAK_COUNT
        values, step_s = (self.samples, 1 / self.rate_hz) if near else (self._peaks, _PEAK_COUNT / self.rate_hz)
        every = max(1, int((end_s - start_s) / step_s / columns))
        first = max(0, int(start_s / step_s)) // every * every
        part = np.abs(values[first : max(first, int(end_s / step_s) + every)]).astype(np.float32)
        starts = np.arange(0, len(part), every)
        return (first + starts) * step_s, np.maximum.reduceat(part, starts) if len(part) else part


class Source:
    """The sound is decoded once into a temporary file, which the system pages in as it is needed."""

    def __init__(self, path: Path, progress: Progress) -> None:
        self.path = path
        self.tracks = {"default": load_track(path, progress=lambda share: progress(0.8 * share))}
        self.waveform = _decoded(path, lambda share: progress(0.8 + 0.2 * share))
        self._frames: dict[Take, Frame | None] = {}
        me = weakref.proxy(self)  # so that the caches do not keep the temporary file alive
        self.filtered = lru_cache(2)(lambda search: Source._filtered(me, search))
        self._all_takes = cache(lambda search: Source._find_takes(me, search))

    def track_with(self, tracker: str, progress: Progress) -> None:
        if tracker not in self.tracks:
            self.tracks[tracker] = load_track(self.path, tracker=tracker, progress=progress)

    def takes(self, search: Search) -> list[Take]:
        (start_s, end_s), (low_hz, high_hz) = search.span_s, search.range_hz
        takes = self._all_takes(search.everywhere)
        return [t for t in takes if start_s <= (t.start_s + t.end_s) / 2 <= end_s and low_hz <= t.hz <= high_hz]

    def measure(self, take: Take) -> Frame | None:
        if take not in self._frames:
            self._frames[take] = frame_of_take(take, self.waveform.between(*span_s(take)), self.waveform.rate_hz)
        return self._frames[take]

    def sketch(self, take: Take) -> Frame | None:
        """Its frame if that has been measured already; or else the tracker's word for it, with no sound."""
        return self._frames.get(take, Frame(name="", hz=take.hz, start_s=take.start_s, end_s=span_s(take)[1]))

    def cut(self, start_s: float, end_s: float) -> Frame | None:
        """Any stretch as a frame; none if it is not one note."""
        start_s = max(start_s, 0)
        return (
            self.measure(Take(start_s, min(end_s, self.waveform.duration_s), 0, 0, 0, 0)) if end_s > start_s else None
        )

    def _filtered(self, search: Search) -> Track:
        track = self.tracks[search.tracker].confident(search.least_confidence)
        return (track.steady() if search.steady else track).between(*search.span_s).within(*search.range_hz)

    def _find_takes(self, search: Search) -> list[Take]:
        return find_takes(self._filtered(search), search.max_deviation_cents, search.min_duration_s)


def _peaks(samples: Floats) -> Floats:
    starts = np.arange(0, len(samples), _PEAK_COUNT)
    return np.maximum.reduceat(np.abs(samples), starts) if len(samples) else samples


def _decoded(path: Path, progress: Progress) -> Waveform:
    try:
        with open_recording(path) as recording, tempfile.TemporaryFile() as file:
            peaks: list[Floats] = []
            rest: Floats = np.zeros(0, dtype=np.float32)
            for block in recording.blocks:
                file.write(np.clip(block, -1e4, 1e4).astype(np.float16).tobytes())
                joined = np.concatenate((rest, block))
                whole, rest = np.split(joined, [len(joined) // _PEAK_COUNT * _PEAK_COUNT])
                peaks.append(_peaks(whole))
                progress(min(file.tell() / 2 / recording.rate_hz / max(recording.duration_s, 1), 1))
            if not file.tell():
                raise AkortError(f"Cannot use {path}: it holds no sound. Choose another recording.")
            file.flush()
            return Waveform(np.memmap(file, np.float16, "r"), recording.rate_hz, np.concatenate(peaks))
    except OSError as error:
        raise AkortError(f"Cannot unpack {path}: {os_reason(error)}. Free some space on this computer.") from error

"""A recording that can be drawn and played anywhere, however long it is."""

import tempfile
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.errors import AkortError, os_reason
from akort_host.tracking.recording import from_a_whole_hop, open_recording
from akort_host.tracking.track import Progress

_PEAK_COUNT = 256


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


def _peaks(samples: Floats) -> Floats:
    starts = np.arange(0, len(samples), _PEAK_COUNT)
    return np.maximum.reduceat(np.abs(samples), starts) if len(samples) else samples


def decoded(path: Path, progress: Progress) -> Waveform:
    """Decoded once into a temporary file, which the system pages in as it is needed."""
    try:
        with open_recording(path) as recording, tempfile.TemporaryFile() as file:
            peaks: list[Floats] = []
            rest: Floats = np.zeros(0, dtype=np.float32)
            for block in from_a_whole_hop(recording):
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

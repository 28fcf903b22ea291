"""Pitch tracks as text and as sound."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.files.disk import atomic_write
from akort_host.tracking.track import Track

_ROWS_AT_ONCE = 10_000


def write_track_csv(track: Track, path: Path, *, semicolons: bool = False) -> None:
    marks = str.maketrans(",.", ";," if semicolons else ",.")
    rows = np.c_[track.times_s, track.hz, track.confidence]
    with atomic_write(path) as file:
        file.write("time_s,hz,confidence\n".translate(marks).encode())
        for some in np.array_split(rows, len(rows) // _ROWS_AT_ONCE + 1):
            lines = (f"{time_s:.4f},{hz:.3f},{confidence:.3f}\n" for time_s, hz, confidence in some.tolist())
            file.write("".join(lines).translate(marks).encode())


def resynthesised(track: Track, rate_hz: int) -> Iterator[Floats]:
    """The track as a reedy tone at its own loudness, ten seconds at a time."""
    pitched, times_s = track.hz > 0, track.times_s
    loudness = np.where(pitched, np.sqrt(track.level / max(float(track.level.max()), 1e-9)), 0)
    known_s, known_hz = (times_s[pitched], track.hz[pitched]) if pitched.any() else ([0.0], [0.0])
    total, angle = round(len(track.hz) * track.hop_s * rate_hz), 0.0
    for start in range(0, total, 10 * rate_hz):
        block_s = np.arange(start, min(start + 10 * rate_hz, total)) / rate_hz
        angles = angle + np.cumsum(np.interp(block_s, known_s, known_hz)) * (2 * np.pi / rate_hz)
        angle = float(angles[-1]) % (2 * np.pi)
        yield np.interp(block_s, times_s, loudness) * (
            0.4 * np.sin(angles) + 0.15 * np.sin(2 * angles) + 0.08 * np.sin(3 * angles)
        )

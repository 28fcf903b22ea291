"""Pitch tracks as text."""

from pathlib import Path

import numpy as np

from akort.storage import atomic_write
from akort_host.analysis.track import Track


def write_track_csv(track: Track, path: Path) -> None:
    with atomic_write(path) as file:
        rows = np.c_[track.times_s, track.hz, track.confidence]
        np.savetxt(file, rows, "%.4f,%.3f,%.3f", header="time_s,hz,confidence", comments="")

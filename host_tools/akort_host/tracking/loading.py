"""A track from any file. Tracks of sound are cached by the sound's content."""

import contextlib
import hashlib
import os
import zipfile
from pathlib import Path

import numpy as np

from akort.errors import AkortError
from akort.files.disk import atomic_write
from akort.files.folder import Folder
from akort.files.kinds import TRACK_CACHE
from akort.remarks import hearing_remarks, remark
from akort_host.tracking.recording import open_recording
from akort_host.tracking.track import Progress, Track
from akort_host.tracking.track_files import TRACK_SUFFIXES, read_track
from akort_host.tracking.trackers import TRACKER_NAMES, track_recording

CACHE_BYTES = 200_000_000
_REVISION = 4  # raise it whenever a tracker's results change


def load_track(
    path: str | os.PathLike[str],
    *,
    tracker: str = "default",
    hop_s: float | None = None,
    progress: Progress | None = None,
) -> Track:
    """Track a recording; or read a CSV or, given `hop_s`, a `.pitch` file.

    `tracker` is `melody`, `period`, `yin`, `mpm` or `hps`; `default` is whichever of the first two suits the sound.
    """
    path = Path(path)
    if path.suffix.lower() in TRACK_SUFFIXES:
        return read_track(path, hop_s)
    return cached_track(path, tracker, progress)


def cached_track(path: Path, tracker: str, progress: Progress | None, *, from_first_sound: bool = False) -> Track:
    """See `track_recording`."""
    with open_recording(path) as recording:
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()[:32]
        cached = Folder().path(TRACK_CACHE, f"{digest}-{tracker}-{from_first_sound:d}-{_REVISION}{TRACK_CACHE.suffix}")
        if tracker in TRACKER_NAMES and (track := _from_cache(cached)):
            return track
        with hearing_remarks() as remarks:
            track = track_recording(recording, progress, tracker, from_first_sound=from_first_sound)
    if remarks:  # it is not cached, so that they are made every time
        for message in remarks:
            remark(message)
        return track
    with contextlib.suppress(AkortError, OSError):  # a cache that cannot be written costs only time
        with atomic_write(cached) as file:
            np.savez(file, hop_s=track.hop_s, hz=track.hz, confidence=track.confidence, level=track.level)
        _trim(Folder().paths(TRACK_CACHE))
    return track


def _from_cache(path: Path) -> Track | None:
    with contextlib.suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile), path.open("rb") as file:
        stored = np.load(file)
        return Track(float(stored["hop_s"]), stored["hz"], stored["confidence"], stored["level"])
    return None


def _trim(paths: list[Path]) -> None:
    """Drop the oldest tracks once they take too much room."""
    total = 0
    for stat, path in sorted(((path.stat(), path) for path in paths), key=lambda each: -each[0].st_mtime):
        total += stat.st_size
        if total > CACHE_BYTES:
            path.unlink()

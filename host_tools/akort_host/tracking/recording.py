"""Any recording that the host can read, within its limit of length."""

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.errors import AkortError
from akort.files.sound import Recording, UnknownFormatError, open_sound

LONGEST_RECORDING_S = 4 * 3600


@contextlib.contextmanager
def open_recording(path: Path) -> Iterator[Recording]:
    """Open sound or video by its content. Whatever the box can read is read by the box's own code."""
    with contextlib.ExitStack() as stack:
        try:
            recording = stack.enter_context(open_sound(path))
        except UnknownFormatError:
            from akort_host.tracking.ffmpeg import by_ffmpeg  # slow to load, and most recordings do without it

            recording = by_ffmpeg(path)
        _check_length(path, recording.duration_s)
        recording.blocks = _within_limit(recording, recording.blocks)
        yield recording


def read_spans(path: Path, spans_s: Sequence[tuple[float, float]]) -> tuple[list[Floats], int]:
    """The samples of each (start, end), and their rate. Decoding from the top keeps the times exact."""
    with open_recording(path) as recording:
        spans = [(round(start * recording.rate_hz), round(end * recording.rate_hz)) for start, end in spans_s]
        parts: list[list[Floats]] = [[np.zeros(0, dtype=np.float32)] for _ in spans]
        position = 0
        for block in recording.blocks:
            for (start, end), found in zip(spans, parts, strict=True):
                if start < position + len(block) and end > position:
                    found.append(block[max(start - position, 0) : end - position].copy())
            position += len(block)
            if all(end <= position for _, end in spans):
                break
        return [np.concatenate(found) for found in parts], recording.rate_hz


def _within_limit(recording: Recording, blocks: Iterator[Floats]) -> Iterator[Floats]:
    count = 0
    for block in blocks:
        count += len(block)
        _check_length(recording.path, count / recording.rate_hz)
        yield block


def _check_length(path: Path, duration_s: float) -> None:
    if duration_s > LONGEST_RECORDING_S:
        hours = LONGEST_RECORDING_S // 3600
        raise AkortError(f"Cannot use {path}: it is longer than the limit of {hours} hours. Cut it into parts.")

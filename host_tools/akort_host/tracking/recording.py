"""Any recording that the host can read, within its limit of length."""

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.resample import Decimator
from akort.errors import AkortError
from akort.files.sound import Recording, UnknownFormatError, open_sound

LONGEST_RECORDING_S = 4 * 3600
HOP_S = 0.01
"""From one window of a pitch track to the next."""

_SILENT_LEVEL = 1e-4  # three steps of a 16-bit file, which is more than dither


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


def from_a_whole_hop(recording: Recording) -> Iterator[Floats]:
    """Its blocks, with a little of the opening silence added or cut, so that the sound begins on a whole hop."""
    decimator = Decimator(recording.rate_hz)
    hop = round(HOP_S * decimator.rate_hz) * decimator.factor
    owed = 0  # samples of silence that make up no whole hop yet
    for block in recording.blocks:
        if (audible := np.abs(block) > _SILENT_LEVEL).any():
            first = int(audible.argmax())
            yield np.zeros(round((owed + first) / hop) * hop, dtype=np.float32)
            yield block[first:]
            yield from recording.blocks
            return
        hops, owed = divmod(owed + len(block), hop)
        yield np.zeros(hops * hop, dtype=np.float32)


def read_spans(
    path: Path, spans_s: Sequence[tuple[float, float]], *, from_first_sound: bool = False
) -> tuple[list[Floats], int]:
    """The samples of each (start, end), and their rate. Decoding from the top keeps the times exact."""
    with open_recording(path) as recording:
        spans = [(round(start * recording.rate_hz), round(end * recording.rate_hz)) for start, end in spans_s]
        parts: list[list[Floats]] = [[np.zeros(0, dtype=np.float32)] for _ in spans]
        position = 0
        for block in from_a_whole_hop(recording) if from_first_sound else recording.blocks:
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

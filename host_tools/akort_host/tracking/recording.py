"""Any recording as a stream of mono blocks, so that memory does not grow with its length."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from akort.dsp.arrays import Floats
from akort.errors import AkortError
from akort.files.sound import UnknownFormatError, check_rate, clean_mono, mono_blocks, open_sound

if TYPE_CHECKING:
    from av.container import InputContainer

LONGEST_RECORDING_S = 4 * 3600

# Playlists are left out: a recording must not be able to name other files or addresses.
_FFMPEG_FORMATS = "aac,ac3,aiff,amr,ape,asf,au,avi,caf,flac,flv,matroska,mov,mp3,mpeg,mpegts,ogg,w64,wav,wv"
_BLOCK_COUNT = 1 << 18


@dataclass
class Recording:
    path: Path
    rate_hz: int
    duration_s: float
    """As the header tells it, which may be a little out."""
    blocks: Iterator[Floats]


@contextlib.contextmanager
def open_recording(path: Path) -> Iterator[Recording]:
    """Open sound or video by its content. libsndfile is tried first, then FFmpeg."""
    with contextlib.ExitStack() as stack:
        recording = _by_libsndfile(path, stack) or _by_ffmpeg(path, stack)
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


def _by_libsndfile(path: Path, stack: contextlib.ExitStack) -> Recording | None:
    try:
        sound = stack.enter_context(open_sound(path))
    except UnknownFormatError:
        return None
    # FFmpeg reads an MP3 without a length header to its end, and a WAV that was never closed.
    if sound.format == "MP3" or not 0 < sound.frames < 1 << 40:
        return None
    return Recording(path, sound.samplerate, sound.frames / sound.samplerate, mono_blocks(path, sound))


def _by_ffmpeg(path: Path, stack: contextlib.ExitStack) -> Recording:
    import av  # slow to load, and most recordings do without it

    try:
        options = {"format_whitelist": _FFMPEG_FORMATS, "protocol_whitelist": "file"}
        # Before its release 19, PyAV refuses a file whose tags are not UTF-8 unless it is told otherwise.
        lenient: dict[str, Any] = {"metadata_errors": "ignore"} if int(av.__version__.split(".")[0]) < 19 else {}
        source = av.open(f"file:{path}", mode="r", container_options=options, **lenient)
        container = stack.enter_context(source)
    except av.FFmpegError as error:
        message = f"Cannot read {path}: it is not a recording, or it is damaged. Use WAV, FLAC, MP3, M4A or a video."
        raise AkortError(message) from error
    # A phone may add a spatial track that FFmpeg cannot decode.
    streams = [stream for stream in container.streams.audio if stream.codec_context is not None]
    if not streams:
        raise AkortError(f"Cannot use {path}: it has no sound track. Choose a recording with sound.")
    rate_hz = streams[0].codec_context.sample_rate
    check_rate(path, rate_hz)
    duration_s = (container.duration or 0) / av.time_base
    return Recording(path, rate_hz, duration_s, _ffmpeg_blocks(path, container, streams[0].index, rate_hz))


def _ffmpeg_blocks(path: Path, container: "InputContainer", stream_index: int, rate_hz: int) -> Iterator[Floats]:
    import av

    converter = av.AudioResampler("flt", rate=rate_hz, frame_size=_BLOCK_COUNT)

    def converted(frame: av.AudioFrame | None) -> Iterator[Floats]:
        for block in converter.resample(frame):
            yield clean_mono(np.asarray(block.to_ndarray(), dtype=np.float32).reshape(block.samples, -1))

    try:
        for packet in container.demux(container.streams[stream_index]):
            with contextlib.suppress(av.InvalidDataError):  # a player would skip a bad packet too
                for frame in packet.decode():
                    if isinstance(frame, av.AudioFrame):
                        yield from converted(frame)
        yield from converted(None)
    except (av.FFmpegError, ValueError) as error:
        message = f"Cannot read {path}: it is damaged, or changes format part of the way through. Save it as WAV."
        raise AkortError(message) from error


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

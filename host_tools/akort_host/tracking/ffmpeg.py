"""The recordings that only FFmpeg reads: a phone's M4A, a video, and the like."""

import contextlib
from collections.abc import Iterator
from itertools import chain, groupby
from pathlib import Path
from typing import Any

import av
import numpy as np
from av.container import InputContainer
from av.stream import Disposition

from akort.errors import AkortError
from akort.files.disk import open_input
from akort.files.sound import Recording, Samples
from akort.files.sound.parts import FileBytes
from akort.files.sound.reading import check_rate, mixed, remark_on_damage
from akort.remarks import remark

# Playlists are left out: a recording must not be able to name other files or addresses.
_FORMATS = "aac,ac3,aiff,amr,ape,asf,au,avi,caf,flac,flv,matroska,mov,mp3,mpeg,mpegts,ogg,w64,wav,wv"
_GUESSED_LENGTHS = ("aac", "ac3", "amr", "mp3", "mpeg", "mpegts")  # from the bit rate, or from a clock that may jump
_BLOCK_COUNT = 1 << 18
_SILENT_LEVEL = 1e-3  # the hiss of an unused input stays under it
_UNREMARKED_S = 0.5  # of missing sound; a slow video's last picture may last as long


def by_ffmpeg(path: Path) -> Recording:
    """The track that a player would play, unless that is silent and another is not."""
    indexes = _mp4_indexes(path)
    if indexes == 0:
        raise AkortError(f"Cannot read {path}: its recording or its copying was never finished. Copy it again.")
    if indexes and indexes > 1:
        remark(f"{path} is several recordings joined, and only the first is read. Join them in a sound editor.")
    with _opened(path) as container:
        # A phone may add a spatial track that FFmpeg cannot decode.
        streams = [stream for stream in container.streams.audio if stream.codec_context is not None]
        streams.sort(key=lambda stream: Disposition.default not in stream.disposition)
        tracks = [_SoundTrack(path, stream.index, stream.codec_context.sample_rate) for stream in streams]
        duration_s = (container.duration or 0) / av.time_base
    if not tracks:
        raise AkortError(f"Cannot use {path}: it has no sound track. Choose a recording with sound.")
    track = next((each for each in tracks if len(tracks) > 1 and each.is_audible()), tracks[0])
    if track is not tracks[0]:
        remark(f"The main sound track of {path} is silent, so the next one that has sound is used.")
    check_rate(path, track.rate_hz)
    return Recording(path, track.rate_hz, duration_s, track.blocks())


def _mp4_indexes(path: Path) -> int | None:
    """How many `moov` boxes it has, of which FFmpeg needs one and reads one. None if it is no MP4."""
    with open_input(path) as opened:
        file, place, count = FileBytes(opened), 0, 0
        if file.at(4, 4) != b"ftyp":
            return None
        while place + 8 <= file.size:
            head = file.at(place, 16)
            size, count = int.from_bytes(head[:4]), count + (head[4:8] == b"moov")
            if (size := int.from_bytes(head[8:]) if size == 1 else size) < 8:
                break
            place += size
        return count


@contextlib.contextmanager
def _opened(path: Path) -> Iterator[InputContainer]:
    options = {"format_whitelist": _FORMATS, "protocol_whitelist": "file"}
    # Before its release 19, PyAV refuses a file whose tags are not UTF-8 unless it is told otherwise.
    lenient: dict[str, Any] = {"metadata_errors": "ignore"} if int(av.__version__.split(".")[0]) < 19 else {}
    try:
        with av.open(f"file:{path}", mode="r", container_options=options, **lenient) as container:
            yield container
    except av.FFmpegError as error:
        message = f"Cannot read {path}: it is not a recording, or it is damaged. Use WAV, FLAC, MP3, M4A or a video."
        raise AkortError(message) from error


class _SoundTrack:
    def __init__(self, path: Path, index: int, rate_hz: int) -> None:
        self._path, self._index, self.rate_hz = path, index, rate_hz
        self._is_damaged = False
        if not rate_hz:  # a track that starts late was not reached when the file was probed
            self.rate_hz = next((frame.rate for frame in self._frames()), 0)

    def is_audible(self) -> bool:
        return any(np.abs(block).max() > _SILENT_LEVEL for block in self._channels())

    def blocks(self) -> Iterator[Samples]:
        count = 0
        for block in mixed(self._path, self._channels, self.rate_hz):
            count += len(block)
            yield block
        if self._is_damaged:
            remark_on_damage(self._path, count / self.rate_hz)

    def _channels(self) -> Iterator[Samples]:
        """At the rate and with the channels that it starts with, should those change."""
        layout = None
        for (_, own_layout, _), frames in groupby(self._frames(), lambda f: (f.format.name, f.layout.name, f.rate)):
            converter = av.AudioResampler(
                "flt", None if layout in (None, own_layout) else layout, self.rate_hz, frame_size=_BLOCK_COUNT
            )
            layout = layout or own_layout
            for frame in chain(frames, [None]):
                for block in converter.resample(frame):
                    yield np.asarray(block.to_ndarray(), dtype=np.float32).reshape(block.samples, -1)

    def _frames(self) -> Iterator[av.AudioFrame]:
        """As a player would, it skips a bad packet and stops where it can go no further."""
        with _opened(self._path) as container:
            spans_s: dict[int, tuple[float, float]] = {}
            decoded_s = 0.0
            try:
                for packet in container.demux():
                    if packet.pts is not None and packet.time_base:
                        time_s, length_s = (float(n * packet.time_base) for n in (packet.pts, packet.duration or 0))
                        first_s, last_s = spans_s.get(packet.stream.index, (time_s, time_s))
                        spans_s[packet.stream.index] = first_s, max(last_s, time_s + length_s)
                    for frame in self._decoded(packet) if packet.stream.index == self._index else ():
                        decoded_s += frame.samples / frame.rate
                        yield frame
            except av.FFmpegError:
                self._is_damaged = True
            if container.format.name not in _GUESSED_LENGTHS and self._index in spans_s:
                first_s, last_s = spans_s[self._index]
                cut_s = (container.duration or 0) / av.time_base - max(end_s for _, end_s in spans_s.values())
                self._is_damaged |= max(cut_s, last_s - first_s - decoded_s) > _UNREMARKED_S

    def _decoded(self, packet: "av.Packet[Any]") -> list[av.AudioFrame]:
        try:
            return [frame for frame in packet.decode() if isinstance(frame, av.AudioFrame)]
        except av.FFmpegError:
            self._is_damaged = True
            return []

"""A sound file as one stream of mono blocks, so that memory does not grow with its length."""

import contextlib
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import soundfile

from akort.errors import AkortError, os_reason
from akort.files.disk import open_input
from akort.files.sound.decoding import Decoder
from akort.files.sound.layout import parts_of
from akort.files.sound.mixing import Downmix, Samples
from akort.files.sound.offset import centred
from akort.files.sound.parts import FileBytes, SoundPart
from akort.files.sound.rates import at_rate
from akort.remarks import remark

RATES_HZ = (4_000, 768_000)
_UNREMARKED_S = 0.2  # of missing sound; a codec's padding is less


class UnknownFormatError(AkortError):
    """The file can be read, but libsndfile finds no sound in it."""


@dataclass
class Recording:
    path: Path
    rate_hz: int
    duration_s: float
    """As the headers tell it, which may be a little out; 0 if they do not."""
    blocks: Iterator[Samples]


@contextlib.contextmanager
def open_sound(path: Path) -> Iterator[Recording]:
    """Open a file by what it holds, whatever its name says. If some of its sound is missing, that is remarked."""
    with open_input(path) as opened:
        if not opened.seekable():
            raise AkortError(f"Cannot read {path}: it is a pipe. Save the sound as a file first.")
        if (file := FileBytes(opened)).size == 0:
            raise AkortError(f"Cannot read {path}: it is empty. Copy or record it again.")
        with _disk_faults(path):
            reader = _Reader(path, file)
        if reader.is_damaged:
            remark_on_damage(path, reader.duration_s)
        with contextlib.closing(reader.blocks()) as blocks:
            yield Recording(path, reader.rate_hz, reader.duration_s, blocks)


def check_rate(path: Path, rate_hz: int) -> None:
    low_hz, high_hz = RATES_HZ
    if not low_hz <= rate_hz <= high_hz:
        raise AkortError(f"Cannot use {path}: its sample rate is {rate_hz} Hz. Save it at {low_hz} to {high_hz} Hz.")


def remark_on_damage(path: Path, read_s: float) -> None:
    remark(f"{path} is cut off or damaged, and only {read_s:.1f} s of it can be read. Copy it again for the rest.")


def mixed(path: Path, decode: Callable[[], Iterator[Samples]], rate_hz: int) -> Iterator[Samples]:
    """Mono, from a stream of channels that can be started more than once."""
    mix = Downmix(decode(), rate_hz)
    for channel in mix.dead:
        remark(f"Channel {channel + 1} of {path} holds only a steady sound, such as hum or hiss, and is left out.")
    yield from centred(mix.mono(decode()), rate_hz)


class _Reader:
    """A file's parts one after another, at the highest of their rates."""

    def __init__(self, path: Path, file: FileBytes) -> None:
        self._path, self._file = path, file
        self._rates_hz: dict[SoundPart, int] = {}
        self.duration_s, self.is_damaged = 0.0, False
        self._stopped_short = False
        for part in parts_of(file):
            try:
                decoder = Decoder(file, part)
            except soundfile.SoundFileError as error:
                if not self._rates_hz:
                    raise self._unknown() from error
                self.is_damaged = True
                continue
            decoder.close()
            check_rate(path, decoder.rate_hz)
            self.duration_s += decoder.count / decoder.rate_hz
            self.is_damaged |= part.is_damaged
            self._rates_hz |= {} if decoder.is_empty else {part: decoder.rate_hz}
        if not self._rates_hz:
            raise self._unknown()
        self.rate_hz = max(self._rates_hz.values())

    def blocks(self) -> Generator[Samples, None, None]:
        read_s = 0.0
        with _disk_faults(self._path):
            for part, rate_hz in self._rates_hz.items():
                for block in at_rate(mixed(self._path, partial(self._decode, part), rate_hz), rate_hz, self.rate_hz):
                    read_s += len(block) / self.rate_hz
                    yield block
        if read_s < self.duration_s - _UNREMARKED_S * len(self._rates_hz) or (
            self._stopped_short and not self.is_damaged
        ):
            remark_on_damage(self._path, read_s)

    def _decode(self, part: SoundPart) -> Iterator[Samples]:
        with contextlib.closing(Decoder(self._file, part)) as decoder:
            yield from decoder.blocks()
            self._stopped_short |= decoder.stopped_short

    def _unknown(self) -> UnknownFormatError:
        return UnknownFormatError(
            f"Cannot read {self._path}: it is not WAV, FLAC, AIFF, Ogg Vorbis, Opus or MP3 sound. Save it as one of "
            "these. M4A and video are for akort-host."
        )


@contextlib.contextmanager
def _disk_faults(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise AkortError(f"Cannot read {path}: {os_reason(error)}. Copy it to this computer first.") from error

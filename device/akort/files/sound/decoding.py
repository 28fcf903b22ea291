"""libsndfile, made to read a part from its start to its end, and in silence."""

import contextlib
import os
import signal
import threading
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

import numpy as np
import soundfile

from akort.files.sound.mixing import Samples
from akort.files.sound.parts import FileBytes, PartFile, SoundPart

T = TypeVar("T")

_BLOCK_VALUES = 1 << 19
_UNKNOWN_COUNT = 1 << 40
_STRAY_BYTES = 1 << 16  # tags after the sound are seldom more
_STDERR = 2
_stderr_lock = threading.Lock()


class _Onward(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """Or soundfile seeks after each read, which breaks an MP3's sound and fails in a FLAC of unknown length."""
        return False


class Decoder:
    """Raises `soundfile.SoundFileError` if the part is no sound, and `OSError` if the disk fails."""

    def __init__(self, file: FileBytes, part: SoundPart) -> None:
        self._part, self._source = part, PartFile(file, part)
        self._sound = self._call(partial(_Onward, self._source))
        self.rate_hz: int = self._sound.samplerate
        stated: int = self._sound.frames if self._sound.frames < _UNKNOWN_COUNT else 0
        self.count = min(stated, part.most_count or stated)
        """Of samples, as far as the headers tell; 0 if they do not."""
        self.is_empty: bool = self._sound.frames == 0
        self._has_failed = False

    @property
    def stopped_short(self) -> bool:
        """Once it has ended: whether it left much unread, or failed with no count to show that nothing is missing."""
        return self._source.unread_bytes > max(_STRAY_BYTES, self._source.tell() // 10) or (
            self._has_failed and not self.count
        )

    def close(self) -> None:
        self._sound.close()

    def blocks(self) -> Iterator[Samples]:
        """Shaped (samples, channels). They end where the decoder fails."""
        lead_count = self._part.lead_count
        while not self._has_failed and len(block := self._call(self._read)):
            if len(block) > lead_count:
                yield block[lead_count:]
            lead_count = max(0, lead_count - len(block))

    def _read(self) -> Samples:
        block = np.empty((_BLOCK_VALUES // self._sound.channels, self._sound.channels), np.float32)
        block[:, 0] = np.nan  # an error loses the count of what was decoded before it
        try:
            return block[: len(self._sound.read(out=block))]
        except soundfile.SoundFileError:
            self._has_failed = True
            return block[~np.isnan(block[:, 0])]

    def _call(self, call: Callable[[], T]) -> T:
        try:
            with _interrupt_put_off(), _no_stderr():
                return call()
        finally:
            if self._source.failure:
                raise self._source.failure


@contextlib.contextmanager
def _interrupt_put_off() -> Iterator[None]:
    """Ctrl-C would be lost if it came while libsndfile was calling back into Python."""
    if threading.current_thread() is not threading.main_thread() or not callable(signal.getsignal(signal.SIGINT)):
        yield
        return
    pressed: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        if pressed:
            signal.raise_signal(signal.SIGINT)


@contextlib.contextmanager
def _no_stderr() -> Iterator[None]:
    """mpg123 prints its doubts there, and libsndfile has no switch to stop it."""
    with _stderr_lock, contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # a windowed program may have no stderr
            kept, nowhere = os.dup(_STDERR), os.open(os.devnull, os.O_WRONLY)
            stack.callback(os.close, kept)
            stack.callback(os.dup2, kept, _STDERR)
            os.dup2(nowhere, _STDERR)
            os.close(nowhere)
        yield

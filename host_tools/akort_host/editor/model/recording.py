"""A recording from the mic, written to the disk as it comes."""

import collections
import datetime
import math

import soundfile

from akort.drivers.audio.cleaning import Cleaner
from akort.drivers.audio.ports import Block
from akort.dsp.pitch import Engine
from akort.dsp.resample import resample
from akort.errors import AkortError
from akort.files.folder import Folder
from akort.files.kinds import RECORDINGS
from akort.music.pitch import A4_HZ, cents_between

_SHOWN_READINGS = 500


class MicRecording:
    def __init__(self, rate_hz: int) -> None:
        self.path = Folder().new_path(RECORDINGS, f"{datetime.datetime.now():%Y-%m-%d %H.%M.%S}")
        self.readings: collections.deque[tuple[float, float]] = collections.deque(maxlen=_SHOWN_READINGS)
        """The latest seconds and cents from A4; NaN for no pitch."""
        self._cleaner, self._engine = Cleaner(), Engine(rate_hz)
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._file = soundfile.SoundFile(self.path, "w", rate_hz, 1, "PCM_24")
        except (OSError, soundfile.SoundFileError) as error:
            raise self._refusal() from error

    def add(self, block: Block) -> None:
        samples = resample(self._cleaner.clean(block).samples, block.rate_hz, self._file.samplerate)
        try:
            self._file.write(samples.clip(-1, 1))
        except (soundfile.SoundFileError, AssertionError) as error:  # soundfile asserts that all was written
            raise self._refusal() from error
        for each in self._engine.feed(samples):
            self.readings.append((each.t_s, cents_between(each.hz, A4_HZ) if each.hz else math.nan))

    def close(self) -> None:
        self._file.close()

    def _refusal(self) -> AkortError:
        return AkortError(f"Cannot write {self.path}. Free some space on this computer.")

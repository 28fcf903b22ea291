"""Recording a take and finding its strokes as they land."""

import dataclasses

import numpy as np

from akort.drivers.audio.ports import Block
from akort.dsp.arrays import Floats
from akort.dsp.resample import Decimator
from akort.dsp.rhythm.drums import Drumming
from akort.dsp.rhythm.echo import LONGEST_DELAY_S, Echo, find_echo
from akort.dsp.rhythm.onsets import STROKE_RATE_HZ, Onset, OnsetDetector, without_faint

LONGEST_TAKE_S = 180.0
_MASK_LEAD_S = 0.012
_ECHO_TICKS = 3


class LiveTake:
    """Its times count from `start_s` on the box's clock, when the count-in starts if there is one.

    The first ticks show whether the mic hears the box. If it does, only what is well above that counts.
    """

    def __init__(self, start_s: float, drumming: Drumming | None = None) -> None:
        self.start_s = start_s
        self.echo: Echo | None = None
        self.echo_sought = drumming is None
        self.rate_hz = float(STROKE_RATE_HZ)
        self._drumming = drumming
        self._input_rate_hz = 0
        self._parts: list[Floats] = []
        self._count = 0
        self._onsets: list[Onset] = []
        self._first_s = 0.0

    @property
    def heard_s(self) -> float:
        return self._first_s + self._count / self.rate_hz

    def onsets(self, from_s: float = 0.0) -> list[Onset]:
        placed = (dataclasses.replace(onset, time_s=onset.time_s + self._first_s) for onset in self._onsets)
        return without_faint([onset for onset in placed if onset.time_s >= from_s])

    def sound(self, from_s: float, until_s: float) -> Floats:
        """With silence for any part that was not heard."""
        start, end = (round((t_s - self._first_s) * self.rate_hz) for t_s in (from_s, until_s))
        heard = np.concatenate([np.zeros(0, dtype=np.float32), *self._parts])[max(start, 0) : max(end, 0)]
        return np.pad(heard, (max(-start, 0), max(end - max(start, 0) - len(heard), 0)))

    def hear(self, block: Block, clock_s: float) -> None:
        """Take a block whose first sample was heard at `clock_s`."""
        if not self._input_rate_hz:
            self._input_rate_hz, self._first_s = block.rate_hz, clock_s - self.start_s
            self._decimator = Decimator(block.rate_hz, STROKE_RATE_HZ)
            self.rate_hz = self._decimator.rate_hz
            self._detector = OnsetDetector(self.rate_hz)
            self._player = self._drumming.player(round(self.rate_hz)) if self._drumming else None
        if block.rate_hz != self._input_rate_hz or self.heard_s > LONGEST_TAKE_S + 10:
            return
        samples = self._decimator.process(block.samples).astype(np.float32)
        for start in range(0, len(samples), step := round(self.rate_hz / 2)):
            self._detect(samples[start : start + step])
        if not self.echo_sought and self._drumming:
            self._seek_echo(self._drumming)

    def _detect(self, samples: Floats) -> None:
        playback = (
            self._played(self.heard_s - self.echo.delay_s + _MASK_LEAD_S, len(samples)) if self.echo else 0 * samples
        )
        self._onsets += self._detector.feed(samples, playback, self.echo.gains if self.echo else None)
        self._parts.append(samples)
        self._count += len(samples)

    def _seek_echo(self, drumming: Drumming) -> None:
        ticks_s = [hit.time_s for hit in drumming.hits[:_ECHO_TICKS]]
        played_s = ticks_s[-1] + 0.13
        if self.heard_s >= played_s + LONGEST_DELAY_S:
            played, heard = self._played(0, round(played_s * self.rate_hz)), self.sound(0, played_s + LONGEST_DELAY_S)
            self.echo, self.echo_sought = find_echo(played, heard, self.rate_hz, ticks_s), True

    def _played(self, from_s: float, count: int) -> Floats:
        assert self._player is not None
        self._player.begin(self.start_s + from_s)
        return self._player.render(count)

"""Recording a take and finding its strokes as they land."""

import dataclasses

import numpy as np

from akort.drivers.audio.ports import Block
from akort.dsp.arrays import Floats
from akort.dsp.resample import Decimator
from akort.dsp.rhythm.drums import Drumming
from akort.dsp.rhythm.echo import LONGEST_DELAY_S, TICK_AND_ROOM_S, Echo, find_echo
from akort.dsp.rhythm.mirror import has_faint_copy, has_mirror_images
from akort.dsp.rhythm.onsets import STROKE_RATE_HZ, Onset, OnsetDetector, find_onsets, without_faint
from akort.modes.usul.lesson import COUNT_IN_TICKS

LONGEST_TAKE_S = 180.0
_MASK_LEAD_S = 0.012
_AFTER_GAP_S = 0.02  # what still rings when the sound comes back looks like a stroke
_NEAR_GAP_S = 0.12  # a stroke that was due this near may have fallen into it
_HIDDEN_S = 0.07  # how long the detector is deaf to soft strokes after one of the box's


class LiveTake:
    """Its times count from `start_s` on the box's clock, when the count-in starts if there is one.

    The count-in shows whether the mic hears the box. If it does, only what is well above that counts.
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
        self._gaps_s: list[tuple[float, float]] = []

    @property
    def heard_s(self) -> float:
        return self._first_s + self._count / self.rate_hz

    def onsets(self, from_s: float = 0.0) -> list[Onset]:
        placed = (dataclasses.replace(onset, time_s=onset.time_s + self._first_s) for onset in self._onsets)
        whole = (onset for onset in placed if not self._near_gap(onset.time_s, _AFTER_GAP_S))
        return without_faint([onset for onset in whole if onset.time_s >= from_s])

    def may_have_lost(self, due_s: Floats) -> bool:
        """Whether the mic's sound has a gap at any of these times."""
        return any(self._near_gap(time_s, _NEAR_GAP_S) for time_s in due_s)

    def _near_gap(self, time_s: float, margin_s: float) -> bool:
        return any(start_s - margin_s < time_s < end_s + margin_s for start_s, end_s in self._gaps_s)

    def took_the_box_for_the_player(self, from_s: float) -> bool:
        """As when a speaker wakes after the count-in, or is turned up, or the player drums over the ticks."""
        if self._drumming is None:
            return False
        strokes = dataclasses.replace(self._drumming, hits=self._drumming.hits[COUNT_IN_TICKS:])
        evidence = (self.sound(0, self.heard_s), self.rate_hz, self.onsets(from_s), strokes)
        return has_mirror_images(*evidence) or has_faint_copy(*evidence)

    def may_hide(self, due_s: Floats, from_s: float) -> bool:
        """Whether the box was loud enough, at any of these times, to hide a stroke of the player's."""
        if self.echo is None or not len(due_s):
            return False
        unmasked = find_onsets([self.sound(from_s, self.heard_s)], round(self.rate_hz))
        heard_s = from_s + np.array([onset.time_s for onset in unmasked])
        return bool((np.abs(heard_s - due_s[:, None]) < _HIDDEN_S).any())

    def sound(self, from_s: float, until_s: float) -> Floats:
        """With silence for any part that was not heard."""
        start, end = (round((t_s - self._first_s) * self.rate_hz) for t_s in (from_s, until_s))
        heard = np.concatenate([np.zeros(0, dtype=np.float32), *self._parts])[max(start, 0) : max(end, 0)]
        return np.pad(heard, (max(-start, 0), max(end - max(start, 0) - len(heard), 0)))

    def hear(self, block: Block, clock_s: float) -> None:
        """Take a block whose first sample was heard at `clock_s`."""
        lost_s = min(block.lost_s, LONGEST_TAKE_S) if self._input_rate_hz else 0.0
        if not self._input_rate_hz:
            self._input_rate_hz, self._first_s = block.rate_hz, clock_s - self.start_s
            self._decimator = Decimator(block.rate_hz, STROKE_RATE_HZ)
            self.rate_hz = self._decimator.rate_hz
            self._detector = OnsetDetector(self.rate_hz)
            self._player = self._drumming.player(round(self.rate_hz)) if self._drumming else None
        if block.rate_hz != self._input_rate_hz or self.heard_s > LONGEST_TAKE_S + 10:
            return
        if lost_s:
            self._gaps_s.append((self.heard_s, self.heard_s + lost_s))
            self._detect(np.zeros(round(lost_s * self.rate_hz), dtype=np.float32))
        self._detect(self._decimator.process(block.samples).astype(np.float32))
        if not self.echo_sought and self._drumming:
            self._seek_echo(self._drumming)

    def _detect(self, sound: Floats) -> None:
        for start in range(0, len(sound), step := round(self.rate_hz / 2)):
            samples = sound[start : start + step]
            if self.echo:
                playback = self._played(self.heard_s - self.echo.delay_s + _MASK_LEAD_S, len(samples))
                self._onsets += self._detector.feed(samples, playback, self.echo.gains)
            else:
                self._onsets += self._detector.feed(samples)
            self._parts.append(samples)
            self._count += len(samples)

    def _seek_echo(self, drumming: Drumming) -> None:
        ticks_s = [hit.time_s for hit in drumming.hits[:COUNT_IN_TICKS]]
        played_s = ticks_s[-1] + TICK_AND_ROOM_S
        if self.heard_s >= played_s + LONGEST_DELAY_S:
            played = self._played(0, round(played_s * self.rate_hz))
            self.echo = find_echo(played, self.sound(0, self.heard_s), self.rate_hz, ticks_s)
            self.echo_sought = True
            if self.echo:
                self._detect_again()

    def _detect_again(self) -> None:
        """The first stroke may have come before the echo was known."""
        sound = np.concatenate(self._parts)
        self._detector, self._onsets, self._parts, self._count = OnsetDetector(self.rate_hz), [], [], 0
        self._detect(sound)

    def _played(self, from_s: float, count: int) -> Floats:
        assert self._player is not None
        self._player.begin(self.start_s + from_s)
        return self._player.render(count)

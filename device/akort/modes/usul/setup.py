"""Getting ready to be scored: the delay of the sound devices, the player's two strokes, and a tapped tempo."""

import statistics
from collections.abc import Callable
from itertools import pairwise
from typing import Literal

from akort.box.activity import Activity, Silent
from akort.drivers.audio.ports import Block
from akort.dsp.arrays import Floats
from akort.dsp.loops import Sound
from akort.dsp.rhythm.drums import Drumming, Hit
from akort.dsp.rhythm.hands import StrokeSounds, sound_alike
from akort.modes.usul.delay import Delay
from akort.modes.usul.lesson import COUNT_IN_TICKS, LEAD_S
from akort.modes.usul.records import UsulRecords
from akort.modes.usul.take import LiveTake
from akort.music.usuls import TEMPO_RANGE

STROKES_OF_EACH = 4
_CLICK_S = 0.4  # by then the finger, knob or pedal that began the teaching has been let go
_PATIENCE_S = 4.0
_TAPS_APART_S = 2.2


class DelayCalibration(Activity):
    """Plays a few ticks, which the mic must be able to hear, and stores how late they come."""

    def __init__(self, delay: Delay, clock: Callable[[], float]) -> None:
        self._delay, self._clock = delay, clock
        self.state: Literal["running", "done", "unheard"] = "running"
        self._ticks = Drumming(
            clock() + LEAD_S, "", tuple(Hit(0.5 * index, f"tick{index}") for index in range(COUNT_IN_TICKS))
        )
        self._take = LiveTake(self._ticks.start_s, self._ticks)

    def sounds(self) -> tuple[Sound, ...]:
        return (self._ticks,) if self.state == "running" else ()

    def hear_sound(self, block: Block, clock_s: float) -> None:
        if self.state == "running":
            self._take.hear(block, clock_s)

    def update(self, elapsed_s: float) -> None:
        echo = self._take.echo
        if self.state == "running" and (self._take.echo_sought or self._clock() > self._ticks.start_s + _PATIENCE_S):
            self.state = "done" if echo else "unheard"
            if echo:
                self._delay.store(echo.delay_s)


class StrokeTeaching(Silent):
    """Takes a few düms, then as many teks."""

    def __init__(self, records: UsulRecords, now_s: float) -> None:
        self._records = records
        self._take = LiveTake(now_s)
        self.count = 0
        self.learnt: StrokeSounds | None = None

    def hear_sound(self, block: Block, clock_s: float) -> None:
        if self.learnt is not None:
            return
        self._take.hear(block, clock_s)
        colours = self._colours()
        self.count = len(colours)
        if self.count >= 2 * STROKES_OF_EACH:
            lows, highs = colours[:STROKES_OF_EACH], colours[STROKES_OF_EACH : 2 * STROKES_OF_EACH]
            self.learnt = StrokeSounds(lows, highs)
            self._records.store_stroke_sounds(lows, highs)

    def _colours(self) -> list[Floats]:
        """A sound at the very start is a düm if the first later stroke is like it. Otherwise it was a click."""
        later = [onset.colour for onset in self._take.onsets(_CLICK_S)]
        early = [onset.colour for onset in self._take.onsets(-_CLICK_S) if onset.time_s < _CLICK_S]
        return [colour for colour in early if later and sound_alike(colour, later[0])] + later


class TapTempo:
    def __init__(self) -> None:
        self._taps_s: list[float] = []

    def tap(self, now_s: float) -> int | None:
        """Beats a minute, from the second tap on. A pause starts afresh."""
        recent = self._taps_s[-7:] if self._taps_s and 0 < now_s - self._taps_s[-1] < _TAPS_APART_S else []
        self._taps_s = [*recent, now_s]
        if not recent:
            return None
        tempo = round(60 / statistics.fmean(later - earlier for earlier, later in pairwise(self._taps_s)))
        return min(max(tempo, TEMPO_RANGE[0]), TEMPO_RANGE[1])

"""Listening to an usul, and the three ways of practising it."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.settings import Settings
from akort.drivers.audio.ports import Block
from akort.dsp.arrays import Floats
from akort.dsp.loops import Sound
from akort.dsp.rhythm.alignment import pair_in_time, short_gap
from akort.dsp.rhythm.drums import Drumming, Playback
from akort.dsp.rhythm.scoring import MOST_STROKES, Scored, score_take
from akort.errors import AkortError
from akort.modes.usul.advice import Advice, advise
from akort.modes.usul.delay import Delay
from akort.modes.usul.lesson import LEAD_S, Lesson, Timeline
from akort.modes.usul.records import UsulRecords
from akort.modes.usul.take import LONGEST_TAKE_S, LiveTake

Way: TypeAlias = Literal["listen", "repeat", "along", "alone"]

_FIRST_STROKE_S = 10.0
_SILENT_CYCLES = 2


@dataclass(frozen=True)
class Result:
    """Times count from the start of `sound`."""

    scored: Scored
    advice: Advice
    places: list[int]
    sound: Floats
    rate_hz: float
    timing_only: bool


class Practice(Activity):
    def __init__(
        self,
        lesson: Lesson,
        way: Way,
        settings: Settings,
        records: UsulRecords,
        delay: Delay,
        clock: Callable[[], float],
    ) -> None:
        self.lesson, self.way = lesson, way
        self._settings, self._records, self._delay, self._clock = settings, records, delay, clock
        self.result: Result | None = None
        self.finished = False
        kit, tempo = settings[keys.USUL_KIT], settings.tempo(lesson.key, lesson.tempo)
        self.timeline = self._plan(tempo)
        silent_every = (1 if lesson.beats > 16 else _SILENT_CYCLES) * (way == "alone")
        self._drumming = Drumming(clock() + LEAD_S, kit, lesson.hits(self.timeline, kit, silent_every))
        self._sound: Sound = self._masters_own(tempo) or self._drumming
        self._take = LiveTake(self._drumming.start_s, self._drumming if way in ("along", "alone") else None)

    @property
    def now_s(self) -> float:
        """On the timeline, as far as it has been heard."""
        return self._clock() - self._drumming.start_s - self._delay_s / 2

    @property
    def players_turn(self) -> bool:
        """Whether the box has fallen silent for them."""
        if self.way == "repeat":
            return self.now_s > self._turn_s
        next_hit_s = next((hit.time_s for hit in self._drumming.hits if hit.time_s >= self.now_s), np.inf)
        return self.way == "alone" and next_hit_s > self.timeline.due_s[self.timeline.due_s >= self.now_s].min(
            initial=1e9
        )

    @property
    def leaking(self) -> bool:
        return self._take.echo is not None

    def sounds(self) -> tuple[Sound, ...]:
        return () if self.finished else (self._sound,)

    def hear_sound(self, block: Block, clock_s: float) -> None:
        if self.way != "listen" and not self.finished:
            self._take.hear(block, clock_s)

    def update(self, elapsed_s: float) -> None:
        if not self.finished and self.now_s > self._end_s():
            self.finish()

    def strokes_s(self) -> Floats:
        """The player's strokes so far, on the timeline."""
        return np.array([onset.time_s - self._delay_s for onset in self._take.onsets(self._turn_s + self._delay_s)])

    def live_errors_s(self) -> dict[int, float]:
        """While playing along: how late each stroke that was due has come."""
        strokes_s = self.strokes_s()[-40:]
        pairs = pair_in_time(self.timeline.due_s, strokes_s) if self.way != "repeat" else np.zeros((0, 2), int)
        return {index: float(strokes_s[place] - self.timeline.due_s[index]) for index, place in pairs.tolist()}

    def finish(self) -> None:
        """Score what has been played, and file it unless it was hopeless."""
        self.finished = True
        if self.way == "listen":
            return
        onsets = self._take.onsets(self._turn_s + self._delay_s)[:MOST_STROKES]
        first_s = onsets[0].time_s - 0.3 if onsets and self.way == "repeat" else self._turn_s + self._delay_s
        sounds = self._records.stroke_sounds()
        judged = sounds is not None and sounds.distinct
        scored = score_take(
            self.timeline.whole_notes,
            np.array([onset.time_s - first_s for onset in onsets]),
            due_s=None if self.way == "repeat" else self.timeline.due_s - self._turn_s,
            wanted_low=[self.lesson.strokes[place].is_low for place in self.timeline.places],
            heard_low=[sounds.is_low(onset.colour) for onset in onsets] if sounds and judged else [],
        )
        last_s = max([first_s + float(scored.due_s.max()), *(onset.time_s for onset in onsets)])
        sound = self._take.sound(first_s, min(last_s + 0.5, first_s + LONGEST_TAKE_S))
        advice = Advice("drowned") if self.leaking and scored.hopeless else advise(scored, self.timeline.places)
        self.result = Result(scored, advice, self.timeline.places, sound, self._take.rate_hz, not judged)
        if not scored.hopeless:
            self._records.add_attempt(self.lesson.key, self.way, scored.score)

    @property
    def _delay_s(self) -> float:
        return self._take.echo.delay_s if self._take.echo else self._delay.likely_s

    @property
    def _turn_s(self) -> float:
        """From when the player's strokes count."""
        due_s = self.timeline.due_s
        return float(due_s[-1] + 0.35 if self.way == "repeat" else due_s[0] - min(0.6 * short_gap(due_s), 0.25))

    def _end_s(self) -> float:
        if self.way != "repeat":
            return float(self.timeline.due_s[-1]) + 1.0
        strokes_s, due_s = self.strokes_s(), self.timeline.due_s
        if not len(strokes_s):
            return self._turn_s + _FIRST_STROKE_S
        slowness = max(1.0, float(np.diff(strokes_s).mean() / np.diff(due_s).mean())) if len(strokes_s) > 2 else 2.0
        return min(float(strokes_s[-1]) + 1.0 + 1.5 * slowness * float(np.diff(due_s).max()), LONGEST_TAKE_S)

    def _plan(self, tempo: float) -> Timeline:
        """The chosen count of cycles, or as many as fit in a take."""
        ramp_percent = 0 if self.way == "repeat" else self._settings[keys.USUL_RAMP]
        if self.way == "listen" and not self.lesson.rhythm:
            return self.lesson.endless(tempo, ramp_percent)
        wanted = 1 if self.lesson.rhythm else self._settings[keys.USUL_CYCLES]
        wanted = max(2 * wanted, 4) if self.way == "alone" else wanted
        room_s = LONGEST_TAKE_S * (0.4 if self.way == "repeat" else 0.9)
        for cycles in itertools.count(wanted, -1):
            timeline = self.lesson.timeline(cycles, tempo, ramp_percent)
            if cycles == 1 or (timeline.due_s[-1] < room_s and len(timeline.due_s) <= MOST_STROKES):
                break
        return timeline

    def _masters_own(self, tempo: float) -> Sound | None:
        """For listening, a master is heard as recorded, unless another tempo has been asked for."""
        rhythm = self.lesson.rhythm
        if not rhythm or not rhythm.clip or self.way not in ("listen", "repeat") or tempo != self.lesson.tempo:
            return None
        try:
            samples, rate_hz = rhythm.clip.decode()
        except AkortError:
            return None
        start_s = self._drumming.start_s + float(self.timeline.due_s[0]) - rhythm.strokes_s[0]
        return Playback(start_s, samples, rate_hz * tempo / rhythm.tempo)


class Replay(Activity):
    """Playing a take back."""

    def __init__(self, result: Result, clock: Callable[[], float]) -> None:
        self._result, self._clock = result, clock
        self._playback: Playback | None = None

    @property
    def position_s(self) -> float | None:
        return None if self._playback is None else max(0.0, self._clock() - self._playback.start_s)

    def toggle(self) -> None:
        start_s = self._clock() + LEAD_S
        self._playback = None if self._playback else Playback(start_s, self._result.sound, self._result.rate_hz)

    def update(self, elapsed_s: float) -> None:
        if (self.position_s or 0) >= len(self._result.sound) / self._result.rate_hz:
            self._playback = None

    def sounds(self) -> tuple[Sound, ...]:
        return (self._playback,) if self._playback else ()

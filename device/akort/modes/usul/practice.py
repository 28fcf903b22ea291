"""Listening to an usul, and the three ways of practising it."""

import itertools
from collections.abc import Callable, Sequence
from functools import partial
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
from akort.dsp.rhythm.echo import LONGEST_DELAY_S
from akort.dsp.rhythm.hands import tell_strokes
from akort.dsp.rhythm.mirror import alternated
from akort.dsp.rhythm.onsets import Onset
from akort.dsp.rhythm.scoring import MOST_STROKES, NOTICED_GAPS, Scored, best_lag_s, score_take
from akort.dsp.rhythm.strays import score_sure_strokes
from akort.errors import AkortError
from akort.modes.usul.advice import Advice, advise
from akort.modes.usul.delay import Delay
from akort.modes.usul.lesson import LEAD_S, Lesson, Timeline
from akort.modes.usul.records import UsulRecords
from akort.modes.usul.result import Result
from akort.modes.usul.take import LONGEST_TAKE_S, LiveTake

Way: TypeAlias = Literal["listen", "repeat", "along", "alone"]

_FIRST_STROKE_S = 10.0
_SILENT_CYCLES = 2
_LAG_STEP_S = 0.002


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
        self._drumming = Drumming(clock() + LEAD_S, kit, alternated(lesson.hits(self.timeline, kit, silent_every)))
        self._sound: Sound = self._masters_own(tempo) or self._drumming
        self._take = LiveTake(self._drumming.start_s, self._drumming if self._sound is self._drumming else None)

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
        """Whether the mic heard the count-in."""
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
        """Score what has been played, and file the score if it stands."""
        self.finished = True
        if self.way == "listen":
            return
        lag_s, places = self._doubtful_lag_s(), self.timeline.places
        from_s = self._turn_s + self._delay_s + lag_s
        heard = self._take.onsets(from_s)[:MOST_STROKES]
        first_s = heard[0].time_s - 0.3 if heard and self.way == "repeat" else from_s
        scored, is_quiet = score_sure_strokes(heard, partial(self._score, first_s=first_s))
        last_s = first_s + float(scored.onsets_s.max(initial=scored.due_s.max()))
        sound = self._take.sound(first_s, min(last_s + 0.5, first_s + LONGEST_TAKE_S))
        drowned = self.way != "repeat" and self._drowned(scored, from_s)
        is_off = abs(lag_s) > NOTICED_GAPS * short_gap(self.timeline.due_s)
        advice = Advice("drowned") if drowned else advise(scored, places, lag_forgiven=is_off, is_quiet=is_quiet)
        if self._take.may_have_lost(first_s + scored.due_s[np.isnan(scored.errors_s)]):
            advice = Advice("interrupted")
        self.result = Result(scored, advice, places, sound, self._take.rate_hz)
        if self.result.stands:
            self._records.add_attempt(self.lesson.key, self.way, scored.score)

    def _score(self, onsets: Sequence[Onset], first_s: float) -> Scored:
        return score_take(
            self.timeline.whole_notes,
            np.array([onset.time_s - first_s for onset in onsets]),
            due_s=None if self.way == "repeat" else self.timeline.due_s - self._turn_s,
            wanted_low=self.lesson.lows(self.timeline),
            heard_low=tell_strokes(onsets, self._records.stroke_sounds()),
        )

    def _drowned(self, scored: Scored, from_s: float) -> bool:
        """Whether the box's own sound may have hidden a stroke, or passed for one."""
        unheard_s = from_s + scored.due_s[np.isnan(scored.errors_s)]
        return self._take.may_hide(unheard_s, from_s) or self._take.took_the_box_for_the_player(from_s)

    def _doubtful_lag_s(self) -> float:
        """How far the whole take is off the beat, if an unknown delay could be the cause."""
        strokes_s = np.array([onset.time_s - self._delay_s for onset in self._take.onsets(self._turn_s)])
        delay_known = self.leaking or self._delay.measured_s is not None
        if self.way == "repeat" or delay_known or not len(strokes_s):
            return 0.0
        lags_s = np.arange(0, LONGEST_DELAY_S, _LAG_STEP_S) - self._delay_s
        return best_lag_s(self.timeline.due_s, strokes_s, lags_s)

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

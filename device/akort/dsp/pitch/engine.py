"""The live engine: sound in, an estimate every 20 ms out. It never looks ahead."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, History
from akort.dsp.pitch.background import Background, sound_before
from akort.dsp.pitch.fundamental import HIGHEST_HZ, LOWEST_HZ, Guess, guess_fundamental, is_same_note
from akort.dsp.pitch.gate import Gate, has_stopped_fading, is_hum
from akort.dsp.pitch.line import fit_line
from akort.dsp.pitch.onsets import ROOM_S, NoteOnsets
from akort.dsp.pitch.peaks import LONGEST_WINDOW_S, RATE_HZ, USUAL_WINDOW_S, Peaks, find_peaks, window_s_for
from akort.dsp.pitch.plucks import PLUCK_S, HeardOnset, Pluck, judge_pluck
from akort.dsp.pitch.tone import REMEMBERED_HOPS, FollowedTone
from akort.dsp.resample import Decimator

HISTORY_S = 3.0  # the displays and the recorder look back over a whole note

_SHORTEST_WINDOW_S = 0.015  # so that the hop in which a pluck falls can already measure it
_WINDOW_STEP = 40  # samples; with so few lengths, their tapers can be cached
_FEWEST_PERIODS = 3.8  # with fewer, each partial lies within the main lobe of the next
_CLARITY = 0.4  # of the new power must lie on the guess's harmonics; noise puts less there
_ONE_PLUCK_S = 0.2  # a plectrum crosses a course's strings, and may buzz on them, within this
_RINGING_DB = 8.0  # the most that the last pluck's ringing is taken to have added to the room's level
_AGAIN_DB, _AGAIN_POWER = 2.0, 0.25  # a note that is played again rises so far, and to this much of its peak
_LOST_S = 0.13  # beyond a window: a dropped block spoils every window that holds it
_RESTING_HOPS = 4  # a quiet room is searched this seldom, so a note that swells in is found 80 ms late at worst


class Estimate(NamedTuple):
    """What the engine makes of the sound up to `t_s`."""

    t_s: float
    hz: float | None = None
    """The reading; none unless a note is sounding."""
    error_cents: float = 0.0
    """Its ±."""
    start_s: float = 0.0
    """When the sound that is being read began."""
    amplitude: float = 0.0
    """Of its partials together."""
    heard_hz: float | None = None
    """This window's own measurement, which follows every ornament; or, with no reading, a rough guess."""
    unjudged_s: float = 0.0
    """The age of the oldest onset that is still to be judged."""
    pluck: Pluck | None = None
    """One that has just been judged."""


class _Onset(NamedTuple):
    at: int
    """In samples since the stream began."""
    before: Peaks


class Engine:
    """Follows one note at a time, from 30 to 2000 Hz. One beyond that range is followed too, but never reported.

    `expected_hz` gives the pitches that are likely just now. They settle doubt about which note was plucked, and
    never move its measurement.
    """

    def __init__(self, input_rate_hz: float, expected_hz: Callable[[], Sequence[float]] = tuple) -> None:
        self._decimator = Decimator(input_rate_hz, RATE_HZ)
        self.rate_hz = self._decimator.rate_hz
        self.history = History(round(HISTORY_S * self.rate_hz))
        """The recent sound at `rate_hz`, which the displays draw from."""
        self._expected_hz = expected_hz
        self._detector, self._gate = NoteOnsets(self.rate_hz), Gate()
        self._hop = 2 * self._detector.step
        self._onset = _Onset(0, find_peaks(np.zeros(self._hop), self.rate_hz))
        self._background = Background(self._onset.before)
        self._unjudged: deque[_Onset] = deque()
        self._tone: FollowedTone | None = None
        self._rival: FollowedTone | None = None
        """A sound that may be about to take the tone's place."""
        self._last_pluck: Pluck | None = None
        self._guess_hz: float | None = None
        self._now_s = 0.0

    def feed(self, samples: Floats) -> list[Estimate]:
        """Take any number of mono samples; return an estimate for each hop that they complete."""
        samples = self._decimator.process(samples)
        if len(samples) == self._hop and not self.history.total % self._hop:  # as a mic's blocks usually come
            self.history.extend(samples)
            return [self._step()]
        estimates = []
        while len(samples):
            room = self._hop - self.history.total % self._hop
            self.history.extend(samples[:room])
            if len(samples) >= room:
                estimates.append(self._step())
            samples = samples[room:]
        return estimates

    def _step(self) -> Estimate:
        total, step = self.history.total, self._detector.step
        self._now_s = total / self.rate_hz
        for lag in (step, 0):
            if self._detector.update(self.history, lag):
                self._begin(total - lag - step // 2)
        age_s = (total - self._onset.at) / self.rate_hz
        is_resting = not (self._tone or self._rival) and age_s > LONGEST_WINDOW_S
        if age_s >= _SHORTEST_WINDOW_S and not (is_resting and total // self._hop % _RESTING_HOPS):
            self._listen(age_s)
        pluck, tone = self._judge(), self._tone
        if tone and _is_over(tone, self._now_s):
            tone = self._tone = None
        self._gate.remember(tone, self._now_s)
        unjudged_s = (total - self._unjudged[0].at) / self.rate_hz if self._unjudged else 0.0
        if not tone or not tone.is_heard or not LOWEST_HZ <= tone.hz <= HIGHEST_HZ:
            return Estimate(self._now_s, heard_hz=self._guess_hz, pluck=pluck, unjudged_s=unjudged_s)
        amplitude, heard_hz = math.sqrt(tone.line.power), tone.line.hz
        return Estimate(self._now_s, tone.hz, tone.error_cents, tone.start_s, amplitude, heard_hz, unjudged_s, pluck)

    def _begin(self, at: int) -> None:
        """Windows start from this onset on, and whatever was sounding before it becomes background."""
        before = self._onset.before
        if not self._onset.at or at - self._onset.at > USUAL_WINDOW_S * self.rate_hz:  # or it is one pluck that swells
            before = sound_before(self.history, at, self.rate_hz)
        self._onset, self._background, self._rival = _Onset(at, before), Background(before), None
        self._unjudged.append(self._onset)

    def _listen(self, age_s: float) -> None:
        """Measure the tone, and whatever else is new since the last onset, `age_s` ago."""
        tone = self._tone
        peaks, guess = self._analyse(age_s)
        is_same = bool(tone and guess and is_same_note(guess.hz, tone.line.hz))
        is_interrupted = tone is not None and tone.start_s < self._onset.at / self.rate_hz
        # After an onset, the reading stands until there is a whole window to tell a knock from a new note.
        is_waiting = tone is not None and is_interrupted and age_s < window_s_for(tone.hz)
        if tone and not is_waiting:
            tone.follow(peaks, guess.hz if guess and is_same and not tone.pluck else tone.line.hz, self._now_s)

        is_only_the_tone = is_same and not (is_interrupted and age_s < LONGEST_WINDOW_S)
        rival = self._rival = self._rival_at(guess.hz, peaks, age_s) if guess and not is_only_the_tone else None
        if not (guess and rival):
            return
        if tone and is_same:
            takes_over = not is_waiting and self._is_played_again(tone, rival, age_s)
        else:
            # In a short window, a bass's second or third partial passes for the note.
            is_plain = age_s >= _FEWEST_PERIODS / max(rival.hz / 3, LOWEST_HZ)
            takes_over = is_plain and self._gate.admits(rival, guess.power, tone, self._now_s)
        if takes_over:
            self._tone, self._rival = rival, None

    def _analyse(self, age_s: float) -> tuple[Peaks, Guess | None]:
        """The latest window, which reaches no further back than the onset; and its note, if it has a clear one."""
        tone, rival = self._tone or self._rival, self._rival or self._tone
        wanted_s = window_s_for(min(tone.hz, rival.hz) if tone and rival else LOWEST_HZ)
        count = int(min(age_s, wanted_s) * self.rate_hz) // _WINDOW_STEP * _WINDOW_STEP
        peaks = find_peaks(self.history.last(count), self.rate_hz)
        new_power, guess = self._background.discount(peaks), guess_fundamental(peaks)
        self._guess_hz = guess.hz if guess and LOWEST_HZ <= guess.hz <= HIGHEST_HZ else None
        if guess is None or guess.power <= _CLARITY * new_power:
            return peaks, None
        # Once the window is full, a guess that is too low for it is let through, to be given a longer one.
        return peaks, None if guess.hz * peaks.window_s < _FEWEST_PERIODS and age_s < wanted_s else guess

    def _rival_at(self, hz: float, peaks: Peaks, age_s: float) -> FollowedTone | None:
        if self._rival and is_same_note(hz, self._rival.line.hz):
            self._rival.follow(peaks, hz, self._now_s)
            return self._rival
        line, is_struck = fit_line(peaks, hz), age_s < LONGEST_WINDOW_S
        start_s = self._onset.at / self.rate_hz if is_struck else self._now_s - USUAL_WINDOW_S / 2
        return FollowedTone(start_s, self._now_s, line, struck=is_struck) if line else None

    def _is_played_again(self, tone: FollowedTone, rival: FollowedTone, age_s: float) -> bool:
        """A knock leaves a note as loud as it was, and a beat brings back only a little of it."""
        attack = self._detector.attack(age_s)
        return attack.now_db > attack.before_db + _AGAIN_DB and rival.line.power > _AGAIN_POWER * tone.peak_power

    def _judge(self) -> Pluck | None:
        """The verdict on the oldest onset, if that is due and was a pluck."""
        count = round(PLUCK_S * self.rate_hz)
        if not self._unjudged or (age := self.history.total - self._unjudged[0].at) < count:
            return None
        onset = self._unjudged.popleft()
        start_s, last = onset.at / self.rate_hz, self._last_pluck
        if last and start_s - last.start_s < _ONE_PLUCK_S:
            return None
        samples, attack = self.history.last(age)[:count], self._detector.attack(age / self.rate_hz)
        if last and last.attack.room_db is not None and attack.room_db is not None and start_s - last.start_s < ROOM_S:
            room_db = max(last.attack.room_db, attack.room_db - _RINGING_DB)
            attack = attack._replace(room_db=min(attack.room_db, room_db))
        heard = HeardOnset(start_s, onset.before, attack, samples, self.rate_hz, self._tone.hz if self._tone else None)
        pluck = judge_pluck(heard, np.array(self._expected_hz(), float))
        if pluck:
            self._last_pluck = pluck
            self._show(pluck)
        return pluck

    def _show(self, pluck: Pluck) -> None:
        """Its pitch becomes the reading, unless another note has been played since."""
        tone = self._tone
        is_same = tone is not None and is_same_note(tone.hz, pluck.line.hz)
        later_s = tone.start_s - pluck.start_s if tone else -math.inf
        if tone and later_s > USUAL_WINDOW_S * (2 if is_same else 0.6) and tone.peak_power > pluck.line.power / 2:
            return
        if tone and not is_same and tone.line.power > pluck.line.power:
            return
        if not (tone and is_same and later_s > -USUAL_WINDOW_S):
            tone = self._tone = FollowedTone(pluck.start_s, self._now_s, pluck.line, struck=True)
        tone.take_pluck(pluck)


def _is_over(tone: FollowedTone, now_s: float) -> bool:
    """It is lost, or a steady sound has taken over its partials as it died."""
    is_taken_over = (
        tone.line.power < _AGAIN_POWER**3 * tone.peak_power
        and tone.struck
        and has_stopped_fading(tone, REMEMBERED_HOPS)
    )
    is_lost = now_s > tone.heard_s and now_s - tone.heard_s > window_s_for(tone.hz) + _LOST_S
    return is_lost or is_taken_over or is_hum(tone)

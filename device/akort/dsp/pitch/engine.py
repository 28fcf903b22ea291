"""The live engine: sound in, an estimate every 20 ms out. It never looks ahead."""

import math
from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats, History
from akort.dsp.pitch.attacks import AttackDetector
from akort.dsp.pitch.gate import Gate
from akort.dsp.pitch.harmonics import guess_fundamental
from akort.dsp.pitch.note import Note
from akort.dsp.pitch.peaks import PeakFinder, Peaks
from akort.dsp.resample import Decimator
from akort.music.pitch import cents_between

HOP_S = 0.02
HISTORY_S = 3.0

_SHORTEST_WINDOW_S = 0.015
_USUAL_WINDOW_S = 0.1
_LONGEST_WINDOW_S = 0.24
_SEARCH_WINDOW_S = 0.14
_WANTED_PERIODS = 12
_FEWEST_PERIODS = 3.8
_SAME_NOTE_CENTS = 70.0
_YOUNG_S = 0.16
_CHALLENGE_HOPS = 3
_LOST_HOPS = 6
_NEW_SHARE = 0.08
_CLARITY = 0.4


@dataclass(frozen=True, slots=True)
class Estimate:
    """What the engine makes of the sound up to `t_s`."""

    t_s: float
    hz: float | None
    """The first partial's frequency, smoothed; none unless a trusted note is sounding."""
    heard_hz: float | None = None
    """This window's own measurement, trusted or not: it follows every ornament."""
    amplitude: float = 0.0
    """Of the note's partials together."""
    attack_s: float = 0.0
    """When the latest attack began."""


class Engine:
    """Follows one note at a time, from 50 to 2000 Hz."""

    def __init__(self, input_rate_hz: float) -> None:
        self._decimator = Decimator(input_rate_hz)
        self.rate_hz = self._decimator.rate_hz
        self.history = History(round(HISTORY_S * self.rate_hz))
        """The recent sound at `rate_hz`, which the displays draw from."""
        self.note: Note | None = None
        self.peaks: Peaks | None = None
        """Of the latest window."""
        self._hop = round(HOP_S * self.rate_hz)
        self._finder = PeakFinder(self.rate_hz, round(_LONGEST_WINDOW_S * self.rate_hz))
        self._attacks = AttackDetector(self.rate_hz, self._hop)
        self._gate = Gate()
        self._attack_at = 0
        self._background: Floats = np.zeros(self._finder.bin_count)
        self._background_at_attack = 0.0
        self._interrupted: Note | None = None
        self._challenger_hz = 1.0
        self._challenge_hops = 0

    def feed(self, samples: Floats) -> list[Estimate]:
        """Take any number of mono samples; return an estimate for each hop that they complete."""
        samples = self._decimator.process(samples)
        estimates = []
        while len(samples):
            room = self._hop - self.history.total % self._hop
            self.history.extend(samples[:room])
            if len(samples) >= room:
                estimates.append(self._step())
            samples = samples[room:]
        return estimates

    def _step(self) -> Estimate:
        now_s = self.history.total / self.rate_hz
        if (samples_ago := self._attacks.update(self.history)) is not None:
            self._begin_attack(samples_ago)
        attack_s = self._attack_at / self.rate_hz
        age_s = now_s - attack_s
        if age_s < _SHORTEST_WINDOW_S:
            return Estimate(now_s, None, attack_s=attack_s)

        window_s = min(age_s, self._wanted_window_s())
        peaks = self.peaks = self._finder.find(self.history.last(int(window_s * self.rate_hz) // 24 * 24))
        note = self._follow(peaks, age_s)
        if note is None:
            return Estimate(now_s, None, attack_s=attack_s)
        self._gate.judge(note, now_s)
        hz = note.smoothed_hz if note.trusted else None
        return Estimate(now_s, hz, note.hz, math.sqrt(note.power), attack_s)

    def _wanted_window_s(self) -> float:
        if self.note is None:
            return _SEARCH_WINDOW_S
        hops = math.ceil(_WANTED_PERIODS / self.note.smoothed_hz / HOP_S)
        return min(max(hops * HOP_S, _USUAL_WINDOW_S), _LONGEST_WINDOW_S)

    def _begin_attack(self, samples_ago: int) -> None:
        """Windows start from here on, and whatever was sounding before becomes background."""
        self._attack_at = max(0, self.history.total - samples_ago)
        count = round(_USUAL_WINDOW_S * self.rate_hz)
        self._background = self._finder.find(self.history.last(count + samples_ago)[:count]).spectrum
        self._background_at_attack = float(self._background @ self._background)
        if self.note is not None and self.note.trusted:
            self._interrupted = self.note
        self.note = None

    def _follow(self, peaks: Peaks, age_s: float) -> Note | None:
        """Decide which note is sounding and measure it."""
        guess_hz = self._guess(peaks)
        note = self.note
        if note is None or (guess_hz and self._is_displaced(note, guess_hz, age_s)):
            note = self.note = self._new_note(peaks, guess_hz, age_s)
        if note is None:
            return None
        if age_s < min(self._wanted_window_s(), _USUAL_WINDOW_S) - HOP_S / 2:
            note.forget_average()
        near_hz = guess_hz if guess_hz and _same_note(guess_hz, note.hz) else note.hz
        # What lies under the note's own partials cannot be seen, but fades as the rest of the background does.
        left = float(self._background @ self._background) / (self._background_at_attack + 1e-20)
        if note.measure(peaks, near_hz, self._background[peaks.bins] * math.sqrt(left), HOP_S):
            return note
        if note.missed_hops > _LOST_HOPS or not note.trusted:
            self.note = None
        return None

    def _guess(self, peaks: Peaks) -> float | None:
        """The note in what is new since the attack: hum and a string that still rings are left out."""
        old = self._background[peaks.bins]
        # Only what has sounded without a break stays background.
        self._background -= 0.3 * np.maximum(self._background - peaks.spectrum, 0)
        new_power = np.maximum(peaks.amplitude**2 - 1.5 * old * old, 0)
        if self.note is not None:
            ratio = peaks.hz / self.note.hz
            own = np.abs(ratio - np.rint(ratio)) < 0.01 * ratio
            if self.note.trusted:
                new_power[own] = peaks.amplitude[own] ** 2
        total_new = float(new_power.sum())
        if total_new <= _NEW_SHARE * peaks.power:
            return None
        guess = guess_fundamental(peaks.hz, np.sqrt(new_power), _FEWEST_PERIODS / peaks.window_s)
        if guess is None:
            return None
        old_power = float(peaks.amplitude @ peaks.amplitude) - total_new
        return guess[0] if guess[1] > _CLARITY * (peaks.power - old_power) else None

    def _is_displaced(self, note: Note, guess_hz: float, age_s: float) -> bool:
        """A first guess gives way at once, a settled note to a lasting rival, a fading one to nothing.

        What is left of a fading note often looks like its own octave, or like a neighbour that rings
        in sympathy.
        """
        if _same_note(guess_hz, note.hz):
            self._challenge_hops = 0
            return False
        if age_s < _YOUNG_S or not note.trusted:
            return True
        self._challenge_hops = self._challenge_hops + 1 if _same_note(guess_hz, self._challenger_hz) else 1
        self._challenger_hz = guess_hz
        still_loud = self.peaks is not None and self.peaks.power > 0.25 * note.peak_power
        return still_loud and (self._challenge_hops >= _CHALLENGE_HOPS or note.missed_hops > 0)

    def _new_note(self, peaks: Peaks, guess_hz: float | None, age_s: float) -> Note | None:
        if guess_hz is not None:
            return Note(guess_hz, self._attack_at / self.rate_hz if age_s < _YOUNG_S else None)
        if self._interrupted is not None and age_s >= _USUAL_WINDOW_S:
            # The attack brought no note: it was a knock or a dropped block, and the old note goes on.
            note, self._interrupted = self._interrupted, None
            return note
        return None


def _same_note(hz: float, other_hz: float) -> bool:
    return abs(cents_between(hz, other_hz)) < _SAME_NOTE_CENTS

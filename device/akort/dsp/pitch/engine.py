"""The live engine: sound in, an estimate every 20 ms out. It never looks ahead."""

import math
from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats, History
from akort.dsp.pitch.attacks import AttackDetector, is_sudden
from akort.dsp.pitch.background import Background
from akort.dsp.pitch.gate import Gate
from akort.dsp.pitch.harmonics import guess_fundamental, is_overtone, is_same_note
from akort.dsp.pitch.note import Note
from akort.dsp.pitch.peaks import PeakFinder, Peaks
from akort.dsp.pitch.remains import Remains
from akort.dsp.resample import Decimator
from akort.music.pitch import cents_between

HOP_S = 0.02  # 50 readings a second, which is about one for each frame of the screen
HISTORY_S = 3.0  # the displays and the recorder look back over a whole note

# The range of 50 to 2000 Hz, and a semitone or so more for a string at either end that is out of tune.
LOWEST_HZ, HIGHEST_HZ = 46.0, 2150.0

# A window starts no earlier than the last attack, and grows until it has the length that is wanted.
_SHORTEST_WINDOW_S = 0.015  # so that the hop in which a pluck falls can already measure it
_USUAL_WINDOW_S = 0.1  # a reading lags by half its window, and 50 ms is not felt while turning a peg
_SEARCH_WINDOW_S = 0.14  # seven periods of the lowest note, while the note is not yet known
_LONGEST_WINDOW_S = 0.32  # with this, a transform of 4096 points still does
_WINDOW_STEP = 24  # samples; with so few lengths, their tapers can be cached
_WANTED_PERIODS = 12  # the taper's main lobe is 8 bins wide, so neighbouring partials then stand well apart
_FEWEST_PERIODS = 3.8  # with fewer, each partial lies within the main lobe of the next

# While an older sound is mixed with the note, the window is longer.
_CROWDED_PERIODS = 48  # enough to part the partials of two strings a semitone apart, from the second up
_CROWDED_SHARE = 0.01  # a neighbour 20 dB down can still pull an unresolved partial by a cent or more
_CROWDED_SHARE_UNTRUSTED = 10 * _CROWDED_SHARE  # a note that may be talk is not worth a slow window so soon
_CROWDED_S = 0.3  # about the longest window, which has to fill before it can show that the crowd has gone

_SAME_STRING_CENTS = 20.0  # less than a comma, and more than a string moves from one pluck to the next
_OWN_PEAK_RATIO = 0.01  # a peak within 17 cents of one of the note's harmonics is the note's

# Changing one's mind about which note it is.
_YOUNG_S = 0.16  # until the search window has filled, any guess may be an octave out
_STRUCK_S = _YOUNG_S + 2 * HOP_S  # a note that is first found later than this did not begin with the attack
_CHALLENGE_HOPS = 3  # a rival that wins for less is a knock, or a beat's null
_CONFIRMED_HOPS = 8  # a note that was still the best guess when no longer young has the right octave
_FADING_POWER = 0.8  # of its peak: from here down, the odd partials may be dying first
_FADED_POWER = 0.25  # of its peak: whatever wins below this is a string that rings in sympathy
_LOUDER_POWER = 1.1  # a string that was really plucked again gains more than this
_LOST_HOPS = 6  # a dropped block spoils every window that holds it, which is five

# Saving work.
_REST_AFTER_S = 0.5  # without a note for this long after an attack, the room is taken to be quiet
_SEARCH_EVERY_HOPS = 4  # a note that swells in with no attack is then found 80 ms late at worst
_ALONE_SHARE = 0.9  # a note with this much of the power leaves no room for a rival
_STILL_HOPS, _STILL_CENTS = 3, 2.0  # and one that keeps to this is not sliding to another

# Guessing from what is new since the attack.
_OLD_MARGIN = 1.5  # older sound is counted as this much stronger than it was, since its level wavers
_ONE_PLUCK_S = 0.1  # attacks closer than this are one pluck that swells, whose own start is no background
_NEW_SHARE = 0.08  # of the power; less than this is only that wavering
_CLARITY = 0.4  # of the new power must lie on the guess's harmonics; noise puts less there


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
    """Follows one note at a time, from 50 to 2000 Hz. One beyond that range is followed too, but never reported."""

    def __init__(self, input_rate_hz: float) -> None:
        self._decimator = Decimator(input_rate_hz)
        self.rate_hz = self._decimator.rate_hz
        self.history = History(round(HISTORY_S * self.rate_hz))
        """The recent sound at `rate_hz`, which the displays draw from."""
        self.note: Note | None = None
        self._hop = round(HOP_S * self.rate_hz)
        self._finder = PeakFinder(self.rate_hz, round(_LONGEST_WINDOW_S * self.rate_hz))
        self._attacks = AttackDetector(self.rate_hz, self._hop)
        self._gate = Gate()
        self._remains = Remains()
        self._now_s = self._attack_s = 0.0
        self._crowded_until_s = 0.0
        self._background = Background(self._finder.find(np.zeros(self._hop)))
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

    @property
    def _age_s(self) -> float:
        return self._now_s - self._attack_s

    @property
    def _is_search_due(self) -> bool:
        """While nothing changes, the search for another note is made only now and then."""
        return self.history.total // self._hop % _SEARCH_EVERY_HOPS == 0

    def _step(self) -> Estimate:
        self._now_s = self.history.total / self.rate_hz
        if (samples_ago := self._attacks.update(self.history)) is not None:
            self._begin_attack(samples_ago)
        note = None
        at_rest = self.note is None and self._age_s > _REST_AFTER_S and not self._is_search_due
        if self._age_s >= _SHORTEST_WINDOW_S and not at_rest:
            count = int(min(self._age_s, self._wanted_window_s(self.note)) * self.rate_hz)
            note = self._follow(self._finder.find(self.history.last(count // _WINDOW_STEP * _WINDOW_STEP)))
        if note is None or not LOWEST_HZ <= note.hz <= HIGHEST_HZ:
            return Estimate(self._now_s, None, attack_s=self._attack_s)
        self._gate.judge(note, self._now_s)
        if note.trusted:
            self._remains.follow(note, self._now_s)
        hz = note.smoothed_hz if note.trusted else None
        return Estimate(self._now_s, hz, note.hz, math.sqrt(note.power), self._attack_s)

    def _wanted_window_s(self, note: Note | None) -> float:
        crowded = self._now_s < self._crowded_until_s
        if note is None:
            return _LONGEST_WINDOW_S if crowded else _SEARCH_WINDOW_S
        periods = _CROWDED_PERIODS if crowded else _WANTED_PERIODS
        return min(max(math.ceil(periods / note.smoothed_hz / HOP_S) * HOP_S, _USUAL_WINDOW_S), _LONGEST_WINDOW_S)

    def _begin_attack(self, samples_ago: int) -> None:
        """Windows start from here on, and whatever was sounding before becomes background."""
        last_attack_s, self._attack_s = self._attack_s, max(0, self.history.total - samples_ago) / self.rate_hz
        if last_attack_s == 0 or self._attack_s - last_attack_s > _ONE_PLUCK_S:
            self._take_background(samples_ago)
        if self.note is not None and self.note.trusted:
            self._interrupted = self.note
        self.note = None

    def _take_background(self, samples_ago: int) -> None:
        count = round(_USUAL_WINDOW_S * self.rate_hz)
        self._background = Background(self._finder.find(self.history.last(count + samples_ago)[:count]))

    def _follow(self, peaks: Peaks) -> Note | None:
        """Decide which note is sounding, and measure it."""
        old = self._background.under(peaks)
        note = self.note
        can_skip_search = note is not None and self._is_undisturbed(note, peaks) and not self._is_search_due
        guess_hz = None if can_skip_search else self._guess(peaks, old)
        if note is None or (guess_hz and self._is_displaced(note, guess_hz, peaks)):
            if note is not None and note.trusted:
                self._allow_for_missed_attack(note)
            note = self.note = self._new_note(guess_hz, peaks)
        if note is None:
            return None
        if self._age_s < _USUAL_WINDOW_S - HOP_S / 2:
            note.forget_average()
        near_hz = guess_hz if guess_hz and is_same_note(guess_hz, note.hz) else note.hz
        # Plucking a string again stops its old sound, so none of the background is left under it.
        again = self._interrupted is not None and abs(cents_between(note.hz, self._interrupted.hz)) < _SAME_STRING_CENTS
        if note.measure(peaks, near_hz, old * (0.0 if again else self._background.share_left), HOP_S):
            return note
        if note.missed_hops > _LOST_HOPS or not (note.trusted or note.dying):
            self.note = None
        return None

    def _is_undisturbed(self, note: Note, peaks: Peaks) -> bool:
        settled = note.trusted and self._age_s > _YOUNG_S and not self._challenge_hops
        return settled and note.power > _ALONE_SHARE * peaks.power and note.spread_cents(_STILL_HOPS) < _STILL_CENTS

    def _allow_for_missed_attack(self, displaced: Note) -> None:
        """A new note long after the last attack began with one that went unnoticed. The old note is background."""
        if self._age_s > _LONGEST_WINDOW_S + _USUAL_WINDOW_S:
            self._take_background(round(_LONGEST_WINDOW_S * self.rate_hz))
            if displaced.dying:
                self._crowded_until_s = self._now_s + _CROWDED_S

    def _guess(self, peaks: Peaks, old: Floats) -> float | None:
        """The note in what is new since the attack: hum and a string that still rings are left out."""
        new_powers, old_power = self._split_powers(peaks, old)
        if sum(new_powers) <= _NEW_SHARE * peaks.power:
            return None
        # Once the note is old enough, a guess too low for this window is let through, to be given a longer one.
        lowest_hz = _FEWEST_PERIODS / peaks.window_s if self._age_s < _SEARCH_WINDOW_S else 0.0
        guess = guess_fundamental(peaks.hz, np.sqrt(new_powers), lowest_hz)
        if guess is None or guess.power <= _CLARITY * (peaks.power - old_power):
            return None
        return None if self._remains.claim(guess, self._now_s, self._is_sudden) else guess.hz

    def _split_powers(self, peaks: Peaks, old: Floats) -> tuple[list[float], float]:
        """The new power in each peak, and the old in them all. Notices when the old crowds the note."""
        note, new_powers, old_power, crowd = self.note, [], 0.0, 0.0
        # For so few peaks, plain floats are quicker than arrays.
        for hz, amplitude, older in zip(peaks.hz.tolist(), peaks.amplitude.tolist(), old.tolist(), strict=True):
            power = amplitude * amplitude
            stale = min(power, _OLD_MARGIN * older * older)
            if note is None or abs(math.remainder(hz, note.hz)) >= _OWN_PEAK_RATIO * hz:
                crowd += stale
            elif note.trusted:
                stale = 0.0
            new_powers.append(power - stale)
            old_power += stale
        if note is not None and note.power > 0:
            crowded_share = _CROWDED_SHARE if note.trusted else _CROWDED_SHARE_UNTRUSTED
            if crowd > crowded_share * note.power:
                self._crowded_until_s = self._now_s + _CROWDED_S
        return new_powers, old_power

    def _is_displaced(self, note: Note, guess_hz: float, peaks: Peaks) -> bool:
        """Whether the guess should replace the note.

        A young note is replaced at once, and a settled one by a rival that lasts. A faded one is never replaced,
        since what is left of it often looks like its own octave, or like a neighbour that rings in sympathy.
        """
        if is_same_note(guess_hz, note.hz):
            self._challenge_hops = 0
            note.confirmed_hops = note.hops
            return False
        if self._age_s < _YOUNG_S or not (note.trusted or note.dying):
            return True
        if _is_overtone_of_fading(guess_hz, note):
            return False
        self._challenge_hops = self._challenge_hops + 1 if is_same_note(guess_hz, self._challenger_hz) else 1
        self._challenger_hz = guess_hz
        still_loud = peaks.power > _FADED_POWER * note.peak_power
        return still_loud and (self._challenge_hops >= _CHALLENGE_HOPS or note.missed_hops > 0)

    def _new_note(self, guess_hz: float | None, peaks: Peaks) -> Note | None:
        earlier = self._interrupted
        if earlier and _is_nothing_new(guess_hz, peaks, earlier):
            # The attack was a knock or a dropped block, and the old note goes on.
            if self._age_s < min(self._wanted_window_s(earlier), _SEARCH_WINDOW_S):
                return None
            self._interrupted = None
            return earlier
        if guess_hz is None:
            return None
        return Note(guess_hz, self._attack_s if self._age_s < _STRUCK_S else None, sudden=self._is_sudden())

    def _is_sudden(self) -> bool:
        """Whether there has just been an attack like a pluck's."""
        count = round(self._age_s * self.rate_hz)
        return self._age_s < _STRUCK_S and is_sudden(self.history.last(count + self._hop), self._hop)


def _is_nothing_new(guess_hz: float | None, peaks: Peaks, earlier: Note) -> bool:
    return guess_hz is None or (is_same_note(guess_hz, earlier.hz) and peaks.power < _LOUDER_POWER * earlier.power)


def _is_overtone_of_fading(guess_hz: float, note: Note) -> bool:
    was_plucked = note.confirmed_hops >= _CONFIRMED_HOPS and (note.dying or (note.struck and note.sudden))
    return was_plucked and is_overtone(guess_hz, note.hz) and note.power < _FADING_POWER * note.peak_power

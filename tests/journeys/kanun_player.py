"""A kanun in hicaz, and a player who tunes it by what the screen says."""

import numpy as np

from tests.journeys.users import new_box, number
from tests.sounds import RATE
from tests.stage import echoing, laid, performance, real_course, real_string

# Hicaz by the book in bolâhenk: each course's commas from nevâ.
HICAZ_COMMAS = np.array([53 * octave + c for octave in range(-2, 2) for c in (0, 9, 17, 22, 31, 36, 48)])[:26]
HICAZ_HZ = 440 * 2 ** (HICAZ_COMMAS / 53)


def hicaz_kanun(home, *setup):
    rig = new_box(home, plays="kanun")
    rig.tap("pieces", "shelf:book", "pack:builtin:book:hicaz", "setup", *setup, "back")
    return rig


class Player:
    """Plucks what the screen asks for, and turns one peg at a time by about the figure that it shows.

    `off_cents` has a row for each course and a column for each string. Every string is a real recorded note.
    """

    def __init__(self, rig, courses_hz, off_cents, family="kanun", seed=0, others_db=None):
        self.rig, self.courses_hz, self.family = rig, courses_hz, family
        self.off_cents = [np.array(strings, float) for strings in off_cents]
        self.plucks, self.strays, self._plucked = [], set(), set()
        self._rng, self._ringing = np.random.default_rng(seed), np.zeros(RATE)
        self._others = np.zeros(40 * RATE) if others_db is None else performance(40 * RATE, seed)
        self._others *= 10 ** ((others_db or 0) / 20) / (self._others.std() or 1)

    def pluck(self, course, string=None, seconds=1.0):
        """Gives the figure by which the screen then asks for a turn, if it does."""
        rig, seed, count = self.rig, int(self._rng.integers(1 << 30)), round(seconds * RATE)
        strings = self.off_cents[course] if string is None else self._string(course, string)
        sound = real_course(self.family, self.courses_hz[course], strings, seed)[RATE // 5 :]
        sound = 0.5 * echoing(np.r_[sound, np.zeros(2 * RATE)][: count + RATE], -15, seed)
        room = np.roll(self._others, -len(self.plucks) * RATE)[:count] * sound[RATE // 10 :][: RATE // 3].std()
        is_damped = self.plucks and self.plucks[-1][0] == course  # by the plectrum, or by the finger that picks one out
        sound[:RATE] += self._ringing * (np.clip(np.linspace(5, -45, RATE), 0, 1) if is_damped else 1)
        rig.mic.hear(iter([sound[:count] + room]))
        self._ringing = sound[count:]
        rig.wait(0.7)
        shown = number(rig, r"(\S+) cents (?:Flat|Sharp)")
        is_fresh = rig.box.activity.sounding and number(rig, r"Course (\d+)") == course + 1
        rig.wait(seconds - 0.7)
        self.plucks.append((course, string))
        self._plucked.add(course)
        instrument = rig.box.activity.instrument
        self.strays |= {other for other in range(instrument.count) if instrument.verdict(other)} - self._plucked
        return shown if is_fresh else None

    def tune(self, most_plucks):
        """The lowest course that is not done, again and again, until all are."""
        rig, instrument = self.rig, self.rig.box.activity.instrument
        while len(self.plucks) < most_plucks:
            if (course := next((i for i in range(instrument.count) if not instrument.is_done(i)), None)) is None:
                break
            asked = number(rig, r"Pluck string (\d)") if number(rig, r"Course (\d+)") == course + 1 else None
            string = None if asked is None else int(asked) - 1
            shown = self.pluck(course, string, 1.5 if string is None else 1.0)
            if shown is not None and (string is not None or " cents Apart" not in rig.text):
                pegs = self.off_cents[course] if string is None else self._string(course, string)
                pegs -= shown * self._rng.uniform(0.85, 1.1, len(pegs))
        return self

    def _string(self, course, string):
        """A view of one string's cents. Where a recording stands for the whole course, it is every string too."""
        strings = self.off_cents[course]
        return strings[string : string + 1] if len(strings) > 1 else strings

    @property
    def errors_cents(self):
        return np.abs(np.concatenate(self.off_cents))


def detuned_kanun(rig, family, seed, others_db=None):
    """Each of its 78 strings is up to 20 cents out."""
    return Player(rig, HICAZ_HZ, np.random.default_rng(seed).uniform(-20, 20, (26, 3)), family, seed, others_db)


def marks_while_pausing(rig, seed, others_db):
    """Course 13 is plucked once, and other people play on for 13 s. Gives the marked courses, and every screen."""
    own = laid([real_string("kanun", HICAZ_HZ[12])], [3], 13)
    others = performance(len(own), seed)
    rig.mic.hear(iter([own + others * own[3 * RATE :][: RATE // 3].std() / others.std() * 10 ** (others_db / 20)]))
    rig.tap("back")
    rig.wait(1.5)
    rig.tap("menu", "mode.kanun")
    screens = [rig.text for _ in range(140) if rig.step() is not None]
    return {index for index in range(26) if rig.box.activity.instrument.cents(index) is not None}, screens

"""A kanun in hicaz, and a player who tunes it by what the screen says."""

import numpy as np

from tests.journeys.users import new_box, number
from tests.sounds import RATE, above, cents
from tests.stage import echoing, judged, laid, performance, real_course, real_string

# Hicaz by the book in bolâhenk: each course's commas from nevâ.
HICAZ_COMMAS = np.array([53 * octave + c for octave in range(-2, 2) for c in (0, 9, 17, 22, 31, 36, 48)])[:26]
HICAZ_HZ = 440 * 2 ** (HICAZ_COMMAS / 53)


def hicaz_kanun(home, *setup):
    rig = new_box(home, plays="kanun")
    rig.tap("pieces", "shelf:book", "pack:builtin:book:hicaz", "setup", *setup, "back")
    return rig


def tune_by_the_map(rig, seed, others_db=None, most_plucks=150):
    """Real courses start 5 to 40 cents out. The lowest that is not done is plucked, once a second, and its peg is
    turned by about the figure that is shown.

    Gives the count of plucks; each course's error when it is then heard alone; and those marked before their turn.
    """
    rng, instrument = np.random.default_rng(seed), rig.box.activity.instrument
    off_cents, ringing = rng.uniform(5, 40, 26) * rng.choice([-1, 1], 26), np.zeros(RATE)
    others = np.zeros(40 * RATE) if others_db is None else performance(40 * RATE, seed)
    others *= 10 ** ((others_db or 0) / 20) / (others.std() or 1)
    plucks, plucked, strays = 0, set(), set()

    def course_sound(index):
        return real_course("kanun", above(HICAZ_HZ[index], off_cents[index]), [0], plucks)

    while (waiting := [index for index in range(26) if not instrument.is_done(index)]) and plucks < most_plucks:
        index, plucks = waiting[0], plucks + 1
        sound = echoing(np.r_[course_sound(index)[RATE // 5 :], np.zeros(RATE)][: 2 * RATE], -15, plucks)
        room = others[plucks % 40 * RATE :][:RATE] * sound[RATE // 10 :][: RATE // 3].std()
        rig.mic.hear(iter([sound[:RATE] + ringing + room]))
        ringing = sound[RATE:]
        rig.wait(0.7)
        shown = number(rig, r"(\S+) cents (?:Flat|Sharp)")
        if shown is not None and rig.box.activity.sounding and number(rig, r"Course (\d+)") == index + 1:
            off_cents[index] -= shown * rng.uniform(0.8, 1.1)
        rig.wait(0.3)
        plucked.add(index)
        strays |= {other for other in range(26) if instrument.cents(other) is not None} - plucked
    alone_hz = [judged(course_sound(index), expected_hz=HICAZ_HZ)[0].hz for index in range(26)]
    return plucks, cents(np.array(alone_hz), HICAZ_HZ), strays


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

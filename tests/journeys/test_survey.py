"""A maker surveys a master's neck, copies it at another length, and saves it as a pack."""

import re

import numpy as np
import pytest
from scipy import signal

from akort.app.rig import Rig
from akort.box import settings as keys
from tests.journeys.test_maker import OPEN_HZ, on_one_string, stored, workshop
from tests.journeys.users import BACKWARD, FORWARD, by_knob, number
from tests.printouts import printed_frets_mm
from tests.sounds import RATE, above, cents, needs_data
from tests.stage import echoing, recorded

pytestmark = needs_data

# A long neck of 880 mm with two frets more than the layout's first octave, and its koma frets up to 28 cents off.
MASTERS_MM = np.array(
    [47, 65, 97, 139, 157, 182, 202, 220, 257, 272, 294, 325, 339, 357, 386, 401, 414, 425, 440.5, 464]
)


def new_survey(rig, kind=0, length="880"):
    rig.tap("survey", f"choice:{kind}")
    rig.type(length)
    rig.type("Usta")
    return rig


def play(rig, *cents_above, seed=0):
    rig.play(on_one_string("dantranh", above(OPEN_HZ, np.array(cents_above)), seed))


def survey(rig, sound_of, count):
    """Play what the screen asks for, until there are so many frets. `sound_of` takes a fret's number, and the turn."""
    fret = 0
    for turn in range(8 * count):
        assert "Move" not in rig.text
        if "Once more" not in rig.text:
            if number(rig, r"(\d+)  \w") == count:
                return turn
            fret = int(number(rig, r"Now play fret (\d+)") or 0)
        rig.play(sound_of(fret, turn))
    pytest.fail(f"It never finished. The screen says: {rig.text}")


def damped(sound):
    sound = sound[: RATE // 2]
    return np.r_[np.zeros(4800), sound * np.minimum(np.arange(len(sound), 0, -1) / 1000, 1), np.zeros(4800)]


def surveyed_cents(home):
    return [fret["cents"] for fret in stored(home, "Usta")]


def test_a_masters_neck_is_surveyed_and_copied_at_another_length(home):
    def pluck(fret, turn):
        """The string sinks by 8 cents on the way."""
        hz = above(OPEN_HZ, -0.13 * turn) * 880 / (880 - np.r_[0, MASTERS_MM][fret])
        return on_one_string("dantranh", [hz], turn)

    rig = new_survey(workshop(home))
    survey(rig, pluck, 12)
    rig = workshop(home)
    assert "Surveyed · 12 frets · 880 mm" in rig.text
    by_knob(rig, "report:Usta")
    survey(rig, pluck, 20)
    assert surveyed_cents(home) == pytest.approx(cents(880, 880 - MASTERS_MM), abs=2)
    names = [fret["name"] for fret in stored(home, "Usta")]
    assert re.match(r"Si bemol,Si bemol 2,Si,Do,Do diyez 3,Do diyez,45\d¢,Re,", ",".join(names))

    before = stored(home, "Usta")
    rig.tap("table", "copy")
    rig.type("720")
    rig.type("Çırak")
    stick = rig.plug_in_a_stick()
    rig.tap("table", "template")
    rig.wait(0.2)
    assert printed_frets_mm(stick / "Çırak 720 mm.pdf") == pytest.approx(MASTERS_MM * 720 / 880, abs=0.7)
    rig.tap("ok", "back")
    rig.play(on_one_string("dantranh", [300, 300 * 720 / (720 - 47 * 720 / 880 - 4)]))  # tied 4 mm too far
    assert number(rig, r"Move (\S+) mm toward the nut") == pytest.approx(4, abs=0.7)
    assert stored(home, "Usta") == before

    rig.tap("back", "new_instrument", "survey:Usta.json")
    rig.type("1100")
    rig.type("Divan")
    assert number(rig, r"(\S+) mm from the nut") == pytest.approx(47 * 1100 / 880, abs=0.7)


def test_separate_plucks_of_mixed_kinds_give_each_fret_to_about_a_cent(home):
    """Six takes of one untouched string, with finger and nail, all played faster by the fret's own ratio."""
    wanted_cents, errors, plucks = np.r_[0, cents(880, 880 - MASTERS_MM)], [], 0
    for string in ("0328", "0415", "0548"):
        takes = [signal.resample_poly(sound, 4, 1) for _, sound in recorded(f"lyre_{string}", "plucks")]

        def pluck(fret, turn, takes=takes):
            take = takes[np.random.default_rng(turn).integers(len(takes))]
            places = np.arange(0, len(take) - 1, 4 * above(0.6, wanted_cents[fret] - 0.1 * turn))
            sound = echoing(damped(np.interp(places, np.arange(len(take)), take)), -15, turn)
            return sound + np.random.default_rng(turn).normal(0, sound.std() / 200, len(sound))

        plucks += survey(new_survey(workshop(home / string)), pluck, 20)
        errors += list(np.abs(surveyed_cents(home / string) - wanted_cents[1:]))
    assert np.median(errors) < 1.2
    assert max(errors) < 4
    assert plucks < 4 * len(errors)


@pytest.mark.parametrize(("register", "ahenk", "reference_hz"), [("oud", "", 440), ("kanun", "kiz", 432)])
def test_a_pack_from_a_survey_reads_zero_on_that_neck(home, register, ahenk, reference_hz):
    """Each note is a take of its own from one oud, as it was played. They are named as a tanbur's frets."""
    notes = [(hz, sound) for hz, sound in recorded("oud", "plucks") if 180 < hz < 250]
    sounds = [damped(sound) for _, sound in notes]
    rig = workshop(home)
    settings = rig.box.settings
    settings[keys.REGISTER], settings[keys.AHENK], settings[keys.REFERENCE_HZ] = register, ahenk, reference_hz
    survey(new_survey(rig, kind=2, length="1040"), lambda fret, _: sounds[fret], 5)
    by_knob(rig, "table", "survey.pack", "done")
    rig.wait(1)
    rig = Rig(home, frame_s=0.1)
    assert rig.text.startswith("Menu Usta")
    assert cents(np.array([f.hz for f in rig.box.tuner.pack.frames]), [hz for hz, _ in notes]) == pytest.approx(
        0, abs=4
    )
    for sound in sounds:
        rig.play(sound[: RATE // 2])
        assert number(rig, r"(\S+) cents In tune") == pytest.approx(0, abs=1)
        rig.play(sound[RATE // 2 :])


def test_a_note_that_is_not_the_next_fret_changes_nothing_until_it_is_answered(home):
    rig = new_survey(workshop(home), kind=3)
    play(rig, 0, 0, 90, 0, 204, 204)  # the first fret gets only one pluck
    assert surveyed_cents(home) == pytest.approx([90, 204], abs=1.5)

    play(rig, 0, -906, -906)  # the next, heard an octave low
    assert "lower than the open string" in rig.text
    play(rig, 1494, 1494, 1494)  # and an octave high
    assert "Is that a new fret?" in rig.text
    play(rig, 250, 294, 294)  # a stray note, then the fret
    assert surveyed_cents(home) == pytest.approx([90, 204, 294], abs=1.5)

    for pedal, wanted in ((BACKWARD, [90, 204, 294]), (FORWARD, [90, 150, 204, 294])):
        play(rig, 0, 150, 150)
        assert number(rig, r"Is that a new fret\? It is (\d+) cents above fret 1") == pytest.approx(60, abs=3)
        rig.press(pedal)
        assert surveyed_cents(home) == pytest.approx(wanted, abs=1.5)

    play(rig, 0, 95, 95)
    assert "Was that fret 1?" in rig.text
    assert surveyed_cents(home)[0] == pytest.approx(90, abs=1.5)
    rig.tap("yes")
    assert surveyed_cents(home) == pytest.approx([95, 150, 204, 294], abs=1.5)


def test_a_survey_that_heard_no_fret_leaves_no_file(home):
    rig = new_survey(workshop(home))
    play(rig, 0, 0)
    rig.press(FORWARD)
    assert "Now play fret 1" in rig.text
    rig.tap("back")
    assert "Usta" not in rig.text

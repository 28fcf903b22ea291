"""A maker frets a whole bağlama, with the knob and the footswitch alone."""

import json

import numpy as np
import pygame
import pytest

from akort.app.rig import Rig
from akort.modes.frets.report import report_from_file
from tests.journeys.users import BACKWARD, FORWARD, by_knob, number, plucked
from tests.printouts import printed_frets_mm, printed_text
from tests.sounds import RATE, above, cents, needs_data
from tests.stage import echoing, laid, on_stage, real_string

OPEN_HZ = 262


def spell(rig, text):
    by_knob(rig, *(f"key:{letter}" for letter in text), "done")


def workshop(home, language="en"):
    rig = Rig(home, frame_s=0.1, language=language)
    by_knob(rig, "menu", "mode.frets")
    return rig


def new_neck(home, layout="baglama_long", length="880", language="en"):
    rig = workshop(home, language)
    rig.tap("new_instrument", f"layout:{layout}")
    rig.type(length)
    if any(target.name == "keep" for target in rig.canvas.targets):
        rig.tap("keep")
    rig.type("Saz")
    return rig


def stored(home, name):
    return json.loads((home / f"frets/{name}.json").read_text(encoding="utf-8"))["frets"]


def on_one_string(family, pitches_hz, seed=0):
    """Real plucks in a quiet room. Each stops the one before."""
    rng, notes = np.random.default_rng(seed), [real_string(family, hz)[: RATE // 2] for hz in pitches_hz]
    notes = [rng.uniform(0.6, 1) * note * np.minimum(np.arange(len(note), 0, -1) / 1000, 1) for note in notes]
    sound = echoing(laid(notes, 0.1 + 0.55 * np.arange(len(notes)), 0.55), -15, seed)
    return sound + rng.normal(0, sound.std() / 200, len(sound))


def obey(rig, family, places_mm, length_mm, seed=0):
    """Move the frets as told until all are in place. Gives each one's true pitch, and the pairs of plucks it took."""
    pressing = above(1, 3)  # the finger stretches the string
    for turn in range(150):
        if "Every fret is in place" in rig.text:
            return cents(pressing * length_mm, length_mm - places_mm), turn
        fret, open_hz = int(number(rig, r"(\d+)  \w")) - 1, above(OPEN_HZ, -0.2 * turn)
        fret_hz = open_hz * pressing * length_mm / (length_mm - places_mm[fret])
        rig.play(on_one_string(family, [open_hz, fret_hz], seed + turn))
        if int(number(rig, r"(\d+)  \w")) - 1 == fret:
            places_mm[fret] += number(rig, r"Move (\S+) mm toward the bridge") or 0
            places_mm[fret] -= number(rig, r"Move (\S+) mm toward the nut") or 0
    pytest.fail(f"It never finished. The screen says: {rig.text}")


@needs_data
def test_a_long_neck_is_fretted_from_the_template_to_the_last_real_pluck(home):
    rig = workshop(home)
    by_knob(rig, "new_instrument", "layout:baglama_long")
    spell(rig, "88")
    assert "A string cannot be 88 mm long" in rig.text
    by_knob(rig, "meant")
    spell(rig, "çöğür")

    by_knob(rig, "table", "add_fret", "spare:Tiz do diyez 3")
    assert "22  Tiz do diyez 3" in rig.text
    stick = rig.plug_in_a_stick()
    by_knob(rig, "table", "template")
    rig.wait(0.2)
    assert "Çöğür 880 mm.pdf is on the stick" in rig.text
    rig.press(FORWARD)
    places_mm = printed_frets_mm(stick / "Çöğür 880 mm.pdf")
    assert "22 Tiz do diyez 3 522.7" in printed_text(stick / "Çöğür 880 mm.pdf")

    by_knob(rig, "bridge")
    rig.play(on_one_string("dantranh", [2 * OPEN_HZ, above(2 * OPEN_HZ, 6)]))
    assert number(rig, r"bridge (\S+) mm away") == pytest.approx(3.05, abs=0.5)
    rig.press(pygame.K_ESCAPE)
    rig.press(pygame.K_ESCAPE)

    places_mm += np.random.default_rng(0).uniform(-2, 2, 24)  # tied by hand
    true_cents, pairs = obey(rig, "dantranh", places_mm, 880)
    report = report_from_file(home / "frets/Çöğür.json")
    assert true_cents == pytest.approx([fret.cents for fret in report.frets], abs=2.5)
    assert pairs < 5 * 24

    rig = workshop(home)
    by_knob(rig, "report:Çöğür", "table", "remove_fret", "fret:21", "yes")
    rig.press(pygame.K_ESCAPE)
    rig.press(BACKWARD)
    assert "23 of 23 in place" in rig.text


@needs_data
@pytest.mark.parametrize(("fret", "fret_cents"), [(9, 700), (15, 1160.2), (18, 1360.2)])
def test_a_course_heard_by_its_octave_string_is_never_taken_for_a_measurement(home, fret, fret_cents):
    rig = new_neck(home)
    rig.tap("table", "all_frets", f"fret:{fret}")
    fret_hz = above(OPEN_HZ, fret_cents + 8)
    steel, starts_s = on_stage("dantranh", [OPEN_HZ, fret_hz], 0.8, seed=4)
    wound = laid([real_string("guitar", fret_hz / 2)], starts_s[1:] + 0.003)[: len(steel)]
    rig.play(steel + 0.7 * wound * steel.std() / wound.std())
    assert "An octave off" in rig.text
    assert "Move" not in rig.text
    rig.play(steel)
    assert number(rig, r"toward the nut (\S+) cents") == pytest.approx(8, abs=2)


def stored_off_cents(home):
    return {i: off for i, fret in enumerate(stored(home, "Saz")) if (off := fret["off_cents"]) is not None}


@needs_data
@pytest.mark.parametrize(
    ("answer", "shown", "off_cents"),
    [
        (lambda rig: rig.tap("yes"), "2  Si bemol 2", {0: 8, 1: -12}),
        (lambda rig: rig.press(FORWARD), "2  Si bemol 2", {0: 8, 1: -12}),
        (lambda rig: by_knob(rig, "no"), "1  Si bemol", {0: 48.2}),
        (lambda rig: rig.press(BACKWARD), "1  Si bemol", {0: 48.2}),
        (lambda rig: rig.play(on_one_string("dantranh", [above(OPEN_HZ, 93)])), "1  Si bemol", {0: -7}),
    ],
    ids=["yes by touch", "yes by foot", "no by knob", "no by foot", "playing on"],
)
def test_a_note_nearer_to_another_fret_changes_nothing_until_it_is_answered(home, answer, shown, off_cents):
    rig = new_neck(home)
    rig.play(on_one_string("dantranh", above(OPEN_HZ, np.array([0, 108, 0, 148.2, 0, 148.2]))))
    assert "Was that fret 2?" in rig.text
    assert stored_off_cents(home) == pytest.approx({0: 8}, abs=1.5)
    answer(rig)
    assert f"{shown} " in rig.text
    assert "Move" in rig.text
    assert "Was that" not in rig.text
    assert stored_off_cents(home) == pytest.approx(off_cents, abs=1.5)


def is_bright(rig):
    """Whether the advice is in a colour, and not in grey."""
    (area,) = (written.area for written in rig.canvas.written if written.text.startswith("Move"))
    return np.ptp(pygame.surfarray.array3d(rig.surface.subsurface(rig.canvas.pixels(area))), axis=2).max() > 80


@needs_data
@pytest.mark.parametrize(("taps", "first_hz", "wanted_cents"), [((), OPEN_HZ, 100), (("table", "bridge"), 524, 0)])
def test_advice_fades_once_it_may_have_been_followed_and_goes_once_it_has(home, taps, first_hz, wanted_cents):
    def play(*cents_above):
        rig.play(on_one_string("dantranh", above(first_hz, np.array(cents_above))))

    rig = new_neck(home)
    rig.tap(*taps)
    play(0, wanted_cents + 12)
    assert is_bright(rig)
    play(0)
    assert not is_bright(rig)
    assert "when last played" in rig.text
    play(wanted_cents + 9)
    rig.wait(10)
    assert is_bright(rig)
    rig.wait(6)
    assert not is_bright(rig)
    play(0, wanted_cents)
    assert "Once more, to be sure" in rig.text
    rig = workshop(home)
    rig.tap("report:Saz", *taps)
    assert "Move" not in rig.text


def test_a_wrong_length_is_corrected_later_and_the_measurements_stay(home):
    rig = new_neck(home, "tanbur_aeu", "104")
    rig.play(np.r_[plucked(110, 0.6), plucked(above(110, 95.57), 0.6)])
    assert "Move 0.3 mm toward the nut +5.0 cents" in rig.text
    by_knob(rig, "table")
    assert "Did you mean 1040 mm?" in rig.text
    by_knob(rig, "length")
    spell(rig, "140")
    by_knob(rig, "again")
    spell(rig, "1040")
    rig = workshop(home)
    rig.tap("report:Saz")
    assert "53.0 mm from the nut Move 2.9 mm toward the nut +5.0 cents when last played" in rig.text


def test_frets_are_added_by_pitch_or_place_and_given_another_pitch(home):
    rig = new_neck(home)
    rig.press(FORWARD)
    rig.play(np.tile(np.r_[plucked(220, 0.6), plucked(above(220, 160.2), 0.6)], 2))
    by_knob(rig, "table", "add_fret", "add_fret.cents")
    spell(rig, "201")
    assert "Fret 3 is there already" in rig.text
    rig.press(FORWARD)
    by_knob(rig, "add_fret.mm")
    spell(rig, "900")
    assert "not on the neck" in rig.text
    rig.press(FORWARD)
    by_knob(rig, "add_fret.mm")
    spell(rig, "25")
    by_knob(rig, "done")
    assert "1  50¢ 25.0 mm from the nut" in rig.text
    by_knob(rig, "table", "repitch_fret", "fret:2")
    spell(rig, "150")
    assert "3  Si bemol 2 73.0 mm from the nut Move 4.8 mm toward the nut +10.2 cents" in rig.text
    assert [round(fret.cents) for fret in report_from_file(home / "frets/Saz.json").frets[:4]] == [50, 100, 150, 200]


def test_the_fret_on_show_can_be_removed_though_it_is_the_last(home):
    rig = new_neck(home, "baglama_short", "780")
    rig.press(BACKWARD)
    assert "19  Tiz mi " in rig.text
    rig.tap("table", "remove_fret", "fret:18", "yes", "back", "back")
    assert "18  Tiz mi bemol" in rig.text


def test_an_instrument_is_renamed_without_touching_a_namesake(home):
    new_neck(home, "baglama_short", "780").tap("back", "back")
    rig = new_neck(home)
    for ending, kept in (("", "Saz (2).json"), (" 2", "Saz 2.json")):
        rig.tap("table", "name")
        rig.type(ending)
        rig.tap("back")
        counts = {path.name: len(report_from_file(path).frets) for path in (home / "frets").iterdir()}
        assert counts == {"Saz.json": 19, kept: 23}


def test_the_template_waits_for_a_stick_and_replaces_nothing_on_it(home):
    rig = new_neck(home)
    rig.tap("table", "template")
    assert "Plug in a USB stick" in rig.text
    stick = rig.plug_in_a_stick()
    (stick / "Saz 880 mm.pdf").write_text("mine")
    for _ in range(2):
        rig.tap("ok", "template")
        rig.wait(0.2)
        assert "Saz 880 mm (2).pdf is on the stick" in rig.text
    assert (len(list(stick.iterdir())), (stick / "Saz 880 mm.pdf").read_text()) == (2, "mine")
    rig.system.plugged = [stick / "pulled out"]
    rig.tap("ok", "template")
    rig.wait(0.2)
    assert "could not be copied" in rig.text


def test_the_workshop_layout_and_the_bridge_are_in_turkish(home):
    rig = new_neck(home, "baglama_workshop", language="tr")
    rig.press(FORWARD)
    rig.play(np.r_[plucked(220, 0.6), plucked(above(220, 155.2), 0.6)])
    assert "2  Si bemol 2 Baş eşikten 77,8 mm 2,3 mm eşiğe doğru" in rig.text

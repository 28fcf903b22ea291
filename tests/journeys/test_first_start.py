"""A new box: what it asks, where its modes are, and what it calls a pitch."""

import json

import numpy as np
import pytest

from akort.app.rig import Rig
from akort.box import settings as keys
from akort.modes.musicians import MUSICIANS
from akort.music.ahenks import all_ahenks
from akort.packs import Frame, Pack
from akort.ui.screens.modes import MODES
from akort.ui.screens.tuner import TunerScreen
from tests.journeys.users import by_knob, new_box, number, plucked
from tests.sounds import above, needs_data
from tests.stage import laid, real_string


def real(family, hz):
    return laid([real_string(family, hz)], [0.1], 0.6)


@pytest.mark.parametrize("plays", MUSICIANS)
def test_the_first_start_asks_what_you_play_and_opens_its_mode(home, plays):
    rig = Rig(home, language=None)
    by_knob(rig, "language:tr")
    assert "Ne çalıyorsunuz?" in rig.text
    by_knob(rig, f"musician.{plays}")
    if plays in ("kanun", "oud", "tanbur", "kemence", "baglama"):
        assert "Hangi makam?" in rig.text
        by_knob(rig, "pack:builtin:performed:rast")
        assert "Rast" in rig.text
    wanted = {"other": TunerScreen, **MODES}.get(plays, MODES["kanun"])
    assert [type(screen) for screen in rig.app.shell.navigator.stack][-1] is wanted
    if profile := MUSICIANS[plays].profile:
        assert rig.box.activity.instrument.key == profile
    rig.wait(1)
    assert "Ne çalıyorsunuz?" not in Rig(home, language=None).text


@needs_data
def test_a_kanun_player_starts_on_a_makam_as_performed_and_is_asked_only_once(home):
    rig = Rig(home, frame_s=0.1, language=None)
    rig.tap("language:en", "musician.kanun", "back", "musician.kanun", "pack:builtin:performed:ussak")
    assert "Uşşak" in rig.text
    rig.play(real("kanun", above(440, -14 * 1200 / 53)))  # the book's segâh, which players of uşşak put well lower
    assert "Segâh" in rig.text
    assert 20 < number(rig, r"(\S+) cents Sharp") < 45
    rig.wait(1)
    rig = Rig(home)
    assert "Uşşak" in rig.text
    rig.tap("back", "menu", "musician", "musician.oud")
    assert (rig.box.activity.instrument.key, rig.box.open_pack.key) == ("oud", "builtin:performed:ussak")


@pytest.mark.parametrize("mode", MODES)
def test_every_mode_is_two_taps_from_the_tuner_under_a_button_that_says_menu(rig, mode):
    assert rig.text.startswith("Menu")
    by_knob(rig, "menu", f"mode.{mode}")
    assert type(rig.app.shell.navigator.top) is MODES[mode]


@needs_data
def test_the_chromatic_tuner_is_at_concert_pitch_whatever_moves_the_packs(home):
    rig = new_box(home)
    rig.box.settings[keys.AHENK], rig.box.settings[keys.REFERENCE_HZ] = "kiz", 432
    rig.box.settings[keys.REGISTER] = "oud"
    rig.tap("chromatic")
    for hz, name in ((110, "A2 110.00 Hz"), (above(220, -100 - 20), "G♯3 207.65 Hz")):
        rig.play(real("oud", hz))
        assert name in rig.text
    assert number(rig, r"(\S+) cents Flat") == pytest.approx(-20, abs=6)
    by_knob(rig, "note_names:solfege")
    assert "Sol♯3" in rig.text
    rig.tap("concert_hz:more", "concert_hz:more")
    rig.play(plucked(442, 0.6))
    assert "La4 442.00 Hz 0.0 cents In tune" in rig.text
    assert "Do Re Mi" in Rig(home).text
    assert rig.box.settings[keys.REFERENCE_HZ] == 432


@pytest.mark.parametrize("steps", [12, 24, 72])
def test_no_ahenk_moves_a_pack_of_piano_keys(rig, steps):
    rig.box.open_pack.choose(f"builtin:equal:{steps}")
    for ahenk in all_ahenks():
        rig.box.settings[keys.AHENK] = ahenk.id
        rig.step()
        frame = rig.box.tuner.target_for(110).frame
        assert (frame.name, frame.hz) == ("A2", pytest.approx(110))
    assert "Concert pitch" in rig.text


@needs_data
@pytest.mark.parametrize(("plays", "name"), [("oud", "Nevâ"), ("kemence", "Yegâh"), ("kanun", "Yegâh")])
def test_220_hz_has_one_name_among_the_strings_and_in_the_tuner(home, plays, name):
    rig = new_box(home, plays=plays)
    rig.play(real("oud", 220))
    assert f"{name} Course" in rig.text
    rig.tap("back")
    rig.play(real("oud", 220))
    assert number(rig, rf"{name} (\S+) Hz") == pytest.approx(220, abs=0.2)


@needs_data
def test_an_open_string_that_the_pack_lacks_has_its_name_in_the_tuner_and_in_a_new_pack(home):
    rig = new_box(home, plays="oud")
    string = laid([real_string("oud", rig.box.activity.instrument.target_hz(1))], [0.1])
    rig.play(string)
    assert "Kaba bûselik Course 2" in rig.text
    rig.tap("back")
    rig.play(string)
    assert "Kaba segâh Kaba bûselik? Not in this pack" in rig.text
    rig.tap("menu", "mode.record")
    rig.play(string)
    assert "Kaba bûselik 1 pitch" in rig.text


@pytest.mark.parametrize("plays", ["oud", "kanun", "baglama"])
@pytest.mark.parametrize(("ahenk", "fill_in"), [("", "off"), ("kiz", "on"), ("mansur", "off")])
def test_every_course_bears_the_name_that_the_tuner_gives_its_pitch(home, plays, ahenk, fill_in):
    rig = new_box(home, plays=plays)
    rig.box.settings[keys.AHENK], rig.box.settings[keys.FILL_IN] = ahenk, fill_in
    unnamed = Pack(name="x", frames=tuple(Frame(name=name, hz=hz) for name, hz in (("A3", 220), ("D4-2", 293.3))))
    instrument, compared = rig.box.activity.instrument, 0
    for key in (
        "builtin:demo",
        "builtin:book:rast",
        "builtin:equal:12",
        "builtin:equal:53",
        rig.box.library.save(unnamed),
    ):
        rig.box.open_pack.choose(key)
        for index, hz in enumerate(instrument.targets_hz()):
            frame = rig.box.tuner.target_for(hz).frame
            if abs(np.log2(frame.hz / hz)) < 1 / 1200:
                compared += 1
                assert instrument.pitch_name(index) == frame.name, key
    assert compared >= instrument.count


def test_an_oud_that_the_first_release_chose_has_its_names_in_the_tuner_too(home):
    rig = new_box(home)
    rig.wait(1)
    stored = json.loads((home / "settings.json").read_text()) | {"instrument": "oud", "mode": "kanun"}
    del stored["register"]
    (home / "settings.json").write_text(json.dumps(stored))
    assert Rig(home).box.tuner.target_for(220).frame.name == "Nevâ"

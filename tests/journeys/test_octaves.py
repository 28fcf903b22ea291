"""An instrument that lies lower or higher than the recording did."""

import numpy as np
import pytest

from akort.box import settings as keys
from akort.dsp.mixer import Mixer
from akort.packs import write_pack
from tests.journeys.users import number
from tests.sounds import RATE, above, cents, held, in_a_room, needs_data, save, string, tone_hz
from tests.stage import real_string


@needs_data
@pytest.mark.parametrize("lock", [(), ("frame:1",)])
def test_a_real_ouds_dugah_on_the_opening_pack_is_named_and_near_zero(rig, lock):
    rig.tap(*lock)
    readings = rig.play(in_a_room(real_string("oud", rig.box.tuner.pack.frames[1].hz / 2)[: RATE // 2]))
    shown = [reading for reading in readings if reading.hz]
    assert {(reading.name, reading.octaves) for reading in shown} == {("Kaba dügâh", -1)}
    assert abs(np.median([reading.cents for reading in shown])) < 12  # the recorded note itself moves by 9
    assert "Kaba dügâh" in rig.text


@pytest.mark.parametrize("kind", ["pure", "timbre", "original"])
def test_the_loop_plays_in_the_octave_that_was_heard(rig, kind):
    rig.box.settings[keys.SOUND_KIND] = kind
    hz = rig.box.tuner.pack.frames[4].hz / 2
    rig.play(in_a_room(string(above(hz, -20), 0.5), np.zeros(RATE // 2)))
    rig.tap("sound")
    mixer = Mixer(RATE)
    mixer.set(rig.output.mix)
    sound = np.concatenate([mixer.render(960) for _ in range(20)])
    assert "Yegâh" in rig.text
    assert abs(cents(tone_hz(sound[RATE // 10 :], RATE, hz), hz)) < (3 if kind == "original" else 0.1)


def test_a_string_an_octave_under_a_locked_frame_within_the_pack_is_not_told_to_tighten(rig):
    rig.tap("frame:8")
    rig.play(in_a_room(string(rig.box.tuner.pack.frames[1].hz, 0.5)))
    assert "Far from the target" in rig.text
    assert "Flat" not in rig.text


def test_the_commands_name_such_notes_too_and_a_bare_frequency_gives_plain_cents(rig, akort, tmp_path):
    write_pack(rig.box.tuner.pack, pack := tmp_path / "demo.akort")
    hz = rig.box.tuner.pack.frames[1].hz
    path = save(tmp_path / "oud.wav", in_a_room(string(above(hz / 2, -9), 0.6)))
    for command in ("listen", "notes", "plucks"):
        line = [line for line in akort.json(command, path, "--pack", pack) if line["hz"]][-1]
        assert (line["name"], line["cents"]) == ("Kaba dügâh", pytest.approx(-9, abs=0.3))
    line = [line for line in akort.json("listen", path, "--hz", hz) if line["hz"]][-1]
    assert (line["octaves"], line["cents"]) == (0, pytest.approx(-1209, abs=0.3))


def test_a_courses_strings_stay_measured_from_its_own_target_when_someone_then_sings(rig):
    rig.tap("view", "view.unison")
    hz = rig.box.tuner.pack.frames[4].hz
    rig.play(in_a_room(string(above(hz, -6), 1.6, seed=1) + string(above(hz, 5), 1.6, seed=2)))
    rig.play(np.linspace(0, 1, RATE) * held(165))
    assert "Kaba dügâh" in rig.text
    assert (number(rig, r"a second (\S+)"), number(rig, r"a second \S+ (\S+)")) == pytest.approx((5, -6), abs=0.21)

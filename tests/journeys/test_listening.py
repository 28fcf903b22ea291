"""The displays, teaching and calibration, in the whole app."""

import numpy as np
import pygame
import pytest

from akort.app.rig import Rig
from akort.box import settings as keys
from akort.displays.snail import POINTS_PER_TURN
from akort.displays.wall import pack_dials
from akort.packs import Frame, Pack, write_pack
from akort.ui.views.catalogue import VIEWS
from tests.sounds import RATE, above, cents, held, noise, save, string, times


def test_a_dead_note_stays_on_screen_dimmed(rig):
    def brightest():
        return pygame.surfarray.array3d(rig.surface)[20:290, 195:250].sum(axis=2).max()

    rig.play(string(above(440, 7), 0.5))
    sounding = brightest()
    assert rig.wait(1)[-1].hz is None
    assert "+7.1 cents Sharp" in rig.text
    assert brightest() < 0.7 * sounding


def test_calibration_against_a_tone_corrects_readings_and_belongs_to_the_mic(rig, home):
    fast = 1 + 80e-6
    rig.tap("settings", "calibration", "tone:440")
    rig.play(held(440 / fast, 11))
    assert "+80.0 ppm" in rig.text
    rig.wait(1)
    again = Rig(home)
    assert abs(cents(again.play(held(330 / fast, 1))[-2].hz, 330)) < 0.005
    again.mic.status = type(again.mic.status)("working", "Another mic", RATE)
    assert cents(again.play(held(330 / fast, 1))[-2].hz, 330) == pytest.approx(-0.138, abs=0.005)


@pytest.mark.parametrize(("bend", "message"), [(4, "too far out"), (times(11) / 20, "wandered")])
def test_a_bad_tone_stores_nothing(rig, bend, message):
    rig.tap("settings", "calibration", "tone:440")
    rig.play(held(440, 11, bend=bend))
    assert message in rig.text
    assert rig.box.settings[keys.CLOCK_ERRORS_PPM] == {}


def test_calibration_against_the_clock_survives_a_lost_block(home):
    rig = Rig(home, frame_s=0.25)
    rig.mic.clock_error_ppm = -45
    rig.tap("settings", "calibration", "clock")
    rig.wait(65)
    rig.now_s += 0.01
    rig.mic.read()
    rig.wait(120)
    assert rig.box.settings.clock_error_ppm("Fake mic") == pytest.approx(-45, abs=2)


def test_an_unsynchronised_clock_is_refused(rig):
    rig.system.synchronised = False
    rig.tap("settings", "calibration", "clock")
    assert "not synchronised" in rig.text


def test_each_ring_of_the_wall_turns_by_its_own_cents(rig):
    rig.tap("view", "view.wall")
    wall = rig.box.activity
    low_hz, high_hz = wall.dials[0].rings_hz[1], wall.dials[0].rings_hz[4]
    rig.mic.hear(iter([held(above(low_hz, 5), 3, levels=[1]) + held(above(high_hz, -2), 3, levels=[1])]))
    rig.wait(1)
    before = wall.turns[0].copy()
    rig.wait(1)
    assert ((wall.turns[0] - before + 0.5) % 1 - 0.5)[[1, 4]] == pytest.approx([0.25, -0.1], abs=0.005)
    assert np.argwhere(wall.light > 0.3).tolist() == [[0, 1], [0, 4]]


def test_equal_temperament_has_twelve_dials_and_a_finer_pack_is_paged(rig):
    def equal(steps):
        return Pack(name="", frames=tuple(Frame(name=f"n{i}", hz=110 * 2 ** (i / steps)) for i in range(3 * steps)))

    assert [len(pack_dials(equal(steps))) for steps in (12, 53)] == [12, 53]
    rig.box.open_pack.use("x", equal(53))
    rig.tap("view", "view.wall", "wall_page")
    assert "2/5" in rig.text


@pytest.mark.parametrize(("mode", "half_width_cents"), [("tuner", 2), ("music", 5)])
def test_the_snail_narrows_a_partial_to_its_cut_off(rig, mode, half_width_cents):
    rig.box.settings[keys.SNAIL_MODE] = mode
    rig.tap("view", "view.snail")
    snail = rig.box.activity
    rig.mic.hear(iter([held(snail.lowest_hz * 8, 3, levels=[1])]))
    rig.wait(2.5)
    centre = 3 * POINTS_PER_TURN
    assert snail.thickness.argmax() == centre
    assert snail.constancy[centre + 2] == pytest.approx(1 / np.hypot(1, 5 / half_width_cents), abs=0.02)


def test_the_trace_lays_the_players_histogram_over_the_masters(rig):
    rig.tap("view", "view.trace")
    segah_cents = cents(rig.box.tuner.pack.frames[2].hz, 440)
    rig.play(held(above(440, segah_cents + 30), 2))
    near = segah_cents + np.arange(-60.0, 60)
    assert near[rig.box.activity.played(near).argmax()] - segah_cents == pytest.approx(30, abs=3)
    assert near[rig.box.activity.master(near).argmax()] - segah_cents == pytest.approx(0, abs=3)


def test_teaching_mends_a_note_that_the_pack_alone_gets_wrong(rig, akort, home, tmp_path):
    write_pack(
        Pack(name="x", frames=(Frame(name="Low", hz=200), Frame(name="High", hz=212))), path := home / "packs/x.akort"
    )
    sharp_fret = [np.r_[np.zeros(9600), string(208, 0.4, seed=seed)] for seed in range(4)]
    take = save(tmp_path / "take.wav", sharp_fret[3])
    assert [note["name"] for note in akort.json("notes", take, "--pack", path)] == ["High"]

    rig.tap("packs", "pack:x.akort", "view", "view.notes", "teach")
    rig.play(np.concatenate(sharp_fret[:3]))
    assert "1 of 2 notes taught" in rig.text
    (note,) = akort.json("notes", take, "--pack", path)
    assert note == {
        "name": "Low",
        "start_s": pytest.approx(0.2, abs=0.01),
        "end_s": pytest.approx(0.6, abs=0.03),
        "hz": pytest.approx(208, abs=0.05),
        "cents": pytest.approx(67.9, abs=0.5),
    }


@pytest.mark.parametrize("view", [view.key for view in VIEWS])
def test_a_frame_built_on_the_last_equals_one_drawn_afresh(rig, view):
    rig.tap("view", f"view.{view}")
    blank = pygame.surfarray.array3d(rig.surface)
    rig.play(np.r_[string(300, 0.4), string(500, 0.4), np.zeros(RATE)])
    assert rig.box.tuner.hz == pytest.approx(500, abs=0.1)
    rig.frame_s = 0
    rig.now_s += 1
    rig.step()
    rig.now_s += 1
    rig.step()
    built = pygame.surfarray.array3d(rig.surface)
    assert not np.array_equal(built, blank)
    rig.app.shell.invalidate()
    rig.step()
    assert np.array_equal(built, pygame.surfarray.array3d(rig.surface))


def test_an_idle_box_draws_once_a_second(rig):
    rig.mic.hear(iter([noise(4, 2e-4)]))
    assert 2 <= sum(rig.step() is not None and rig.app.drew for _ in range(90)) <= 4

"""A kanun that is tuned once for a set list, and its master's sound."""

import re

import numpy as np
import pygame
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.app.rig import Rig
from akort.box import settings as keys
from akort.modes.kanun.changes import moves
from akort.modes.kanun.mandals import Plan
from akort.modes.kanun.pegs import tuned_once
from akort.music.instruments import built_in_profiles
from akort.packs import Clip, Frame, Pack
from akort.packs.sounds import SOUND_KINDS
from akort.packs.theory import theory_packs
from tests.journeys.kanun_player import HICAZ_HZ, hicaz_kanun
from tests.journeys.users import BACKWARD, FORWARD, by_knob, new_box, number
from tests.rooms import Room
from tests.sounds import RATE, above, cents, needs_data
from tests.stage import laid, on_stage, real_string

KANUN = built_in_profiles()["kanun"]
PERFORMED = theory_packs()["performed"]


def with_set_list(home, *makams):
    rig = new_box(home, plays="kanun")
    by_knob(rig, "setup", "set_list")
    for makam in makams:
        by_knob(rig, "add_pack", "shelf:performed", f"pack:builtin:performed:{makam}")
    by_knob(rig, "back", "back")
    return rig


def home_cents(plan):
    return cents(np.array([plan.target_hz(index, course.flats) for index, course in enumerate(KANUN.courses)]), 440)


@settings(max_examples=12)
@given(st.lists(st.sampled_from(sorted(PERFORMED)), min_size=1, max_size=5))
def test_any_set_list_has_one_tuning_that_beats_each_pieces_own(pieces):
    alone = [Plan(KANUN, PERFORMED[key](), 440) for key in pieces]
    shared = tuned_once(alone)
    steps = [np.array(course.steps) * 100 / 6 for course in KANUN.courses]

    def cost(pegs_cents):
        """Each course's worst error, with the best mandals for each piece; and a tenth of its distance from home."""
        total = 0.0
        for index, course in enumerate(KANUN.courses):
            wanted = [cents(plan.courses[index].frame.hz, 440) for plan in alone if plan.courses[index].is_played]
            total += max((np.abs(each - pegs_cents[index] - steps[index]).min() for each in wanted), default=0)
            total += 0.1 * abs(pegs_cents[index] - course.cents)
        return total

    for plan, own in zip(shared, alone, strict=True):
        assert home_cents(plan) == pytest.approx(home_cents(shared[0]), abs=1e-6)
        assert cost(home_cents(plan)) <= cost(home_cents(own)) + 3
        assert [pitch.frame for pitch in plan.courses] == [pitch.frame for pitch in own.courses]
        if len(set(pieces)) == 1:
            assert max(abs(pitch.over_cents) for pitch in plan.courses) < 1e-6
        standing = [pitch.up for pitch in shared[0].courses]
        for move in moves(standing, plan):
            for index in move.courses:
                standing[index] += move.by
        assert standing == [pitch.up for pitch in plan.courses]


def test_the_footswitch_goes_through_the_pieces_under_the_stages_lock(home):
    rig = with_set_list(home, "hicaz", "ussak", "hicaz")
    by_knob(rig, "stage")
    rig.press(FORWARD)
    assert re.findall(r"(\d \w+) All (\w+)", rig.text) == [
        ("2 up", "Bûselik"),
        ("6 down", "Çârgâh"),
        ("5 down", "Acem"),
    ]
    assert "peg" not in rig.text
    assert "6 down All Çârgâh −100¢ → Çârgâh, 5 mandals" in rig.text
    for key, title in ((FORWARD, "3/3  Hicaz"), (FORWARD, "3/3  Hicaz"), (BACKWARD, "2/3  Uşşak"), (FORWARD, "3/3")):
        rig.press(key)
        assert rig.text.startswith(title)
    assert "6 up All Çârgâh" in rig.text
    assert [target.name for target in rig.canvas.targets] == ["lock"]
    rig.wait(1)
    rig = Rig(home)  # the power fails
    assert rig.text.startswith("3/3  Hicaz")
    by_knob(rig, "lock", "unlock", "pieces")
    assert [row.name for row in rig.app.shell.navigator.top.rows(rig.canvas.say) if row.selected] == ["piece:2"]


def test_a_kanun_that_was_tuned_at_home_is_first_told_how_to_set_the_first_piece(home):
    rig = with_set_list(home, "hicaz", "ussak")
    rig.tap("setup", "mandals_stand", "stand:home", "back", "back", "stage")
    rig.press(FORWARD)
    assert rig.text.startswith("1/2  Hicaz From the mandals at home")
    assert "5 up All Çârgâh" in rig.text


def test_a_piece_that_is_gone_is_told_of_and_passed(home):
    rig = with_set_list(home, "hicaz", "ussak")
    rig.box.settings[keys.SET_LIST] = [(pieces := rig.box.settings[keys.SET_LIST])[0], "Gone.akort", pieces[1]]
    rig.tap("stage")
    rig.press(FORWARD)
    assert "Gone.akort is missing" in rig.text
    rig.press(FORWARD)
    assert rig.text.startswith("3/3  Uşşak After Hicaz")


def test_pieces_are_moved_and_removed_and_the_current_one_stays_so(home):
    rig = with_set_list(home, "hicaz", "ussak", "rast")
    rig.tap("pieces", "piece:1", "earlier", "piece:2", "remove", "back")
    assert "2/2  Hicaz" in rig.text


@needs_data
def test_a_real_kanun_that_is_tuned_once_stays_done_and_is_out_by_what_was_said(home):
    rig = with_set_list(home, "hicaz", "ussak", "rast")
    instrument, courses = rig.box.activity.instrument, range(10, 17)
    pitches_hz = np.array([instrument.target_hz(index) for index in courses])
    for seed in range(2):  # one pluck of a rough course is not enough
        rig.play(on_stage("kanun", pitches_hz, 0.6, seed=seed)[0])
    assert "7 of 26 done" in rig.text
    rig.tap("stage")
    rig.press(FORWARD)
    for count, way, name in re.findall(r"(\d) (up|down) All (\w+)", rig.text):
        place = ["Rast", "Dügâh", "Bûselik", "Çârgâh", "Nevâ", "Hüseynî", "Acem"].index(name)
        pitches_hz[place] = above(pitches_hz[place], int(count) * (100 if way == "up" else -100) / 6)
    said = {name: float(off.replace("−", "-")) for name, off in re.findall(r"(\w+)\s([+−]\d\.\d)", rig.text)}
    ussak = {frame.name: frame.hz for frame in PERFORMED["builtin:performed:ussak"]().frames}
    assert said
    for name, hz in zip(["Rast", "Dügâh", "Segâh", "Çârgâh", "Nevâ", "Hüseynî", "Acem"], pitches_hz, strict=True):
        assert cents(hz, ussak[name]) == pytest.approx(said.get(name, 0), abs=0.1 if name in said else 1)
    rig.press(pygame.K_ESCAPE)
    assert "7 of 26 done" in rig.text
    for seed in range(2):
        rig.play(on_stage("kanun", pitches_hz, 0.6, seed=seed)[0])
    assert number(rig, r"(\d+) of 26 done") >= 6, "one course's partials fit two lines, 2.5 cents apart"


def test_the_masters_sound_is_off_until_asked_for_and_is_the_course_in_hands(home):
    rig = new_box(home)
    rig.tap("packs", "shelf:book", "pack:builtin:book:hicaz", "sound")
    assert rig.output.mix.sounds
    rig.tap("menu", "mode.kanun", "course:13")
    assert rig.output.mix.sounds == ()
    rig.tap("sound")
    assert rig.output.mix.sounds[0].hz == pytest.approx(HICAZ_HZ[13])
    rig.tap("setup", "mandals_stand", "stand:home", "back", "back", "course:13")
    assert rig.output.mix.sounds == ()
    rig.tap("sound")
    assert rig.output.mix.sounds[0].hz == pytest.approx(above(HICAZ_HZ[13], -500 / 6))


def recorded_kanun(home, kind):
    rig, hz = hicaz_kanun(home), HICAZ_HZ[14]
    frame = Frame(name="Nevâ", perde="neva", hz=hz, clip=Clip.encode(real_string("kanun", hz)[: RATE * 3 // 4], RATE))
    rig.box.open_pack.use("x", Pack(name="x", frames=(frame,)))
    rig.box.settings[keys.SOUND_KIND] = kind
    rig.tap("course:14", "sound")
    return rig


@needs_data
@pytest.mark.parametrize("kind", SOUND_KINDS)
@pytest.mark.parametrize("room", [Room(delay_s=0.02), Room(delay_s=0.2, echo_s=0.4, echo_db=-3)], ids=["near", "far"])
def test_the_masters_sound_out_of_a_speaker_tunes_no_course(home, kind, room):
    rig = recorded_kanun(home, kind)
    rig.mic.hear(room.sound(rig.output, (), lambda _: 0.2, None))
    rig.wait(4)
    assert "The mic hears the loop" in rig.text
    assert rig.box.activity.done_count == 0
    assert "Play a note" in rig.text


@needs_data
@pytest.mark.parametrize("kind", SOUND_KINDS)
def test_a_course_is_tuned_to_the_masters_sound_in_headphones(home, kind):
    rig = recorded_kanun(home, kind)
    rig.wait(1.5)
    for off_cents in (-9, -6, 0, 0):
        rig.play(laid([real_string("kanun", above(HICAZ_HZ[14], off_cents))], [0.1], 0.9))
        assert number(rig, r"(\S+) cents (?:Flat|In tune|Pluck again)") == pytest.approx(off_cents, abs=1)
    assert rig.output.mix.sounds
    assert "1 of 26 done" in rig.text

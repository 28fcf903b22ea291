"""Checking a whole kanun of real notes, by a glissando or course by course."""

import numpy as np
import pytest
import soundfile

from akort.box.tuner import Verdict
from akort.packs import Frame, Pack, write_pack
from tests.journeys.kanun_player import HICAZ_HZ, hicaz_kanun
from tests.journeys.test_concert import with_set_list
from tests.journeys.users import FORWARD, number
from tests.sounds import RATE, above, cents, needs_data
from tests.stage import echoing, glissando, laid, on_stage, performance, real_course, real_string

pytestmark = needs_data
OUT_CENTS = {9: -20, 14: 14, 22: -11}


def out_of_tune(courses_hz, missed=()):
    return np.array([np.nan if i in missed else above(hz, OUT_CENTS.get(i, 0)) for i, hz in enumerate(courses_hz)])


def listed(rig):
    tuning = rig.box.activity
    return {index: tuning.instrument.cents(index) for index in tuning.check.out()}


@pytest.mark.parametrize(("a_second", "downward", "others_db"), [(8, False, None), (12, True, None), (10, False, -18)])
def test_within_a_second_of_a_glissando_the_locked_map_shows_what_is_out_and_what_was_not_heard(
    home, a_second, downward, others_db
):
    rig = hicaz_kanun(home)
    rig.tap("stage")
    sound = glissando("kanun", out_of_tune(HICAZ_HZ, missed=[17]), a_second, downward=downward, others_db=others_db)
    rig.play(sound[: -RATE // 4])
    assert "3 out" in rig.text
    assert listed(rig) == pytest.approx(OUT_CENTS, abs=3)
    assert 17 in rig.box.activity.check.not_heard()
    assert number(rig, r"(\d+) not heard") <= 3
    assert rig.box.activity.done_count == 0, "a glissando cannot tell how clean a course is"
    rig.press(FORWARD)
    assert "Irak Course 10" in rig.text
    rig.play(laid([real_string("kanun", above(HICAZ_HZ[9], -9))], [0.1], 0.7))
    assert number(rig, r"Course 10 .*? (\S+) cents Flat") == pytest.approx(-9, abs=2)


def test_a_glissando_leaves_done_courses_done_whatever_the_order(home):
    rig = hicaz_kanun(home, "course_order", "choice:1")
    for index in range(26):
        rig.box.activity.instrument.tick(index)
    rig.play(glissando("kanun", out_of_tune(HICAZ_HZ), 9, seed=1))
    assert set(listed(rig)) == set(OUT_CENTS)
    assert rig.box.activity.done_count == 23


def test_a_glissando_between_two_pieces_leads_from_the_mandals_to_the_map(home):
    rig = with_set_list(home, "hicaz", "ussak")
    instrument = rig.box.activity.instrument
    rig.tap("stage")
    rig.press(FORWARD)
    assert "After Hicaz" in rig.text
    rig.play(glissando("kanun", out_of_tune(instrument.targets_hz()), 10))
    assert rig.text.startswith("2/2  Uşşak 3 out")
    assert listed(rig) == pytest.approx(OUT_CENTS, abs=3)


def test_other_peoples_music_is_no_glissando(home):
    rig = hicaz_kanun(home)
    rig.play(0.3 * performance(12 * RATE, 2))
    assert rig.box.activity.check is None
    rig.play(glissando("kanun", HICAZ_HZ, 10))
    assert "None out" in rig.text


@pytest.mark.parametrize(("gap_s", "others_db", "least_heard"), [(0.33, None, 21), (1, -12, 20)])
def test_the_same_check_takes_the_courses_one_by_one(home, gap_s, others_db, least_heard):
    rig = hicaz_kanun(home)
    rig.tap("check")
    rig.play(on_stage("kanun", out_of_tune(HICAZ_HZ)[5:], gap_s, others_db)[0])
    check, instrument = rig.box.activity.check, rig.box.activity.instrument
    assert check.out() == [9, 14, 22]
    assert len(set(check.heard)) >= least_heard
    assert set(check.heard) <= set(range(5, 26))
    assert max(abs(instrument.cents(index) - OUT_CENTS.get(index, 0)) for index in check.heard) < 3


def test_in_a_quiet_room_soft_plucks_count_among_loud_ones(home):
    rig, gains = hicaz_kanun(home), [1, 1, 0.5, 1, 0.4, 0.35, 1, 0.5]
    rig.tap("check")
    strings = [gain * real_string("kanun", hz) for gain, hz in zip(gains, HICAZ_HZ[10:], strict=False)]
    rig.play(laid(strings, 0.5 + 0.8 * np.arange(8)))
    assert "None out · 18 not heard" in rig.text


def test_a_course_that_is_nearer_to_its_neighbour_is_known_by_its_turn(home):
    rig, courses = hicaz_kanun(home), [course for course in range(2, 26) if course != 18]
    rig.tap("check")
    rig.play(on_stage("kanun", [above(HICAZ_HZ[course], 58 * (course == 9)) for course in courses], 0.4)[0])
    assert rig.box.activity.check.not_heard() == [0, 1, 18]
    assert listed(rig) == pytest.approx({9: 58}, abs=2)


@pytest.mark.parametrize("strings_cents", [(-6, 0, 6), (0, 0, -25)])
def test_a_check_ticks_no_course_whose_strings_are_apart(home, strings_cents):
    rig, courses = hicaz_kanun(home), range(8, 20)
    rig.tap("check")
    sounds = [0.5 * real_course("dantranh", HICAZ_HZ[i], strings_cents, i)[RATE // 4 :] for i in courses]
    rig.play(echoing(laid(sounds, 0.5 + np.arange(12) / 3), -15, 0))
    verdicts = [rig.box.activity.instrument.verdict(index) for index in courses]
    assert verdicts.count(Verdict.APART) >= 9
    assert rig.box.activity.done_count == 0


def test_no_check_clears_a_course_that_the_map_has_refused(home):
    rig = hicaz_kanun(home)
    rig.play(real_course("dantranh", HICAZ_HZ[14], [-6, 0, 6]))
    assert "Apart" in rig.text
    rig.tap("check")
    rig.play(on_stage("dantranh", HICAZ_HZ[13:16], 0.5)[0])
    assert rig.box.activity.done_count == 2
    rig.play(glissando("dantranh", HICAZ_HZ, 9))
    assert rig.box.activity.check.out() == [14]


def test_the_command_gives_a_line_for_each_course_of_a_glissando(akort, tmp_path):
    courses_hz = HICAZ_HZ[6:24]
    pitches_hz = out_of_tune(courses_hz, missed=[4])
    frames = tuple(Frame(name=f"Course {index}", hz=hz) for index, hz in enumerate(courses_hz))
    write_pack(Pack(name="Courses", frames=frames), pack := tmp_path / "courses.akort")
    soundfile.write(sound := tmp_path / "sweep.flac", glissando("kanun", pitches_hz, 10, downward=True), RATE)
    lines = akort.json("plucks", sound, "--pack", pack, "--sweep")
    plucked = [int(line["name"].split()[1]) for line in lines]
    assert plucked == sorted(set(plucked) - {4}, reverse=True)
    assert len(plucked) >= 16
    errors_cents = np.abs(cents(np.array([line["hz"] for line in lines]), pitches_hz[plucked]))
    assert np.median(errors_cents) < 1.5
    assert np.sum(errors_cents > 4) <= 1
    assert "Not heard: Course 4" in akort.attempt("plucks", sound, "--pack", pack, "--sweep")[2]
    assert "--pack" in akort.refusal("plucks", sound, "--sweep")


def test_a_short_faint_run_just_before_a_glissando_takes_none_of_its_courses(home):
    rig = hicaz_kanun(home)
    run = glissando("dantranh", HICAZ_HZ[:9], 10)[: round(1.5 * RATE)]
    rig.play(laid([0.05 * run, glissando("kanun", HICAZ_HZ[12:], 12, downward=True)], [0, 1.1], 3))
    assert set(range(22, 26)) <= set(rig.box.activity.check.heard)

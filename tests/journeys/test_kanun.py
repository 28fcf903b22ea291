import json

import numpy as np
import pygame
import pytest

from akort.app.rig import Rig
from akort.box.settings import INSTRUMENT
from akort.packs import Frame, Pack
from tests.journeys.kanun_player import HICAZ_HZ, Player, hicaz_kanun, marks_while_pausing
from tests.journeys.users import BACKWARD, FORWARD, new_box, number, plucked
from tests.sounds import RATE, above, cents, held, needs_data, string
from tests.stage import echoing, judged, laid, real_course, real_string

HICAZ_STEPS = np.resize([0, 0, 5, 0, 0, -5, 5], 26)
"""The mandal steps above home that each course takes."""


def test_a_detuned_kanun_is_brought_within_a_cent_without_a_finger_on_the_screen(home):
    rig = hicaz_kanun(home, "course_order", "choice:3", "tolerance_cents", "choice:0")
    rig.tap("stage")
    rng, visited = np.random.default_rng(0), []
    off_cents = rng.uniform(-35, 25, 26)
    for pluck in range(300):
        if "All in tune" in rig.text:
            break
        if pluck == 40:  # the power fails
            rig = Rig(home, frame_s=0.1)
        course = int(number(rig, r"Course (\d+)")) - 1
        visited.append(course)
        rig.play(plucked(above(HICAZ_HZ[course], off_cents[course]), 0.9, pluck))
        if (shown := number(rig, r"([−+]\d+\.\d) cents (?:Flat|Sharp)")) is not None:
            off_cents[course] -= shown * rng.uniform(0.85, 1.1)
        assert rig.output.mix.sounds == ()
    assert "All in tune" in rig.text
    assert np.abs(off_cents).max() < 1
    assert list(dict.fromkeys(visited))[:3] == [14, 11, 15]  # nevâ, dügâh, hüseynî


def test_the_plucked_course_is_recognised_and_the_footswitch_steps(home):
    rig = hicaz_kanun(home)
    rig.play(plucked(HICAZ_HZ[12], 0.5))
    assert "Dik kürdî Course 13" in rig.text
    for key, course in ((FORWARD, 14), (FORWARD, 15), (BACKWARD, 14), (BACKWARD, 13), (BACKWARD, 12)):
        rig.press(key)
        assert number(rig, r"Course (\d+)") == course
    assert "1 of 26 done" in rig.text


def test_a_course_is_ticked_by_foot_or_hand_until_it_is_heard_to_move(home):
    rig = hicaz_kanun(home)
    for key, course, done in ((FORWARD, 14, 1), (BACKWARD, 13, 0), (FORWARD, 14, 1)):
        if key == FORWARD:
            rig.play(plucked(above(HICAZ_HZ[12], -4), 0.5))
        rig.press(key)
        assert (number(rig, r"Course (\d+)"), number(rig, r"(\d+) of 26 done")) == (course, done)
    rig.tap("tick")  # one that has not been heard at all
    rig = Rig(home, frame_s=0.1)
    rig.play(plucked(above(HICAZ_HZ[12], -5), 0.5))
    assert "−5.0 cents Flat" in rig.text
    assert "2 of 26 done" in rig.text
    rig.play(plucked(above(HICAZ_HZ[12], -15), 0.5))
    assert "1 of 26 done" in rig.text
    rig.tap("course:13", "tick")
    assert "0 of 26 done" in rig.text


@pytest.mark.parametrize("off_cents", [-10, 0, 5])
def test_the_strobe_moves_by_the_plucks_figure(home, off_cents):
    rig = hicaz_kanun(home)
    rig.play(plucked(above(HICAZ_HZ[12], off_cents), 0.5))
    rig.frame_s, band = 0.02, pygame.Rect(30, 385, 215, 1)
    rig.step()
    before = pygame.surfarray.array3d(rig.surface.subsurface(band)).sum(axis=(1, 2), dtype=int)
    rig.wait(0.1)
    after = pygame.surfarray.array3d(rig.surface.subsurface(band)).sum(axis=(1, 2), dtype=int)
    assert np.ptp(before) > 100
    moved_px = min(range(-16, 17), key=lambda px: np.abs(np.roll(before, px) - after)[20:-20].sum())
    assert moved_px == pytest.approx(off_cents / 20 * 0.1 * 231, abs=1)


def test_the_mandal_count_is_shown_on_the_smallest_screen(home):
    rig = Rig(home, (480, 320))
    rig.tap("menu", "mode.kanun")
    assert "Course 1 · 6 mandals" in rig.text


def test_with_the_mandals_at_home_the_target_allows_for_them(home):
    rig = hicaz_kanun(home, "mandals_stand", "stand:home", "back")
    rig.play(plucked(above(HICAZ_HZ[13], -HICAZ_STEPS[13] * 100 / 6), 0.9))
    assert "Çârgâh Course 14" in rig.text
    assert "6 mandals 0.0 cents In tune" in rig.text


def test_a_string_pulled_past_its_pitch_is_warned_of_and_not_taken_for_the_next(home):
    rig = hicaz_kanun(home)
    for off_cents in (0, 30, 60):
        rig.play(plucked(above(HICAZ_HZ[11], off_cents), 0.4))
    assert "Too tight" not in rig.text
    rig.play(plucked(above(HICAZ_HZ[11], 100), 0.4))
    assert "Too tight" in rig.text
    assert number(rig, r"Course (\d+)") == 12


def test_the_course_a_semitone_up_is_not_taken_for_this_one_pulled_too_far(home):
    rig = hicaz_kanun(home)
    rig.play(np.concatenate([plucked(HICAZ_HZ[course], 0.7) for course in (9, 10)]))
    assert number(rig, r"Course (\d+)") == 11
    assert "2 of 26 done" in rig.text


def test_a_note_far_under_the_lowest_course_does_not_undo_it(home):
    rig = hicaz_kanun(home)
    rig.play(np.r_[plucked(HICAZ_HZ[0], 0.7), plucked(78, 1.5)])
    assert "Far from the target" in rig.text
    assert "1 of 26 done" in rig.text


def test_on_stage_stray_touches_do_nothing(home):
    rig = hicaz_kanun(home)
    rig.tap("stage")
    before, rng = rig.text, np.random.default_rng(0)
    for _ in range(100):
        rig.touch(*rng.uniform((0, 0), (730, 480), (rng.integers(1, 3), 2)).tolist())
    rig.press(pygame.K_ESCAPE)
    rig.wait(4)
    assert rig.text == before
    rig.tap("lock", "unlock", "back")
    assert "Menu" in rig.text


def test_a_profile_is_edited_on_the_box_and_kept(home):
    rig = hicaz_kanun(home)
    rig.tap("setup", "edit", "key:i", "key:ş", "done", "top_courses:less", "bottom_courses:more", "bottom_courses:more")
    rig.tap("course:2", "sharp_mandals:less")
    rig.wait(1)
    stored = json.loads((home / "instruments/İş.json").read_text())
    assert (len(stored["courses"]), stored["courses"][2]["sharps"]) == (27, [5, 6])
    assert "Hicaz İş" in (again := Rig(home)).text
    assert "0 of 27 done" in again.text


@pytest.mark.parametrize(
    ("profile", "pitches_hz"), [("oud", [69.6, 92.8, 123.7, 165, 220, 293.3]), ("duzen_abdal", [220, 220, 196])]
)
def test_open_strings_are_tuned_the_same_way(home, profile, pitches_hz):
    rig = new_box(home)
    rig.box.settings[INSTRUMENT] = profile
    rig.tap("menu", "mode.kanun")
    instrument = rig.box.activity.instrument
    targets_hz = [instrument.target_hz(index) for index in range(instrument.count)]
    assert np.abs(cents(targets_hz, np.array(pitches_hz))).max() < 5
    for hz in targets_hz:
        rig.play(np.r_[plucked(hz, 1.1), np.zeros(RATE // 4)])
    assert "All in tune" in rig.text


def test_the_kanun_says_how_far_a_recordings_pitches_can_be_trusted(home):
    rig = new_box(home)
    frames = (Frame(name="Dügâh", hz=330, perde="dugah", notes_heard=4, uncertainty_cents=17),)
    rig.box.open_pack.choose(rig.box.library.save(Pack(name="Şarkı", makam="ussak", tonic_hz=330, frames=frames)))
    rig.tap("menu", "mode.kanun")
    rig.play(plucked(330, 0.5))
    assert "Too thin to tune to" in rig.text
    others = tuple(Frame(name=f"{hz}", hz=hz, notes_heard=30, uncertainty_cents=2) for hz in (293, 391, 440, 495, 587))
    rig.box.open_pack.choose(rig.box.library.save(Pack(name="Taksim", frames=(*frames, *others))))
    rig.play(plucked(440, 0.5))
    assert "In tune" in rig.text
    assert "Target" not in rig.text
    rig.play(plucked(330, 0.5))
    assert "Target known to ±17 cents" in rig.text


@needs_data
def test_a_player_who_goes_by_the_map_tunes_real_courses_among_others_playing_in_130_plucks(home):
    rng = np.random.default_rng(1)
    off_cents = rng.uniform(5, 40, (26, 1)) * rng.choice([-1, 1], (26, 1))  # each recording is a whole course
    player = Player(hicaz_kanun(home), HICAZ_HZ, off_cents, seed=1, others_db=-12).tune(130)
    assert "All in tune" in player.rig.text
    alone_hz = [judged(real_course("kanun", hz, off))[0].hz for hz, off in zip(HICAZ_HZ, player.off_cents, strict=True)]
    assert np.abs(cents(np.array(alone_hz), HICAZ_HZ)).max() < 3.5
    assert not player.strays


@needs_data
@pytest.mark.parametrize("seed", [0, 3])
def test_others_who_play_on_while_the_player_pauses_mark_no_course(home, seed):
    marked, screens = marks_while_pausing(hicaz_kanun(home), seed, -12)
    assert any("If that was you" in text for text in screens), "the judge must have been taken in"
    assert marked == {12}
    assert "Course 13" in screens[-1]


@needs_data
def test_real_courses_are_tuned_by_one_steady_figure_for_each_pluck(home):
    rig, rng = hicaz_kanun(home, "course_order", "choice:1"), np.random.default_rng(0)
    off_cents, plucks, steady = rng.uniform(5, 40, 26) * rng.choice([-1, 1], 26), 0, 0
    errors_cents = []
    while "All in tune" not in rig.text and plucks < 110:
        course, plucks = int(number(rig, r"Course (\d+)")) - 1, plucks + 1
        sound = np.r_[real_string("kanun", above(HICAZ_HZ[course], off_cents[course])), np.zeros(RATE)]
        rig.mic.hear(iter([echoing(sound[:RATE], -15, plucks)]))
        rig.wait(0.4)
        shown = number(rig, r"(\S+) cents (?:Flat|Sharp|In tune|Pluck again)")
        errors_cents.append(abs(shown - off_cents[course]))
        rig.wait(0.2)
        assert number(rig, r"(\S+) cents (?:Flat|Sharp|In tune|Pluck again)") == pytest.approx(shown, abs=3)
        steady += number(rig, r"(\S+) cents (?:Flat|Sharp|In tune|Pluck again)") == shown
        off_cents[course] -= shown * rng.uniform(0.8, 1.1) if number(rig, r"(\S+) cents (?:Flat|Sharp)") else 0
        rig.wait(0.4)
    assert "All in tune" in rig.text
    assert np.abs(off_cents).max() < 3
    assert steady > 0.8 * plucks
    assert max(errors_cents) < 5
    assert np.sum(np.array(errors_cents) > 3) <= 2, "one recording fits two lines"


def test_a_peg_that_is_turned_too_far_while_the_string_rings_is_warned_of_at_once(home):
    rig = hicaz_kanun(home)
    rig.mic.hear(iter([string(HICAZ_HZ[11], 1.4, bend=np.interp(np.arange(67_200) / RATE, [0.5, 1.2], [20, 95]))]))
    rig.wait(0.5)
    assert "+20.0 cents Sharp" in rig.text
    assert "Too tight" not in rig.text
    rig.wait(0.9)
    assert "Too tight" in rig.text
    assert number(rig, r"(\S+) cents Sharp") == pytest.approx(95, abs=0.5)
    rig.play(plucked(above(HICAZ_HZ[11], 55), 0.6))
    assert "Course 12" in rig.text
    assert "Too tight" not in rig.text


def test_a_bowed_open_string_is_followed_for_as_long_as_it_sounds(home):
    rig = new_box(home)
    rig.box.settings[INSTRUMENT] = "kemence"
    rig.tap("menu", "mode.kanun")
    t = np.arange(4 * RATE) / RATE
    bowed = held(rig.box.activity.instrument.target_hz(1), 4, bend=np.interp(t, [1.5, 2.5], [-14, 0]))
    rig.mic.hear(iter([bowed * np.minimum(t / 0.3, 1) ** 2]))
    rig.wait(1.4)
    assert "−14.0 cents Flat" in rig.text
    rig.wait(2.4)
    assert "In tune" in rig.text
    assert "1 of 3 done" in rig.text


def test_a_screen_that_is_redrawn_in_parts_looks_as_if_it_were_drawn_whole(home):
    rig, looks = hicaz_kanun(home), set()
    for course, off_cents in ((9, 0), (10, -9), (11, 30), (11, 60), (11, 90), (14, 0)):
        rig.play(plucked(above(HICAZ_HZ[course], off_cents), 0.6))
        strobe = rig.app.shell.navigator.top._strobe
        strobe.turns -= strobe._step  # so that drawing it again turns it to the same place
        in_parts = pygame.image.tobytes(rig.surface, "RGB")
        rig.app.shell.invalidate()
        rig.app.shell.draw(rig.surface)
        looks.add(in_parts)
        assert in_parts == pygame.image.tobytes(rig.surface, "RGB")
    assert len(looks) == 6


@needs_data
def test_a_lone_note_a_semitone_from_a_done_course_does_not_undo_it_but_a_second_does(home):
    rig = hicaz_kanun(home)

    def pluck(hz):
        rig.play(laid([0.5 * real_string("dantranh", hz)], [0.1], 1))

    for hz in (HICAZ_HZ[10], HICAZ_HZ[14], above(HICAZ_HZ[10], 90)):
        pluck(hz)
    assert "Course 15" in rig.text
    assert rig.box.activity.done_count == 2
    pluck(above(HICAZ_HZ[10], 90))
    assert number(rig, r"Course 11 .*? (\S+) cents Sharp") == pytest.approx(90, abs=2)
    assert rig.box.activity.done_count == 1

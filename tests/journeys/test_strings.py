"""Courses whose strings are apart, built from real recorded strings and tuned by what the screen says."""

import numpy as np
import pytest

from akort.app.rig import Rig
from tests.journeys.kanun_player import HICAZ_HZ, Player, detuned_kanun, hicaz_kanun
from tests.journeys.users import FORWARD, new_box, number
from tests.sounds import RATE, above, needs_data
from tests.stage import laid, real_course, real_string

pytestmark = needs_data
NEVA = 14


def neva(home, strings_cents, *setup, family="dantranh"):
    """The player has just plucked nevâ, on a kanun whose other courses are clean and in tune."""
    off_cents = np.zeros((26, 3))
    off_cents[NEVA] = strings_cents
    rig = hicaz_kanun(home, *setup)
    rig.tap(f"course:{NEVA}")
    player = Player(rig, HICAZ_HZ, off_cents, family)
    player.pluck(NEVA, seconds=1.5)
    return rig, player


def test_78_strings_are_brought_within_3_cents_in_300_plucks_hands_free(home):
    rig = hicaz_kanun(home)
    rig.tap("stage")
    player = detuned_kanun(rig, "dantranh", seed=3).tune(300)
    assert "All in tune" in rig.text
    assert player.errors_cents.max() < 3


@pytest.mark.parametrize("order", ["choice:0", "choice:1"], ids=["any", "up"])
def test_the_player_is_led_through_the_strings_and_ends_with_the_whole_course(home, order):
    rig, player = neva(home, (14, 0, -12), "course_order", order)
    assert number(rig, r"(\d+) cents Apart") == pytest.approx(26, abs=1)
    for string, off_cents in enumerate((14, 0, -12)):
        assert f"Pluck string {string + 1} alone" in rig.text
        if off_cents:
            assert player.pluck(NEVA, string) == pytest.approx(off_cents, abs=1.5)
            player.off_cents[NEVA][string] = 0
        player.pluck(NEVA, string)
        assert f"Course 15 · string {string + 1}" in rig.text
        assert "In tune" in rig.text
    assert "Now the whole course" in rig.text
    assert rig.box.activity.done_count == 0
    player.pluck(NEVA)
    assert "1 of 26 done" in rig.text


def test_plucking_only_the_good_string_never_makes_the_course_done(home):
    rig, player = neva(home, (14, 0, -12))
    seen = []
    for _ in range(9):
        player.pluck(NEVA, 1)
        seen.append(rig.text)
        assert number(rig, r"(\S+) cents (?:In tune|Pluck again)") == pytest.approx(0, abs=2)
        assert rig.box.activity.done_count == 0
    assert any("One missed?" in text for text in seen)


def test_a_course_that_was_cleaned_by_ear_is_done_by_its_whole_pluck_or_by_foot(home):
    rig, player = neva(home, (14, 0, -12))
    player.off_cents[NEVA][:] = 0
    for string in range(3):
        player.pluck(NEVA, string)
    assert "One missed?" in rig.text
    rig.play(laid([0.5 * real_string("dantranh", HICAZ_HZ[NEVA])], [0.1], 0.9))  # 5 dB over a string of the three
    assert "1 of 26 done" in rig.text
    rig, player = neva(home / "other", (14, 0, -12))
    player.off_cents[NEVA][:] = 0
    player.pluck(NEVA)
    rig.press(FORWARD)
    assert "1 of 26 done" in rig.text


def test_each_strings_state_outlasts_another_course_and_a_power_cut(home):
    rig, player = neva(home, (0, 14, -12))
    player.pluck(NEVA, 0)
    player.pluck(9, seconds=2)
    assert "1 of 26 done" in rig.text
    rig = Rig(home, frame_s=0.1)
    rig.tap(f"course:{NEVA}")
    assert "Pluck string 2 alone" in rig.text


def test_a_second_string_is_not_read_against_the_next_course(home):
    rig = hicaz_kanun(home, "course_order", "choice:1")
    rig.tap(f"course:{NEVA}")
    player = Player(rig, HICAZ_HZ, np.tile([0, 16, 0], (26, 1)), "dantranh")
    player.pluck(NEVA, 0)
    assert "Course 16" in rig.text
    assert player.pluck(NEVA, 1) == pytest.approx(16, abs=1.5)
    assert "0 of 26 done" in rig.text


def test_a_clean_course_is_never_plucked_string_by_string(home):
    rig, rng = hicaz_kanun(home), np.random.default_rng(0)
    off_cents = rng.uniform(-15, 15, (26, 1))
    player = Player(rig, HICAZ_HZ, off_cents)
    for course in range(6, 23, 2):  # nine of the twelve recorded courses
        shown = player.pluck(course, seconds=1.5)
        assert number(rig, r"Course (\d+)") == course + 1
        assert shown is None or shown == pytest.approx(off_cents[course, 0], abs=3)
        assert "Pluck string" not in rig.text


def test_strings_that_are_apart_are_never_called_in_tune_even_for_a_moment(home):
    rig = hicaz_kanun(home)
    rig.mic.hear(iter([real_course("dantranh", HICAZ_HZ[NEVA], [-7, 0, 8])]))
    screens = [rig.text for _ in range(20) if rig.step() is not None]
    assert "15 cents Apart" in screens[7]
    assert not any("In tune" in text or "1 of 26" in text for text in screens)


@pytest.mark.parametrize("plays", ["oud", "tanbur"])
def test_pairs_are_led_the_same_way(home, plays):
    rig = new_box(home, plays=plays)
    instrument = rig.box.activity.instrument
    off_cents = [[-9], *([[0, 13], [-11, 8]] * 3)[: instrument.count - 1]]
    for index in range(instrument.count - (2 if plays == "oud" else 1)):
        instrument.tick(index)  # the recorded strings lie too far above the lowest courses
    player = Player(rig, instrument.targets_hz(), off_cents, "guitar").tune(20)
    assert "All in tune" in rig.text
    assert {string for _, string in player.plucks} == {None, 0, 1}
    assert np.abs(player.off_cents[-1]).max() < 3


def test_a_string_that_has_slipped_to_the_course_below_is_still_tuned_as_this_ones(home):
    rig, hz = hicaz_kanun(home), HICAZ_HZ[NEVA]
    strings = [level * real_string("dantranh", above(hz, off)) for level, off in ((0.4, 0), (0.5, -130))]
    rig.play(laid(strings, [0.3, 0.304]))
    assert number(rig, r"Course (\d+)") == 15
    assert number(rig, r"(\d+) cents Apart") == pytest.approx(130, abs=3)
    assert rig.box.activity.done_count == 0
    rig.play(laid(strings[1:], [0.3], 0.7))
    assert number(rig, r"Course 15 · string 1 (\S+) cents Flat") == pytest.approx(-130, abs=3)


def test_a_string_that_was_accepted_gets_no_later_figure_to_turn_it_by(home):
    rig, _ = neva(home, (0, 14, -12))
    samples = 0.3 * real_string("dantranh", HICAZ_HZ[NEVA])
    speed = above(1, np.interp(np.arange(RATE) / RATE, [0.45, 0.7], [0, 7]))
    rig.play(laid([np.interp(np.cumsum(speed), np.arange(len(samples)), samples)], [0.05], 0.9))
    assert "Pluck string 2 alone" in rig.text
    assert "cents In tune" in rig.text


def test_a_worn_string_that_beats_by_itself_still_gets_a_figure(home):
    rig, _ = neva(home, (14, 0, -12))
    rig.play(0.2 * real_course("dantranh", above(HICAZ_HZ[NEVA], 20), [-6, 6]))
    assert number(rig, r"string 1 (\S+) cents Sharp") == pytest.approx(20, abs=7)

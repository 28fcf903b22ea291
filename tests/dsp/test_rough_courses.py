"""Courses of real strings that lie apart, and clean ones that must not pass for them."""

import numpy as np
import pytest

from tests.sounds import RATE, above, cents, needs_data
from tests.stage import echoing, judged, laid, real_course, real_string

pytestmark = needs_data


def test_a_course_that_wanders_as_a_voice_does_is_known_by_its_beats():
    rng = np.random.default_rng(0)
    for seed in range(24):
        hz, strings_cents = rng.uniform(130, 420), np.array([-16, 0, 16]) + rng.uniform(-3, 3, 3)
        (pluck,) = judged(echoing(real_course("kanun", hz, strings_cents, seed), -15, seed)[:RATE], expected_hz=[hz])
        assert abs(cents(pluck.hz, hz)) < 25
        assert pluck.spread.is_rough


def test_strings_that_waver_each_in_its_own_way_are_found_apart():
    strings = [real_string("kanun", above(330, off), like_hz) for off, like_hz in ((-19, 311), (9, 349), (-19, 311))]
    (pluck,) = judged(echoing(laid([0.3 * each for each in strings], [0.3, 0.303, 0.305]), -15, 0))
    assert pluck.spread.cents == pytest.approx(28, abs=4)


def test_a_softer_next_pluck_is_no_part_of_a_courses_beats_though_it_is_judged_later():
    for hz in (660, 825, 1174):
        string = 0.4 * real_string("kanun", hz)
        first, *_ = judged(echoing(laid([string, 0.6 * string], [0.3, 1.3], 1), -15, 1))
        assert first.spread.cents < 8

"""The one measure of pitch, and what several measurements say together."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.drivers.audio.cleaning import Cleaner
from akort.drivers.audio.ports import Block
from akort.dsp.pitch import Measurement, pooled
from akort.dsp.pitch.line import fit_line
from akort.dsp.pitch.peaks import RATE_HZ, find_peaks
from tests.sounds import RATE, above, cents, needs_data, noise, string, times
from tests.stage import echoing, judged, laid, real_string, recorded


def line_of(hz, stiffness, pulls_cents, levels):
    numbers, t = np.arange(1, 9), times(0.35, RATE_HZ)
    partials_hz = above(hz * numbers * np.sqrt((1 + stiffness * numbers**2) / (1 + stiffness)), pulls_cents)
    sound = np.sin(2 * np.pi * np.outer(t, partials_hz) + numbers**2) @ levels
    return fit_line(find_peaks(0.1 * sound + noise(0.35, 1e-4, rate=RATE_HZ), RATE_HZ), above(hz, 3))


@given(st.floats(80, 700), st.floats(0, 2.5e-4), st.integers(0, 7), st.floats(10, 28), st.sampled_from([-1, 1]))
def test_no_partial_has_a_say_of_its_own_however_loud(hz, stiffness, pulled, pull_cents, sign):
    is_pulled = np.arange(8) == pulled
    line = line_of(hz, stiffness, sign * pull_cents * is_pulled, np.where(is_pulled, 1, 0.15))
    assert abs(cents(line.hz, hz)) < 0.3


def test_the_error_grows_with_the_partials_disagreement():
    pulls = np.array([1, -1, 0.5, -0.5, 1, -1, 0.3, -0.3])
    errors = [line_of(220, 1e-4, scale * pulls, np.ones(8)).error_cents for scale in (0, 1, 3)]
    assert errors[0] < 0.01 < 0.3 < errors[1] < errors[2] / 2


@needs_data
def test_a_real_plucks_error_holds_its_true_pitch_about_nine_times_in_ten():
    inside = []
    for family, folder in (("kanun", "notes"), ("dantranh", "notes"), ("oud", "plucks"), ("harp", "plucks")):
        for seed, (hz, samples) in enumerate(recorded(family, folder)):
            plucks = judged(echoing(laid([samples], [0.3], 0.6), -15, seed) + noise(0.9, 2e-4))
            inside += [abs(cents(pluck.hz, hz)) <= pluck.error_cents for pluck in plucks]
    assert len(inside) > 50
    assert np.mean(inside) > 0.85


@needs_data
def test_a_string_that_is_plucked_again_and_again_is_judged_every_time():
    for family, hz in (("guitar", 110), ("dantranh", 370), ("kanun", 311), ("oud", 197)):
        note = real_string(family, hz)[: RATE // 2]
        plucks = judged(laid([gain * note for gain in (1, 0.8, 0.9, 0.7, 1, 0.8)], 0.3 + 0.5 * np.arange(6)))
        assert cents([pluck.hz for pluck in plucks], hz) == pytest.approx([0] * 6, abs=2), family


@given(st.lists(st.tuples(st.floats(-3, 3), st.floats(1.2, 4)), min_size=1, max_size=8))
def test_a_pool_lies_among_its_measurements(points):
    pool = pooled([Measurement(above(220, off), error) for off, error in points])
    assert min(points)[0] - 1e-6 <= cents(pool.hz, 220) <= max(points)[0] + 1e-6


def test_measurements_that_agree_narrow_the_error_and_ones_that_scatter_do_not():
    alone, agreeing, apart = (
        pooled([Measurement(above(220, off), 2) for off in offs]) for offs in ([1], [1, 1], [-2, 2])
    )
    assert (alone.error_cents, agreeing.error_cents) == pytest.approx((2, 1))
    assert apart.error_cents > 2


@given(st.integers(1, 5000), st.floats(-0.5, 0.5))
def test_cleaning_takes_out_an_offset_and_leaves_the_sound_in_blocks_of_any_size(count, offset):
    sound, cleaner = np.r_[np.zeros(5000), string(330, 0.2)], Cleaner()
    blocks = [cleaner.clean(Block(sound[at : at + count] + offset, RATE)) for at in range(0, len(sound), count)]
    assert np.abs(np.concatenate([block.samples for block in blocks]) - sound).max() < 0.01
    assert not any(block.clipped for block in blocks)

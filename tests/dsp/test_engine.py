import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.dsp.pitch import Engine
from tests.sounds import RATE, cents, held, in_a_room, labels, needs_data, noise, readings, real_note, string, times


@given(st.floats(50, 2000), st.floats(0, 3e-4), st.integers(0, 99))
def test_a_stiff_string_reads_as_its_first_partial(hz, stiffness, seed):
    t, shown = readings(in_a_room(string(hz, 0.8, stiffness=stiffness, seed=seed)))
    assert np.abs(cents(shown[t > 0.6], hz)).max() < 0.05


@pytest.mark.parametrize("rate", [8000, 16_000, 22_050, 44_100, 96_000])
def test_any_sample_rate_gives_the_same_reading(rate):
    t, shown = readings(string(330, 0.6, rate=rate), rate)
    assert len(t) >= 29
    assert np.abs(cents(shown[t > 0.3], 330)).max() < 0.02


@pytest.mark.parametrize("lead_s", [0.2, 0.205, 0.21, 0.215])
def test_the_reading_settles_within_65_ms_wherever_the_pluck_falls(lead_s):
    t, shown = readings(in_a_room(string(330, 0.4), lead_s=lead_s))
    assert np.abs(cents(shown[t > lead_s + 0.045], 330)).max() < 1


def test_a_turning_peg_is_followed_closely():
    t, shown = readings(in_a_room(held(220, 1.5, bend=20 * np.maximum(times(1.5) - 0.5, 0))))
    lag_s = (20 * (t - 0.7) - cents(shown, 220))[t > 1] / 20
    assert lag_s.min() > 0
    assert lag_s.max() < 0.065


def test_block_sizes_make_no_difference():
    sound, engine = in_a_room(string(196, 0.5)), Engine(RATE)
    in_blocks = [
        estimate for start in range(0, len(sound), 333) for estimate in engine.feed(sound[start : start + 333])
    ]
    assert abs(cents(in_blocks[-1].hz, 196)) < 0.05
    assert np.allclose(np.array([each.hz for each in in_blocks], dtype=float), readings(sound)[1], equal_nan=True)


def hum(hz, seconds):
    return sum(0.004 / n * np.sin(2 * np.pi * hz * n * times(seconds)) for n in (1, 2, 3, 5))


@pytest.mark.parametrize(
    "room",
    [np.zeros(RATE), noise(4, 0.05), np.cumsum(noise(4, 1e-3)), hum(50.1, 2), hum(59.9, 2), hum(100, 2), np.ones(RATE)],
    ids=["silence", "hiss", "rumble", "50 Hz", "60 Hz", "100 Hz", "offset"],
)
def test_nothing_is_shown_for_a_room_until_a_string_is_plucked_in_it(room):
    t, shown = readings(np.r_[room, room[-RATE // 2 :] + string(330, 0.5, peak=0.6)])
    assert abs(cents(shown[-15], 330)) < 2
    assert np.isnan(shown[t <= len(room) / RATE]).all()


def test_a_string_at_the_mains_frequency_is_still_read():
    t, shown = readings(in_a_room(string(100, 0.6, peak=0.01)))
    assert np.abs(cents(shown[t > 0.5], 100)).max() < 0.5


@needs_data
def test_real_notes_get_the_right_note_and_octave():
    for note in labels("notes"):
        t, shown = readings(*real_note(note["path"], 0.45))
        assert np.abs(cents(shown[t > 0.2], float(note["nominal_hz"]))).max() < 70, note["file"]

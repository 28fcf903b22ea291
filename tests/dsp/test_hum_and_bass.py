"""Mains hum is never a note, and the lowest strings are never their upper partials."""

import numpy as np
import pytest
from scipy.signal import resample_poly

from tests.sounds import (
    DATA,
    RATE,
    above,
    cents,
    held,
    in_a_room,
    needs_data,
    noise,
    readings,
    real_note,
    string,
    times,
)
from tests.stage import judged, laid, real_string

BUZZES = {
    "buzz": (1, 0.5, 0.6, 0.2, 0.3, 0.1, 0.15),
    "odd": (1, 0, 0.8, 0, 0.6, 0, 0.4, 0, 0.3),
    "high": (0, 0, 0, 0, 1),
}
BASSES = {"second": (0.3, 1, 0.15, 0.4, 0.05, 0.1), "third": (0.1, 0.5, 1, 0.3, 0.4, 0.2, 0.1, 0.1), "rich": [1] * 16}


def hum(mains_hz, kind, seconds, rms):
    sound = held(mains_hz, seconds, levels=BUZZES[kind], bend=np.sin(times(seconds)))
    return sound * rms / sound.std()


@needs_data
@pytest.mark.parametrize("kind", BUZZES)
@pytest.mark.parametrize(("family", "hz", "mains_hz"), [
    ("kanun", 247, 50), ("kanun", 349, 50), ("oud", 147, 50), ("oud", 199, 50), ("guitar", 100, 50),
    ("kanun", 298, 60), ("oud", 118, 60), ("dantranh", 180, 60),
])  # fmt: skip
@pytest.mark.parametrize("gain_db", [0, 25], ids=["steady", "raised by automatic gain"])
def test_a_dying_note_does_not_hand_over_to_hum(family, hz, mains_hz, kind, gain_db):
    note = 0.5 * real_string(family, hz)
    sound = laid([note], [1], 6) + hum(mains_hz, kind, 7, note[: RATE // 2].std() / 18) + noise(7, 1e-4)
    t, shown = readings(sound * 10 ** (np.interp(times(7), [1.8, 3.5], [0, gain_db]) / 20))
    assert np.abs(cents(shown[(t > 1.4) & (t < 1.5)], hz)).max() < 5
    assert np.isnan(shown[(t < 1) | (t > 3.6)]).all()
    assert np.nanmax(np.abs(cents(shown[t > 1.4], hz))) < 12


@needs_data
def test_a_long_note_and_the_hum_under_it_are_not_read_as_one_lower_note():
    samples, rate = real_note(DATA / "notes/guitar_0196.wav", 7)
    buzz = held(50.02, 8, levels=(0.2, 1, 0.3, 0.5, 0.2, 0.3, 0.1, 0.2), peak=0.006)
    t, shown = readings(laid([resample_poly(samples, RATE, rate)], [1], 7) + buzz + noise(8, 1e-4))
    assert np.abs(cents(shown[(t > 1.4) & (t < 2.4)], 196)).max() < 6
    assert np.nanmax(np.abs(cents(shown, 196))) < 20


@pytest.mark.parametrize("kind", BUZZES)
def test_hum_that_is_switched_on_is_no_pluck_and_soon_goes(kind):
    sound = in_a_room(string(330, 1, ring_s=0.2), np.zeros(RATE), hum(50, kind, 4, 0.02))
    t, shown = readings(sound)
    assert cents([pluck.hz for pluck in judged(sound)], 330) == pytest.approx([0], abs=0.1)
    assert np.isnan(shown[t > 3.1]).all()


@pytest.mark.parametrize("hz", [100, 120, 150, 200, 240])
def test_a_note_that_is_held_at_a_pitch_of_the_mains_is_read(hz):
    waver = 4 * np.sin(2 * np.pi * 1.3 * times(3)) + 3 * np.sin(2 * np.pi * 4.7 * times(3))
    t, shown = readings(in_a_room(held(hz, 3, bend=waver)))
    assert np.abs(cents(shown[t > 0.5], hz)).max() < 7


@pytest.mark.parametrize("kind", BASSES)
@pytest.mark.parametrize("hz", [30.9, 36.7, 41.2, 49, 55, 73.4])
@pytest.mark.parametrize("gap_s", [2, 0.6, 0.3])
def test_a_bass_is_read_at_its_own_pitch_however_quickly_it_is_plucked(hz, kind, gap_s):
    plucks = [
        string(hz, gap_s, levels=BASSES[kind], ring_s=2, peak=peak, seed=i)
        for i, peak in enumerate((0.3, 0.25, 0.35, 0.3))
    ]
    t, shown = readings(in_a_room(*plucks))
    off = np.abs(cents(shown, hz))
    assert np.mean(off[t > 0.5] < 3) > 0.8
    assert not np.any(off > 50)


@needs_data
@pytest.mark.parametrize("hz", [31, 41.2, 55])
@pytest.mark.parametrize("family", ["guitar", "oud"])
@pytest.mark.parametrize("gap_s", [1.5, 0.45, 0.3])
def test_a_real_string_that_is_slowed_down_to_a_bass_is_read(family, hz, gap_s):
    note = real_string(family, hz)[: round(gap_s * RATE)]
    t, shown = readings(in_a_room(*(gain * note for gain in (1, 0.8, 1.1, 0.9))))
    off = np.abs(cents(shown, hz))
    assert np.mean(off[t > 0.6] < 25) > 0.7
    assert not np.any(off > 100)


def test_a_bass_line_is_followed_from_note_to_note():
    line_hz = above(41.2, [0, 500, 700, 1200, 0])
    t, shown = readings(in_a_room(*(string(hz, 0.7, levels=BASSES["second"], seed=1) for hz in line_hz)))
    assert cents(np.interp(0.8 + 0.7 * np.arange(5), t, shown), line_hz) == pytest.approx([0] * 5, abs=1)

"""Faults that players report of other tuners, each tried in several forms."""

import numpy as np
import pytest
import soundfile
from scipy.signal import butter, fftconvolve, resample_poly, sosfilt

from tests.sounds import (
    DATA,
    RATE,
    above,
    cents,
    held,
    in_a_room,
    labels,
    needs_data,
    noise,
    readings,
    real_note,
    string,
    times,
)


def shown_cents(sound, hz, after_s):
    t, shown = readings(sound)
    return cents(shown[t > after_s], hz)


@pytest.mark.parametrize("hz", [82, 220, 620])
@pytest.mark.parametrize("ring_s", [[0.1, 1.5, 0.1, 1, 0.1, 0.8], [0.1, 1.5, 0.1, 0.1, 0.1, 0.1]], ids=["even", "2nd"])
def test_no_octave_jump_when_the_odd_partials_die_first(hz, ring_s):
    sound = in_a_room(string(hz, 2.5, levels=[1, 0.7, 0.5, 0.4, 0.3, 0.2], ring_s=ring_s))
    assert np.abs(shown_cents(sound, hz, 0.4)).max() < 1


def strays(sound, hz, after_s):
    """Whether another note is shown for long enough to be seen."""
    shown = np.abs(shown_cents(sound, hz, after_s))
    assert np.sum(shown < 70) > 5, "the note itself must be shown"
    return np.sum(shown > 70) > 2


@pytest.mark.parametrize("hz", [196, 330, 620])
@pytest.mark.parametrize("number", [2, 3])
@pytest.mark.parametrize("ring_s", [0.2, 0.3])
def test_a_partial_that_comes_back_from_a_beat_is_not_a_new_note(hz, number, ring_s):
    t = times(2)
    swell = 0.012 * np.exp(-(((t - 4 * ring_s) / 0.08) ** 2)) * np.sin(2 * np.pi * number * hz * t)
    assert not strays(in_a_room(string(hz, 2, ring_s=ring_s, stiffness=0) + swell), hz, 0.3)


@needs_data
@pytest.mark.parametrize(("speed", "echo", "rms"), [(100, 0, 0), (85, 0, 2e-4), (119, 0, 2e-3), (101, 0.3, 5e-4)])
def test_real_notes_keep_their_name_until_they_die(speed, echo, rms):
    tail = noise(0.6, 1) * 10 ** (-5 * times(0.6))
    for note in labels("notes"):
        samples, rate = real_note(note["path"], 2.5)
        sound = resample_poly(resample_poly(samples, RATE, rate), 100, speed)
        sound += echo * fftconvolve(sound, tail / np.linalg.norm(tail))[: len(sound)]
        assert not strays(in_a_room(sound, rms=rms), float(note["nominal_hz"]) * speed / 100, 0.3), note["file"]


@pytest.mark.parametrize("ratio", [2, 3])
def test_a_soft_pluck_on_an_overtone_of_a_fading_note_is_a_new_note(ratio):
    sound = string(220, 1.4, ring_s=0.3)
    sound[round(0.7 * RATE) :] += string(220 * ratio, 0.7, peak=0.06, seed=3)
    assert np.abs(shown_cents(in_a_room(sound), 220 * ratio, 1.2)).max() < 1


@pytest.mark.parametrize("rate", [44_100, 48_000])
@pytest.mark.parametrize("levels", [[1], None, [0.1, 1, 0.5, 0.3, 0.2], [1] * 24], ids=["pure", "rich", "2nd", "buzz"])
def test_a_note_beyond_the_range_is_read_rightly_or_not_at_all(levels, rate):
    for hz in (*np.geomspace(21, 50, 8), 2500, *np.geomspace(2000, 6000, 16), 9900, 10_700):
        _, shown = readings(np.r_[np.zeros(rate // 5), string(hz, 0.6, rate=rate, levels=levels)], rate)
        assert not np.any(np.abs(cents(shown, hz)) > 30), hz


def test_a_note_above_the_range_does_not_keep_the_octave_below_it_on_show():
    t, shown = readings(in_a_room(held(1250, 0.5), held(2500, 0.8)))
    assert np.abs(cents(shown[(t > 0.4) & (t < 0.7)], 1250)).max() < 1
    assert np.isnan(shown[t > 0.8]).all()


def test_no_octave_jump_when_a_lower_string_rings_in_sympathy():
    sympathy = 0.004 * held(110, 3, peak=1) * (1 - np.exp(-times(3) / 0.5))
    shown = shown_cents(in_a_room(string(220, 3, ring_s=0.4) + sympathy), 220, 0.3)
    assert np.abs(shown[:50]).max() < 1
    assert not np.any(np.abs(shown) > 5)


@pytest.mark.parametrize("first_ratio", [2, 3, 1.19, 0.5])
@pytest.mark.parametrize("first_s", [0.08, 0.3])
def test_a_wrong_first_guess_does_not_stick(first_ratio, first_s):
    swell = np.clip(times(1.2) / first_s - 0.6, 0, 1)
    sound = in_a_room(held(196 * first_ratio, 1.2, seed=5) * (1 - swell) + held(196, 1.2) * swell)
    assert np.abs(shown_cents(sound, 196, 0.45 + 1.6 * first_s)).max() < 1


def babble(seconds, seed):
    """Syllables whose pitch rises and falls as a speaker's does."""
    rng, parts = np.random.default_rng(seed), []
    while sum(map(len, parts)) < seconds * RATE:
        t = times(rng.uniform(0.12, 0.3))
        bend = rng.choice([-1, 1]) * rng.uniform(60, 300) * t / t[-1] + rng.uniform(10, 60) * np.sin(np.pi * t / t[-1])
        syllable = held(rng.uniform(100, 240), len(t) / RATE, bend=bend, peak=1) * np.sqrt(
            np.abs(np.sin(np.pi * t / t[-1]))
        )
        parts += [syllable, np.zeros(rng.integers(1000, 6000))]
    return np.concatenate(parts)[: round(seconds * RATE)]


def share_following_talk(talk, hz):
    sound = np.r_[string(hz, 2, ring_s=0.3), np.zeros(len(talk) - RATE)]
    sound[RATE:] += talk
    t, shown = readings(in_a_room(sound))
    assert np.abs(cents(shown[(t > 0.4) & (t < 1.1)], hz)).max() < 1, "the note itself must be shown first"
    return np.mean(np.abs(cents(shown[t > 1.2], hz)) > 10)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("talk_peak", [0.02, 0.2])
def test_talk_is_not_followed_once_the_note_fades(seed, talk_peak):
    assert share_following_talk(talk_peak * babble(6, seed), 330) < 0.05


@needs_data
@pytest.mark.parametrize("talk_peak", [0.02, 0.06, 0.2])
@pytest.mark.parametrize("hz", [98, 330])
def test_real_talk_is_not_followed_once_the_note_fades(talk_peak, hz):
    talk, rate = soundfile.read(DATA / "noise/speech.wav")
    assert share_following_talk(resample_poly(talk * talk_peak / np.abs(talk).max(), RATE, rate), hz) < 0.05


def test_a_soft_pluck_after_a_loud_one_is_still_read():
    sound = in_a_room(string(220, 1.5, ring_s=0.2), string(330, 0.6, peak=0.01))
    assert np.abs(shown_cents(sound, 330, 1.85)).max() < 1


@pytest.mark.parametrize("hz", [55, 73, 98, 147])
def test_a_small_mic_that_cuts_everything_under_200_hz(hz):
    sound = sosfilt(butter(12, 200, "highpass", fs=RATE, output="sos"), in_a_room(string(hz, 1.2)))
    assert np.abs(shown_cents(sound, hz, 0.6)).max() < 0.5


@pytest.mark.parametrize("hz", [110, 440, 1100])
@pytest.mark.parametrize(("depth_cents", "rate_hz"), [(15, 7), (40, 5.5), (70, 4.5)])
def test_vibrato_reads_as_its_centre(hz, depth_cents, rate_hz):
    sound = in_a_room(held(hz, 2.5, bend=depth_cents * np.sin(2 * np.pi * rate_hz * times(2.5))))
    assert np.abs(shown_cents(sound, hz, 1.1)).max() < 1.5


@pytest.mark.parametrize("hz", [98, 233, 700])
@pytest.mark.parametrize("lost", [256, 512, 1024, 4800])
@pytest.mark.parametrize("zeroed", [False, True], ids=["cut", "zeroed"])
def test_a_dropped_block_does_not_move_the_reading(hz, lost, zeroed):
    sound = in_a_room(string(hz, 1.6))
    sound = np.r_[sound[:40_000], np.zeros(lost * zeroed), sound[40_000 + lost :]]
    shown = shown_cents(sound, hz, 0.6)
    assert np.nanmax(np.abs(shown)) < 0.5
    assert np.isnan(shown).sum() <= 8 + 5 * zeroed


@pytest.mark.parametrize("step_cents", [-1200, -500, -200, 90, 200, 700, 1200])
@pytest.mark.parametrize(("hz", "within_s"), [(147, 0.5), (440, 0.2)])
def test_the_next_string_is_read_while_the_last_still_rings(hz, within_s, step_cents):
    sound = string(hz, 1.4, ring_s=2)
    sound[RATE // 2 :] += string(above(hz, step_cents + 4), 0.9, seed=3)
    assert np.abs(shown_cents(in_a_room(sound), above(hz, step_cents + 4), 0.7 + within_s)).max() < 1


@pytest.mark.parametrize("pole", [0.9, 0.99, 0.999])
@pytest.mark.parametrize("seed", range(3))
def test_a_note_that_fades_into_rumble_leaves_no_false_reading(pole, seed):
    rumble = sosfilt([[1, 0, 0, 1, -pole, 0]], noise(6, 1, seed))
    sound = 0.003 * rumble / rumble.std()
    sound[RATE : 4 * RATE] += string(110, 3, ring_s=0.3)
    shown = shown_cents(sound, 110, 0)
    assert np.abs(shown[60:75]).max() < 1
    assert np.nanmax(np.abs(shown)) < 10

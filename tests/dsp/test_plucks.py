"""One verdict for each pluck, and none for anything else."""

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from akort.dsp.pitch import Engine
from tests.sounds import DATA, RATE, above, cents, in_a_room, labels, needs_data, noise, save, string
from tests.stage import echoing, judged, laid, real_string, run_up


@given(st.floats(55, 1900), st.floats(0, 3e-4), st.integers(0, 99))
def test_a_stiff_string_is_judged_once_at_its_first_partial(hz, stiffness, seed):
    (pluck,) = judged(in_a_room(string(hz, 0.6, stiffness=stiffness, seed=seed)))
    assert abs(cents(pluck.hz, hz)) < 0.2
    assert pluck.start_s == pytest.approx(0.2, abs=0.02)


@pytest.mark.parametrize("rate", [8000, 16_000, 22_050, 44_100, 96_000])
def test_any_sample_rate_gives_the_same_verdict(rate):
    (pluck,) = judged(np.r_[np.zeros(rate // 4), string(330, 0.6, rate=rate)], rate)
    assert abs(cents(pluck.hz, 330)) < 0.1


@pytest.mark.parametrize("lead_s", [0.2, 0.203, 0.207])
def test_the_verdict_comes_within_four_tenths_of_a_second_and_later_sound_does_not_change_it(lead_s):
    sound = in_a_room(string(220, 1.6), lead_s=lead_s)
    (early,) = [each.pluck for each in Engine(RATE).feed(sound[: round((lead_s + 0.385) * RATE)]) if each.pluck]
    (late,) = judged(sound)
    assert (early.start_s, early.pitch.hz) == pytest.approx((late.start_s, late.hz))


def test_what_is_expected_never_moves_a_verdict():
    sound = in_a_room(string(233, 0.6))
    assert [judged(sound, expected_hz=hz)[0].hz for hz in ([], [220, 247], [116.5], [466])] == pytest.approx(
        [233] * 4, abs=0.02
    )


def test_a_string_that_is_plucked_again_as_its_peg_turns_reads_as_it_now_is():
    offsets = [-21, -12, -4, 0]
    plucks = judged(in_a_room(*(string(above(294, off), 0.5, ring_s=0.5, seed=-off) for off in offsets)))
    assert cents([pluck.hz for pluck in plucks], 294) == pytest.approx(offsets, abs=0.1)


@pytest.mark.parametrize("rest", [np.zeros(2 * RATE), noise(2, 0.05), np.ones(RATE)], ids=["silence", "hiss", "offset"])
def test_a_room_gets_no_verdict(rest):
    (pluck,) = judged(in_a_room(string(330, 0.6), rest))
    assert abs(cents(pluck.hz, 330)) < 0.1


@needs_data
def test_every_real_pluck_gets_one_verdict_on_its_note_with_the_tap_before_it_and_the_buzz_after():
    for note in labels("notes"):
        if not note["file"].startswith(("flute", "violin")):
            samples, rate = soundfile.read(note["path"], always_2d=True)
            found_hz = [pluck.hz for pluck in judged(samples[: 3 * rate, 0], rate)]
            assert cents(found_hz, float(note["nominal_hz"])) == pytest.approx([0], abs=50), note["file"]


@needs_data
@pytest.mark.parametrize("tap_s", [0.1, 0.15, 0.19, 0.23, 0.28])
def test_a_tap_of_the_plectrum_is_not_judged_in_place_of_the_pluck_that_follows_it(tap_s):
    note = real_string("kanun", 660)
    sound = laid([0.03 * note, note], [0.6 - tap_s, 0.6])
    plucks = judged(sound + noise(len(sound) / RATE, 2e-4))
    assert [pluck.start_s for pluck in plucks] == pytest.approx([0.6], abs=0.02)
    assert abs(cents(plucks[0].hz, 660)) < 2


@needs_data
@pytest.mark.parametrize("name", ["noise/speech.wav", "noise/rain.wav", "rhythm/bendir.wav"])
def test_talk_rain_and_a_drum_after_a_pluck_get_no_verdict(name):
    samples, rate = soundfile.read(DATA / name, always_2d=True)
    other = signal.resample_poly(samples[: 8 * rate, 0], RATE, rate)
    (pluck,) = judged(laid([real_string("kanun", 330), 0.3 * other / np.abs(other).max()], [0.3, 1.5], 8))
    assert abs(cents(pluck.hz, 330)) < 1


@needs_data
@pytest.mark.parametrize(("gap_s", "others_db", "least_share"), [(0.33, None, 0.94), (1, -6, 0.8)])
def test_a_real_kanun_is_judged_quickly_and_among_other_players(gap_s, others_db, least_share):
    errors, extra = zip(*(run_up("kanun", 196, gap_s, others_db, seed) for seed in range(18)), strict=True)
    assert np.mean(np.array(errors) < 3) >= least_share
    assert np.mean(np.array(errors) > 15) <= 0.01
    assert sum(extra) <= 0.08 * np.size(errors)  # a loud note of another plucked instrument is a pluck too


def test_the_command_gives_a_line_for_each_pluck(akort, tmp_path):
    course = string(above(440, -6), 1.4, seed=1) + string(above(440, 6), 1.4, seed=2)
    path = save(tmp_path / "plucks.wav", in_a_room(string(above(440, -9), 1.4), course, string(440, 0.31)))
    single, rough, short = akort.json("plucks", path, "--hz", 440)
    assert (single["start_s"], single["cents"]) == (pytest.approx(0.2, abs=0.02), pytest.approx(-9, abs=0.1))
    assert (single["name"], single["strings_hz"]) == ("440 Hz", [pytest.approx(single["hz"], abs=0.01)])
    assert single["spread_cents"] < 2
    assert (rough["spread_cents"], rough["beat_hz"]) == (pytest.approx(12, abs=0.3), pytest.approx(3.05, abs=0.1))
    assert cents(rough["strings_hz"], 440) == pytest.approx([-6, 6], abs=0.5)
    assert short["cents"] == pytest.approx(0, abs=0.2)
    assert [line["cents"] for line in akort.json("plucks", path)] == [None] * 3


@needs_data
def test_a_minute_of_talk_and_singing_in_a_room_is_taken_for_a_pluck_once_at_most():
    extra = 0
    for path in (DATA / "noise/speech.wav", *DATA.glob("recordings/voice*")):
        samples, rate = soundfile.read(path, always_2d=True)
        voice = signal.resample_poly(samples[:, 0], RATE, rate)
        sound = laid([real_string("kanun", 330), 0.4 * voice / np.abs(voice).max()], [0.3, 4], len(voice) / RATE)
        pluck, *others = judged(echoing(sound, -8, 1))
        assert abs(cents(pluck.hz, 330)) < 2
        extra += len(others)
    assert extra <= 1

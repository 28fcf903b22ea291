import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import hilbert

from akort.dsp.loops import LOOP_RMS, Repeat, Tone
from akort.dsp.mixer import CEILING, Limiter, Mix, Mixer
from tests.sounds import RATE, cents, noise, string, times, tone_hz


def render(mixer, seconds, rate=RATE):
    return np.concatenate([mixer.render(1024) for _ in range(round(seconds * rate / 1024))])


def playing(*sounds, rate=RATE):
    mixer = Mixer(rate)
    mixer.set(Mix(sounds, 1.0))
    return mixer


@given(st.floats(50, 2000), st.sampled_from([8000, 22_050, 44_100, 48_000, 96_000]), st.booleans(), st.booleans())
def test_loops_are_exact_and_level_at_any_rate(hz, rate, with_timbre, marked):
    tone = Tone(hz, (0.5, 1, 0.7, 0.2) if with_timbre else (1.0,), marked=marked)
    sound = render(playing(tone, rate=rate), 1.2, rate)[rate // 5 :]
    assert abs(cents(tone_hz(sound, rate, hz), hz)) < 0.002
    window = np.hanning(rate // 5)
    levels = [np.sqrt(np.average(sound[i : i + len(window)] ** 2, weights=window)) for i in range(0, rate // 2, 499)]
    assert levels == pytest.approx([LOOP_RMS] * len(levels), rel=0.002)


def test_a_timbre_has_its_partials_and_none_above_the_output_band():
    sound = Tone(1500, (1, 0.5, 0.25, 0.25)).player(8000).render(8000)
    spectrum = np.abs(np.fft.rfft(sound))
    assert np.flatnonzero(spectrum > 1e-3).tolist() == [1500, 3000]
    assert spectrum[3000] / spectrum[1500] == pytest.approx(0.5)


def test_the_original_repeats_at_its_own_pitch_without_a_click():
    clip = 0.1 * np.cos(2 * np.pi * 200 * times(0.5, 44_100))
    sound = render(playing(Repeat(clip, 44_100)), 2)
    assert abs(cents(tone_hz(sound[4800:22_000], RATE, 200), 200)) < 0.01
    assert np.abs(sound[RATE:]).max() > 0.3
    assert np.abs(np.diff(sound)).max() < 1.1 * np.abs(sound).max() * 2 * np.pi * 200 / RATE


def test_the_mark_is_four_lines_40_db_down_and_leaves_the_level_alone():
    player = Tone(440, marked=True).player(RATE)
    sound = np.concatenate([player.render(1000) for _ in range(96)])
    spectrum = np.abs(np.fft.rfft(sound))[::2]
    level_db = 20 * np.log10(spectrum / spectrum[440] + 1e-12)
    assert np.flatnonzero(level_db > -70).tolist() == [392, 408, 440, 472, 488]
    assert level_db[[392, 408, 472, 488]] == pytest.approx([-40] * 4, abs=0.1)
    assert np.ptp(np.abs(hilbert(sound))) < 1e-6


@pytest.mark.parametrize(("rate", "pilots_db"), [(48_000, -34), (44_100, -34), (22_050, -np.inf)])
def test_marking_a_recording_adds_little_that_is_within_hearing(rate, pilots_db):
    clip = string(220, 0.85)
    plain, marked = (Repeat(clip, RATE, marked).player(rate).render(rate) for marked in (False, True))
    added = np.abs(np.fft.rfft(marked - plain)) ** 2 * 2 / rate**2
    assert 10 * np.log10(added[:18_000].sum() / plain.var()) == pytest.approx(-34, abs=1)
    assert added[18_000:].sum() / LOOP_RMS**2 == pytest.approx(10 ** (pilots_db / 10), rel=0.05)


def test_every_change_is_faded():
    mixer, parts = Mixer(RATE), []
    for mix in (Mix((Tone(200),), 1), Mix((Tone(210),), 1), Mix((Tone(210),), 0.2), Mix((Tone(190),), 1), Mix((), 1)):
        mixer.set(mix)
        parts.append(render(mixer, 0.107))
    sound = np.r_[0, *parts]
    assert np.abs(sound).max() > LOOP_RMS
    assert np.abs(np.diff(sound)).max() < 1.2 * LOOP_RMS * np.sqrt(2) * 2 * np.pi * 210 / RATE
    assert not sound[-1000:].any()


@given(st.floats(0.1, 50), st.integers(64, 1500), st.integers(0, 100))
def test_the_limiter_lets_nothing_over_its_ceiling(gain, block, seed):
    sound, limiter = noise(0.1, gain, seed) * (times(0.1) > 0.03), Limiter(RATE)
    out = np.concatenate([limiter.process(sound[i : i + block]) for i in range(0, len(sound), block)])
    assert 0.2 < np.abs(out).max() <= CEILING + 1e-9


@pytest.mark.parametrize("mic_rate", [44_100, 48_000])
@pytest.mark.parametrize("mic_gain", [0.0, 0.5])
def test_the_mic_is_heard_at_its_own_pitch_and_level(mic_rate, mic_gain):
    mixer, heard, sent, out = Mixer(RATE), string(330, 2, rate=mic_rate, levels=[1], ring_s=1e9), 0, []
    mixer.set(Mix(mic_gain=mic_gain))
    for block in range(1, 80):
        while sent + 512 <= block * 1024 * mic_rate / RATE:
            mixer.add_mic(heard[sent : sent + 512], mic_rate)
            sent += 512
        out.append(mixer.render(1024))
    sound = np.concatenate(out[20:])
    assert sound.std() == pytest.approx(mic_gain * heard.std(), rel=0.01)
    assert mic_gain == 0 or abs(cents(tone_hz(sound, RATE, 330), 330)) < 0.01

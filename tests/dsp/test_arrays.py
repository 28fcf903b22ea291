import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from akort.dsp.arrays import History
from akort.dsp.resample import Decimator, resample
from tests.sounds import cents, noise, times, tone_hz


@given(st.lists(st.integers(0, 40), max_size=30))
def test_history_holds_the_latest_samples(sizes):
    history, stream = History(16), np.zeros(16)
    for size in sizes:
        block = np.arange(size) + len(stream)
        history.extend(block)
        stream = np.r_[stream, block]
        assert np.array_equal(history.last(16), stream[-16:])


@given(st.lists(st.integers(0, 3000), max_size=8), st.sampled_from([22_050, 44_100, 96_000]))
def test_decimation_does_not_depend_on_block_sizes(cuts, rate):
    sound, decimator = noise(0.07, 1), Decimator(rate)
    in_blocks = np.concatenate([decimator.process(block) for block in np.split(sound, sorted(cuts))])
    assert np.allclose(in_blocks, Decimator(rate).process(sound))


def test_decimation_keeps_aliases_out_of_the_usable_band():
    assert Decimator(48_000).process(np.sin(2 * np.pi * 7500 * times(0.2)))[50:].std() < 1e-3


def test_resampling_keeps_the_pitch():
    clip = np.sin(2 * np.pi * 311 * times(0.3001, 44_100))
    assert abs(cents(tone_hz(resample(clip, 44_100, 48_000), 48_000, 311), 311)) < 0.001

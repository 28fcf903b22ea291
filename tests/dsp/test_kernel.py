"""The compiled kernel against its twins in Python."""

import dataclasses
import shutil

import numpy as np
import pytest

from akort.dsp import kernel
from akort.dsp.pitch import Engine
from akort.dsp.pitch.peaks import find_peaks
from akort.dsp.resample import Decimator
from tests.sounds import RATE, held, in_a_room, labels, needs_data, noise, real_note, string, times

pytestmark = pytest.mark.skipif(not (kernel.compiled or shutil.which("cc")), reason="there is no C compiler")

ROUNDING = 1e-8  # as a ratio of frequencies, a fifty-thousandth of a cent


def both_ways(work):
    assert kernel.compiled, "there is a compiler, but no kernel: `pip install -v -e .` shows why"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kernel, "compiled", None)
        plain = work()
    return work(), plain


def assert_read_alike(sound, rate=RATE):
    def estimates():
        engine, blocks = Engine(rate), np.split(sound, range(1024, len(sound), 1024))
        return np.array([each[:-1] for block in blocks for each in engine.feed(block)], float)

    compiled, plain = both_ways(estimates)
    np.testing.assert_allclose(compiled, plain, rtol=ROUNDING)
    return plain


@pytest.mark.parametrize("rate", [8000, 11_025, 16_000, 17_000, 22_050, 32_000, 44_100, 48_004.8, 96_000])
def test_plucks_over_ringing_strings_read_alike_at_any_rate(rate):
    sound = noise(3, 3e-4, rate=rate)
    for seed, hz in enumerate([62, 440, 147, 156, 1300]):
        note = string(hz, 0.8, rate=rate, seed=seed)
        sound[round((0.2 + 0.45 * seed) * rate) :][: len(note)] += note
    assert np.isfinite(assert_read_alike(sound.astype(np.float32), rate)[:, 1]).sum() > 50


SOUNDS = {
    "vibrato": lambda: in_a_room(held(330, 1.5, bend=40 * np.sin(2 * np.pi * 5.5 * times(1.5)))),
    "a turning peg": lambda: in_a_room(held(196, 1.5, bend=30 * times(1.5))),
    "more partials than are kept": lambda: in_a_room(string(55, 1, levels=np.linspace(1, 0.3, 60))),
    "a pluck over hum": lambda: in_a_room(string(110, 1.3)) + held(50, 1.5, peak=0.01),
    "a pure tone out of digital silence": lambda: np.r_[np.zeros(RATE // 4), held(440, 1, levels=[1]), np.zeros(RATE)],
    "a dropped block": lambda: np.delete(in_a_room(string(233, 1.5)), slice(40_000, 40_512)),
    "clipping": lambda: np.clip(in_a_room(string(294, 1, peak=4)), -1, 1),
    "beyond the range": lambda: in_a_room(string(2500, 0.5), string(30, 0.5)),
    "noise on an offset": lambda: noise(1, 0.05) + 0.3,
}


@pytest.mark.parametrize("name", SOUNDS)
def test_awkward_sounds_read_alike(name):
    assert_read_alike(SOUNDS[name]())


@needs_data
def test_real_notes_read_alike():
    for note in labels("notes"):
        assert_read_alike(*real_note(note["path"], 1.5))


@pytest.mark.parametrize("count", [168, 1201, 2048, 2049, 3840])
def test_peaks_are_alike_in_windows_of_any_length(count):
    sound = string(97, 0.4, rate=12_000, levels=np.linspace(1, 0.2, 40)) + noise(0.4, 1e-3, rate=12_000)
    compiled, plain = both_ways(lambda: dataclasses.asdict(find_peaks(sound[:count], 12_000)))
    for name in plain:
        np.testing.assert_allclose(compiled[name], plain[name], rtol=ROUNDING, atol=1e-15, err_msg=name)


@pytest.mark.parametrize("block_count", [1, 7, 960])
def test_decimation_is_alike_in_blocks_of_any_size(block_count):
    def decimated():
        decimator = Decimator(RATE)
        return np.concatenate([decimator.process(block) for block in noise(0.14, 1).reshape(-1, block_count)])

    np.testing.assert_allclose(*both_ways(decimated), atol=1e-14)


def test_arrays_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match="do not fit"):
        kernel.compiled.decimate(np.zeros(100), np.zeros(96), 4, np.zeros(3))
    with pytest.raises(TypeError, match="float64"):
        kernel.compiled.decimate(np.zeros(100, np.float32), np.zeros(96), 4, np.zeros(1))
    with pytest.raises(ValueError, match="contiguous"):
        kernel.compiled.decimate(np.zeros(200)[::2], np.zeros(96), 4, np.zeros(1))

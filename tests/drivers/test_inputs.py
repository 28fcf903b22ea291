import numpy as np
import pytest

from akort.drivers.audio.inputs import LiveInput
from tests.sounds import RATE, noise, string

PLUCK = np.r_[np.zeros(4096), string(220, 1.0)]
HISS = noise(len(PLUCK) / RATE + 0.1, 1e-3)[: len(PLUCK)]
HUM = 0.004 * np.sin(2 * np.pi * 50 * np.arange(len(PLUCK)) / RATE)


def heard(*inputs, live=None):
    live, stacked = live or LiveInput(), np.column_stack(inputs)
    return np.concatenate([live.take(stacked[at : at + 1024], RATE) for at in range(0, len(stacked), 1024)])


@pytest.mark.parametrize("others", [[0 * PLUCK], [HUM], [HISS + 0.3], [HISS, HUM, HISS]], ids=range(4))
def test_a_string_on_the_last_input_is_heard_whole_from_its_attack(others):
    assert np.array_equal(heard(*others, PLUCK)[4096:], PLUCK[4096:])


@pytest.mark.parametrize("second", [-PLUCK, 1.3 * np.pad(PLUCK, (100, 0))[:-100]], ids=["out of phase", "further off"])
def test_two_mics_on_one_string_neither_cancel_nor_take_turns(second):
    assert np.array_equal(heard(PLUCK, second), PLUCK)


@pytest.mark.parametrize("other", [30 * HUM, 50 * HISS], ids=["hum", "hiss"])
def test_a_quiet_string_is_heard_beside_a_louder_noise_and_kept_after_it_has_died(other):
    quiet, live = PLUCK / 30 + HISS / 100, LiveInput()
    assert np.abs(quiet).max() < np.abs(other).max() / 4
    assert np.array_equal(heard(other, quiet, live=live)[4096:], quiet[4096:])
    for _ in range(20):
        assert np.array_equal(heard(other, HISS / 100, live=live), HISS / 100)


def test_a_drone_that_was_already_sounding_is_found():
    assert np.array_equal(heard(HISS, 50 * HUM), 50 * HUM)


def test_only_a_mic_that_has_never_sounded_is_silent():
    live, nothing = LiveInput(), np.zeros(3 * RATE)
    heard(nothing, live=live)
    assert live.silent
    heard(HISS / 100, live=live)
    heard(nothing, live=live)
    assert not live.silent

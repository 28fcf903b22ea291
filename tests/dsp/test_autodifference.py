import numpy as np
import pytest

from akort.dsp.autodifference import shaped_curve
from tests.sounds import above, noise, string

RATE = 12_000


def first_peak(sound, hz, cycle):
    cycles, curve = shaped_curve(sound, RATE / hz, cycle)
    near = np.abs(cycles - cycle) < 0.5
    return np.average(cycles[near], weights=curve[near] ** 4), curve[near].max()


@pytest.mark.parametrize(("hz", "cycle", "off_cents"), [(440, 128, 1), (440, 16, -12), (73, 16, 8), (1320, 64, -3)])
def test_a_late_peak_moves_by_the_cycle_number_times_the_error(hz, cycle, off_cents):
    place, height = first_peak(string(above(hz, off_cents), 0.6, rate=RATE), hz, cycle)
    assert place == pytest.approx(cycle / above(1, off_cents), abs=0.015)
    assert height > 0.7


def test_noise_draws_a_low_curve_and_silence_a_flat_one():
    assert first_peak(noise(1, 0.1, rate=RATE), 440, 16)[1] < 0.35
    assert not shaped_curve(np.zeros(RATE), RATE / 440, 16)[1].any()

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.dsp.drift import find_trend

SCALE_CENTS = np.array([0, 145, 294, 498, 702, 792])
TIMES_S = np.arange(72) / 2


def melody(seed, scatter_cents):
    rng = np.random.default_rng(seed)
    return rng.choice(SCALE_CENTS, len(TIMES_S)) + rng.normal(0, scatter_cents, len(TIMES_S))


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.floats(-150, 150), st.floats(-3000, 3000))
def test_any_drift_is_found_at_any_pitch(drift_cents, pitch_cents):
    trend = find_trend(TIMES_S, melody(0, 2) + pitch_cents + np.linspace(0, drift_cents, len(TIMES_S)))
    assert abs(trend.cents - drift_cents) <= trend.doubt_cents < 8


def test_looser_playing_has_more_doubt():
    tight, loose = (find_trend(TIMES_S, melody(1, scatter_cents)) for scatter_cents in (2, 10))
    assert loose.doubt_cents > 2 * tight.doubt_cents
    assert not loose.is_clear


@pytest.mark.parametrize(
    "cents",
    [
        pytest.param(np.random.default_rng(0).uniform(0, 1200, 72), id="no scale"),
        pytest.param(
            np.repeat(SCALE_CENTS, 12) + np.tile(np.linspace(-30, 30, 12), 6)[::-1] * [*[1] * 36, *[-1] * 36],
            id="slides",
        ),
        pytest.param(melody(2, 2) + np.linspace(0, 230, 72), id="beyond the range"),
    ],
)
def test_notes_that_bear_no_witness_give_no_drift(cents):
    assert find_trend(TIMES_S, cents) is None

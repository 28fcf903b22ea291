import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.drivers.audio.dropouts import DropoutFinder
from akort.drivers.audio.ports import Block
from akort.drivers.audio.timing import OutputClock

RATE, COUNT = 48_000, 1024
BLOCK_S = COUNT / RATE


def delivered(stalls_s, *, holds_s, burst_s=0.0, error_ppm=0, seed=0):
    """Blocks whose first sample tells when it was heard, read by a process that stalls at these blocks.

    The device loses all that it has if that comes to more than `holds_s`, as ALSA does.
    """
    rng, heard_s, now_s = np.random.default_rng(seed), 0.0, 0.0
    for index in range(400):
        now_s += stalls_s.get(index, 0)
        heard_s = now_s if now_s - heard_s > holds_s else heard_s
        samples, heard_s = np.full(COUNT, heard_s), heard_s + BLOCK_S * (1 + error_ppm / 1e6)
        ready_s = np.ceil(heard_s / burst_s) * burst_s if burst_s else heard_s
        now_s = max(now_s, ready_s) + rng.uniform(0, 0.001)
        yield Block(samples, RATE, now_s)


def found(blocks):
    finder = DropoutFinder()
    return [ready for block in blocks for ready in finder.take(block)]


stalls = st.dictionaries(st.integers(20, 300), st.floats(0.06, 3), min_size=1, max_size=6)


@given(stalls, st.integers(-100, 100), st.integers(0, 9))
def test_time_is_kept_across_any_losses(stalls_s, error_ppm, seed):
    blocks = found(delivered(stalls_s, holds_s=2 * BLOCK_S, error_ppm=error_ppm, seed=seed))
    assert len(blocks) == 400
    kept_s = np.cumsum([block.lost_s for block in blocks]) + BLOCK_S * np.arange(400)
    assert np.abs(kept_s - [block.samples[0] for block in blocks]).max() < 0.004
    assert {index for index, block in enumerate(blocks) if block.lost_s} == set(stalls_s)


@given(st.integers(20, 300), st.floats(0.01, 1), st.sampled_from([0, 0.01, 0.05, 0.12]))
def test_sound_that_is_only_late_is_not_taken_for_lost(index, stall_s, burst_s):
    blocks = found(delivered({index: stall_s}, holds_s=2, burst_s=burst_s))
    assert len(blocks) > 390
    assert not any(block.lost_s for block in blocks)


def test_prompt_sound_is_not_held_up():
    finder = DropoutFinder()
    assert {len(finder.take(block)) for block in delivered({}, holds_s=1)} == {1}


@pytest.mark.parametrize("is_flagged", [True, False])
def test_the_output_slips_back_onto_the_clock_after_it_has_run_dry(is_flagged):
    clock, rng, slips = OutputClock(), np.random.default_rng(0), []
    for index in range(400):
        if index == 200 and is_flagged:
            clock.restart()
        true_s = 50 + index * BLOCK_S + 0.1 * (index >= 200)
        clock_s, slipped = clock.next_block(BLOCK_S, true_s + rng.uniform(0, 0.008))
        slips += [index] * slipped
    assert clock_s == pytest.approx(true_s, abs=0.001)
    assert slips[0] == 0 and len(slips) == 2 and 200 <= slips[1] <= (200 if is_flagged else 300)

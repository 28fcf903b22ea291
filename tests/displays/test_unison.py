import numpy as np
import pytest

from akort.box.listener import Listener
from akort.displays.unison import Unison
from akort.drivers.audio.ports import Block
from tests.sounds import RATE, above, cents, in_a_room, noise, string, times


def course(hz, offsets_cents, seed, seconds=1.5):
    """Strings that differ a little in level, decay and stiffness, and are struck a few milliseconds apart."""
    rng, sound = np.random.default_rng(seed), np.zeros(round(seconds * RATE))
    stiffness = rng.uniform(2e-5, 2e-4)
    for place, offset in enumerate(rng.permutation(offsets_cents)):
        delay = place * int(rng.integers(0, 150))
        traits = {
            "stiffness": stiffness * rng.uniform(0.97, 1.03),
            "ring_s": rng.uniform(0.9, 1.5),
            "peak": rng.uniform(0.06, 0.12),
        }
        sound[delay:] += string(above(hz, offset), seconds, seed=rng.integers(1 << 30), **traits)[: len(sound) - delay]
    return in_a_room(sound, rms=5e-4)


def single(hz, seed):
    """One string with what real ones add: a glide from the pluck's tension, and a second, slower plane of swing."""
    rng = np.random.default_rng(seed)
    glide = rng.uniform(0, 12) * np.exp(-times(1.5) / rng.uniform(0.1, 0.8))
    first = string(hz, 1.5, bend=glide, ring_s=rng.uniform(0.3, 1), seed=seed)
    second = string(hz, 1.5, bend=glide + rng.uniform(-0.7, 0.7), ring_s=2, peak=rng.uniform(0, 0.08), seed=seed + 1)
    return in_a_room(first + second, rms=10 ** rng.uniform(-4, -2))


def heard(sound, rate=RATE):
    listener = Listener()
    unison = Unison(listener)
    for start in range(0, len(sound), 800):
        for estimate in listener.hear(Block(sound[start : start + 800], rate)):
            unison.hear(estimate)
    return unison


@pytest.mark.parametrize("hz", [220, 294, 440, 660, 988, 1320])
@pytest.mark.parametrize("offsets", [(-4, 0, 4), (0, 0, 4), (-9, -5, 8)], ids=str)
def test_strings_four_cents_apart_are_placed_within_one_in_a_second_and_a_half(hz, offsets):
    unison = heard(course(hz, offsets, seed=hz))
    assert unison.state == "split"
    assert cents(unison.strings_hz, hz) == pytest.approx(sorted(set(offsets)), abs=1)
    assert unison.beat_hz == pytest.approx(above(hz, max(offsets)) - above(hz, min(offsets)), rel=0.2)


@pytest.mark.parametrize("hz", [220, 440, 880])
def test_a_true_unison_is_together(hz):
    unison = heard(course(hz, (3, 3, 3), seed=1))
    assert unison.state == "together"
    assert cents(unison.strings_hz, hz) == pytest.approx([3], abs=1)


def test_a_single_string_is_together_or_at_worst_unsure_and_never_split():
    states = [heard(single(110 * 2 ** (seed / 6), seed)).state for seed in range(20)]
    assert states.count("together") >= 17
    assert set(states) <= {"together", "unsure"}


@pytest.mark.parametrize("bend", [20 * times(1.5), 8 * np.sin(2 * np.pi * 5 * times(1.5))], ids=["peg", "vibrato"])
def test_a_moving_string_is_never_split(bend):
    assert heard(in_a_room(string(330, 1.5))).state == "together"
    assert heard(in_a_room(string(330, 1.5, bend=bend))).state in ("together", "unsure")


def test_a_pluck_that_is_damped_at_once_gives_no_answer():
    assert heard(course(220, (-4, 0, 4), 220)).state == "split"
    assert heard(in_a_room(course(220, (-4, 0, 4), 220, seconds=0.2), noise(1.5, 1e-4))).state == "unsure"

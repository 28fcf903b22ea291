import numpy as np
import pytest

from akort.box.listener import Listener
from akort.displays.unison import Unison
from tests import stage
from tests.sounds import RATE, above, cents, in_a_room, needs_data, noise, string, times
from tests.stage import judged, real_course, recorded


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


def heard(sound):
    listener = Listener()
    unison = Unison(listener)
    for estimate, events in stage.heard(sound, listener):
        for event in events:
            unison.hear_note(event)
        unison.hear(estimate)
    return unison


@pytest.mark.parametrize("hz", [220, 294, 440, 660, 988, 1320])
@pytest.mark.parametrize("offsets", [(-4, 0, 4), (0, 0, 4), (-9, -5, 8)], ids=str)
def test_strings_four_cents_apart_are_placed_within_one_in_a_second_and_a_half(hz, offsets):
    spread = heard(course(hz, offsets, seed=hz)).spread
    assert spread.cents == pytest.approx(np.ptp(offsets), abs=1)
    assert cents(spread.strings_hz, hz) == pytest.approx(sorted(set(offsets)), abs=1)
    assert spread.beat_hz == pytest.approx(above(hz, max(offsets)) - above(hz, min(offsets)), rel=0.2)


@pytest.mark.parametrize("hz", [220, 440, 880])
def test_a_true_unison_is_clean(hz):
    spread = heard(course(hz, (3, 3, 3), seed=1)).spread
    assert spread.is_clean
    assert cents(spread.strings_hz, hz) == pytest.approx([3], abs=1)


def test_a_single_string_is_clean_or_at_worst_unsure_and_never_split():
    spreads = [heard(single(110 * 2 ** (seed / 6), seed)).spread for seed in range(20)]
    told = [spread for spread in spreads if spread]
    assert len(told) >= 17
    assert all(spread.is_clean for spread in told)


@pytest.mark.parametrize("bend", [20 * times(1.5), 8 * np.sin(2 * np.pi * 5 * times(1.5))], ids=["peg", "vibrato"])
def test_a_moving_string_is_never_split(bend):
    assert heard(in_a_room(string(330, 1.5))).spread.is_clean
    unison = heard(in_a_room(string(330, 1.5, bend=bend)))
    assert unison.spread is None or unison.spread.is_clean


def test_a_pluck_that_is_damped_at_once_is_not_called_clean():
    assert heard(course(220, (-2, 0, 2), 220)).spread.cents == pytest.approx(4, abs=1)
    assert heard(np.r_[course(220, (-2, 0, 2), 220, seconds=0.28), noise(1.5, 5e-4)]).state == "unsure"


def test_the_spread_stays_while_the_same_course_is_plucked_again_and_goes_with_another():
    first = course(330, (0, 0, 9), 1)
    again, other = (heard(np.r_[first, course(hz, (0, 0, 0), 2, seconds=0.6)]) for hz in (330, 392))
    assert (again.state, again.spread.cents) == ("listening", pytest.approx(9, abs=0.5))
    assert (other.state, other.spread) == ("listening", None)


@needs_data
@pytest.mark.parametrize("family", ["dantranh", "guitar"])
@pytest.mark.parametrize("offsets", [(-6, 0, 6), (0, 0, 7), (-15, 0, 9), (-9, 0, 15)], ids=str)
def test_a_course_of_real_strings_is_parted(family, offsets):
    (pluck,) = judged(real_course(family, 340, offsets))
    assert pluck.spread.cents == pytest.approx(np.ptp(offsets), abs=1)
    found = cents(pluck.spread.strings_hz, 340)
    assert found - found[0] == pytest.approx(np.unique(offsets) - min(offsets), abs=1)
    assert found[0] == pytest.approx(min(offsets), abs=3), "a string sinks a little as it rings"


@needs_data
def test_every_real_kanun_course_has_a_spread_which_shows_a_string_that_is_put_out():
    for hz, _ in recorded("kanun"):
        (as_found,), (put_out,) = (judged(real_course("kanun", hz, offsets)) for offsets in ([0], [0, 16]))
        assert not as_found.spread.is_rough, hz
        assert 15 < put_out.spread.cents < 25, hz


@needs_data
@pytest.mark.parametrize("far_cents", [-180, -100, -60, -45, 60])
@pytest.mark.parametrize(("family", "hz"), [("guitar", 196), ("dantranh", 370), ("kanun", 620)])
def test_a_course_with_one_string_far_out_is_not_clean(family, hz, far_cents):
    (pluck,) = judged(real_course(family, hz, (0, far_cents, 0.3), seed=3))
    assert pluck.spread.cents == pytest.approx(abs(far_cents), abs=4)

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.packs.library import DEMO, Library
from akort_host.demo import DUGAH_HZ, PERDE_CENTS, demo_pack
from akort_host.packing import make_pack
from tests.sounds import above, cents, held, in_a_room, noise, save, string, times


@pytest.fixture
def found(tmp_path):
    """The frames made from these sounds, in cents from 220 Hz."""

    def pack(*sounds, **options):
        frames = make_pack(save(tmp_path / "a.wav", in_a_room(*sounds)), **options).pack.frames
        return cents([frame.hz for frame in frames], 220).tolist()

    return pack


def plucks(*offsets_cents, seconds=0.5):
    return [string(above(220, c), seconds, seed=seed) for seed, c in enumerate(offsets_cents)]


@settings(max_examples=10)
@given(st.lists(st.integers(-12, 24), min_size=1, max_size=8))
def test_each_pitch_of_a_melody_gets_one_exact_frame(found, steps):
    assert found(*plucks(*(93 * step for step in steps))) == pytest.approx(
        [93 * s for s in sorted(set(steps))], abs=0.05
    )


@pytest.mark.parametrize("rate_hz", [4.5, 6, 7.5])
def test_vibrato_gives_its_centre(found, rate_hz):
    assert found(held(220, 1.5, bend=45 * np.sin(2 * np.pi * rate_hz * times(1.5)))) == pytest.approx([0], abs=2)


def test_a_slide_gives_its_two_ends_only(found):
    bend = np.interp(times(1.6), (0.6, 1.0), (0, 300))
    assert found(held(220, 1.6, bend=bend)) == pytest.approx([0, 300], abs=0.1)


def test_neighbours_a_comma_apart_are_both_kept_when_both_are_played(found):
    assert found(*plucks(0, 22.6, 0, 22.6, 200, 0, 22.6)) == pytest.approx([0, 22.6, 200], abs=0.1)


def test_a_comma_stepped_without_a_new_attack_is_two_frames(found):
    assert found(held(220, 1.2, bend=22.6 * (times(1.2) > 0.6))) == pytest.approx([0, 22.6], abs=0.1)


def test_one_slip_beside_a_well_established_note_is_dropped(found):
    assert found(*plucks(0, 200, 0, 200, 35, 200, 0, 0)) == pytest.approx([0, 200], abs=0.1)


def test_a_singers_scatter_is_one_frame_from_its_middle(found):
    vibrato = 20 * np.sin(2 * np.pi * 5.5 * times(0.8))
    notes = [np.r_[held(220, 0.8, bend=c + vibrato), np.zeros(4800)] for c in (-14, 9, 0, 15, -8)]
    assert found(*notes) == pytest.approx([0], abs=2)


def test_a_weak_first_partial_makes_no_frame_an_octave_up(found):
    hollow = string(220, 0.8, levels=[0.05, 1, 0.08, 0.6, 0.05, 0.3])
    assert found(hollow, *plucks(500), hollow) == pytest.approx([0, 500], abs=0.1)


def test_both_limits_can_be_set(found):
    notes = [
        *plucks(0),
        *plucks(300, 300, seconds=0.2),
        held(above(220, 700), 0.5, bend=np.linspace(-150, 150, 24_000)),
    ]
    assert found(*notes, min_duration_s=0.12) == pytest.approx([0, 300], abs=1)
    assert found(*notes, min_duration_s=0.3) == pytest.approx([0], abs=1)
    assert found(*notes, min_duration_s=0.3, max_deviation_cents=200)[1] == pytest.approx(650, abs=100)


def test_a_frame_keeps_its_timbre_its_sound_and_its_place(tmp_path):
    sound = in_a_room(held(200, 1, levels=[0.5, 1, 0.25]), noise(0.5, 1e-4), lead_s=0.5)
    (frame,) = make_pack(save(tmp_path / "a.wav", sound)).pack.frames
    samples, rate = frame.clip.decode()
    assert frame.partials[:4] == pytest.approx([0.5, 1, 0.25, 0], abs=0.01)
    assert (frame.start_s, frame.end_s) == pytest.approx((0.5, 1.5), abs=0.05)
    assert np.corrcoef(samples, sound[round(frame.start_s * rate) :][: len(samples)])[0, 1] > 0.999


def test_the_built_in_demo_is_what_the_pipeline_makes(tmp_path):
    wanted = above(DUGAH_HZ, list(PERDE_CENTS.values()))
    for pack in (Library(tmp_path).open(DEMO), demo_pack()):
        assert pack.synthetic
        assert [frame.perde for frame in pack.frames] == list(PERDE_CENTS)
        assert np.abs(cents([frame.hz for frame in pack.frames], wanted)).max() < 0.05

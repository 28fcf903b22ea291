import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.files.folder import Folder
from akort.packs.library import DEMO, Library
from akort.packs.sounds import frame_sound
from akort_host.demo import DUGAH_HZ, PERDE_CENTS, demo_pack
from akort_host.packing import make_pack
from tests.host.melodies import USSAK, recorded
from tests.sounds import above, cents, held, in_a_room, noise, save, string, times, tone_hz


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
    quick, slide = plucks(300, seconds=0.2), held(above(220, 700), 0.5, bend=np.linspace(-150, 150, 24_000))
    notes = [*quick, *plucks(0), *quick, slide]
    assert found(*notes, min_duration_s=0.12) == pytest.approx([0, 300], abs=1)
    assert found(*notes, min_duration_s=0.3) == pytest.approx([0], abs=1)
    assert found(*notes, min_duration_s=0.3, max_deviation_cents=200)[1] == pytest.approx(650, abs=100)


def test_a_frame_keeps_its_timbre_its_sound_and_its_place(tmp_path):
    sound = in_a_room(held(200, 1, levels=[0.5, 1, 0.25]), noise(0.5, 1e-4), lead_s=0.5)
    (frame,) = make_pack(save(tmp_path / "a.wav", sound)).pack.frames
    samples, rate = frame.clip.decode()
    assert frame.partials[:4] == pytest.approx([0.5, 1, 0.25, 0], abs=0.01)
    assert (frame.start_s, frame.end_s) == pytest.approx((0.5, 1.5), abs=0.05)
    assert np.corrcoef(samples, sound[round(frame.start_s * rate) :][: len(samples)])[0, 1] > 0.99


def test_the_built_in_demo_is_what_the_pipeline_makes(tmp_path):
    wanted = above(DUGAH_HZ, list(PERDE_CENTS.values()))
    for pack in (Library(Folder(tmp_path)).open(DEMO), demo_pack()):
        assert pack.synthetic
        assert [frame.perde for frame in pack.frames] == list(PERDE_CENTS)
        assert np.abs(cents([frame.hz for frame in pack.frames], wanted)).max() < 0.05


@pytest.mark.parametrize("seed", range(3))
def test_notes_that_are_slid_into_do_not_move_a_frame(found, seed):
    rng, wanted = np.random.default_rng(seed), [0, 148, 294, 498, 702]
    notes = []
    for index, note_cents in enumerate(rng.permutation(np.repeat(wanted, 3))):
        seconds = rng.uniform(0.45, 0.9)
        slide = np.interp(times(seconds), [0, 0.08], [-80, 0]) * (index % 3 == 0)
        notes.append(string(above(220, note_cents), seconds, bend=slide, seed=index))
    assert found(*notes) == pytest.approx(wanted, abs=0.05)


def packed(tmp_path, *sounds, **options):
    return make_pack(save(tmp_path / "a.wav", in_a_room(*sounds)), **options).pack


def test_a_perde_with_only_quick_notes_gets_a_frame_with_sound(tmp_path):
    pack = packed(tmp_path, *[*plucks(0), *plucks(150, seconds=0.11), *plucks(294), *plucks(150, seconds=0.11)] * 4)
    assert cents([frame.hz for frame in pack.frames], 220) == pytest.approx(
        [0, 150, 294], abs=pack.frames[1].uncertainty_cents
    )
    assert pack.frames[1].uncertainty_cents < 8
    assert (pack.frames[1].notes_heard, pack.frames[1].clip is not None) == (8, True)


def test_the_best_take_is_played_at_the_pitch_of_all_the_notes(tmp_path):
    notes = [np.r_[held(above(220, c), 0.4), np.zeros(4800)] for c in (-9, -6, -3, 0, 3, 6, -4, -1, 2)]
    (frame,) = packed(tmp_path, *notes, held(above(220, 12), 1.5)).frames
    assert (cents(frame.hz, 220), frame.notes_heard) == (pytest.approx(0, abs=2.5), 10)
    assert frame.end_s - frame.start_s > 1.3
    sound = frame_sound(frame, "original")
    assert abs(cents(tone_hz(sound.samples, sound.rate_hz, 220), frame.hz)) < 0.5


def test_more_notes_and_steadier_ones_are_better_known(tmp_path):
    def uncertainty_cents(scatter_cents, count):
        offsets = scatter_cents * np.resize([0, 1, -1, 0.5, -0.5, 1.5, -1.5], count)
        (frame,) = packed(tmp_path, *(np.r_[held(above(220, c), 0.3), np.zeros(4800)] for c in offsets)).frames
        return frame.uncertainty_cents

    assert uncertainty_cents(1, 28) < uncertainty_cents(12, 28) < uncertainty_cents(12, 7)


@pytest.mark.parametrize(("upper_cents", "scatter_cents", "octave_cents"), [(1206, 10, 1200), (1209, 0, 1209)])
def test_octaves_agree_unless_the_notes_show_otherwise(found, upper_cents, scatter_cents, octave_cents):
    low, high = found(*plucks(*(base + scatter_cents * n for n in (0, 1, -1, 0.5, -0.5) for base in (0, upper_cents))))
    assert high - low == pytest.approx(octave_cents, abs=0.2)


def test_a_second_pitch_of_a_perde_is_kept_as_its_variant(tmp_path):
    pack = packed(tmp_path, *plucks(*[0, 140, 294, 165, 0, 140] * 3), makam="ussak", tonic_hz=220)
    assert [(frame.name, frame.variant_of) for frame in pack.frames[1:3]] == [("Segâh", None), ("Segâh +25", "segah")]


@pytest.mark.parametrize(
    ("played", "given_cents", "karar_cents", "filled"),
    [((0, 150), 25, 0, None), ((150, 1205), 0, 5, "octave"), ((150, 294), 0, 0, "makam")],
)
def test_the_karar_always_has_a_frame(tmp_path, played, given_cents, karar_cents, filled):
    pack = packed(tmp_path, *plucks(*played), makam="ussak", tonic_hz=above(220, given_cents))
    assert (pack.frames[0].perde, pack.frames[0].hz, pack.frames[0].filled) == ("dugah", pack.tonic_hz, filled)
    assert cents(pack.tonic_hz, 220) == pytest.approx(karar_cents, abs=0.1)


def test_a_drifting_record_is_warned_of_until_the_drift_is_taken_out(host, tmp_path):
    source = recorded(tmp_path / "a.wav", np.tile(USSAK[:5], 12) + np.linspace(-20, 20, 60))
    assert "Warning: the recording's pitch drifts by +" in host.attempt("pack", source, "-o", tmp_path / "a.akort")[2]
    assert "drifting" in host.json("show", tmp_path / "a.akort")[0]["cautions"]
    assert host.json("pack", source, "-o", tmp_path / "a.akort", "--remove-drift")[0]["cautions"] == []


def test_limits_that_no_note_meets_are_named_as_the_cause(host, tmp_path):
    source = save(tmp_path / "a.wav", in_a_room(*plucks(0, 300, 0, 300, seconds=0.2)))
    assert len(make_pack(source).pack.frames) == 2
    assert "without --max-deviation and --min-length" in host.refusal(
        "pack", source, "--min-length", 400, "-o", tmp_path / "a"
    )


def test_a_pack_with_no_makam_can_be_moved_and_named_later(host, tmp_path):
    host("pack", recorded(tmp_path / "a.wav", USSAK[:2]), "-o", first := tmp_path / "a.akort")

    def names(*options):
        return [frame["name"] for frame in host.json("pack", first, "-o", tmp_path / "b.akort", *options)[0]["frames"]]

    assert (names()[0], names("--ahenk", "kiz")[0]) == ("A3", "E3+2")
    assert names("--makam", "ussak", "--tonic", 221) == ["Dügâh", "Segâh"]
    assert "names are unchanged" in host.attempt("pack", first, "-o", tmp_path / "b.akort", "--makam", "ussak")[2]

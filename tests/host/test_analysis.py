import dataclasses
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.errors import AkortError
from akort_host.analysis import (
    ClassHistogram,
    Interval,
    PitchHistogram,
    best_match,
    degrees_cents,
    find_drift,
    interval_matrix,
    load_track,
    nearest_scales,
    overlap,
    scale_over_time,
)
from akort_host.makam.examples import HOP_S
from akort_host.makam.identify import identify
from akort_host.packing import make_pack
from akort_host.study import class_histogram
from akort_host.tracking import loading
from tests.host.melodies import USSAK, performance, recorded, track_of
from tests.sounds import DATA, above, cents, held, in_a_room, labels, needs_data, save


@pytest.mark.parametrize(("tracker", "within_cents"), [("default", 1), ("yin", 1), ("mpm", 1), ("hps", 6)])
@pytest.mark.parametrize("hz", [82.0, 293.0, 1100.0])
def test_each_tracker_hears_a_note_and_the_silence_before_it(tmp_path, tracker, within_cents, hz):
    track = load_track(save(tmp_path / "a.wav", in_a_room(held(hz), lead_s=0.5)), tracker=tracker)
    assert np.abs(cents(track.hz[60:140], hz)).max() < within_cents
    assert not track.hz[:40].any()


def test_tracks_are_cached_by_content_and_a_damaged_cache_is_made_again(tmp_path, home, monkeypatch):
    first = load_track(recorded(tmp_path / "a.wav"))
    assert first.pitched_s > 3
    (cached,) = (home / "cache").iterdir()
    cached.write_bytes(cached.read_bytes()[:200])
    assert np.array_equal(load_track(tmp_path / "a.wav").hz, first.hz)
    monkeypatch.setattr(loading, "track_recording", None)
    assert np.array_equal(load_track((tmp_path / "a.wav").rename(tmp_path / "b.wav")).hz, first.hz)


def test_filters_keep_what_they_say():
    track = track_of(np.r_[np.full(30, 220), above(250, np.arange(30) * 10), np.full(30, 440), np.full(5, 300)])

    def kept(filtered):
        return np.flatnonzero(filtered.hz).tolist()

    assert kept(track.between(0.095, 0.195)) == list(range(10, 20))
    assert kept(track.within(400, 500)) == list(range(60, 90))
    assert kept(track.steady()) == kept(track.near([110])) == [*range(30), *range(60, 90)]
    assert kept(track.confident(1.01)) == []


@given(st.floats(100, 500))
def test_peaks_are_the_scale_wherever_the_octave_wraps(tonic_hz):
    peaks_hz = class_histogram(performance(tonic_hz=tonic_hz)).peaks_hz()
    assert degrees_cents(peaks_hz, tonic_hz) == pytest.approx(USSAK, abs=2)


def test_histograms_hold_all_the_time_played():
    histogram = PitchHistogram.of_track(performance())
    assert histogram.smoothed().seconds.sum() == pytest.approx(61) == histogram.folded().smoothed().seconds.sum()


@given(st.integers(-590, 590))
def test_the_best_shift_undoes_a_transposition(shift_cents):
    first, second = class_histogram(performance()), class_histogram(performance(seed=1).shifted(shift_cents))
    match = best_match(first, second)
    assert match.shift_cents == pytest.approx(shift_cents, abs=2)
    assert overlap(first, second) <= match.overlap + 1e-4 <= 1.001


def test_intervals_come_in_three_units():
    matrix = interval_matrix([0, 204, 702])
    assert (matrix[1][2].ratio, matrix[2][0].cents, round(matrix[0][1].commas)) == (Fraction(4, 3), 498, 9)
    assert Interval(1902).ratio == 3


def test_the_nearest_scale_is_found_past_a_bad_file(tmp_path):
    for name, degrees in {"ussak": USSAK[1:], "slendro": (240, 480, 720, 960)}.items():
        (tmp_path / f"{name}.scl").write_text(
            f"{name}\n{len(degrees) + 1}\n" + "".join(f"{c}.0\n" for c in degrees) + "2/1\n"
        )
    (tmp_path / "bad.scl").write_text("bad\nmany\n")
    skipped = []
    matches = nearest_scales(class_histogram(performance(tonic_hz=300)), tmp_path, skipped.append)
    assert [match.description for match in matches] == ["ussak", "slendro"]
    assert abs(cents(matches[0].tonic_hz, 300)) < 4
    assert len(skipped) == 1


@pytest.mark.parametrize("drift_cents", [-80, 0, 40])
def test_drift_is_measured_and_taken_out(drift_cents):
    track = performance(notes=240)
    track = track.shifted(np.linspace(0, drift_cents, len(track.hz)))
    drift = find_drift(track)
    assert drift.total_cents == pytest.approx(drift_cents, abs=6)
    assert best_match(class_histogram(drift.taken_out_of(track)), class_histogram(performance(notes=240))).overlap > 0.9


def test_a_change_of_scale_is_no_drift():
    track = track_of(np.r_[performance().hz, performance((0, 113, 385, 498, 702, 880, 1085)).hz])
    assert find_drift(track.shifted(np.linspace(0, 40, len(track.hz)))).total_cents > 30
    assert abs(find_drift(track).total_cents) < 5
    overlaps = [section.overlap for section in scale_over_time(track)[1:]]
    assert overlaps[1] < 0.6 < min(overlaps[0], overlaps[2])


@pytest.mark.parametrize("degrees", [range(0, 1200, 240), range(0, 1200, 200), range(0, 1200, 7), [0]])
def test_music_that_is_no_makam_is_unsure(degrees):
    assert identify(performance(list(degrees))).makam is None


def test_silence_has_no_tonic_or_peaks():
    silence, note = track_of(np.zeros(500)), track_of(np.full(500, 220))
    assert len(ClassHistogram.of_track(note).smoothed().peaks_hz()) == 1
    assert (identify(silence).tonic_hz, ClassHistogram.of_track(silence).peaks_hz()) == (None, [])


def test_what_is_given_is_kept_and_gives_the_ahenk():
    identity = identify(performance(tonic_hz=330), tonic_hz=330, makam="Uşşak")
    assert (identity.tonic_hz, identity.makam, identity.ahenk) == (330, "ussak", "bolahenk")
    assert abs(cents(identify(performance(notes=20), makam="ussak").tonic_hz, 220)) < 8


@needs_data
def test_the_shipped_model_fits_the_features():
    """These are among its training tracks, so this guards against a stale model and says nothing of accuracy."""
    rows = labels("makam")[::40]
    tracks = [dataclasses.replace(track_of(np.loadtxt(row["path"])), hop_s=HOP_S) for row in rows]
    found = [identify(track).makam for track in tracks]
    assert sum(makam == row["makam"] for makam, row in zip(found, rows, strict=True)) >= 0.7 * len(rows)


@needs_data
def test_real_singing_is_tracked():
    true_s, true_hz = np.loadtxt(DATA / "melody/vocadito_1.csv", delimiter=",").T
    track = load_track(DATA / "melody/vocadito_1.wav")
    hz = track.hz[np.minimum(np.rint(true_s / track.hop_s).astype(int), len(track.hz) - 1)][true_hz > 0]
    assert np.mean(np.abs(cents(np.maximum(hz, 1), true_hz[true_hz > 0])) < 50) > 0.98


def test_recordings_merge_at_the_pitch_of_the_first(tmp_path):
    first = recorded(tmp_path / "a.wav", USSAK[:6])
    second = recorded(tmp_path / "b.wav", (*USSAK, 1200), above(220, 60))
    pack = make_pack(first, second).pack
    assert cents([frame.hz for frame in pack.frames], 220) == pytest.approx((*USSAK, 1200), abs=2)
    assert pack.frames[-1].source == "b.wav"


def test_unlike_recordings_are_not_merged(tmp_path):
    with pytest.raises(AkortError, match=r"b\.wav shares only"):
        make_pack(recorded(tmp_path / "a.wav"), recorded(tmp_path / "b.wav", (0, 50)))


def test_drift_is_taken_out_of_a_pack(tmp_path):
    played = np.tile(USSAK[:5], 12) + np.linspace(-30, 30, 60)
    packing = make_pack(recorded(tmp_path / "a.wav", played), remove_drift=True)
    assert packing.drift_cents == pytest.approx(60, abs=10)
    assert cents([frame.hz for frame in packing.pack.frames], 220) == pytest.approx(USSAK[:5], abs=7)

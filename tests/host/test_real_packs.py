"""Packs from real sound: taksims played on recorded notes, and real performances."""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
import soundfile

from akort.modes.kanun.mandals import Plan
from akort.music.instruments import built_in_profiles
from akort.packs.cautions import cautions
from akort.packs.naming import is_given_name
from akort_host.analysis import load_track
from akort_host.makam.identify import identify
from akort_host.packing import make_pack
from tests.players import RATE, SCENES, gaps_cents, halves, taksim
from tests.sounds import DATA, cents, labels, needs_data, readings, real_note, save

pytestmark = [needs_data, pytest.mark.xdist_group("real_packs")]


@cache
def packed(name, makam):
    return make_pack(DATA / "records" / name, makam=makam).pack


def record_packs():
    return [packed(row["file"], row["makam"]) for row in labels("records")]


@pytest.mark.parametrize("scene", SCENES)
def test_each_perde_of_a_taksim_gets_its_pitch_and_its_name(tmp_path, scene):
    played = taksim(scene, "hicaz")
    pack = make_pack(save(tmp_path / "a.wav", played.sound, RATE), makam="hicaz").pack
    named_hz = {frame.perde: frame.hz for frame in pack.frames}
    errors = cents([named_hz[perde] for perde in played.perdes_hz], [*played.perdes_hz.values()])
    errors = np.abs((errors + 600) % 1200 - 600 if scene == "ensemble" else errors)
    assert len(errors) >= 6
    assert np.median(errors) < (4 if scene == "record" else 3)  # a worn record has lost its first partials
    assert errors.max() < 10
    assert all(np.abs(cents(played.sounding_hz, frame.hz)).min() < 12 for frame in pack.frames if not frame.filled)
    assert cautions(pack) == []


def test_the_default_tracker_turns_to_the_melody_only_where_it_must(tmp_path):
    played = taksim("baglama", "ussak", 20)
    ringing, sung = save(tmp_path / "a.wav", played.sound, RATE), DATA / "recordings/voice_segah.wav"

    def share_right(tracker):
        track = load_track(ringing, tracker=tracker)
        places = np.rint((played.melody[:, 0] + 0.07) / track.hop_s).astype(int)
        return np.mean(np.abs(cents(np.maximum(track.hz[places], 1), played.melody[:, 2])) < 50)

    assert share_right("default") == share_right("melody") > 0.85 > share_right("period")
    assert np.array_equal(load_track(sung).hz, load_track(sung, tracker="period").hz)


def test_every_record_has_one_frame_for_each_perde_and_one_on_the_karar():
    for pack in record_packs():
        perdes = [frame.perde for frame in pack.frames if frame.perde]
        assert len(perdes) == len(set(perdes)) >= 6, pack.name
        assert pack.tonic_hz in [frame.hz for frame in pack.frames], pack.name
        assert all(frame.filled or (frame.clip and frame.notes_heard) for frame in pack.frames), pack.name


def test_every_record_gives_a_rising_kanun_with_true_octaves():
    for pack in record_packs():
        frames = [setting.frame for setting in Plan(built_in_profiles()["kanun"], pack, 440).courses]
        assert all(cents(upper.hz, lower.hz) > 45 for lower, upper in pairwise(frames)), pack.name
        assert np.abs(cents([f.hz for f in frames[7:]], [f.hz for f in frames[:-7]]) - 1200).max() <= 15, pack.name
        assert all(is_given_name(frame.name) and frame.filled != "home" for frame in frames), pack.name


def test_a_low_sung_segah_is_segah_and_the_song_is_called_thin():
    pack = packed("song_ussak_4.ogg", "ussak")
    (segah,) = (frame for frame in pack.frames if frame.perde == "segah")
    assert cents(segah.hz, pack.tonic_hz) == pytest.approx(124, abs=segah.uncertainty_cents)
    assert segah.notes_heard >= 8
    assert (cautions(pack), cautions(packed("clip_beyati_1.mp3", "beyati"))) == (["thin"], [])


def test_the_halves_of_a_performance_agree(tmp_path):
    gaps = []
    for row in labels("records")[:18:3]:
        samples, rate = soundfile.read(row["path"], always_2d=True)
        given = {"makam": row["makam"], "tonic_hz": packed(row["file"], row["makam"]).tonic_hz}
        parts = halves(samples.mean(axis=1), rate)
        gaps += [*gaps_cents(*(make_pack(save(tmp_path / "a.wav", part, rate), **given).pack for part in parts))]
    assert np.mean(np.array(gaps) < 10) > 0.7


@pytest.mark.parametrize("name", ["song_ussak_4.ogg", "clip_hicaz_1.mp3"])
def test_silence_in_front_changes_no_frame(tmp_path, name):
    samples, rate = soundfile.read(DATA / "records" / name, always_2d=True)
    sounds = (np.r_[np.zeros(round(lead_s * rate)), samples[:, 0]] for lead_s in (0, 0.003, 1.2345))
    first, *others = (make_pack(save(tmp_path / "a.wav", each, rate), makam=name.split("_")[1]).pack for each in sounds)
    for other in others:
        assert [frame.name for frame in other.frames] == [frame.name for frame in first.frames]
        assert gaps_cents(first, other).max() < 0.5


def test_sure_of_an_excerpt_means_right():
    """None of these is among the model's training tracks."""
    found = [(identify(load_track(row["path"])), row["makam"]) for row in labels("records")]
    right = [identity.makam == makam for identity, makam in found if identity.sure]
    assert len(right) >= 0.3 * len(found)
    assert np.mean(right) >= 0.8
    assert np.mean([makam in list(identity.makams)[:3] for identity, makam in found]) >= 0.8


def test_a_phrase_too_short_to_judge_says_so(host, tmp_path):
    source, output = DATA / "recordings/voice_ussak_2.wav", tmp_path / "a.akort"
    assert "The likeliest are" in host.attempt("pack", source, "-o", output)[2]
    remarks = host.attempt("pack", source, "-o", output, "--makam", "ussak")[2]
    assert "too thin" in remarks
    assert "karar is unsure" in remarks


def test_a_round_figure_for_the_tonic_does_as_well_as_none():
    packing = make_pack(DATA / "records/clip_hicaz_1.mp3", tonic_hz=325)
    assert packing.pack.makam == "hicaz"
    assert gaps_cents(packing.pack, packed("clip_hicaz_1.mp3", "hicaz")).max() < 2


@pytest.mark.parametrize(
    ("given", "doubted"),
    [(("--makam", "hicaz_humayun"), False), (("--makam", "ussak"), True), (("--tonic", 300), True)],
)
def test_a_makam_or_tonic_that_the_sound_contradicts_is_questioned(host, tmp_path, given, doubted):
    status, _, remarks = host.attempt("pack", DATA / "records/clip_hicaz_1.mp3", "-o", tmp_path / "a.akort", *given)
    assert (status, "sounds more like Hicaz" in remarks) == (0, doubted)


def test_recordings_merge_only_within_a_scale_and_none_counts_twice(host, tmp_path):
    first, same, other = (DATA / f"records/clip_{name}.mp3" for name in ("ussak_3", "ussak_1", "hicaz_3"))

    def notes_heard(*sources):
        return sum(frame.notes_heard or 0 for frame in make_pack(*sources, makam="ussak").pack.frames)

    assert notes_heard(first, same) > notes_heard(first) == notes_heard(first, first)
    assert "is in Hicaz, and the first recording in Uşşak" in host.refusal("pack", first, other, "-o", tmp_path / "a")


def test_real_kanun_notes_read_zero_against_their_own_pack(tmp_path):
    notes = [real_note(note["path"]) for note in labels("notes") if note["file"].startswith("kanun")]
    (rate,) = {rate for _, rate in notes}
    sound = np.concatenate([np.r_[samples, np.zeros(rate // 5)] for samples, _ in notes])
    frames_hz = np.array([frame.hz for frame in make_pack(save(tmp_path / "a.wav", sound, rate)).pack.frames])
    heard_hz = [np.nanmedian(shown[(t > 0.2) & (t < 0.6)]) for t, shown in (readings(*note) for note in notes)]
    assert np.median([np.abs(cents(frames_hz, hz)).min() for hz in heard_hz]) < 0.8

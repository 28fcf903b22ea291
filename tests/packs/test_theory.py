import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.music.ahenks import all_ahenks, find_ahenk
from akort.music.makams import all_makams, find_makam
from akort.packs import Frame, Pack, read_pack, write_pack
from akort.packs.filling import filled
from akort.packs.moving import placed
from akort.packs.sounds import frame_sound
from akort.packs.theory import makam_pack, theory_packs
from tests.commands import ROOT
from tests.sounds import DATA, above, cents, needs_data, tone_hz

RECORDED = read_pack(ROOT / "tests/fixtures/version-1.akort")


def hz_of(pack, perde):
    return next(frame.hz for frame in pack.frames if frame.perde == perde)


def test_every_built_in_pack_can_be_written_and_has_distinct_names(tmp_path):
    assert [len(packs) for packs in theory_packs().values()] == [len(all_makams()), 20, 4]
    for make in (make for packs in theory_packs().values() for make in packs.values()):
        write_pack(pack := make(), tmp_path / "a.akort")
        assert len({frame.name for frame in pack.frames}) == len(pack.frames)


@needs_data
def test_every_ahenk_matches_the_published_table():
    with (DATA.parent / "domain/ahenks.tsv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            pack = placed(makam_pack(find_makam("rast"), find_ahenk("bolahenk")), find_ahenk(row["name"]))
            assert hz_of(pack, "rast") == pytest.approx(float(row["rast_hz"]), abs=0.01)


def test_segah_is_played_a_third_of_a_semitone_under_the_book():
    book, played = (makam_pack(find_makam("ussak"), find_ahenk("kiz"), as_performed=way) for way in (False, True))
    assert [cents(hz_of(played, perde), hz_of(book, perde)) for perde in ("segah", "tiz_segah")] == pytest.approx(
        [-33] * 2, abs=1
    )


def test_saba_does_not_repeat_at_the_octave():
    perdes = {frame.perde for frame in makam_pack(find_makam("saba"), find_ahenk("kiz")).frames}
    assert "sehnaz" in perdes
    assert "zirgule" not in perdes


@given(st.sampled_from(all_ahenks()), st.integers(415, 466))
def test_moving_keeps_the_intervals_and_lands_on_the_ahenk(ahenk, reference_hz):
    moved = placed(RECORDED, ahenk, reference_hz)
    assert moved.frames[1].hz / moved.frames[0].hz == pytest.approx(RECORDED.frames[1].hz / RECORDED.frames[0].hz)
    assert (cents(moved.tonic_hz, ahenk.hz(find_makam("ussak").karar, reference_hz)) + 1) % 1200 == pytest.approx(1)
    original = frame_sound(moved.frames[0], "original")
    assert abs(cents(tone_hz(original.samples, original.rate_hz, moved.tonic_hz), moved.tonic_hz)) < 0.25


def test_filling_prefers_the_recordings_own_octaves_and_marks_what_it_adds():
    frames = {frame.perde: frame for frame in filled(RECORDED).frames}
    assert (frames["segah"].filled, frames["tiz_segah"].filled, frames["neva"].filled) == (None, "octave", "makam")
    assert frames["tiz_segah"].hz == 2 * frames["segah"].hz
    assert cents(frames["neva"].hz, 220) == pytest.approx(498, abs=3)


def test_a_stretched_octave_is_not_doubled():
    pack = Pack(name="", frames=(Frame(name="a", hz=220), Frame(name="b", hz=above(440, 9))))
    assert np.round(cents([frame.hz for frame in filled(pack).frames], 220)).tolist() == [
        -2400,
        -1200,
        0,
        1209,
        2409,
        3609,
    ]

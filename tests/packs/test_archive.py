import contextlib
import json
import os
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.errors import AkortError
from akort.packs import Clip, Frame, Pack, read_pack, write_pack
from akort.packs.archive import LARGEST_PACK_BYTES
from tests.commands import ROOT
from tests.sounds import cents, tone_hz

VERSION_1 = ROOT / "tests/fixtures/version-1.akort"
MINIMAL = {"format": "akort-pack", "version": 1, "name": "x", "frames": [{"name": "a", "hz": 220}]}

json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=6,
)


def zipped(path, manifest=MINIMAL, members=()):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("manifest.json", manifest if isinstance(manifest, bytes) else json.dumps(manifest))
        for name, content in dict(members).items():
            archive.writestr(name, content)
    return path


def test_the_version_1_fixture_opens_whole():
    pack = read_pack(VERSION_1)
    assert (pack.name, pack.performer, pack.source) == ("Uşşak, sürüm 1", "Synthesised", "two-notes.wav")
    assert (pack.tonic_hz, pack.makam, pack.synthetic) == (220, "ussak", True)
    assert [(frame.name, frame.perde) for frame in pack.frames] == [("Dügâh", "dugah"), ("Segâh", "segah")]
    for frame, hz in zip(pack.frames, (220, 239.6), strict=True):
        assert frame.hz == pytest.approx(hz, abs=0.01)
        assert frame.end_s - frame.start_s > 0.25
        assert max(frame.partials) == 1
        assert abs(cents(tone_hz(*frame.clip.decode(), hz), hz)) < 0.1


@pytest.mark.parametrize(
    ("course", "number"), [({"number": 3, "mandals_up": 6, "peg_cents": -4.5, "later": 1}, 3), ("third", None)]
)
def test_a_frames_course_survives_a_rewrite_even_if_it_means_something_else(tmp_path, course, number):
    pack = read_pack(zipped(tmp_path / "a.akort", MINIMAL | {"frames": [{"name": "a", "hz": 220, "course": course}]}))
    assert getattr(pack.frames[0].course, "number", None) == number
    write_pack(pack, tmp_path / "b.akort")
    with zipfile.ZipFile(tmp_path / "b.akort") as archive:
        assert json.loads(archive.read("manifest.json"))["frames"][0]["course"] == course


@given(st.text(max_size=40), st.lists(st.floats(16, 8000), min_size=1, max_size=5), json_values)
def test_a_pack_comes_back_as_it_was_written(tmp_path, text, pitches, unknown):
    frames = tuple(Frame(name=text, hz=hz, extra={"later": unknown}) for hz in pitches)
    pack = Pack(name=text, frames=frames, performer=text, extra={"later": unknown})
    write_pack(pack, tmp_path / "a.akort")
    assert read_pack(tmp_path / "a.akort") == pack


def test_unknown_keys_and_files_survive_a_rewrite(tmp_path):
    manifest = MINIMAL | {"mood": [1], "frames": [{"name": "a", "hz": 220, "colour": "red", "audio": "x.flac"}]}
    clip = Clip.encode(np.ones(100), 8000)
    path = zipped(tmp_path / "a.akort", manifest, {"x.flac": clip.flac, "frames/000.flac": b"someone else's"})
    write_pack(read_pack(path), path)
    pack = read_pack(path)
    assert (pack.extra, pack.frames[0].extra) == ({"mood": [1]}, {"colour": "red"})
    assert (pack.frames[0].clip, pack.extra_files) == (clip, {"frames/000.flac": b"someone else's"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_manifest_saved_by_an_editor_reads_the_same(tmp_path, encoding):
    text = json.dumps(MINIMAL | {"name": "Dügâh"}, ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert read_pack(zipped(tmp_path / "a.akort", text.encode(encoding))).name == "Dügâh"


@pytest.mark.parametrize(
    ("change", "members", "cause"),
    [
        ({"version": 2}, {}, "version 2.*Update Akort"),
        ({"format": "other"}, {}, "'format' must be"),
        ({"frames": []}, {}, "no frames"),
        ({"frames": [{"name": "a", "hz": -1}]}, {}, "'hz' of frame 0"),
        ({"frames": [{"name": "a", "hz": float("nan")}]}, {}, "NaN"),
        ({"frames": MINIMAL["frames"] * 1001}, {}, "at most 1000"),
        ({"frames": [{"name": "a", "hz": 99, "audio": "gone.flac"}]}, {}, "gone.flac' is missing"),
        ({"frames": [{"name": "a", "hz": 99, "audio": "../../x"}]}, {}, "leads out"),
        ({"frames": [{"name": "a", "hz": 99, "audio": "x"}]}, {"x": b"RIFF"}, "not FLAC"),
        ({"frames": [{"name": "a", "hz": 99, "audio": "x"}]}, {"x": Clip.encode(np.zeros(99_000), 8000).flac}, "10 s"),
        ({}, {"../evil": b""}, "leads out"),
        ({}, {"/etc/evil": b""}, "leads out"),
        ({}, {"a\\..\\..\\evil": b""}, "leads out"),
        ({}, {"C:evil": b""}, "leads out"),
        ({}, {"bomb": bytes(LARGEST_PACK_BYTES)}, "limit is 48 MB"),
        ({}, {str(i): b"" for i in range(2000)}, "limit is 2000"),
    ],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, change, members, cause):
    with pytest.raises(AkortError, match=f"bad.akort.*{cause}"):
        read_pack(zipped(tmp_path / "bad.akort", MINIMAL | change, members))


@settings(max_examples=300)
@given(st.data())
def test_damage_anywhere_is_refused_or_harmless(tmp_path, data):
    content, whole = bytearray(VERSION_1.read_bytes()), read_pack(VERSION_1)
    place = data.draw(st.integers(0, 700) | st.integers(len(content) - 300, len(content) - 1))
    content[place] = data.draw(st.integers(0, 255))
    (tmp_path / "a.akort").write_bytes(content[: data.draw(st.sampled_from([None, None, None, place]))])
    with contextlib.suppress(AkortError):
        assert read_pack(tmp_path / "a.akort").frames == whole.frames


@settings(max_examples=200)
@given(st.sampled_from(["name", "hz", "partials", "audio", "start_s", "version", "tonic_hz", "frames"]), json_values)
def test_any_value_under_any_key_is_refused_or_usable(tmp_path, key, value):
    assert read_pack(zipped(tmp_path / "a.akort")).frames[0].hz == 220
    manifest = MINIMAL | {"frames": [MINIMAL["frames"][0] | {key: value}], key: value}
    with contextlib.suppress(AkortError):
        assert all(16 <= frame.hz <= 8000 for frame in read_pack(zipped(tmp_path / "a.akort", manifest)).frames)


def test_a_failed_write_leaves_the_old_pack_and_nothing_else(tmp_path, monkeypatch):
    path = zipped(tmp_path / "a.akort")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(AkortError, match="no space left"):
        write_pack(read_pack(VERSION_1), path)
    assert list(tmp_path.iterdir()) == [path]
    assert read_pack(path).name == "x"


def test_a_pack_that_could_not_be_read_is_not_written(tmp_path):
    with pytest.raises(AkortError, match="'hz' of frame 0"):
        write_pack(Pack(name="x", frames=(Frame(name="a", hz=0),)), tmp_path / "a.akort")
    assert not list(tmp_path.iterdir())


def test_how_well_a_pitch_is_known_is_stored(tmp_path):
    frame = Frame(name="Segâh +20", hz=240, variant_of="segah", notes_heard=7, uncertainty_cents=4.5)
    write_pack(pack := Pack(name="", frames=(frame,), drift_left_cents=-12.5), tmp_path / "a.akort")
    assert read_pack(tmp_path / "a.akort") == pack


def test_an_older_packs_own_use_of_a_newer_key_survives(tmp_path):
    own = {"notes_heard": "many", "variant_of": 3, "uncertainty_cents": [1, 2]}
    path = zipped(tmp_path / "a.akort", MINIMAL | {"frames": [{"name": "a", "hz": 220} | own]})
    write_pack(read_pack(path), path)
    assert read_pack(path).frames[0] == Frame(name="a", hz=220, extra=own)

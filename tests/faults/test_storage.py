import contextlib
import copy
import errno
import os
import subprocess
import sys
import time
from pathlib import Path

import pygame
import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.app.gallery.sounds import pluck
from akort.app.rig import Rig
from akort.box.settings import UNIT
from akort.errors import AkortError
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.modes.kanun.profiles import read_profile
from akort.music.usuls import read_usul
from tests.host.test_sync import pack

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2),
)
PROFILE = {"name": "a", "mandals_per_semitone": 6, "courses": [{"name": "b", "cents": 0, "flats": 2, "sharps": [1]}]}


def still_tunes(rig):
    rig.play(pluck(rig.box.tuner.pack.frames[0].hz, 5))
    return abs(rig.box.tuner.cents - 5) < 0.2


def test_200_kills_leave_every_file_old_or_new(tmp_path):
    words = [sys.executable, Path(__file__).with_name("kills.py"), tmp_path, "200"]
    result = subprocess.run(words, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    assert int(result.stdout) > 0, "no kill came in the middle of a write"


@pytest.mark.parametrize(("call", "number"), [("fsync", errno.ENOSPC), ("mkdir", errno.EROFS), ("replace", errno.EIO)])
def test_a_failing_disk_is_told_and_loses_nothing(rig, home, tmp_path, monkeypatch, call, number):
    pack(home / "packs/old.akort")
    new = pack(tmp_path / "new.akort", 300)
    rig.wait(1)
    before = {path: path.read_bytes() for path in home.rglob("*") if path.is_file()}

    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os if call == "fsync" else Path, call, fail)
    rig.box.settings[UNIT] = "commas"
    rig.wait(1)
    assert "full or read-only" in rig.text
    rig.tap("ok")
    rig.step(pygame.event.Event(pygame.DROPFILE, file=str(new)))
    assert still_tunes(rig)
    assert "new.akort could not be added" in rig.text
    assert {path: path.read_bytes() for path in home.rglob("*") if path.is_file()} == before


@pytest.mark.parametrize("name", ["settings.json", "packs/a.akort"])
def test_a_damaged_file_is_told_and_kept(rig, home, name):
    pack(home / "packs/a.akort")
    rig.box.open_pack.choose("a.akort")
    rig.box.close()
    (home / name).write_bytes(damaged := (home / name).read_bytes()[:40])
    again = Rig(home)
    assert Path(name).name in again.text
    assert still_tunes(again)
    assert damaged in [path.read_bytes() for path in home.rglob("*") if path.is_file()]


def test_only_abandoned_drafts_are_swept(home):
    kept = pack(home / "packs/a.akort")
    for name in (".old.part", ".new.part"):
        kept.with_name(name).touch()
    for path in (kept, kept.with_name(".old.part")):
        os.utime(path, (0, 0))
    Folder(home).sweep_drafts(time.time() - 3600)
    assert sorted(path.name for path in kept.parent.iterdir()) == [".new.part", "a.akort"]


@given(st.sampled_from([*PROFILE, *PROFILE["courses"][0]]), JSON)
def test_any_profile_is_usable_or_clearly_refused(key, value):
    profile = copy.deepcopy(PROFILE)
    assert read_profile(Fields(profile)).courses[0].sharps == (1,)
    (profile if key in PROFILE else profile["courses"][0])[key] = value
    with contextlib.suppress(AkortError):
        assert all(abs(course.cents) < 1e4 for course in read_profile(Fields(profile)).courses)


@given(st.lists(st.sampled_from([*":/,0129R|#٣ \n\0", "düm", "tek", "strokes:", "tempo:", "velvele:"])))
def test_any_usul_is_playable_or_clearly_refused(tmp_path, words):
    (tmp_path / "a.txt").write_text(clean := "strokes: düm:2 tek:1", encoding="utf-8")
    assert [stroke.length for stroke in read_usul(tmp_path / "a.txt").strokes] == [2, 1]
    (tmp_path / "a.txt").write_text(clean + "".join(words), encoding="utf-8")
    with contextlib.suppress(AkortError):
        assert all(0 < stroke.length <= 32 for stroke in read_usul(tmp_path / "a.txt").strokes)

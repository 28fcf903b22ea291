"""What a user stored with a release opens whole. `record.py` shows what they did."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from akort.app.gallery.sounds import pluck
from akort.app.rig import Rig
from akort.packs import read_pack, write_pack
from akort_host.editor.model.preferences import Preferences
from akort_host.editor.model.work import open_draft
from tests.journeys.test_usul import drummed
from tests.released.surface import RELEASES
from tests.sounds import cents, save, tone_hz

STORED = RELEASES[0] / "home"


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def stored(home, release):
    shutil.copytree(release / "home", home)
    yield home
    assert set(contents(release / "home")) <= set(contents(home)), "a file was set aside or removed"


@pytest.fixture
def rig(stored):
    rig = Rig(stored, frame_s=0.05)
    yield rig
    assert rig.box.notices == []


def test_packs_keep_every_part_through_a_rewrite(stored, tmp_path):
    usta, edited, drum = packs = [read_pack(stored / f"packs/{name}.akort") for name in ("Usta", "Edited", "Drum")]
    assert (usta.makam, usta.ahenk, usta.source) == ("ussak", "mansur", "2026-01-01 10.00.00.wav")
    assert [frame.perde for frame in usta.frames] == ["dugah", "segah", "cargah", "neva", "huseyni"]
    assert cents([frame.hz for frame in usta.frames], 220) == pytest.approx([0, 140, 294, 498, 702], abs=0.01)
    assert abs(cents(tone_hz(*usta.frames[1].clip.decode(), 240), usta.frames[1].hz)) < 0.1
    assert (max(usta.histogram.values), max(usta.frames[0].partials)) == (1, 1)
    assert (drum.rhythm.lows, round(drum.rhythm.tempo)) == ((True, False, False, True), 120)
    assert edited.extra["editor"]["version"] == 1
    for pack in packs:
        write_pack(pack, tmp_path / "again.akort")
        assert read_pack(tmp_path / "again.akort") == pack


def test_the_editor_finds_its_edits_its_recording_and_its_settings(stored, release):
    draft, source = open_draft(stored / "packs/Edited.akort", [stored / "recordings"], lambda _: None)
    assert [item.kept for item in draft.items] == [True, True, False, True, True]
    assert (draft.items[1].frame.name, draft.items[1].titled) == ("Hocanın segâhı", True)
    assert (draft.peaks_hz, source.path.parent.name) == ((240, 330), "recordings")
    assert draft.search.min_duration_s == {"1fac075": 0.25, "c4648f2": 0.06}[release.name]
    preferences = Preferences("en")
    assert (preferences.language, preferences.box, preferences.folders) == ("tr", "me@box", [Path("/music")])


def test_sync_keeps_its_marks(stored, release, host, tmp_path):
    (stick := tmp_path / "stick").mkdir()
    host("sync", stored / "packs/Drum.akort", "--to", stick)
    before, after = (json.loads((folder / "sync.json").read_text())["copied"] for folder in (release / "home", stored))
    assert after[:-1] == before


@pytest.mark.parametrize("backup", [each / "backup" for each in RELEASES if (each / "backup").is_dir()])
def test_a_backup_is_restored_whole(backup, host, tmp_path):
    (box := tmp_path / "box").mkdir()
    host("sync", "--to", box, "--restore", shutil.copytree(backup, tmp_path / "stick"))
    saved = contents(backup.with_name("home"))
    del saved["sync.json"]
    assert contents(box) == saved


def test_the_tuner_is_as_it_was_left(rig):
    assert "Usta" in rig.text
    assert (rig.box.tuner.locked, rig.box.tuner.frame.name) == (True, "Segâh")
    assert (rig.box.tuner.tolerance_cents, len(rig.box.tuner.pack.frames) > 20) == (3, True)


@pytest.mark.parametrize("fill_in", ["choice:0", "choice:1"])
def test_taught_notes_are_used(rig, fill_in):
    rig.tap("settings", "fill_in", fill_in, "back", "view", "view.notes")
    rig.play(np.r_[np.zeros(9600), pluck(220, 85, 0.5)])
    assert "Dügâh +85.0" in rig.text


def test_the_command_uses_taught_notes(stored, akort, tmp_path):
    take = save(tmp_path / "take.wav", np.r_[np.zeros(9600), pluck(220, 85, 0.5)])
    assert [note["name"] for note in akort.json("notes", take, "--pack", stored / "packs/Usta.akort")] == ["Dügâh"]


def test_the_instrument_its_progress_and_the_set_list(rig):
    rig.tap("menu", "mode.kanun")
    assert "Usta Benim" in rig.text
    assert "1 of 25 done" in rig.text
    rig.tap("setup", "set_list")
    assert "1  2026-01-01 10.00.00" in rig.text


def test_the_fret_report_and_the_scale(rig):
    rig.tap("menu", "mode.frets", "report:Tanbur")
    assert "Move 2.9 mm toward the nut" in rig.text
    rig.tap("table", "bridge")
    assert "+3.0 cents" in rig.text
    rig.tap("back", "back", "back", "new_instrument", "scale:Fifths.scl")
    rig.type("900")
    rig.type("Saz")
    assert "300.0 mm from the nut" in rig.text


def test_the_rehearsal(rig):
    rig.tap("menu", "mode.ensemble", "tune_in")
    assert "+6.0 cents Dügâh · Sharp Ayşe" in rig.text
    rig.tap("back", "passage")
    assert "+3¢ ±2 in 4 notes Dügâh" in rig.text
    dugah = rig.box.activity.findings().perdes[0]
    assert (dugah.mean_cents, dugah.spread_cents) == pytest.approx((3.0, 2.2), abs=0.05)


def test_usuls_their_history_and_the_taught_strokes(rig):
    rig.tap("menu", "mode.usul")
    assert all(name in rig.text for name in ("drum", "Bizim sofyan"))
    rig.tap("usul:sofyan")
    assert "71" in rig.text
    rig.tap("options", "history")
    assert "Takes: 1 · best 100" in rig.text
    rig.tap("back", "back", "back", "usul:duyek", "way:repeat")
    rig.wait(10)
    rig.play(np.r_[drummed(2, 138, swapped=True), np.zeros(150_000)])
    assert "Düm and tek changed places" in rig.text


def test_the_pack_that_was_being_recorded(rig):
    rig.tap("menu", "mode.record")
    assert "196.0 Hz" in rig.text

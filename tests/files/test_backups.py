"""Backup and restore on the box, by stick. `tests/host/test_sync.py` has them by ssh."""

import datetime
import json
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.app.rig import Rig
from akort.errors import AkortError
from akort.files.backups import backing_up, backup_numbers, open_backup
from akort.files.folder import Folder
from akort.files.shelves import Place
from akort.packs import Frame, Pack, write_pack
from akort.upkeep.restoring import restoring
from tests.appliance.test_box import copy
from tests.packs.test_archive import MINIMAL, zipped
from tests.released.test_stored_files import STORED, contents

TODAY = datetime.date(2026, 1, 1)


def backed_up(home):
    return {path: content for path, content in contents(home).items() if path != "sync.json"}


@pytest.fixture
def stick(home):
    """With a backup of a box that holds every kind of file."""
    shutil.copytree(STORED, home)
    rig = Rig(home)
    stick = rig.plug_in_a_stick()
    assert copy(rig, "export_all") == [("copied", str(len(backed_up(home))))]
    yield stick  # and not returned, since the stick lasts only as long as its rig


def restore(home, stick, which="backup:0"):
    rig = Rig(home)
    rig.system.plugged = [stick]
    return rig, copy(rig, "restore", which, "yes")


def test_a_new_box_becomes_the_old_one(home, stick, tmp_path):
    rig, told = restore(tmp_path / "new", stick)
    assert told == [("copied", str(len(backed_up(home))))]
    assert (rig.box.tuner.pack.name, rig.box.tuner.frame.name, rig.box.tuner.locked) == ("Usta", "Segâh", True)
    rig.box.close()
    assert contents(tmp_path / "new").items() >= backed_up(home).items()
    assert sorted(path.name for path in stick.glob("*.*")) == ["Drum.akort", "Edited.akort", "Fifths.scl", "Usta.akort"]


def test_the_stick_offers_its_one_backup_and_only_finished_packs(stick, rig):
    rig.system.plugged = [stick]
    rig.tap("settings", "stick")
    assert "Packs and Scala files on it: 4" in rig.text
    assert "Backups on it: 1" in rig.text


def test_what_was_made_since_the_backup_is_kept(home, stick):
    then = contents(home)
    history = json.loads(then["history/sofyan.json"])
    later = {"date": "2026-03-01", "way": "along", "score": 70}
    (home / "history/sofyan.json").write_text(json.dumps(history | {"attempts": [later]}))
    (home / "instruments/Benim.json").write_bytes(edited := then["instruments/Benim.json"].replace(b"Benim", b"Yeni"))
    (home / "strokes.json").write_bytes(retaught := then["strokes.json"] + b"\n")
    for _ in range(2):
        restore(home, stick)
        now = contents(home)
        assert json.loads(now["history/sofyan.json"])["attempts"] == [*history["attempts"], later]
        assert [now[path] for path in now if "Benim" in path].count(edited) == 1
        assert (now["instruments/Benim.json"], now["instruments/Benim (2).json"]) == (
            then["instruments/Benim.json"],
            edited,
        )
        assert (now["strokes.json"], retaught in now.values()) == (then["strokes.json"], True)


def test_a_missing_copy_and_a_newer_file_are_named_and_the_rest_is_put_back(stick, tmp_path):
    (stick / "Usta.akort").rename(stick / "renamed.akort")
    (stick / "frets/Tanbur.json").write_text("rot")
    (new := tmp_path / "new").mkdir()
    (new / "strokes.json").write_text(newer := '{"format": "akort-stroke-sounds", "version": 2}')
    _, told = restore(new, stick)
    assert told[:2] == [("not_restored.missing", "Tanbur.json"), ("not_restored.newer", "strokes.json")]
    assert ((new / "strokes.json").read_text(), (new / "frets").exists()) == (newer, False)
    assert (new / "packs/Usta.akort").read_bytes() == (STORED / "packs/Usta.akort").read_bytes()


@pytest.mark.parametrize("side", ["box", "backup"])
def test_a_newer_file_neither_displaces_nor_is_displaced(tmp_path, side):
    for name in ("box", "backup"):
        shutil.copytree(STORED, tmp_path / name)
    for path in ("packs/Drum.akort", "progress/recording.akort"):
        zipped(tmp_path / side / path, MINIMAL | {"version": 2})
    (tmp_path / side / "usuls/Bizim.txt").write_text("version: 2")
    (tmp_path / side / "strokes.json").write_text('{"format": "akort-stroke-sounds", "version": 2}')
    before = contents(tmp_path / "box")
    _, told = restore(tmp_path / "box", tmp_path / "backup")
    assert told[0] == ("not_restored.newer", "Drum.akort (+3)")
    changed = {path for path, content in contents(tmp_path / "box").items() if before.get(path) != content}
    assert all(path.startswith("settings.") for path in changed)


def test_namesakes_are_told_apart_after_a_restore(home, stick):
    write_pack(Pack(name="Usta", frames=(Frame(name="a", hz=99),)), home / "packs/Usta.akort")
    (home / "usuls/Bizim.txt").write_text("name: Bizim sofyan\nstrokes: düm:1 tek:1", encoding="utf-8")
    rig, _ = restore(home, stick)
    rig.tap("packs")
    assert "Usta (2)" in rig.text
    rig.tap("back", "menu", "mode.usul")
    assert "Bizim sofyan (2)" in rig.text


def test_a_backup_that_lacks_a_file_says_so(home, stick):
    rig = Rig(home)
    with (home / "packs/huge.akort").open("wb") as file:
        file.truncate(60_000_000)
    (home / "usuls/Bizim.txt").unlink()
    rig.system.plugged = [stick]
    assert copy(rig, "export_all")[0] == ("not_exported", "huge.akort")
    rig.tap("settings", "stick", "restore")
    assert "May be incomplete · Files: 18 · Usta Backup 2 2026-01-01 Files: 19 · Usta Backup 1" in rig.text


@pytest.mark.parametrize("folder", ["", "N. Yaşar"])
def test_a_stick_from_the_first_release_is_restored(tmp_path, folder):
    top = tmp_path / "stick" / folder
    for kind, place in {"packs": "", "frets": "frets", "history": "history"}.items():
        shutil.copytree(STORED / kind, top / place, dirs_exist_ok=True)
    restore(tmp_path / "new", tmp_path / "stick")
    assert {"packs/Usta.akort", "frets/Tanbur.json", "history/sofyan.json"} < set(contents(tmp_path / "new"))


@pytest.mark.parametrize("path", ["../outside.akort", "packs/../../outside.akort", "packs/.akort", "sync.json", "x"])
def test_a_list_cannot_name_a_path_that_is_not_akorts(stick, tmp_path, path):
    backup = open_backup(Place.at(stick), "0001")
    good = next(file for file in backup.files if file.path == "packs/Usta.akort")
    home = Folder(tmp_path / "new/home").as_place()
    first, second = restoring(backup._replace(files=(good, good._replace(path=path))), home)
    first.run()
    with pytest.raises(AkortError, match="does not know"):
        second.run()
    assert list(contents(tmp_path / "new")) == ["home/packs/Usta.akort"]


def test_a_list_that_cannot_be_read_is_shown_as_such(stick, rig):
    (stick / "backups/0002.json").write_text('{"format": "akort-backup", "version": 2}')
    rig.system.plugged = [stick]
    rig.tap("settings", "stick", "restore")
    assert "Cannot be opened Backup 2" in rig.text
    assert "Backup 1" in rig.text


PATHS = ("packs/a.akort", "packs/a (2).akort", "packs/Şah: 1?.AKORT", "usuls/a.txt", "settings.json", "strokes.json")


@settings(max_examples=25)
@given(st.lists(st.dictionaries(st.sampled_from(PATHS), st.sampled_from([b"1", b"2", b"33"]), min_size=1), max_size=4))
def test_each_of_many_boxes_gets_its_own_files_back_from_one_stick(boxes):
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "stick")).mkdir()
        stick, numbers = Place.at(path), []
        for index, files in enumerate(boxes):
            for name, content in files.items():
                (file := Path(scratch, f"old {index}", name)).parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(content)
            for step in backing_up(Folder(Path(scratch, f"old {index}")).as_place(), stick, TODAY, ""):
                step.run()
            numbers.append(backup_numbers(stick)[0])
        for index, (files, number) in enumerate(zip(boxes, numbers, strict=True)):
            for step in restoring(open_backup(stick, number), Folder(new := Path(scratch, f"new {index}")).as_place()):
                step.run()
            assert contents(new) == files

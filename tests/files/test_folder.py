import json
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.app.gallery.sounds import pluck
from akort.app.rig import Rig
from akort.dsp.rhythm.drums import Drumming, Hit
from akort.files import kinds
from akort.files.folder import Folder
from akort.files.kinds import KINDS, kind_at
from tests.commands import ROOT
from tests.packs.test_archive import MINIMAL, zipped
from tests.released.test_stored_files import STORED, contents
from tests.sounds import RATE

JSON_KINDS = [kind for kind in KINDS if kind.json_format]


def test_the_kinds_are_just_what_the_release_stored_and_the_docs_list():
    assert {kind_at(path) for path in contents(STORED)} == set(KINDS) - {kinds.TRACK_CACHE, kinds.SCREENSHOT}
    formats = (ROOT / "docs/formats.md").read_text(encoding="utf-8")
    assert [kind.place for kind in KINDS if f"`{kind.place}`" not in formats] == []


@given(st.sampled_from(KINDS), st.text(st.sampled_from("./\\a:"), max_size=8))
def test_no_title_leads_out_of_its_kinds_folder(home, kind, title):
    assert Folder().new_path(kind, title).resolve().parent == home / kind.folder


@pytest.mark.parametrize("kind", JSON_KINDS, ids=lambda kind: kind.place)
def test_a_newer_file_is_left_alone_though_it_was_never_read(home, kind):
    told = []
    file = Folder(home, told.append).file(kind, "a.json")
    assert file.save({"mine": 1})
    file.path.write_text(newer := json.dumps({"format": kind.json_format, "version": kind.version + 1}))
    assert not file.save({"mine": 2})
    file.remove()
    assert (file.path.read_text(), [notice.key for notice in told]) == (newer, ["file_newer"])


def test_a_damaged_file_is_set_aside_though_it_was_never_read(home):
    home.mkdir()
    (home / "strokes.json").write_text("{")
    assert Folder().file(kinds.STROKE_SOUNDS).save({})
    assert [path.read_text() for path in home.glob("strokes.damaged-*")] == ["{"]


def test_no_use_of_the_box_changes_a_newer_releases_files(home):
    shutil.copytree(STORED, home)
    for path in set(home.rglob("*.json")) - {home / "settings.json"}:
        path.write_text(json.dumps(json.loads(path.read_text()) | {"version": 2}))
    zipped(home / "progress/recording.akort", MINIMAL | {"version": 2})
    before, rig, refused = contents(home), Rig(home, frame_s=0.05), set()

    def tap(*names):
        for name in names:
            while rig.box.notices:
                refused.add(rig.box.notices.pop().subject)
            rig.step()
            rig.tap(name)

    tap("menu", "mode.kanun", "setup", "edit", "key:a", "done", "top_courses:less", "back", "back", "back")
    tap("menu", "mode.record")
    rig.play(np.r_[pluck(220), np.zeros(RATE)])
    tap("clear", "yes", "back", "menu", "mode.ensemble", "tune_in")
    rig.play(pluck(220, seconds=1.5))
    tap("back", "passage", "back", "back", "menu", "mode.usul", "usul:sofyan", "options", "teach_strokes")
    rig.play(Drumming(0, "bendir", tuple(Hit(0.6 * i, "low") for i in range(1, 9))).player(RATE).render(6 * RATE))
    tap("back")
    assert refused == {"Benim.json", "courses.json", "recording.akort", "tune-in.json", "passage.json", "strokes.json"}
    after = contents(home)
    assert {path for path in after if after[path] != before.get(path)} == {"settings.json", "instruments/A.json"}

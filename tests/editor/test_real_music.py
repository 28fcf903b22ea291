"""The editor on real performances."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QPushButton, QSlider

from akort.packs import read_pack
from akort_host.editor.distribution import Distribution
from akort_host.packing import make_pack
from tests.sounds import DATA, needs_data

pytestmark = needs_data


def warnings(user):
    labels = user.window.findChildren(QLabel)
    return " ".join(label.text() for label in labels if label.property("role") == "warning" and label.isVisible())


def pick(user, name, **how):
    user.click_cell(user.window.frames.frames.table, user.names.index(name), **how)


def test_an_unsure_makam_is_one_click_away_and_gives_the_commands_pack(user):
    user.open(path := DATA / "records/song_ussak_2.ogg")
    assert user.desk.draft.about.makam is None
    user.click(next(f"guess{n}" for n in range(3) if "Uşşak" in user.find(QPushButton, f"guess{n}").text()))
    wanted = make_pack(path, makam="ussak").pack
    assert user.names == [frame.name for frame in wanted.frames]
    assert user.pitches_hz == pytest.approx([frame.hz for frame in wanted.frames], abs=0.05)
    assert "Too thin" in warnings(user)
    assert "drifts by +" in warnings(user)
    user.click("remove_drift")
    assert "drifts" not in warnings(user)


def test_a_chosen_karar_outlasts_a_change_of_makam(user):
    user.open(DATA / "recordings/voice_ussak_2.wav")
    user.choose("makam", "Uşşak")
    assert "karar is unsure" in warnings(user)
    pick(user, user.names[0])
    karar_hz = user.desk.chosen.frame.hz
    user.click("make_tonic")
    user.choose("makam", "Rast")
    assert (user.desk.draft.about.tonic_hz, user.names[0]) == (pytest.approx(karar_hz, rel=0.015), "Rast")
    assert "karar is unsure" not in warnings(user)


def test_every_note_of_a_perde_is_shown_and_any_can_give_its_sound(user):
    user.open(DATA / "records/clip_beyati_1.mp3")
    pick(user, "Segâh")
    before, panel = user.desk.chosen.frame, user.window.findChild(Distribution)
    xs, ys = panel.dots.getData()
    assert len(xs) >= before.notes_heard > 10
    assert panel.title.text().startswith(f"Segâh: {before.notes_heard} notes, ±")
    user.point(panel, xs.max(), ys[xs.argmax()])
    after = user.desk.chosen.frame
    assert (after.hz, after.notes_heard) == (before.hz, before.notes_heard)
    assert after.start_s != before.start_s
    assert after.speed < before.speed


def test_edits_outlast_new_limits_and_a_save(user, tmp_path):
    user.open(DATA / "records/clip_hicaz_3.mp3")
    pick(user, "Hüseynî", tick=True)
    pick(user, "Nim hicaz")
    user.click("swap")
    swapped = user.desk.chosen.frame
    user.click("expert")
    QTest.keyClick(user.find(QSlider, "max_deviation_cents"), Qt.Key.Key_PageUp)
    user.will_pick(tmp_path / "a.akort")
    user.click("save")
    user.open(tmp_path / "a.akort")
    frames = {frame.perde: frame for frame in read_pack(tmp_path / "a.akort").frames}
    assert (frames["nim_hicaz"], "huseyni" in frames) == (swapped, False)
    assert user.desk.source is not None
    assert user.names.count("Hüseynî") == 1

import os
import random
import threading
from dataclasses import replace

import mido
import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QMessageBox, QPushButton, QSlider, QTableWidget

from akort.dsp.loops import Repeat
from akort.packs import read_pack, write_pack
from akort.ui.screens.stick import sharing_of
from akort.ui.words import phrases
from akort_host.editor.desk import TEXT
from akort_host.editor.model import work
from tests.commands import ROOT
from tests.host.melodies import USSAK, recorded
from tests.sounds import DATA, RATE, above, cents, held, noise, save, times

Key, LEFT, RIGHT = Qt.Key, Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
PLAYED = (*USSAK[:5], 150, 0)  # note n sounds from 0.2 + 0.7 n to 0.8 + 0.7 n seconds


@pytest.fixture
def taksim(user, tmp_path):
    user.open(path := recorded(tmp_path / "taksim.wav", PLAYED))
    return path


def test_from_a_dropped_recording_to_a_pack_that_the_box_opens(user, tmp_path, rig):
    path = DATA / "recordings/voice_nihavent.wav" if DATA.is_dir() else recorded(tmp_path / "a.wav")
    (dropped := QMimeData()).setUrls([QUrl.fromLocalFile(str(path))])
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPoint(9, 9), Qt.DropAction.CopyAction, dropped, LEFT, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(user.window, event)
    user.settle()
    table, offered_hz = user.window.frames.frames.table, user.pitches_hz
    user.click_cell(table, 1)
    assert isinstance(user.output.mix.sounds[0], Repeat)
    user.click_cell(table, 0, tick=True)
    (stick := tmp_path / "stick").mkdir()
    user.will_pick(stick)
    user.will_answer("choose_folder")
    user.monkeypatch.setenv("HOME", "/dev")  # so that the stick is another disk
    user.click("send")
    assert "eject it" in user.window.statusBar().currentMessage()
    sharing_of(rig.box).open_dropped(stick / f"{path.stem}.akort")
    assert [frame.hz for frame in rig.box.tuner.pack.frames] == offered_hz[1:]
    assert all(frame.clip for frame in rig.box.tuner.pack.frames)


def test_a_bad_file_gives_a_clear_dialog_and_loses_nothing(user, taksim, tmp_path):
    (tmp_path / "<b>notes.mp3").write_text("no sound")
    user.open(tmp_path / "<b>notes.mp3")
    assert "<b>notes.mp3: it is not a recording" in user.window.findChild(QMessageBox).text()
    assert len(user.names) == 5


def test_names_follow_the_makam_and_tonic_but_for_the_users_own(user, taksim):
    user.click_cell(user.window.frames.frames.table, 4)
    user.click("rename")
    QTest.keyClicks(QApplication.focusWidget(), "Mine")
    QTest.keyClick(QApplication.focusWidget(), Key.Key_Return)
    user.point(user.window.frames.melograph, user.desk.draft.frames[0].start_s + 0.2, 0)
    user.click("make_tonic")
    user.choose("makam", "Uşşak")
    assert user.names == ["Dügâh", "Segâh", "Çârgâh", "Nevâ", "Mine"]
    user.click_cell(user.window.frames.frames.table, 3)
    user.click("make_tonic")
    assert user.names[3:] == ["Dügâh", "Mine"]
    user.menu("undo")
    assert user.names[3] == "Nevâ"
    user.menu("redo")
    assert user.names[3] == "Dügâh"


def test_a_frame_is_swapped_and_its_end_dragged(user, taksim):
    user.click_cell(user.window.frames.frames.table, 1)
    first_s = user.desk.chosen.frame.start_s
    user.click("swap")
    frame = user.desk.chosen.frame
    assert abs(frame.start_s - first_s) == pytest.approx(2.8, abs=0.1)
    user.drag(user.window.frames.melograph, (frame.end_s, 400), (frame.end_s - 0.15, 400))
    assert user.desk.chosen.frame.end_s == pytest.approx(frame.end_s - 0.15, abs=0.02)
    assert abs(cents(user.desk.chosen.frame.hz, frame.hz)) < 0.5


def test_limits_act_at_once_and_keep_manual_edits(user, taksim):
    user.click_cell(user.window.frames.frames.table, 2, tick=True)
    user.click("expert")
    QTest.keyClick(user.find(QSlider, "min_duration_s"), Key.Key_End)
    user.settle()
    assert (len(user.names), user.pitches_hz) == (1, [])
    user.drag(user.window.frames.melograph, (2.4, 400), (2.85, 600))
    user.click("add")
    assert cents(user.pitches_hz, 220) == pytest.approx([498], abs=1)
    QTest.keyClick(user.find(QSlider, "min_duration_s"), Key.Key_Home)
    user.choose("tracker", "YIN")
    QTest.mouseClick(user.find(QCheckBox, "steady"), LEFT, pos=QPoint(8, 10))
    user.settle()
    assert cents(user.pitches_hz, 220) == pytest.approx([0, 150, 498, 702], abs=1)


def test_every_view_follows_a_selection(user, taksim):
    user.drag(user.window.frames.melograph, (0.1, -50), (2.2, 200))
    user.click("only")
    assert cents(user.pitches_hz, 220) == pytest.approx([0, 150], abs=1)
    heights, places_cents = user.window.frames.melograph.histogram.getData()
    assert places_cents[heights > 0.1].max() < 200
    user.tab(1)
    assert user.window.scale.study.degrees_cents == pytest.approx([0, 150], abs=2)


@pytest.mark.parametrize("gone", [False, True])
def test_a_saved_pack_reopens_with_its_edits(user, taksim, tmp_path, gone):
    user.click_cell(user.window.frames.frames.table, 2, tick=True)
    user.will_pick(saved := tmp_path / "saved.akort")
    user.click("save")
    first = read_pack(saved)
    if gone:
        recorded(taksim, PLAYED, tonic_hz=300)  # another recording has taken its name
    user.open(saved)
    assert (user.desk.source is None, len(user.names), user.desk.pack()) == (gone, 5, first)
    user.click_cell(user.window.frames.frames.table, 2, tick=True)
    user.click("save")
    assert [frame.clip is not None for frame in read_pack(saved).frames] == [True, True, not gone, True, True]


def test_a_pack_with_senseless_notes_still_opens(user, taksim, tmp_path):
    write_pack(replace(user.desk.pack(), extra={"editor": [3]}), tmp_path / "odd.akort")
    user.open(tmp_path / "odd.akort")
    assert (user.desk.saved_path.name, len(user.names)) == ("odd.akort", 5)


def test_it_asks_before_losing_work(user, taksim, tmp_path):
    user.click_cell(user.window.frames.frames.table, 0, tick=True)
    user.will_answer("cancel")
    assert not user.window.close()
    user.will_pick(tmp_path / "kept.akort")
    user.bot.wait(1)
    user.will_answer("save")
    assert user.window.close()
    assert len(read_pack(tmp_path / "kept.akort").frames) == 4


def test_analysis_can_be_cancelled(user, tmp_path, monkeypatch):
    cancelled, ended = threading.Event(), threading.Event()

    def slow(path, folders, progress):
        cancelled.wait()
        with pytest.raises(Exception, match=r"^$"):
            progress(0.5)
        ended.set()

    monkeypatch.setattr(work, "open_draft", slow)
    user.desk.open(tmp_path / "a.wav")
    user.click("cancel")
    cancelled.set()
    assert ended.wait(30)
    user.settle()
    assert not user.desk.is_open


def test_peaks_are_moved_added_removed_and_heard(user, taksim, tmp_path):
    user.tab(1)
    page = user.window.scale
    user.drag(page, (page.study.degrees_cents[1], 0.5), (180, 0.5))
    user.point(page, 900, 0.5, double=True)
    user.point(page, page.study.degrees_cents[2], 0.5, RIGHT)
    assert page.study.degrees_cents == pytest.approx([0, 180, 498, 702, 900], abs=3)
    user.point(page, 600, 0.5)
    assert cents(user.output.mix.sounds[0].hz, 220) == pytest.approx(600, abs=3)
    user.click_cell(page.table, 3, 0)
    assert cents([tone.hz for tone in user.output.mix.sounds], 220) == pytest.approx([702, 1200], abs=2)
    user.will_pick(tmp_path / "mine.scl")
    user.menu("scale.scl")
    assert "\n 5\n" in (tmp_path / "mine.scl").read_text()


def test_a_second_recording_is_laid_over_and_fitted(user, taksim, tmp_path):
    user.tab(1)
    user.will_pick(recorded(tmp_path / "b.wav", PLAYED, above(220, 70)))
    user.click("overlay")
    user.click("best_fit")
    shift = user.window.scale.shift
    assert shift.value() == pytest.approx(-70, abs=1)
    shift.selectAll()
    for keys, text in (("-1", "-1 cent"), ("5", "-15 cents")):
        QTest.keyClicks(shift, keys)
        assert shift.text() == text


def test_the_scale_is_played_by_key_mouse_and_midi(user, taksim):
    user.tab(1)
    keys = user.window.scale.playing.keys
    user.choose("output", "Synth")
    QTest.keyPress(keys, Key.Key_F)
    (tone,), (bend, note) = user.output.mix.sounds, user.cable.sent[-2:]
    assert cents(tone.hz, 220) == pytest.approx(150, abs=1)
    assert tone.partials == user.desk.draft.frames[1].partials
    assert abs(cents(above(440, 100 * (note.note - 69) + bend.pitch * 200 / 8192), tone.hz)) < 0.05
    QTest.keyRelease(keys, Key.Key_F)
    assert (user.output.mix.sounds, user.cable.sent[-1].type) == ((), "note_off")

    user.click("send_tuning")
    assert len(next(each for each in user.cable.sent if each.type == "sysex").bytes()) == 408
    QTest.mouseClick(keys, LEFT, pos=QPoint(5, 5))
    assert user.cable.sent[-2].note == 55
    user.choose("input", "Synth")
    user.cable.waiting.append(mido.Message("note_on", note=62, velocity=80))
    user.bot.waitUntil(lambda: bool(user.output.mix.sounds))
    assert user.output.mix.sounds[0].hz == pytest.approx(440, abs=0.2)
    QTest.mouseClick(user.find(QCheckBox, "bend"), LEFT, pos=QPoint(8, 8))
    assert b"Equal" in bytes(next(each for each in user.cable.sent[::-1] if len(each.bytes()) == 408).data)


def test_a_recording_from_the_mic_is_drawn_and_then_opened(user):
    user.mic.hear(iter([held(330, 1.2)]))
    user.click("record")
    curve = user.window.recorder.curve
    user.bot.waitUntil(lambda: curve.xData is not None and curve.xData.max(initial=0) > 1, timeout=30_000)
    assert np.nanmedian(curve.yData) == pytest.approx(cents(330, 440), abs=1)
    user.click("stop")
    assert user.pitches_hz == pytest.approx([330], abs=0.1)


def test_strokes_are_found_and_corrected(user, tmp_path):
    stroke = noise(0.5, 0.2) * np.exp(-times(0.5) / 0.03)
    user.open(save(tmp_path / "drum.wav", np.r_[np.zeros(RATE // 2), np.tile(stroke, 6)]))
    user.tab(2)
    user.click("find_strokes")
    user.point(user.window.usul, user.desk.draft.marked.strokes_s[2], 0, RIGHT)
    user.point(user.window.usul, 2.25, 0, double=True)
    user.will_pick(tmp_path / "drum.akort")
    user.click("save")
    user.open(tmp_path / "drum.akort")
    user.drag(user.window.usul, (user.desk.draft.about.rhythm.strokes_s[1], 0), (0.85, 0))
    user.click("save")
    assert np.diff(read_pack(tmp_path / "drum.akort").rhythm.strokes_s) == pytest.approx(
        [0.75, 0.75, 0.25, 0.25, 0.5], abs=0.02
    )


def test_it_speaks_turkish_and_remembers_that(user, taksim):
    user.menu("language.tr")
    assert (user.find(QPushButton, "send").text(), len(user.names)) == ("Cihaza gönder", 5)
    assert type(user.desk.preferences)("en").language == "tr"
    assert all(row["en"] and row["tr"] for row in phrases(TEXT).values())


@pytest.mark.parametrize("start", ["recording", "silence", "pack"])
def test_random_work_raises_nothing_and_can_all_be_undone(user, tmp_path, start):
    makers = {
        "recording": lambda: recorded(tmp_path / "a.wav", PLAYED),
        "silence": lambda: save(tmp_path / "a.wav", np.zeros(RATE // 2)),
        "pack": lambda: ROOT / "tests/fixtures/version-1.akort",
    }
    user.open(makers[start]())
    first, rng = user.desk.draft, random.Random(start + os.environ.get("MONKEY_SEED", ""))
    user.click("expert")
    for _ in range(120):
        page, kind = user.window.tabs.currentWidget(), rng.random()
        if kind < 0.08:
            user.tab(rng.randrange(3))
        elif kind < 0.45:
            plotted = getattr(page, "melograph", page)
            here, there = ([rng.uniform(*limits) for limits in plotted.plot.viewRange()] for _ in range(2))
            user.drag(plotted, here, there) if kind < 0.3 else user.point(plotted, *here, double=kind < 0.38)
        elif kind < 0.52:
            rng.choice([user.desk.undo, user.desk.redo])()
        else:
            widgets = [w for k in (QPushButton, QSlider, QCheckBox, QTableWidget) for w in page.findChildren(k)]
            widget = rng.choice([w for w in widgets if w.isVisible() and w.objectName() not in ("overlay", "expert")])
            widget = widget.viewport() if isinstance(widget, QTableWidget) else widget
            QTest.mouseClick(
                widget, LEFT, pos=QPoint(rng.choice((10, widget.width() - 9)), rng.randrange(widget.height()) % 99)
            )
    user.settle()
    assert not user.window.findChild(QMessageBox)
    while user.desk.past:
        user.desk.undo()
    assert user.desk.draft is first

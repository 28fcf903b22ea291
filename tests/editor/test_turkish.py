"""What a Turkish user reads when things go wrong."""

import errno
import os
import zipfile

import numpy as np
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit, QMessageBox, QPushButton

from akort.packs.scala import read_scale
from akort.ui.words import phrases
from akort_host.editor.askpass import ask
from akort_host.editor.desk import TEXT
from akort_host.editor.language import have_qt_speak
from akort_host.editor.model import work
from tests.commands import ROOT
from tests.host.melodies import recorded
from tests.sounds import DATA, RATE, save

PACK = ROOT / "tests/fixtures/version-1.akort"


@pytest.fixture
def turk(user):
    user.menu("language.tr")
    yield user
    have_qt_speak("en")


def refusal(user):
    """The text of the dialog, which is then closed."""
    box = next(each for each in user.window.findChildren(QMessageBox) if each.isVisible())
    heading, text = box.text().split("\n\n")
    assert (heading, [button.text() for button in box.buttons()]) == ("İşlem yapılamadı.", ["Kapat"])
    box.buttons()[0].click()
    return text


def test_bad_files_are_refused_in_turkish_each_with_its_cause(turk, tmp_path):
    texts = {"boş.wav": "", "Cemil Bey: Uşşak.mp3": "yazı", "yarım.akort": "PK", "a.scl": "Rast\n1\n", "a.csv": "0,1"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    with zipfile.ZipFile(tmp_path / "yeni.akort", "w") as archive, zipfile.ZipFile(PACK) as old:
        archive.writestr("manifest.json", old.read("manifest.json").replace(b'"version": 1', b'"version": 99'))
    (tmp_path / "klasör.wav").mkdir()
    for name, cause in {
        "yok.wav": "açılamadı: böyle bir dosya ya da klasör yok.",
        "klasör.wav": "açılamadı: bu bir dosya değil, klasör.",
        "boş.wav": "okunamadı: dosya boş.",
        "Cemil Bey: Uşşak.mp3": "okunamadı: bir ses kaydı değil ya da bozuk.",
        "yarım.akort": "açılamadı: dosya bozuk, yarım kalmış ya da bir Akort paketi değil.",
        "yeni.akort": "açılamadı: dosya biçiminin sürümü 99;",
        "a.scl": "okunamadı, 2. satır: ses sayısı 1 yazılmış, ama dosyada 0 ses var.",
        "a.csv": "bir perde eğrisi dosyası;",
    }.items():
        turk.open(tmp_path / name)
        assert refusal(turk).startswith(f"{tmp_path / name} {cause}")


@pytest.mark.parametrize(
    ("code", "cause"), [(errno.ENOSPC, "diskte yer kalmadı"), (errno.EACCES, "erişim izniniz yok")]
)
def test_a_disk_that_refuses_is_told_of_in_turkish(turk, tmp_path, monkeypatch, code, cause):
    def refuse(_):
        raise OSError(code, os.strerror(code))

    turk.open(PACK)
    monkeypatch.setattr(os, "fsync", refuse)
    turk.will_pick(path := tmp_path / "a.akort")
    turk.menu("save_as")
    assert refusal(turk) == f"{path} kaydedilemedi: {cause}. Yer açın ya da başka bir klasör seçin."
    turk.will_pick(tmp_path)
    turk.will_answer("choose_folder")
    turk.click("send")
    assert refusal(turk).startswith(f"{tmp_path} ile aktarım yapılamadı: {cause}.")


def test_an_error_of_the_system_that_nothing_expected_is_shown_too(turk, tmp_path):
    turk.open(PACK)
    turk.will_pick(tmp_path / ("uzun" * 99) / "a")
    turk.menu("scale.scl")
    assert "dosya adı çok uzun." in refusal(turk)


def test_a_pack_with_no_frames_is_refused_in_turkish(turk, tmp_path):
    turk.open(save(tmp_path / "sessiz.wav", np.zeros(RATE // 2)))
    turk.will_pick(tmp_path / "a.akort")
    turk.click("save")
    assert refusal(turk).startswith("Pakette en az bir kesit olmalı.")


def test_a_fault_of_akorts_own_is_owned_up_to_in_turkish(turk, monkeypatch):
    monkeypatch.setattr(work, "open_draft", lambda *_: 1 / 0)
    turk.open(PACK)
    text = refusal(turk)
    assert text.startswith("Akort'ta beklenmeyen bir hata oluştu") and "ZeroDivisionError" in text


@pytest.mark.skipif(not DATA.is_dir(), reason="needs the real recordings")
def test_a_real_voice_gets_its_caution_and_refusal_in_turkish(turk, tmp_path):
    turk.open(DATA / "recordings/voice_segah.wav")
    labels = [label.text() for label in turk.window.findChildren(QLabel) if label.isVisible()]
    assert any(text.startswith("Bu kayıt saz akort etmek için yetersiz.") for text in labels)
    (cut := tmp_path / "kanun.m4a").write_bytes((DATA / "formats/kanun_0440.m4a").read_bytes()[:30])
    turk.open(cut)
    assert "okunamadı: kaydı ya da kopyalanması yarım kalmış." in refusal(turk)


def test_qts_own_words_follow_the_language_both_ways(turk):
    def words():
        field, box = QLineEdit(), QMessageBox(standardButtons=QMessageBox.StandardButton.Cancel)
        first = field.createStandardContextMenu().actions()[0].text().partition("\t")[0]
        return [text.replace("&", "") for text in (box.buttons()[0].text(), first)]

    assert words() == ["İptal", "Geri Al"]
    turk.menu("language.en")
    assert words() == ["Cancel", "Undo"]


@pytest.mark.parametrize(
    ("question", "shown", "button", "answer"),
    [
        ("ayse@akort.local's password: ", "ayse@akort.local parolası:", "İptal", ("", False)),
        (
            "The authenticity of host 'akort.local (10.0.0.2)' can't be established.\n"
            "ED25519 key fingerprint is SHA256:a/b+c.\nThis key is not known by any other names.\n"
            "Are you sure you want to continue connecting (yes/no/[fingerprint])? ",
            "'akort.local (10.0.0.2)' cihazının kimliği henüz doğrulanmadı.\n"
            "ED25519 anahtarının parmak izi: SHA256:a/b+c\nBu anahtar başka bir adla da kayıtlı değil.\n"
            "Bu cihaza güvenip bağlanmak istiyor musunuz?",
            "Evet",
            ("yes", True),
        ),
    ],
    ids=["password", "new-box"],
)
def test_sshs_questions_are_asked_in_turkish(turk, question, shown, button, answer):
    read = []

    def reply():
        dialog = QApplication.activeModalWidget()
        read.extend(label.text() for label in dialog.findChildren(QLabel))
        buttons = {each.text().replace("&", ""): each for each in dialog.findChildren(QPushButton)}
        buttons[button].click() if button in buttons else dialog.reject()

    QTimer.singleShot(0, reply)
    assert ask(question, "tr") == answer
    assert shown in read


def test_what_is_filled_in_is_called_derived_and_not_finished():
    assert "türetilmiş" in phrases(TEXT)["distribution.filled"]["tr"]
    assert [key for key, texts in phrases(TEXT).items() if "tamamla" in texts["tr"]] == []


def test_a_file_that_was_cut_off_opens_with_a_word_in_turkish(turk, tmp_path):
    path = recorded(tmp_path / "yarım.wav")
    path.write_bytes(path.read_bytes()[: 44 + 2 * 3 * RATE])
    turk.open(path)
    assert turk.pitches_hz
    assert "yarım kalmış ya da bozuk; yalnızca 3,0 saniyesi" in QApplication.activeModalWidget().text()


def test_a_spreadsheet_suits_the_language_unless_the_other_kind_is_chosen(turk, tmp_path):
    turk.open(PACK)
    turk.will_pick(path := tmp_path / "a.csv")
    for action, start in (("scale.csv", "name;hz;"), ("scale.other_csv", "name,hz,")):
        turk.menu(action)
        assert path.read_text(encoding="utf-8-sig").startswith(start)


def test_a_scale_that_repeats_at_a_twelfth_keeps_that_through_the_editor(turk, tmp_path):
    (tmp_path / "a.scl").write_text("x\n3\n400.0\n1300.0\n3/1\n")
    turk.open(tmp_path / "a.scl")
    turk.desk.edit(work.with_degrees(turk.desk.draft, [410, 1300]))
    turk.will_pick(tmp_path / "b.scl")
    turk.menu("scale.scl")
    assert read_scale(tmp_path / "b.scl").cents == pytest.approx((410, 1300, 1901.955))
    assert turk.desk.pack().period_cents == pytest.approx(1901.955)

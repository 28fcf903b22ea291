"""Names in other scripts, in the editor."""

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QTextLayout
from PySide6.QtWidgets import QApplication

pytestmark = pytest.mark.usefixtures("dressed")


def laid_out(text):
    layout = QTextLayout(text, QApplication.font())
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return layout


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("سه\u200cگاهے", "Noto Sans Arabic"),
        ("Հիջազ", "Noto Sans Armenian"),
        ("שיר", "Noto Sans Hebrew"),
        ("Ἦχος", "Source Sans Pro"),
        ("♭♯", "Noto Sans Symbols"),
    ],
)
def test_a_name_is_drawn_from_our_own_fonts_on_the_line_of_latin(name, family):
    layout, latin = laid_out(name), laid_out("Hicaz")
    assert {run.rawFont().familyName() for run in layout.glyphRuns()} == {family}
    assert all(0 not in run.glyphIndexes() for run in layout.glyphRuns())
    assert layout.lineAt(0).ascent() == pytest.approx(latin.lineAt(0).ascent(), abs=0.5)


def left_to_right(text, *characters):
    layout = laid_out(text)
    middles = [sum(layout.lineAt(0).cursorToX(text.index(c) + step)[0] for step in (0, 1)) for c in characters]
    return middles == sorted(middles)


def test_a_name_keeps_its_direction_in_a_cell_and_leaves_a_phrase_in_order(user):
    cell = user.window.frames.frames.table.itemDelegateForColumn(0).displayText("حجاز! 12", QLocale())
    assert left_to_right(f"a {cell}", "a", "1", "!", "ج")
    assert left_to_right(user.desk.words("overlap", name="حجاز", percent=875), "ا", "ج", "7", "v")

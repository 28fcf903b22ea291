"""The box's colours and typeface, on the desktop."""

import struct
from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QLocale
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication, QStyledItemDelegate

from akort.files.names import isolated
from akort.ui.theme import THEMES
from akort.ui.typefaces import FALLBACKS, FONT_FILES, fallback_file

THEME = THEMES["dark"]
_ASCENT, _DESCENT = 984, 273  # Source Sans's, in thousandths of an em, as Noto's are


def colour(role: str, alpha: int = 255) -> QColor:
    red, green, blue = getattr(THEME, role)
    return QColor(red, green, blue, alpha)


_PALETTE = {
    "background": ("Window",),
    "panel": ("Base", "AlternateBase", "ToolTipBase"),
    "raised": ("Button",),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText"),
    "quiet": ("PlaceholderText",),
    "accent": ("Highlight",),
    "on_accent": ("HighlightedText",),
}
_STYLE = """
QPushButton {{ background: {raised}; border: none; border-radius: 6px; padding: 7px 14px; }}
QPushButton:hover, QPushButton:focus {{ background: {line}; }}
QPushButton[role=main], QPushButton:checked {{ background: {accent}; color: {on_accent}; font-weight: 600; }}
QPushButton:disabled {{ background: {panel}; color: {line}; }}
QLabel[role=title] {{ font-size: 30px; font-weight: 600; }}
QLabel[role=hint] {{ color: {quiet}; }}
QLabel[role=warning] {{ color: {warning}; }}
QLineEdit, QComboBox, QAbstractSpinBox {{ min-height: 28px; }}
QTabWidget::pane {{ border: none; }}
QTabBar::tab {{ padding: 8px 22px; color: {quiet}; border-bottom: 2px solid {panel}; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTableView {{ border: none; gridline-color: {raised}; selection-background-color: {line}; selection-color: {text}; }}
QTableView::indicator, QCheckBox::indicator {{
    width: 12px; height: 12px; border-radius: 4px; border: 2px solid {quiet};
}}
QTableView::indicator:checked, QCheckBox::indicator:checked {{ background: {in_tune}; border-color: {in_tune}; }}
QHeaderView::section, QTableCornerButton::section {{ background: {panel}; color: {quiet}; border: none; padding: 4px; }}
"""


class NameDelegate(QStyledItemDelegate):
    """Shows a cell in its own direction, where Qt would use the table's. What is edited stays as it is."""

    def displayText(self, value: object, locale: QLocale | QLocale.Language) -> str:
        return isolated(str(value))


def _with_our_line(path: Path) -> bytes:
    """The font, told to keep to Source Sans's line. Qt lifts text with a taller line out of the top of its field."""
    font = bytearray(path.read_bytes())  # patched in place, since fontTools takes a fifth of a second over them
    count = int.from_bytes(font[4:6])
    tables = {tag: start for tag, _, start, _ in struct.iter_unpack(">4s3I", font[12 : 12 + 16 * count])}
    struct.pack_into(">2h", font, tables[b"hhea"] + 4, _ASCENT, -_DESCENT)
    struct.pack_into(">3h2H", font, tables[b"OS/2"] + 68, _ASCENT, -_DESCENT, 0, _ASCENT, _DESCENT)
    return bytes(font)


def dress(application: QApplication) -> None:
    for path in FONT_FILES.values():
        QFontDatabase.addApplicationFont(path)
    for family in FALLBACKS:
        QFontDatabase.addApplicationFontFromData(_with_our_line(fallback_file(family)))
    font = QFont(["Source Sans Pro", *FALLBACKS])
    font.setPixelSize(15)
    application.setStyle("Fusion")
    palette = QPalette(colour("raised"), colour("background"))
    for role, parts in _PALETTE.items():
        for part in parts:
            palette.setColor(QPalette.ColorRole[part], colour(role))
    for part in _PALETTE["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[part], colour("quiet", 140))
    application.setPalette(palette)
    application.setStyleSheet(_STYLE.format(**{role: colour(role).name() for role in vars(THEME)}))
    application.setFont(font)  # last, since a new style gives tables and menus the system's own
    pg.setConfigOptions(background=colour("panel"), foreground=colour("quiet"))

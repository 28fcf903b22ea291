"""The box's colours and typeface, on the desktop."""

import font_source_sans_pro
import pyqtgraph as pg
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication

from akort.ui.theme import THEMES

THEME = THEMES["dark"]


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


def dress(application: QApplication) -> None:
    for weight in ("SourceSansPro", "SourceSansProSemibold"):
        QFontDatabase.addApplicationFont(font_source_sans_pro.font_files_ttf[weight])
    font = QFont("Source Sans Pro")
    font.setPixelSize(15)
    application.setFont(font)
    application.setStyle("Fusion")
    palette = QPalette(colour("raised"), colour("background"))
    for role, parts in _PALETTE.items():
        for part in parts:
            palette.setColor(QPalette.ColorRole[part], colour(role))
    for part in _PALETTE["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[part], colour("quiet", 140))
    application.setPalette(palette)
    application.setStyleSheet(_STYLE.format(**{role: colour(role).name() for role in vars(THEME)}))
    pg.setConfigOptions(background=colour("panel"), foreground=colour("quiet"))

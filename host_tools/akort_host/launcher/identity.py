"""How the desktop knows the editor: its names and its icon."""

from pathlib import Path

from akort_host.qt import find_plugins

NAME, TURKISH_NAME = "Akort Editor", "Akort Düzenleyici"
SUMMARY, TURKISH_SUMMARY = "Make a tuning pack from a recording", "Bir kayıttan akort paketi hazırlayın"
DESKTOP_ID = "akort-editor"
ICON = Path(__file__).parent / "icon.svg"


def icon_as(image_format: str, size_px: int) -> bytes:
    """`image_format` is one that Qt writes, such as `ico` or `icns`."""
    from PySide6.QtCore import QBuffer, QSize
    from PySide6.QtGui import QImageReader, QImageWriter

    find_plugins()
    reader = QImageReader(str(ICON))
    reader.setScaledSize(QSize(size_px, size_px))
    QImageWriter(buffer := QBuffer(), image_format.encode()).write(reader.read())
    return bytes(buffer.data().data())

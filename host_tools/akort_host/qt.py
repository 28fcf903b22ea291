"""What Qt needs in order to start. Importing this does not load it."""

import os
import sys
from pathlib import Path


def has_desktop() -> bool:
    """Without one, Qt ends the whole process."""
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def translations_folder() -> str:
    return _folder("TranslationsPath", "translations")


def find_plugins() -> None:
    """Call before the first application or image is made."""
    from PySide6.QtCore import QCoreApplication

    QCoreApplication.addLibraryPath(_folder("PluginsPath", "plugins"))


def _folder(key: str, name: str) -> str:
    """PySide tells Qt its place through an INI file, which loses the double quotes in a path."""
    import PySide6
    from PySide6.QtCore import QLibraryInfo

    told = QLibraryInfo.path(QLibraryInfo.LibraryPath[key])
    return told if Path(told).is_dir() else str(Path(PySide6.__file__).parent / "Qt" / name)

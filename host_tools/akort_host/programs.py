"""Akort's own commands, as files."""

import shutil
import sys
import sysconfig
from pathlib import Path


def installed_program(name: str) -> Path | None:
    """The one that was installed with this Akort, whether or not it is on PATH."""
    folders = (sysconfig.get_path("scripts"), sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user")))
    file_name = f"{name}.exe" if sys.platform == "win32" else name
    found = (shutil.which(str(Path(folder, file_name))) for folder in folders)
    return next((Path(path) for path in found if path), None)

"""A shortcut in the user's Start menu."""

from pathlib import Path

import pythoncom
from win32com.shell import shell, shellcon

from akort.errors import AkortError
from akort.files.disk import atomic_write
from akort.files.folder import data_home
from akort_host.launcher import identity

_ICON_PX = 256


def add(program: Path) -> Path:
    shortcut, icon = _paths()
    with atomic_write(icon) as file:
        file.write(identity.icon_as("ico", _ICON_PX))
    try:
        link = pythoncom.CoCreateInstance(
            shell.CLSID_ShellLink, None, pythoncom.CLSCTX_INPROC_SERVER, shell.IID_IShellLink
        )
        link.SetPath(str(program))
        link.SetWorkingDirectory(str(Path.home()))
        link.SetDescription(identity.SUMMARY)
        link.SetIconLocation(str(icon), 0)
        link.QueryInterface(pythoncom.IID_IPersistFile).Save(str(shortcut), True)
    except pythoncom.com_error as error:
        raise AkortError(f"Windows refused the shortcut {shortcut}. Start the editor with akort-editor.") from error
    return shortcut


def remove() -> Path | None:
    shortcut, icon = _paths()
    found = shortcut.exists()
    for path in (shortcut, icon):
        path.unlink(missing_ok=True)
    return shortcut if found else None


def _paths() -> tuple[Path, Path]:
    programs = shell.SHGetFolderPath(0, shellcon.CSIDL_PROGRAMS, None, 0)
    return Path(programs, f"{identity.NAME}.lnk"), data_home() / f"{identity.DESKTOP_ID}.ico"

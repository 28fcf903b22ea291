"""A desktop entry, which the menus of Linux read."""

import os
import re
from pathlib import Path

from akort.files.disk import atomic_write
from akort.files.folder import data_home
from akort_host.launcher import identity

_ESCAPES = str.maketrans({"\\": r"\\", "\n": r"\n", "\r": r"\r", "\t": r"\t"})


def add(program: Path) -> Path:
    entry, icon = _paths()
    # The program is an argument, since a command may hold no "=", and GLib looks for it before it reads "%%".
    command = ("/bin/sh", "-c", 'exec "$0" "$@"', str(program))
    keys = {
        "Type": "Application",
        "Name": identity.NAME,
        "Name[tr]": identity.TURKISH_NAME,
        "Comment": identity.SUMMARY,
        "Comment[tr]": identity.TURKISH_SUMMARY,
        "Icon": str(icon),
        "TryExec": str(program),  # so the entry is hidden once Akort has been removed
        "Exec": f"{' '.join(map(_quoted, command))} %f",
        "Terminal": "false",
        "Categories": "AudioVideo;Audio;Music;",
        "StartupWMClass": "Akort",
    }
    lines = ["[Desktop Entry]", *(f"{key}={value.translate(_ESCAPES)}" for key, value in keys.items()), ""]
    with atomic_write(icon) as file:
        file.write(identity.ICON.read_bytes())
    with atomic_write(entry) as file:
        file.write("\n".join(lines).encode(errors="surrogateescape"))
    return entry


def remove() -> Path | None:
    entry, icon = _paths()
    found = os.path.lexists(entry)
    for path in (entry, icon):
        path.unlink(missing_ok=True)
    return entry if found else None


def _paths() -> tuple[Path, Path]:
    top, name = data_home().absolute(), identity.DESKTOP_ID
    return top / f"applications/{name}.desktop", top / f"icons/hicolor/scalable/apps/{name}.svg"


def _quoted(argument: str) -> str:
    if re.fullmatch(r"[A-Za-z0-9/._-]+", argument):
        return argument
    return '"' + re.sub(r'["`$\\]', r"\\\g<0>", argument).replace("%", "%%") + '"'

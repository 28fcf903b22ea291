"""A small application bundle in the user's own Applications folder."""

import plistlib
import shlex
import shutil
from pathlib import Path

from akort.files.disk import atomic_write
from akort_host.launcher import identity

_ICON_PX = 512


def add(program: Path) -> Path:
    about = {
        "CFBundlePackageType": "APPL",
        "CFBundleName": identity.NAME,
        "CFBundleIdentifier": f"local.{identity.DESKTOP_ID}",
        "CFBundleExecutable": identity.DESKTOP_ID,
        "CFBundleIconFile": "icon.icns",
        "LSArchitecturePriority": ["arm64", "x86_64"],  # a script names no processor, and would be run by Rosetta
        "NSMicrophoneUsageDescription": "Akort records your instrument when you press Record.",
    }
    script = f"MacOS/{identity.DESKTOP_ID}"
    contents = {
        script: f'#!/bin/sh\nexec {shlex.quote(str(program))} "$@"\n'.encode(errors="surrogateescape"),
        "Resources/icon.icns": identity.icon_as("icns", _ICON_PX),
        "Info.plist": plistlib.dumps(about),
    }
    for name, content in contents.items():
        with atomic_write(_bundle() / "Contents" / name) as file:
            file.write(content)
    (_bundle() / "Contents" / script).chmod(0o755)
    return _bundle()


def remove() -> Path | None:
    if not _bundle().exists():
        return None
    shutil.rmtree(_bundle())
    return _bundle()


def _bundle() -> Path:
    return Path.home() / "Applications" / f"{identity.NAME}.app"

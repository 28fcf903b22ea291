# /// script
# requires-python = ">=3.11,<3.14"
# ///
"""Installs or upgrades Akort for this user, and puts its editor in the menu. In this folder: uv run install.py"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent


def python_for(*, midi: bool) -> str:
    """As uv takes it: a version, which it fetches if need be, or a path."""
    if midi and (sys.platform == "win32" or sys.version_info >= (3, 13)):
        return "3.12"  # the last for which python-rtmidi comes compiled
    if sys.platform == "win32":
        return "3.13"  # the first whose clock is finer than 16 ms there, and the last for which PyAudio comes compiled
    return os.path.realpath(sys.executable)


def install(uv: str, *, midi: bool) -> None:
    python = python_for(midi=midi)
    if sys.platform != "win32":
        subprocess.run(["bash", PROJECT / "scripts/setup", "system"], env=os.environ | {"PYTHON": python}, check=True)
    wanted = f"akort[{'host,midi' if midi else 'host'}] @ {PROJECT.as_uri()}"
    subprocess.run([uv, "tool", "install", "--python", python, "--reinstall-package", "akort", wanted], check=True)
    commands = subprocess.check_output([uv, "--color", "never", "tool", "dir", "--bin"], encoding="utf-8").strip()
    subprocess.run([Path(commands, "akort-host"), "launcher"], check=True)
    if commands not in os.environ.get("PATH", "").split(os.pathsep):
        subprocess.run([uv, "tool", "update-shell"], check=False)  # it says what to do if it cannot
    print("Akort is installed. Open Akort Editor from the menu. For the tuner, type akort in a new terminal.")


def main() -> str | None:
    """Returns what went wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--midi", action="store_true", help="with MIDI ports for the editor")
    options = parser.parse_args()
    uv = os.environ.get("UV") or shutil.which("uv")
    if uv is None:
        return "Install uv first, as docs/install.md says. Then, in this folder: uv run install.py"
    try:
        install(uv, midi=options.midi)
    except (subprocess.CalledProcessError, OSError) as error:
        cause = error if isinstance(error, OSError) else "The reason is above"
        return f"Akort's install did not finish. {cause}. Close Akort, check the network, and run this again."
    return None


if __name__ == "__main__":
    sys.exit(main())

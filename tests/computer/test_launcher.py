import os
import plistlib
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

from akort_host.launcher import freedesktop, identity, macos
from tests.commands import BIN
from tests.computer.desktop import AWKWARD, needs_desktop, screen, started, window_with
from tests.journeys.virtual import until


@pytest.fixture(autouse=True)
def user_home(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(folder := tmp_path / AWKWARD))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    folder.mkdir()
    return folder


@pytest.fixture
def program(user_home):
    """It writes its argument beside itself."""
    (path := user_home / "a\\b `c`").write_text('#!/bin/sh\nprintf %s "$1" >"$0.part" && mv "$0.part" "$0.given"\n')
    path.chmod(0o755)
    return path


def given_to(program):
    until((path := Path(f"{program}.given")).exists)
    return path.read_text(encoding="utf-8")


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


@pytest.mark.skipif(sys.platform == "win32", reason="it would change the real Start menu")
def test_the_launcher_is_added_once_and_removed_whole(host, user_home):
    (added,) = host.json("launcher")
    made = files_in(user_home)
    assert (Path(added["file"]).exists(), added["file"] in host("launcher"), files_in(user_home)) == (True, True, made)
    assert (host.json("launcher", "--remove"), files_in(user_home)) == ([added], [])
    assert "was not in the menu" in host("launcher", "--remove")


@needs_desktop
def test_a_desktop_entry_is_valid_and_passes_any_path_on(program, user_home):
    entry = freedesktop.add(program)
    checked = subprocess.run(["desktop-file-validate", entry], capture_output=True, text=True)
    assert (checked.returncode, checked.stdout + checked.stderr) == (0, "")
    no_bus = os.environ | {"DBUS_SESSION_BUS_ADDRESS": "disabled:"}
    subprocess.run(["gio", "launch", entry, dropped := user_home / "Uşşak %u.wav"], env=no_bus, check=True)
    assert given_to(program) == str(dropped)


def test_a_mac_bundle_runs_the_program_and_has_its_icon(program, user_home):
    contents = macos.add(program) / "Contents"
    about = plistlib.loads((contents / "Info.plist").read_bytes())
    subprocess.run([contents / "MacOS" / about["CFBundleExecutable"], "Uşşak 1.wav"], check=True)
    assert given_to(program) == "Uşşak 1.wav"
    assert QImage(str(contents / "Resources" / about["CFBundleIconFile"])).width() == 512
    assert (macos.remove(), macos.remove(), files_in(user_home / "Applications")) == (contents.parent, None, [])


def test_the_icon_for_windows_is_drawn():
    image = QImage.fromData(identity.icon_as("ico", 256))
    assert (image.pixelColor(0, 0).alpha(), image.pixelColor(128, 168).name()) == (0, "#e2b868")


@needs_desktop
def test_with_no_console_a_failure_is_shown_in_a_box(tmp_path):
    with screen() as environment, started([BIN / "akort-editor", "--no-such-flag"], environment) as editor:
        window_with(environment, "--name", "^Akort$")
        assert editor.poll() is None

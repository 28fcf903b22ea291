"""`install.py`, with stand-ins for uv and for the system's packages. `test_installed.py` tries what it installs."""

import os
import runpy
import shutil
import subprocess
import sys

import pytest

from tests.commands import ROOT
from tests.computer.desktop import AWKWARD

STAND_IN = """#!/bin/sh
printf '%s|' "${0##*/}" "$@" >>"$STATE/log"; echo >>"$STATE/log"
case $* in *--bin) echo "$STATE" ;; "tool install"*) exit "$STATUS" ;; esac
"""


def install(folder, status):
    (folder / "scripts").mkdir(parents=True)
    shutil.copy(ROOT / "install.py", folder)
    for name in ("uv", "akort-host", "scripts/setup"):
        (folder / name).write_text(STAND_IN)
        (folder / name).chmod(0o755)
    environment = os.environ | {"UV": folder / "uv", "STATE": folder, "STATUS": str(status)}
    done = subprocess.run([sys.executable, folder / "install.py"], env=environment, capture_output=True, text=True)
    return done, [line.split("|")[:-1] for line in (folder / "log").read_text().splitlines()]


def test_one_command_brings_the_libraries_akort_the_launcher_and_the_path(tmp_path):
    done, (system, tool, _, launcher, path) = install(folder := tmp_path / AWKWARD, 0)
    assert (done.returncode, system, tool[-1]) == (0, ["setup", "system"], f"akort[host] @ {folder.as_uri()}")
    assert (launcher, path) == (["akort-host", "launcher"], ["uv", "tool", "update-shell"])


def test_a_failure_stops_it_with_advice(tmp_path):
    done, calls = install(tmp_path, 1)
    assert (done.returncode, len(calls), done.stderr.startswith("Akort's install did not finish")) == (1, 2, True)


@pytest.mark.parametrize(("midi", "version"), [(False, "3.13"), (True, "3.12")])
def test_windows_gets_a_python_for_which_everything_comes_compiled(monkeypatch, midi, version):
    python_for = runpy.run_path(str(ROOT / "install.py"))["python_for"]
    monkeypatch.setattr(sys, "platform", "win32")
    assert python_for(midi=midi) == version

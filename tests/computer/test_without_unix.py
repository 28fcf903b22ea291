"""The real commands, denied what Windows lacks by `tests/without_unix`."""

import json
import os
import shutil
import subprocess
import sys

import pygame
import pytest

from akort.packs import read_pack
from tests.commands import BIN, ROOT
from tests.host.melodies import recorded

DENIED = {"PYTHONPATH": str(ROOT / "tests/without_unix"), "SDL_VIDEODRIVER": "dummy"}
LACKS = """
import os, pathlib, select, signal, socket, subprocess, sys
held = open("held", "w")
for attempt in sys.argv[1:]:
    try:
        exec(attempt)
        print(attempt)
    except (AttributeError, ImportError, OSError, ValueError):
        pass
"""


def denied(folder, *words):
    done = subprocess.run(words, cwd=folder, env=os.environ | DENIED, capture_output=True)
    assert (done.returncode, b"Traceback" in done.stderr) == (0, False), done.stderr.decode(errors="replace")
    return done.stdout.decode()


def colour_count(path):
    return len(set(memoryview(pygame.image.tobytes(pygame.image.load(path), "RGBA")).cast("I")))


@pytest.fixture(scope="module")
def taksim(tmp_path_factory):
    return recorded(tmp_path_factory.mktemp("Müzik") / "Uşşak ♭.wav")


def test_the_denial_is_real(tmp_path):
    unix = [
        *("import fcntl", "socket.AF_UNIX", "signal.setitimer", "signal.SIGALRM", "os.fork", "os.remove('held')"),
        *("socket.socketpair(type=socket.SOCK_DGRAM)", "select.select([held], [], [], 0)", "open('a:b', 'w')"),
        *("subprocess.run('true', pass_fds=[1])", "pathlib.Path('a').write_text('\\u015f')", "print('\\u015f')"),
    ]
    assert denied(tmp_path, sys.executable, "-c", LACKS, *unix, "socket.socketpair()") == "socket.socketpair()\n"


def test_the_tuner_starts_and_reads(tmp_path):
    words = ("run", "--demo", "--seconds", "1.5", "--log", "log", "--screenshot", "tuner.png")
    denied(tmp_path, BIN / "akort", *words)
    assert any(json.loads(line)["hz"] for line in (tmp_path / "log").read_text().splitlines())
    assert colour_count(tmp_path / "tuner.png") > 100


def test_the_editor_starts_and_analyses(tmp_path, taksim):
    denied(tmp_path, BIN / "akort-host", "edit", taksim, "--screenshot", "editor.png")
    assert colour_count(tmp_path / "editor.png") > 100


def test_a_pack_is_made_sent_updated_and_backed_up(tmp_path, taksim):
    assert "Uşşak ♭" in denied(tmp_path, BIN / "akort-host", "pack", taksim, "-o", "Uşşak ♭.akort")
    (stick := tmp_path / "Çubuk").mkdir()
    send = (BIN / "akort-host", "sync", "Uşşak ♭.akort", "--to", stick)
    assert denied(tmp_path, *send).split() == ["sent", "Uşşak", "♭.akort"]
    shutil.copy(ROOT / "device/akort/packs/builtin/demo.akort", tmp_path / "Uşşak ♭.akort")
    assert denied(tmp_path, *send, "--pull", "yedek").split()[::3] == ["fetched", "updated"]
    assert [read_pack(tmp_path / each / "Uşşak ♭.akort").name for each in ("yedek", stick)] == ["Uşşak ♭", "Uşşak demo"]


def test_files_are_analysed_in_processes_that_are_not_forked(tmp_path, taksim):
    lines = denied(tmp_path, BIN / "akort-host", "analyze", taksim, taksim, "--json").splitlines()
    assert [bool(json.loads(line)["tonic_hz"]) for line in lines] == [True, True]

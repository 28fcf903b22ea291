"""The `akort` command, as a script or a newcomer would call it."""

import json
import os
import subprocess
import sys
import zipfile

import pygame
import pytest

from tests.commands import BIN, ROOT
from tests.sounds import above, in_a_room, save, string


def test_listen_prints_fifty_readings_a_second(akort, tmp_path):
    rows = akort.json("listen", save(tmp_path / "a.wav", in_a_room(string(above(220, 7), 0.8))), "--hz", "220,0")
    assert len(rows) == 50
    assert (rows[0]["hz"], rows[0]["cents"]) == (None, None)
    assert (rows[-1]["t"], rows[-1]["cents"]) == pytest.approx((1, 7), abs=0.02)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["listen", "gone.wav"], "gone.wav: no such file"),
        (["listen", __file__], "it is not WAV"),
        (["listen", "a.wav", "--hz", "nan"], "not a number from"),
        (["--window", "10x10"], "not a size from"),
        (["--pack", __file__], "not a pack"),
    ],
)
def test_bad_arguments_are_refused_clearly(akort, words, cause):
    assert cause in akort.refusal(*words)


def run_without_display(*words):
    environment = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER")}
    return subprocess.run(
        [BIN / "akort", *map(str, words)], env=environment, capture_output=True, text=True, check=True
    )


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a display")
def test_with_no_display_it_shows_the_demo_and_saves_a_picture(home):
    printed = run_without_display().stdout
    assert "cents from Dügâh" in printed
    assert str(home / "screenshot.png") in printed
    assert pygame.image.load(home / "screenshot.png").get_size() == (800, 480)


def test_a_file_can_stand_in_for_the_mic(tmp_path):
    sound, log = save(tmp_path / "a.wav", string(above(440, -5), 9, ring_s=9)), tmp_path / "log"
    run_without_display("--input", sound, "--seconds", 1, "--log", log)
    last = json.loads(log.read_text().splitlines()[-1])
    assert (last["name"], last["cents"]) == ("Nevâ", pytest.approx(-5, abs=0.2))


def test_the_wheel_holds_all_that_the_box_needs(tmp_path):
    subprocess.run(
        [BIN / "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True, capture_output=True
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site := tmp_path / "site")
    script = f"""
import sys
sys.path.insert(0, {str(site)!r})
sys.modules.update(dict.fromkeys(["scipy", "av", "rich", "matplotlib", "PySide6"]))
import akort.cli
assert akort.__file__.startswith({str(site)!r})
sys.exit(akort.cli.main(["--demo", "--seconds", "0.5", "--screenshot", "a.png"]))
"""
    subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=os.environ | {"SDL_VIDEODRIVER": "dummy"}, check=True
    )
    assert (tmp_path / "a.png").exists()

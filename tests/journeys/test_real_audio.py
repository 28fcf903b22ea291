"""The real app and the real audio processes, through PortAudio."""

import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from akort.drivers.audio.supervised import real_audio
from akort.dsp.loops import Tone
from akort.dsp.mixer import Mix
from akort.files.folder import Folder
from akort.packs.library import DEMO, Library
from tests.commands import BIN, ROOT
from tests.journeys.virtual import needs_virtual_audio, until
from tests.sounds import RATE, above, cents, held, save, tone_hz

pytestmark = needs_virtual_audio
WITHOUT_UNIX = {"PYTHONPATH": str(ROOT / "tests/without_unix")}
MONITOR = """
import sys
from akort.drivers.audio.supervised import real_audio
from akort.dsp.mixer import Mix
for device in (devices := real_audio()):
    device.use("default")
devices[1].play(Mix(mic_gain=1))
sys.stdin.read()
"""


def logged_cents(log):
    lines = log.read_text().split("\n")[:-1] if log.exists() else []
    return np.array([json.loads(line)["cents"] for line in lines], dtype=float)


def sounding_cents(audio, hz):
    """How far the headphones are from `hz`. A median of short pieces, since a busy machine drops blocks."""
    until(lambda: audio.record(0.1).std() > 0.01)
    return np.median([cents(tone_hz(piece, RATE, hz), hz) for piece in audio.record(1.5).reshape(10, -1)])


@pytest.fixture
def devices(audio):
    mic, output = real_audio()
    yield mic, output
    mic.close()
    output.close()


@pytest.mark.parametrize("environment", [{}, WITHOUT_UNIX], ids=["unix", "portable"])
def test_the_app_plays_its_loop_and_reads_the_mic(audio, tmp_path, environment):
    hz, log = Library(Folder(tmp_path)).open(DEMO).frames[2].hz, tmp_path / "log"
    with audio.app("--frame", 2, "--play", "--log", log, **environment):
        until(lambda: len(logged_cents(log)))
        assert abs(sounding_cents(audio, hz)) < 0.05
        audio.feed(save(tmp_path / "a.wav", held(above(hz, -12), 1.5)))
        until(lambda: np.sum(np.abs(logged_cents(log) + 12) < 0.2) > 30)


def test_a_device_that_is_added_while_another_works_is_found(audio, devices):
    devices[0].use("")
    until(lambda: devices[0].status.state == "working")
    assert devices[0].status.choices == ()
    with Path(audio.environment["ALSA_CONFIG_PATH"]).open("a") as devices_file:
        print(f'pcm.clip_on {{ type pulse; server "{audio.environment["PULSE_SERVER"]}" }}', file=devices_file)
    until(lambda: devices[0].look_again() or devices[0].status.choices == ("clip_on",))
    assert devices[0].status.state == "working"


@pytest.mark.parametrize("audio", [2], indirect=True)
def test_a_mic_is_silent_until_a_string_sounds_on_its_second_input(audio, devices, tmp_path):
    devices[0].use("")
    until(lambda: devices[0].status.silent)
    tone = held(250, 1.5)
    audio.feed(save(tmp_path / "a.wav", np.column_stack((0 * tone, tone))))
    assert max(np.abs(block.samples).max() for block in devices[0].read()) == pytest.approx(
        np.abs(tone).max(), rel=0.02
    )
    assert not devices[0].status.silent


@pytest.mark.parametrize(("fault", "times"), [("plug_mic", 20), ("plug_headphones", 20), ("freeze", 3)])
def test_sound_comes_back_by_itself_after_a_fault(audio, devices, fault, times):
    mic, output = devices
    mic.use("")
    output.use("")
    output.play(Mix((Tone(300),), 1))
    until(lambda: mic.status.state == output.status.state == "working")

    for _ in range(times):
        getattr(audio, fault)(fault == "freeze")
        until(lambda: (mic if fault == "plug_mic" else output).status.state == "missing")
        getattr(audio, fault)(fault != "freeze")
        until(lambda: mic.status.state == output.status.state == "working")
        mic.read()
        until(mic.read)
    assert abs(sounding_cents(audio, 300)) < 0.05


def test_an_output_that_has_rested_wakes_when_sound_is_asked_for(audio, devices):
    def playing():
        return "Corked: no" in subprocess.check_output(["pactl", "list", "sink-inputs"], text=True)

    devices[1].use("")
    until(playing)
    until(lambda: not playing())
    devices[1].play(Mix((Tone(300),), 1))
    assert abs(sounding_cents(audio, 300)) < 0.05


def test_it_starts_without_a_mic_and_takes_one_up_later(audio, devices):
    audio.plug_mic(False)
    devices[0].use("")
    until(lambda: devices[0].status.state == "missing")
    audio.plug_mic(True)
    assert until(devices[0].read)[0].rate_hz == 48_000


def test_a_mic_that_nobody_reads_keeps_its_sound_and_when_it_came(devices):
    devices[0].use("")
    first = until(devices[0].read)[-1]
    time.sleep(3)  # longer than the channel holds, and than a silent worker is borne with
    blocks = devices[0].read()
    assert sum(len(block.samples) for block in blocks) > 2 * RATE
    assert (np.diff([block.arrived_s for block in (first, *blocks)]) > 0).all()
    assert blocks[0].arrived_s - first.arrived_s < blocks[-1].arrived_s - blocks[0].arrived_s


@pytest.mark.parametrize("environment", [{}, WITHOUT_UNIX], ids=["unix", "portable"])
def test_the_mic_reaches_the_headphones(audio, tmp_path, environment):
    with (
        subprocess.Popen([BIN / "python", "-c", MONITOR], stdin=subprocess.PIPE, env=os.environ | environment),
        subprocess.Popen(["paplay", "-d", "mic_feed", save(tmp_path / "a.wav", held(250, 20))]) as player,
    ):
        try:
            assert abs(sounding_cents(audio, 250)) < 0.1
        finally:
            player.kill()


@pytest.mark.skipif(not shutil.which("Xvfb") or not shutil.which("xdotool"), reason="needs Xvfb and xdotool")
def test_a_real_window_takes_real_clicks(audio, tmp_path):
    hz, log = Library(Folder(tmp_path)).open(DEMO).frames[0].hz, tmp_path / "log"
    words = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "800x480x24"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            display = {"DISPLAY": f":{screen.stdout.readline().strip()}", "SDL_VIDEODRIVER": "x11"}
            with audio.app("--frame", 3, "--log", log, **display):
                until(lambda: len(logged_cents(log)) > 25)
                for x, y in ((50, 440), (636, 36)):  # the first frame, then the sound button
                    click = f"xdotool mousemove {x} {y} sleep 0.3 click 1 sleep 0.3"
                    subprocess.run(click.split(), env=os.environ | display, check=True)
                assert abs(sounding_cents(audio, hz)) < 0.05
        finally:
            screen.terminate()

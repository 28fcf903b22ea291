"""A private sound server with one mic and one pair of headphones, reached through real PortAudio."""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest

from tests.commands import BIN, ROOT
from tests.sounds import RATE

# They share a worker, so that two sound servers do not starve each other.
needs_virtual_audio = [
    pytest.mark.skipif(not shutil.which("pulseaudio"), reason="virtual audio needs PulseAudio"),
    pytest.mark.xdist_group("real time"),
]


def until(condition, patience_s=20):
    """Wait for something to become true. The limit only ends a failed test; it measures nothing."""
    deadline = time.monotonic() + patience_s
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


class VirtualAudio:
    def __init__(self, environment):
        self.environment = environment

    def run(self, *words):
        subprocess.run([str(word) for word in words], env=self.environment, check=True, capture_output=True, timeout=60)

    def feed(self, path):
        self.run("paplay", "-d", "mic_feed", path)

    def record(self, seconds):
        words = ["parec", "-d", "headphones.monitor", "--format=float32le", "--channels=1", f"--rate={RATE}"]
        with subprocess.Popen([*words, "--latency-msec=50"], env=self.environment, stdout=subprocess.PIPE) as recorder:
            content = recorder.stdout.read(4 * round(seconds * RATE))
            recorder.kill()
        return np.frombuffer(content, "<f4").astype(float)

    def plug_mic(self, present):
        if present:
            self.run("pactl", "load-module", "module-remap-source", "source_name=mic", "master=mic_feed.monitor")
        else:
            self.run("pactl", "unload-module", "module-remap-source")

    def plug_headphones(self, present):
        if present:
            self.run("pactl", "load-module", "module-null-sink", "sink_name=headphones", f"rate={RATE}", "norewinds=1")
        else:
            sinks = json.loads(subprocess.check_output(["pactl", "-f", "json", "list", "sinks"], env=self.environment))
            self.run("pactl", "unload-module", next(s["owner_module"] for s in sinks if s["name"] == "headphones"))

    def freeze(self, frozen):
        os.kill(int(self.environment["VIRTUAL_AUDIO_PID"]), signal.SIGSTOP if frozen else signal.SIGCONT)

    @contextlib.contextmanager
    def app(self, *words, **environment):
        environment = self.environment | {"SDL_VIDEODRIVER": "dummy"} | environment
        with subprocess.Popen([BIN / "akort", "run", *map(str, words)], env=environment) as process:
            try:
                yield process
            finally:
                process.terminate()


@contextlib.contextmanager
def virtual_audio():
    report = "import json, os; print(json.dumps(dict(os.environ)), flush=True); os.read(0, 1)"
    words = [ROOT / "tests/virtual-audio", BIN / "python", "-c", report]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield VirtualAudio(json.loads(server.stdout.readline()))
        finally:
            server.terminate()

"""The whole `akort-host pack` command, start-up included."""

import subprocess
import time

import numpy as np
import psutil
import soundfile

from tests.benchmarks.material import music
from tests.commands import BIN


def pack(path):
    began_s, peak_bytes = time.perf_counter(), 0
    words = [BIN / "akort-host", "pack", path, "-o", path.with_suffix(".akort")]
    with psutil.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak_bytes = max(peak_bytes, process.memory_info().rss)
            time.sleep(0.01)
    assert process.returncode == 0
    return f"{time.perf_counter() - began_s:.2f} s, {peak_bytes / 1e6:.0f} MB"


def measure(scratch):
    sound = np.outer(music(180, 44_100), (1, 0.7))
    for minutes, suffix in ((3, "wav"), (3, "mp3"), (30, "wav"), (60, "wav")):
        with soundfile.SoundFile(path := scratch / f"music.{suffix}", "w", 44_100, 2) as file:
            for _ in range(minutes // 3):
                file.write(sound)
        yield f"{minutes} minutes of stereo {suffix}: {pack(path)}"

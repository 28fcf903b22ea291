"""The whole `akort-host pack` command, start-up included; and other commands on files at their limits."""

import subprocess
import time

import numpy as np
import psutil
import soundfile

from tests.benchmarks.material import music
from tests.commands import BIN


def timed(*words):
    began_s, peak_bytes = time.perf_counter(), 0
    with psutil.Popen([BIN / "akort-host", *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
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
        yield f"{minutes} minutes of stereo {suffix}: {timed('pack', path, '-o', scratch / 'a.akort')}"

    with (path := scratch / "track.csv").open("w") as file:
        file.writelines(f"{i * 0.003:.3f},{220 + i // 100 % 200}.500\n" for i in range(3_400_000))
    yield f"analysing a track of {path.stat().st_size / 1e6:.0f} MB: {timed('analyze', path)}"
    (path := scratch / "many.scl").write_text("Many\n80000\n" + "".join(f"{i * 0.015:.3f}\n" for i in range(1, 80_001)))
    yield f"comparing two scales of 80,000 notes: {timed('compare', path, path)}"

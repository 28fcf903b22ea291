"""The real app on virtual audio: start-up, memory, idle load and recovery."""

import os
import shutil
import subprocess
import time
from functools import partial

import psutil

from akort.drivers.audio.supervised import real_audio
from akort.dsp.loops import Tone
from akort.dsp.mixer import Mix
from tests.benchmarks.material import best_time_s
from tests.commands import BIN, ROOT
from tests.journeys.virtual import until, virtual_audio
from tests.sounds import noise, save


def measure(scratch):
    with virtual_audio() as audio:
        environment = audio.environment | {"SDL_VIDEODRIVER": "dummy"}
        start_s = best_time_s(lambda: subprocess.run([BIN / "akort", "--seconds", "0"], env=environment, check=True))
        yield f"start, first screen and quit: {start_s:.2f} s"
        for count in (5, 500):
            (packs := scratch / f"{count}/packs").mkdir(parents=True)
            for number in range(count):
                shutil.copy(ROOT / "device/akort/packs/builtin/demo.akort", packs / f"{number}.akort")
            start = partial(subprocess.run, [BIN / "akort", "--seconds", "0"], check=True)
            start_s = best_time_s(partial(start, env=environment | {"AKORT_HOME": str(packs.parent)}))
            yield f"the same with {count} packs: {start_s:.2f} s"
        yield from idle(audio, scratch)
        os.environ.update(audio.environment)
        yield from recovery(audio)


def idle(audio, scratch):
    room = save(scratch / "room.wav", noise(10, 3e-4))
    with audio.app() as app:
        time.sleep(4)
        family = [psutil.Process(app.pid), *psutil.Process(app.pid).children()]
        for process in family:
            process.cpu_percent()
        audio.feed(room)
        shares = [process.cpu_percent() for process in family]
        yield f"idle in a quiet room: {sum(shares):.1f}% of one core (app, mic, output: {shares})"
        yield f"resident memory of all {len(family)} processes: {sum(p.memory_info().rss for p in family) / 1e6:.0f} MB"


def recovery(audio):
    devices = mic, output = real_audio()
    for device in devices:
        device.use("")
    output.play(Mix((Tone(300),), 1))
    for fault, device in (("plug_mic", mic), ("plug_headphones", output), ("freeze", output)):
        waits_s = []
        for away_s in (0.1, 0.9, 1.7, 2.6, 4.4):
            until(lambda: mic.status.state == output.status.state == "working")
            getattr(audio, fault)(fault == "freeze")
            until(lambda device=device: device.status.state == "missing")
            time.sleep(away_s)
            getattr(audio, fault)(fault != "freeze")
            waits_s.append(best_time_s(lambda: until(lambda: mic.status.state == output.status.state == "working"), 1))
        yield f"working again after {fault.replace('plug_', 'unplugged ')}: worst of 5, {max(waits_s):.2f} s"
    for device in devices:
        device.close()

"""A whole frame of the app at 800×480 and 60 frames a second, with the engine and the display's analysis."""

import time

import numpy as np

from akort.app.rig import Rig
from akort.box.settings import VIEW
from akort.ui.views.catalogue import VIEWS
from tests.benchmarks.material import melody

MODES = {"kanun": ("mode.kanun",), "tune-in": ("mode.ensemble", "tune_in")}


def measure(scratch):
    """Each frame counts at its quickest of five runs, which leaves out what else the machine was doing."""
    music, keys = melody(21), (*(view.key for view in VIEWS), *MODES)
    runs = [[frame_times_ms(scratch / f"{key}{run}", key, music) for key in keys] for run in range(5)]
    for key, frames_ms in zip(keys, np.min(runs, axis=0), strict=True):
        yield f"{key}: median {np.median(frames_ms):.2f} ms, p99 {np.percentile(frames_ms, 99):.2f} ms"


def frame_times_ms(home, key, music):
    rig = Rig(home, frame_s=1 / 60)
    if key in MODES:
        rig.tap("menu", *MODES[key])
    else:
        rig.box.settings[VIEW] = key
    rig.mic.hear(iter(music.reshape(-1, 480)))
    rig.wait(1)
    moments_s = [time.perf_counter()]
    for _ in range(20 * 60):
        rig.step()
        moments_s.append(time.perf_counter())
    return 1000 * np.diff(moments_s)

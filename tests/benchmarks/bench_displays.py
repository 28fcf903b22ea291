"""A whole frame of the app at 800×480 and 60 frames a second, with the engine and the display's analysis."""

import time

import numpy as np

from akort.app.rig import Rig
from akort.box.settings import VIEW
from akort.ui.views.catalogue import VIEWS
from tests.benchmarks.material import melody

MODES = {"kanun": ("mode.kanun",), "quick check": ("mode.kanun", "check"), "tune-in": ("mode.ensemble", "tune_in")}


def measure(scratch):
    music = melody(21)
    for key in (*(view.key for view in VIEWS), *MODES):
        rig = Rig(scratch / key, frame_s=1 / 60)
        if key in MODES:
            rig.tap("view", *MODES[key])
        else:
            rig.box.settings[VIEW] = key
        rig.mic.hear(iter(music.reshape(-1, 480)))
        rig.wait(1)
        frames_ms = []
        for _ in range(20 * 60):
            began_s = time.perf_counter()
            rig.step()
            frames_ms.append(1000 * (time.perf_counter() - began_s))
        yield f"{key}: median {np.median(frames_ms):.2f} ms, p99 {np.percentile(frames_ms, 99):.2f} ms"

"""Memory over eight simulated hours of the simulated string, going round every display."""

import gc

import psutil

from akort.app.rig import Rig
from akort.box.settings import VIEW
from akort.ui.views.catalogue import VIEWS


def measure(scratch):
    rig, sizes_mb = Rig(scratch, frame_s=0.5), []
    rig.box.simulate()
    rig.tap("sound")
    for _ in range(8):
        for minute in range(60):
            rig.box.settings[VIEW] = VIEWS[minute // 3 % len(VIEWS)].key
            rig.wait(60)
        gc.collect()
        sizes_mb.append(round(psutil.Process().memory_info().rss / 1e6))
    yield f"the app's process at the end of each hour: {sizes_mb} MB"

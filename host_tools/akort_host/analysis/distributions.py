"""How long a performance spends at each pitch."""

import numpy as np
from scipy import ndimage

from akort.packs import Histogram
from akort_host.analysis.track import Track

_PACK_STEP_CENTS = 5.0
_PACK_SMOOTHING_CENTS = 7.5


def pack_histogram(track: Track) -> Histogram | None:
    """The master's histogram as a pack keeps it; none if nothing in the track has a pitch."""
    hz = track.hz[track.hz > 0].astype(float)
    if not len(hz):
        return None
    lowest_hz = round(float(np.percentile(hz, 0.2)) * 0.95, 3)
    steps = np.rint(1200 * np.log2(hz / lowest_hz) / _PACK_STEP_CENTS).astype(int)
    count = int(np.percentile(steps, 99.8)) + 20
    counts = np.bincount(steps[(steps >= 0) & (steps < count)], minlength=count).astype(float)
    smooth = ndimage.gaussian_filter1d(counts, _PACK_SMOOTHING_CENTS / _PACK_STEP_CENTS)
    values = tuple(np.round(smooth / smooth.max(), 3).tolist())
    return Histogram(lowest_hz=lowest_hz, step_cents=_PACK_STEP_CENTS, values=values)

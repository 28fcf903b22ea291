"""Putting a track's rows at even times. Some tools leave out the rows that have no pitch, and all round their times."""

import numpy as np

from akort.dsp.arrays import Flags, Floats, Ints

_LONE_HOP_S = 0.01
_FINEST_DECIMALS = 6
_LONGEST_STEP = 1.6  # of the usual gap; a longer one has lost a row
_FEWEST_SIGNS = 3  # of rounding. Fewer odd gaps than this are more likely rows that were left out or doubled
_REPEATED_SHARE = 0.1  # of the rows: more than this have the time of the last because the hop is under a unit
_JITTER = 0.05  # of a hop, from times that were kept in single precision


def even_times(times_s: Floats) -> tuple[float, Floats, Flags]:
    """The hop, the times as they were before they were rounded, and which gaps between rows are one step.

    The times must not fall. Those that are not even, rounding aside, come back as they are.
    """
    gaps_s = np.diff(times_s)
    if not gaps_s.any():
        return _LONE_HOP_S, times_s, gaps_s > 0
    unit_s, usual_s = _last_digit_s(times_s), float(np.percentile(gaps_s, 50, method="lower"))
    plain = gaps_s <= _LONGEST_STEP * usual_s
    rounded = plain | (gaps_s < usual_s + 1.5 * unit_s)
    is_rounded = np.count_nonzero(np.abs(gaps_s[rounded] - usual_s) > unit_s / 2) >= _FEWEST_SIGNS
    for steps in (rounded, plain) if is_rounded else (plain,):
        hop_s, straight_s = _straightened(times_s, steps)
        if hop_s > 0 and np.abs(straight_s - times_s).max() <= 0.6 * unit_s + _JITTER * hop_s:
            return hop_s, straight_s, steps
    if is_rounded and usual_s <= 1.5 * unit_s and np.mean(gaps_s == 0) > _REPEATED_SHARE:
        return float(gaps_s[rounded].mean()), _spread(times_s, unit_s), rounded
    return float(gaps_s[plain].mean()), times_s, plain


def rows_on_grid(hop_s: float, times_s: Floats, steps: Flags) -> Ints:
    """For each multiple of the hop, the nearest row; or -1 where rows were left out."""
    places = times_s / hop_s + 1e-3  # so that rows which lie between two places all go the same way
    grid = np.arange(round(places[-1]) + 1)
    after = np.minimum(np.searchsorted(places, grid), len(places) - 1)
    before = np.maximum(after - 1, 0)
    rows = np.where(grid - places[before] < places[after] - grid, before, after)
    is_bridged = np.r_[False, steps][after]
    return np.where(is_bridged | (np.abs(places[rows] - grid) <= 0.5), rows, -1)


def _spread(times_s: Floats, unit_s: float) -> Floats:
    """Rows that were rounded to one time, spaced evenly over all that rounds to it."""
    firsts, lasts = np.searchsorted(times_s, times_s), np.searchsorted(times_s, times_s, side="right")
    spread_s: Floats = times_s + ((np.arange(len(times_s)) - firsts + 0.5) / (lasts - firsts) - 0.5) * unit_s
    return spread_s


def _last_digit_s(times_s: Floats) -> float:
    for decimals in range(_FINEST_DECIMALS):
        if np.abs(times_s - times_s.round(decimals)).max() < 1e-9:
            return 10.0**-decimals
    return 10.0**-_FINEST_DECIMALS


def _straightened(times_s: Floats, steps: Flags) -> tuple[float, Floats]:
    """A line through each run of steps, all of one slope."""
    runs = np.r_[0, np.cumsum(~steps)]
    sizes = np.bincount(runs)
    middles_s = (np.bincount(runs, times_s) / sizes)[runs]
    places = np.arange(len(runs)) - (np.cumsum(sizes) - (sizes + 1) / 2)[runs]
    hop_s = float(places @ (times_s - middles_s) / (places @ places))
    return hop_s, middles_s + hop_s * places

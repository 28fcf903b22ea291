"""Pairing the strokes that were played with those that should have been."""

import numpy as np

from akort.dsp.arrays import Floats, Ints

_TEMPOS = np.array([0.8, 0.9, 1.0, 1.11, 1.25])
_STEPS = [(1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 1), (2, 3), (3, 2), (1, 4), (4, 1), (6, 1), (1, 6)]
_SKIP_GAPS = 0.5
_WORST_INTERVAL = 3.0
_SMOOTHING_STROKES = 7.0


def short_gap(reference: Floats) -> float:
    """The reference's usual short interval: the yardstick for every error."""
    gaps = np.diff(reference)
    return float(np.sqrt(np.percentile(gaps, 20) * gaps.mean()))


def pair_at_any_tempo(reference: Floats, take: Floats) -> Ints:
    """Rows of (reference index, take index), rising in both.

    Intervals are compared, not moments, so the tempo may wander. Leaving a stroke unpaired costs as much
    as an interval that is `_SKIP_GAPS` short gaps out. A few overall tempos are tried side by side.
    """
    count, played = len(reference), len(take)
    by_span, by_count = np.ptp(take) / np.ptp(reference), np.diff(take).mean() / np.diff(reference).mean()
    guesses = [by_span] if abs(np.log(by_span / by_count)) < 0.1 else [by_span, by_count]
    tempos = np.outer(guesses, _TEMPOS).reshape(-1, 1)
    unit = _SKIP_GAPS * short_gap(reference)
    back, across = np.array(_STEPS).T
    earlier = np.arange(played) - across[:, None]  # (steps, take)
    intervals = (take - take[np.maximum(earlier, 0)])[:, None, :] / (tempos * unit)  # (steps, tempos, take)
    skipping = np.where(earlier < 0, np.inf, (back + across - 2.0)[:, None])[:, None, :]

    margin = int(across.max())
    cost = np.full((count + margin, len(tempos), played + margin), np.inf, dtype=np.float32)
    step_taken = np.zeros((count, len(tempos), played), dtype=np.int8)
    for index in range(count):
        wanted = (reference[index] - reference[np.maximum(index - back, 0)]) / unit
        before = np.array([cost[index + margin - b, :, margin - a : margin - a + played] for b, a in _STEPS])
        options = before + skipping + np.minimum((intervals - wanted[:, None, None]) ** 2, _WORST_INTERVAL)
        best, fresh = options.min(axis=0), index + np.arange(played) * 1.001
        step_taken[index] = np.where(best < fresh, options.argmin(axis=0), -1)
        cost[index + margin, :, margin:] = np.minimum(best, fresh)

    left_over = 0.999 * np.arange(count)[::-1, None, None] + np.arange(played)[::-1]
    index, tempo, place = map(int, np.unravel_index((cost[margin:, :, margin:] + left_over).argmin(), step_taken.shape))
    pairs = [(index, place)]
    while (step := step_taken[index, tempo, place]) >= 0:
        index, place = index - _STEPS[step][0], place - _STEPS[step][1]
        pairs.append((index, place))
    return np.array(pairs[::-1])


def pair_in_time(reference_s: Floats, take_s: Floats) -> Ints:
    """Likewise for a take on the reference's own clock: strokes that are each other's nearest."""
    if not len(take_s):
        return np.zeros((0, 2), dtype=np.intp)
    apart_s = np.abs(reference_s[:, None] - take_s)
    nearest, indices = apart_s.argmin(axis=1), np.arange(len(reference_s))
    mutual = (apart_s.argmin(axis=0)[nearest] == indices) & (apart_s[indices, nearest] < 0.6 * short_gap(reference_s))
    return np.column_stack((indices[mutual], nearest[mutual]))


def own_time(reference: Floats, take: Floats, pairs: Ints) -> Floats:
    """When each reference stroke was due at the player's own, slowly changing tempo."""
    x, y = reference[pairs[:, 0]], take[pairs[:, 1]]
    apart = x - reference[:, None]
    weight = 1 / (1 + (apart / (_SMOOTHING_STROKES * np.diff(reference).mean())) ** 4) ** 2 + 1e-12
    weight /= weight.sum(axis=1, keepdims=True)
    mean_apart, mean_y = (weight * apart).sum(axis=1), weight @ y
    centred = apart - mean_apart[:, None]
    slope = (weight * centred) @ y / ((weight * centred**2).sum(axis=1) + 1e-18)
    due: Floats = mean_y - slope * mean_apart
    return due

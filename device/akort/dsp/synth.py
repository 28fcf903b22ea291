"""A simulated plucked string, for the demo and for trying the box without a mic."""

import numpy as np

from akort.dsp.arrays import Floats

_STIFFNESS = 8e-5
_PLUCK_POINT = 0.14
_ATTACK_S = 0.002
_HIGHEST_HZ = 7000.0


def plucked_string(hz: float, times_s: Floats, turns: Floats, ring_s: float = 1.6) -> Floats:
    """A stiff string's sound at `times_s` after the pluck, its first partial having made `turns` cycles.

    Passing the phase in lets a caller bend the pitch, or render block by block. `ring_s` is how long the
    first partial takes to fall to 1/e.
    """
    number = np.arange(1, max(2, min(14, int(_HIGHEST_HZ / hz))) + 1)[:, None]
    ratio = number * np.sqrt((1 + _STIFFNESS * number**2) / (1 + _STIFFNESS))
    level = (np.abs(np.sin(np.pi * number * _PLUCK_POINT)) + 0.08) / number**1.15
    decay = np.exp(-times_s / ring_s * (0.7 + 0.3 * number))
    partials = level * decay * np.sin(2 * np.pi * ratio * turns + number**2)
    sound: Floats = 0.2 * partials.sum(axis=0) * np.clip(times_s / _ATTACK_S, 0, 1)
    return sound

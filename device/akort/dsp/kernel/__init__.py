"""The live engine's inner loops in C, where the install found a compiler.

A hop's arrays are so small that numpy spends most of its time on the calls themselves, and it plans each transform
anew. Every function here has a twin in Python beside its caller. The twin is the definition, holds the thresholds
and runs when `compiled` is none; `tests/dsp/test_kernel.py` holds the two equal. After editing the C, `make setup`.
"""

from functools import cache

import numpy as np

from akort.dsp.arrays import Floats

try:
    from akort.dsp.kernel import _compiled as compiled
except ImportError:
    compiled = None  # type: ignore[assignment]

__all__ = ["compiled", "turns"]


@cache
def turns(size: int) -> Floats:
    """The cosines above the sines that a compiled transform of `size` points needs."""
    angle = -2 * np.pi * np.arange(size) / size
    return np.array([np.cos(angle), np.sin(angle)])

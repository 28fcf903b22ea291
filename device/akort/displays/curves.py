"""The two auto-difference curves: the reference's and the mic's."""

from functools import lru_cache
from typing import NamedTuple

from akort.dsp.arrays import Floats
from akort.dsp.autodifference import samples_needed, shaped_curve
from akort.dsp.loops import Tone
from akort.dsp.pitch import Engine

# A lag needs that much sound behind it, and a plucked string is often gone within half a second.
_LONGEST_LAG_S = 0.45
_SILENCE = 2e-5


class Curves(NamedTuple):
    first_cycle: int
    cycles: Floats
    reference: Floats
    heard: Floats | None
    """None in silence."""


def compare(engine: Engine, reference_hz: float, wanted_cycle: int) -> Curves:
    """Both curves from `wanted_cycle` on, or from as late a cycle as a low note allows."""
    first_cycle = max(1, min(wanted_cycle, int(_LONGEST_LAG_S * reference_hz)))
    period = max(engine.rate_hz / reference_hz, 2.5)
    samples = engine.history.last(samples_needed(period, first_cycle))
    audible = samples[-256:].std() > _SILENCE
    heard = shaped_curve(samples, period, first_cycle)[1] if audible else None
    return Curves(first_cycle, *_reference_curve(period, first_cycle), heard)


@lru_cache(maxsize=8)
def _reference_curve(period: float, first_cycle: int) -> tuple[Floats, Floats]:
    rate_hz = 48_000  # any will do: only the period in samples matters
    loop = Tone(rate_hz / period).player(rate_hz).render(samples_needed(period, first_cycle))
    return shaped_curve(loop, period, first_cycle)

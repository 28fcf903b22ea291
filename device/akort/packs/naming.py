"""Giving a scale's pitches their perde names, all at once, when the makam and the tonic are known.

Naming is a match between two rising lists, the pitches and the perdes, at the least cost. A cost is minus
the logarithm of a likelihood: a pitch pays for lying far from where players put its perde, and for using a
perde that the makam does not.
"""

import dataclasses
import math
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np

from akort.dsp.arrays import Floats
from akort.music.makams import Makam
from akort.music.perdes import Perde, perde_ladder
from akort.music.pitch import cents_between
from akort.packs.model import Frame
from akort.packs.theory import performed_bends

KARAR_REACH_CENTS = 45.0
"""The pitch nearest to a tonic is the karar if it is within this, which is half of the smallest step."""

_LATITUDE_CENTS = 22.0  # players differ over a perde by about a comma
_OCCASIONAL_COST = 0.7
_FOREIGN_COST = 2.5  # so a makam's own perde keeps its name when it is bent by up to 50 cents
# A second pitch a comma from a perde is a variant of it. Two and a half commas away, it is another perde.
_VARIANT_COST, _VARIANT_LATITUDE_CENTS = 2.2, 45.0


def name_frames(frames: Sequence[Frame], makam: Makam, tonic_hz: float) -> tuple[Frame, ...]:
    """Rising frames, named. One frame bears each perde; another near it is its variant, as `Segâh +24`."""
    cents = np.array([cents_between(frame.hz, tonic_hz) for frame in frames])
    say = np.array([math.sqrt(frame.notes_heard or 1) for frame in frames])  # of two rivals, the commoner wins
    perdes = _match(cents, say, makam)
    bearers = [(place, perde) for place, perde in zip(cents.tolist(), perdes, strict=True) if perde]

    def named(frame: Frame, place_cents: float, perde: Perde | None) -> Frame:
        if perde:
            return dataclasses.replace(frame, name=perde.name, perde=perde.id or None, variant_of=None)
        bearer_cents, borne = min(bearers, key=lambda bearer: abs(bearer[0] - place_cents))
        name = f"{borne.name} {round(place_cents - bearer_cents):+d}"
        return dataclasses.replace(frame, name=name, perde=None, variant_of=borne.id or None)

    return tuple(map(named, frames, cents.tolist(), perdes))


def perde_at(makam: Makam, cents_above_karar: float) -> Perde:
    """What a player of this makam would call a pitch that is heard alone."""
    return perde_ladder()[int(_costs(makam, np.array([cents_above_karar])).argmin())]


def perde_in_name(name: str) -> Perde | None:
    """The perde that a frame of this name bears, or is a variant of."""
    return perdes_by_name().get(name.rstrip("+-0123456789 "))


def is_given_name(name: str) -> bool:
    """Whether naming could have given it, so that it is not one that a person made up."""
    return perde_in_name(name) is not None


def degree_of(frame: Frame) -> int | None:
    """What the frame's perde shares with its octaves; none if it bears no perde."""
    return _degrees().get(frame.perde or frame.name)


def usual_cents(makam: Makam, perde: Perde) -> float:
    """Where players put a perde, above the karar."""
    return perde.cents - makam.karar.cents + performed_bends(makam).get(perde.degree, 0.0)


def own_degrees(makam: Makam) -> set[int]:
    return {perde.degree for perde in (*makam.scale, *makam.also, makam.yeden)}


@cache
def perdes_by_name() -> dict[str, Perde]:
    return {perde.name: perde for perde in perde_ladder()}


@cache
def _degrees() -> dict[str, int]:
    """By id; or by name, for the octaves that have no id."""
    return {perde.id or perde.name: perde.degree for perde in perde_ladder()}


@cache
def _ladder_of(makam: Makam) -> tuple[Floats, Floats]:
    """For each step of the ladder: its usual cents above the karar, and the cost of using it at all."""
    regular, own = {perde.degree for perde in (*makam.scale, makam.yeden)}, own_degrees(makam)
    costs = [
        0 if p.degree in regular else _OCCASIONAL_COST if p.degree in own else _FOREIGN_COST for p in perde_ladder()
    ]
    return np.array([usual_cents(makam, perde) for perde in perde_ladder()]), np.array(costs)


def _costs(makam: Makam, cents: Floats) -> Floats:
    """Shaped (pitches, steps of the ladder)."""
    places_cents, costs = _ladder_of(makam)
    return costs + 0.5 * ((cents[:, None] - places_cents) / _LATITUDE_CENTS) ** 2


def _match(cents: Floats, say: Floats, makam: Makam) -> list[Perde | None]:
    """For each rising pitch its perde, or none for a variant."""
    if not len(cents):
        return []
    ladder, bearing = perde_ladder(), _costs(makam, cents)
    places_cents, costs = _ladder_of(makam)
    varying = _VARIANT_COST + (costs + 0.5 * ((cents[:, None] - places_cents) / _VARIANT_LATITUDE_CENTS) ** 2).min(1)
    if abs(cents[karar := np.abs(cents).argmin()]) < KARAR_REACH_CENTS:
        bearing[karar, ladder.index(makam.karar)] = -1e6
    varying[bearing.min(axis=1).argmin()] = np.inf  # a variant needs some frame to be a variant of

    # totals[i, n] is the least cost of naming the first i pitches from the first n steps.
    totals = np.zeros((len(cents) + 1, len(ladder) + 1))
    bears = np.zeros(totals.shape, dtype=bool)
    for index, (before, after) in enumerate(pairwise(totals)):
        named = np.r_[np.inf, before[:-1] + say[index] * bearing[index]]
        after[:] = np.minimum(np.minimum.accumulate(named), before + say[index] * varying[index])
        bears[index + 1] = named == after

    perdes: list[Perde | None] = []
    steps = len(ladder)
    for count in range(len(cents), 0, -1):
        ties = np.flatnonzero(bears[count, : steps + 1] & (totals[count, : steps + 1] == totals[count, steps]))
        steps = int(ties[-1]) - 1 if len(ties) else steps
        perdes.append(ladder[steps] if len(ties) else None)
    return perdes[::-1]

"""The pitches that the first release filled a pack with, strays and all.

That release stored taught notes and the locked frame by their places among those pitches, with Fill in on.
"""

import bisect
import math

from akort.music.makams import Makam, makam_by_id
from akort.music.perdes import all_perdes
from akort.music.pitch import COMMA_CENTS, cents_between, transpose
from akort.packs.manifest import MOST_FRAMES
from akort.packs.model import Pack
from akort.packs.naming import own_degrees
from akort.packs.theory import makam_degrees


def first_filling_hz(pack: Pack) -> list[float]:
    """Rising. Its numbers are that release's, and must never change."""
    if pack.origin in ("equal", "scala"):
        return [frame.hz for frame in pack.frames]
    played = [frame for frame in pack.frames if not frame.filled]
    makam, tonic_hz = makam_by_id(pack.makam) if pack.tonic_hz else None, pack.tonic_hz or 1.0
    pitches_hz, played_ids = [frame.hz for frame in played], {frame.perde for frame in played} - {None}
    ids = set(played_ids)

    def add(hz: float, perde_id: str | None, room_cents: float) -> None:
        has_room = all(abs(cents_between(hz, other_hz)) > room_cents for other_hz in pitches_hz)
        if has_room and 50 <= hz <= 2000 and len(pitches_hz) < MOST_FRAMES:
            bisect.insort(pitches_hz, hz)
            ids.add(perde_id)

    for octaves in (1, -1, 2, -2, 3, -3, 4, -4, 5, -5):
        for hz in (math.ldexp(frame.hz, octaves) for frame in played):
            if (perde_id := _perde_id(makam, cents_between(hz, tonic_hz)) if makam else None) not in played_ids:
                add(hz, perde_id, 20)
    for perde, cents in makam_degrees(makam, as_performed=pack.origin != "book") if makam else ():
        if perde.id not in ids:
            add(transpose(tonic_hz, cents), perde.id, 50)
    return pitches_hz


def _perde_id(makam: Makam, cents_above_karar: float) -> str | None:
    own, cents = own_degrees(makam), makam.karar.cents + cents_above_karar
    nearest = min(all_perdes(), key=lambda p: abs(p.cents - cents) + (p.degree not in own) * 1.6 * COMMA_CENTS)
    return nearest.id if abs(nearest.cents - cents) <= 3 * COMMA_CENTS else None

"""Giving frames their perde names, once the makam and the tonic are known."""

import dataclasses
from collections import Counter
from collections.abc import Sequence

from akort.music.makams import Makam
from akort.music.pitch import cents_between, transpose
from akort.packs.model import Frame


def name_frames(frames: Sequence[Frame], makam: Makam, tonic_hz: float) -> tuple[Frame, ...]:
    """Frames named by perde. Two that share one are told apart by their cents from the book."""
    perdes = [makam.perde_at(cents_between(frame.hz, tonic_hz)) for frame in frames]
    uses = Counter(perdes)
    named = []
    for frame, perde in zip(frames, perdes, strict=True):
        if perde is not None:
            off_cents = cents_between(frame.hz, transpose(tonic_hz, perde.cents - makam.karar.cents))
            name = perde.name if uses[perde] == 1 else f"{perde.name} {round(off_cents):+d}"
            frame = dataclasses.replace(frame, name=name, perde=perde.id)
        named.append(frame)
    return tuple(named)

"""Finding one's way among a pack's pitches."""

import bisect
from collections.abc import Sequence

from akort.music.pitch import OCTAVE_CENTS, cents_between, fold_cents
from akort.packs.model import Frame, Pack

SAME_CLASS_CENTS = 11.0
"""Half a comma: a stretched octave is within it, and a neighbouring perde is not."""

NEAR_FRAME_CENTS = 50.0
"""Further than this from every frame, a note may well be right, on a perde that the pack lacks."""

_BELOW_BASE_CENTS = 10.0  # a base's own frame may be a little flat of it, and still comes first


def nearest_frame(frames: Sequence[Frame], hz: float) -> int:
    """The index of the frame that is fewest cents from `hz`. The frames must rise, as a pack's do."""
    above = bisect.bisect(frames, hz, key=lambda frame: frame.hz)
    neighbours = range(max(above - 1, 0), min(above + 1, len(frames)))
    return min(neighbours, key=lambda index: abs(cents_between(hz, frames[index].hz)))


def base_hz(pack: Pack) -> float:
    """What its intervals count from: the karar, or else the lowest frame."""
    return pack.tonic_hz or pack.frames[0].hz


def pitch_classes(pack: Pack) -> list[list[Frame]]:
    """The frames grouped with their octaves, rising from the base. Each group starts with its frame that is
    nearest to the base's own octave."""

    def above_start_cents(frame: Frame) -> float:
        return cents_between(frame.hz, base_hz(pack)) + _BELOW_BASE_CENTS

    def is_octave_of(frame: Frame, other: Frame) -> bool:
        apart_cents = cents_between(frame.hz, other.hz)
        return abs(apart_cents) > OCTAVE_CENTS / 2 and abs(fold_cents(apart_cents)) < SAME_CLASS_CENTS

    classes: list[list[Frame]] = []
    for frame in sorted(pack.frames, key=lambda frame: abs(above_start_cents(frame) - OCTAVE_CENTS / 2)):
        if members := next((members for members in classes if is_octave_of(frame, members[0])), None):
            members.append(frame)
        else:
            classes.append([frame])
    return sorted(classes, key=lambda members: above_start_cents(members[0]) % OCTAVE_CENTS)

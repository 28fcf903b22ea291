"""Whether a pack is fit to tune an instrument to."""

from typing import Literal, TypeAlias

from akort.packs.model import Frame, Pack

Caution: TypeAlias = Literal["thin", "drifting"]

ROUGH_CENTS = 10.0
"""Nearly half a comma: an error that a listener hears as another shade of the perde."""
FEWEST_FIRM_FRAMES = 5
"""The karar and the four perdes up to its fifth."""
MOST_DRIFT_CENTS = 2 * ROUGH_CENTS
"""With more, a perde that is played only at one end of the recording is out by more than `ROUGH_CENTS`."""


def is_rough(frame: Frame) -> bool:
    return round(frame.uncertainty_cents or 0) > ROUGH_CENTS  # as it is shown


def firm_count(pack: Pack) -> int:
    return sum(frame.notes_heard is not None and not is_rough(frame) for frame in pack.frames)


def cautions(pack: Pack) -> list[Caution]:
    """None for a pack that does not say how well its pitches are known."""
    found: list[Caution] = []
    if any(frame.notes_heard for frame in pack.frames) and firm_count(pack) < FEWEST_FIRM_FRAMES:
        found.append("thin")
    if abs(pack.drift_left_cents or 0) >= MOST_DRIFT_CENTS:
        found.append("drifting")
    return found

"""From the frames that were found to a named scale, with its karar and no gaps that are only chance."""

import math
from collections import Counter
from collections.abc import Sequence

from akort.music.makams import Makam
from akort.music.pitch import cents_between, fold_cents, western_name
from akort.packs import Frame, Pack
from akort.packs.filling import tuning_scale
from akort.packs.naming import KARAR_REACH_CENTS, degree_of, name_frames

_AS_GIVEN_CENTS = 3.0  # no frame is known better than this, so a tonic that is so near needs no correcting
_DOUBLED_DEGREES = 3  # a single line often has two in both octaves: the karar and the yeden


def completed(
    frames: Sequence[Frame], makam: Makam | None, tonic_hz: float | None, *, tonic_given: bool = False
) -> tuple[tuple[Frame, ...], float | None]:
    """The rising frames, and the tonic, which moves onto the karar's frame.

    A tonic that was given says which note is the karar, not how it is played.
    """
    if tonic_hz is None or not frames:
        return tuple(frames), tonic_hz
    karar = _karar_among(frames, tonic_hz)
    if not (tonic_given and abs(cents_between(karar.hz, tonic_hz)) < _AS_GIVEN_CENTS):
        tonic_hz = karar.hz
    frames = sorted((*(frame for frame in frames if frame is not karar), karar), key=lambda frame: frame.hz)
    if makam is None:
        return tuple(frames), tonic_hz
    pack = Pack(name="", frames=name_frames(frames, makam, tonic_hz), makam=makam.id, tonic_hz=tonic_hz)
    return tuple(sorted((*pack.frames, *_heard_in_other_octaves(pack, makam)), key=lambda frame: frame.hz)), tonic_hz


def _karar_among(frames: Sequence[Frame], tonic_hz: float) -> Frame:
    """The most played of the frames at the tonic; or else a new one, filled in from an octave or the tonic itself."""
    octaves = [frame for frame in frames if abs(fold_cents(cents_between(frame.hz, tonic_hz))) < KARAR_REACH_CENTS]
    if not octaves:
        return Frame(name=western_name(tonic_hz), hz=tonic_hz, filled="makam")

    def octaves_below(frame: Frame) -> int:
        return round(math.log2(tonic_hz / frame.hz))

    best = min(
        octaves, key=lambda f: (abs(octaves_below(f)), -(f.notes_heard or 0), abs(cents_between(f.hz, tonic_hz)))
    )
    if not octaves_below(best):
        return best
    hz = math.ldexp(best.hz, octaves_below(best))
    return Frame(
        name=western_name(hz), hz=hz, filled="octave", partials=best.partials, uncertainty_cents=best.uncertainty_cents
    )


def _heard_in_other_octaves(pack: Pack, makam: Makam) -> list[Frame]:
    """When players double a melody, it is chance in which octave the tracker follows a note. The perdes of the
    makam's own octave that it only heard in another are then filled in from there."""
    counts = Counter(degree_of(frame) for frame in pack.frames)
    doubled = {degree for degree, count in counts.items() if count > 1} - {None}
    if len(doubled) < _DOUBLED_DEGREES:
        return []
    lacking = {perde.id for perde in (makam.yeden, *makam.scale)} - {frame.perde for frame in pack.frames}
    return [frame for frame in tuning_scale(pack).frames if frame.filled == "octave" and frame.perde in lacking]

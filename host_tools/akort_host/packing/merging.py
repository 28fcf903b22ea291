"""Several recordings of one master, as one performance."""

from pathlib import Path

import numpy as np

from akort.errors import AkortError
from akort.music.makams import find_makam
from akort_host.analysis import Match, best_match
from akort_host.makam.identify import identify
from akort_host.study import class_histogram
from akort_host.tracking.track import Track

_LEAST_OVERLAP = 0.4


def match_to(first: Track, track: Track, path: Path) -> Match:
    """How far a further recording must be moved to fit the first. One in another tuning is refused, since its
    notes would pull the first's to pitches that nobody played."""
    match = best_match(class_histogram(track), class_histogram(first))
    if match.overlap < _LEAST_OVERLAP:
        raise AkortError(
            f"{path} shares only {match.overlap:.0%} of its tuning with the first recording. Pack it alone."
        )
    makams = [find_makam(makam) for makam in (identify(first).makam, identify(track).makam) if makam]
    if len(makams) == 2 and not makams[0].shares_scale_with(makams[1]):
        raise AkortError(f"{path} is in {makams[1].name}, and the first recording in {makams[0].name}. Pack it alone.")
    return match


def end_to_end(tracks: list[Track]) -> Track:
    """For the makam, which all of them speak to. Their hops differ by a hundredth at most, which is ignored."""
    columns = zip(*((track.hz, track.confidence, track.level) for track in tracks), strict=True)
    return Track(tracks[0].hop_s, *map(np.concatenate, columns))

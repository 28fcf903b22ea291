"""From recordings to a pack, with no questions asked."""

import dataclasses
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from akort.errors import AkortError
from akort.fields import LONGEST_TEXT, printable
from akort.music.makams import find_makam, makam_by_id
from akort.music.pitch import cents_between
from akort.packs import Pack
from akort.packs.naming import name_frames
from akort_host.analysis import Track, best_match, find_drift, load_track
from akort_host.analysis.distributions import pack_histogram
from akort_host.analysis.stable import MAX_DEVIATION_CENTS, MIN_DURATION_S, find_takes
from akort_host.makam.identify import Identity, identify
from akort_host.packing.frames import Finding, cut_frames, moved_frame
from akort_host.packing.prune import group_takes
from akort_host.study import class_histogram
from akort_host.tracking.track import Progress
from akort_host.tracking.track_files import TRACK_SUFFIXES

_FEW_FRAMES = 5
_SILENT_LEVEL = 1e-5
_TRACKING_SHARE = 0.8
_TONIC_REACH_CENTS = 45.0
_MERGED_CENTS = 16.0
_LEAST_OVERLAP = 0.4


@dataclass(frozen=True)
class Packing:
    """A pack, with the evidence for each of its frames."""

    pack: Pack
    findings: list[Finding]
    advice: str | None
    """What to try, if little was found."""
    identity: Identity
    drift_cents: float
    """From the start of the first recording to its end."""


def make_pack(
    source: str | os.PathLike[str],
    *more_sources: str | os.PathLike[str],
    makam: str | None = None,
    tonic_hz: float | None = None,
    max_deviation_cents: float = MAX_DEVIATION_CENTS,
    min_duration_s: float = MIN_DURATION_S,
    remove_drift: bool = False,
    progress: Progress | None = None,
) -> Packing:
    """Find one frame for each pitch held in recordings of one melodic line.

    Further recordings are moved to the pitch of the first. Frames get perde names if the makam is given or
    found. Raises `AkortError` if a file cannot be read or holds no steady pitch.
    """
    paths, limits = [Path(each) for each in (source, *more_sources)], (max_deviation_cents, min_duration_s)
    makam, report = find_makam(makam).id if makam else None, progress or (lambda _: None)
    tracks: list[Track] = []
    drifts_cents: list[float] = []
    findings: list[Finding] = []
    for path in paths:
        if path.suffix.lower() in TRACK_SUFFIXES:
            raise AkortError(f"{path} is a pitch track, and a pack needs the sound. Name the recording.")
        track = load_track(path, progress=lambda share: report((len(tracks) + _TRACKING_SHARE * share) / len(paths)))
        drift = find_drift(track)
        drifts_cents.append(drift.total_cents)
        track = drift.taken_out_of(track) if remove_drift else track
        found = cut_frames(path, group_takes(find_takes(track, *limits)), drift if remove_drift else None)
        if not found:
            raise AkortError(f"Found no steady pitch in {path}. {advice_on(track, *limits)}")
        shift_cents = _shift_to(tracks[0], track, path) if tracks else 0
        tracks.append(track.shifted(shift_cents))
        findings = _merged(findings, found, shift_cents, printable(path.name) if more_sources else None)
    report(1.0)

    identity = identify(tracks[0], tonic_hz=tonic_hz, makam=makam)
    pack = Pack(
        name=printable(paths[0].stem),
        source=printable(", ".join(path.name for path in paths))[:LONGEST_TEXT],
        frames=tuple(finding.frame for finding in findings),
        histogram=pack_histogram(tracks),
    )
    advice = advice_on(tracks[0], *limits) if len(findings) < _FEW_FRAMES else None
    return Packing(with_identity(pack, identity, tonic_hz), findings, advice, identity, drifts_cents[0])


def with_identity(pack: Pack, identity: Identity, given_tonic_hz: float | None = None) -> Pack:
    """The pack with its tonic, makam, ahenk and perde names, if they are sure. A found tonic moves onto its frame."""
    makam = makam_by_id(identity.makam)
    if makam is None or identity.tonic_hz is None:
        return dataclasses.replace(pack, tonic_hz=given_tonic_hz)
    found_hz = identity.tonic_hz
    nearest_hz = min((frame.hz for frame in pack.frames), key=lambda hz: abs(cents_between(hz, found_hz)))
    tonic_hz = given_tonic_hz or (
        nearest_hz if abs(cents_between(nearest_hz, found_hz)) < _TONIC_REACH_CENTS else found_hz
    )
    frames = name_frames(pack.frames, makam, tonic_hz)
    return dataclasses.replace(pack, tonic_hz=tonic_hz, makam=makam.id, ahenk=identity.ahenk, frames=frames)


def advice_on(track: Track, max_deviation_cents: float, min_duration_s: float) -> str:
    """What to try when a track gives few frames."""
    if track.level.max() < _SILENT_LEVEL:
        return "The recording is silent. Check that it is the right file, and that the mic was on."
    if np.mean(track.hz[track.level > 0.1 * track.level.max()] > 0) < 0.4:
        return "Most of it has no clear pitch. Use a recording of one instrument or voice, with little noise."
    looser = (2 * max_deviation_cents, 0.6 * min_duration_s)
    counts = [
        len(group_takes(find_takes(track, *limits))) for limits in (looser, (max_deviation_cents, min_duration_s))
    ]
    if counts[0] > counts[1]:
        return f"Few notes are held for long. Try --max-deviation {looser[0]:g} --min-length {1000 * looser[1]:g}."
    return "It holds only a few pitches. A longer passage, such as a whole taksim, gives a fuller pack."


def _shift_to(first: Track, track: Track, path: Path) -> float:
    match = best_match(class_histogram(track), class_histogram(first))
    if match.overlap < _LEAST_OVERLAP:
        raise AkortError(
            f"{path} shares only {match.overlap:.0%} of its tuning with the first recording. Pack it alone."
        )
    return match.shift_cents


def _merged(findings: list[Finding], more: list[Finding], shift_cents: float, source: str | None) -> list[Finding]:
    """Where both have a pitch, the recording that holds it longer gives the frame."""
    kept = list(findings)
    for finding in more:
        frame = dataclasses.replace(moved_frame(finding.frame, shift_cents), source=source)
        rivals = [
            other
            for other in findings
            if other in kept and abs(cents_between(other.frame.hz, frame.hz)) < _MERGED_CENTS
        ]
        if all(other.pitch.weight < finding.pitch.weight for other in rivals):
            kept = [*(other for other in kept if other not in rivals), Finding(frame, finding.pitch)]
    return sorted(kept, key=lambda finding: finding.frame.hz)

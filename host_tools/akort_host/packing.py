"""From a recording to a pack, with no questions asked."""

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from akort.errors import AkortError
from akort.fields import printable
from akort.music.makams import find_makam
from akort.packs import Pack
from akort.packs.naming import name_frames
from akort_host.analysis.distributions import pack_histogram
from akort_host.analysis.frames import Finding, cut_frames
from akort_host.analysis.karar import guess_tonic_hz
from akort_host.analysis.prune import group_takes
from akort_host.analysis.stable import MAX_DEVIATION_CENTS, MIN_DURATION_S, find_takes
from akort_host.analysis.track import Progress, Track, track_recording
from akort_host.recording import open_recording

_FEW_FRAMES = 5
_SILENT_LEVEL = 1e-5
_TRACKING_SHARE = 0.8


@dataclass(frozen=True)
class Packing:
    """A pack, with the evidence for each of its frames."""

    pack: Pack
    findings: list[Finding]
    advice: str | None
    """What to try, if little was found."""


def make_pack(
    source: str | os.PathLike[str],
    *,
    makam: str | None = None,
    tonic_hz: float | None = None,
    max_deviation_cents: float = MAX_DEVIATION_CENTS,
    min_duration_s: float = MIN_DURATION_S,
    progress: Progress | None = None,
) -> Packing:
    """Find one frame for each pitch held in a recording of one melodic line.

    With `makam`, frames get perde names, counted from `tonic_hz` or else from the likeliest karar.
    Raises `AkortError` if the file cannot be read or holds no steady pitch.
    """
    path = Path(source)
    known_makam = find_makam(makam) if makam else None
    report = progress or (lambda _: None)
    with open_recording(path) as recording:
        track = track_recording(recording, lambda share: report(_TRACKING_SHARE * share))
    findings = cut_frames(path, group_takes(find_takes(track, max_deviation_cents, min_duration_s)))
    report(1.0)
    advice = _advice(track, max_deviation_cents, min_duration_s) if len(findings) < _FEW_FRAMES else None
    if not findings:
        raise AkortError(f"Found no steady pitch in {path}. {advice}")

    frames = tuple(finding.frame for finding in findings)
    if known_makam:
        tonic_hz = tonic_hz or guess_tonic_hz(findings, known_makam)
        frames = name_frames(frames, known_makam, tonic_hz)
    pack = Pack(
        name=printable(path.stem),
        source=printable(path.name),
        tonic_hz=tonic_hz,
        makam=known_makam.id if known_makam else None,
        frames=frames,
        histogram=pack_histogram(track),
    )
    return Packing(pack, findings, advice)


def _advice(track: Track, max_deviation_cents: float, min_duration_s: float) -> str:
    if track.level.max() < _SILENT_LEVEL:
        return "The recording is silent. Check that it is the right file, and that the mic was on."
    if np.mean(track.hz[track.level > 0.1 * track.level.max()] > 0) < 0.4:
        return "Most of it has no clear pitch. Use a recording of one instrument or voice, with little noise."
    looser = (2 * max_deviation_cents, 0.6 * min_duration_s)
    if len(group_takes(find_takes(track, *looser))) > len(
        group_takes(find_takes(track, max_deviation_cents, min_duration_s))
    ):
        return f"Few notes are held for long. Try --max-deviation {looser[0]:g} --min-length {1000 * looser[1]:g}."
    return "It holds only a few pitches. A longer passage, such as a whole taksim, gives a fuller pack."

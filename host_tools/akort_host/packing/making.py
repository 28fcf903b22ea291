"""From recordings to a pack, with no questions asked."""

import dataclasses
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.errors import AkortError
from akort.files.fields import LONGEST_TEXT
from akort.files.names import printable
from akort.music.makams import find_makam, makam_by_id
from akort.packs import Frame, Pack
from akort_host.analysis import Match, find_drift
from akort_host.analysis.distributions import pack_histogram
from akort_host.makam.identify import Identity, identify
from akort_host.packing.choosing import choose_pitches
from akort_host.packing.completing import completed
from akort_host.packing.frames import Cutter
from akort_host.packing.merging import end_to_end, match_to
from akort_host.packing.notes import MAX_DEVIATION_CENTS, MIN_DURATION_S, Notes, find_notes
from akort_host.packing.pitches import Pitch
from akort_host.packing.takes import Take, best_takes
from akort_host.tracking.loading import cached_track
from akort_host.tracking.recording import read_spans
from akort_host.tracking.track import Progress, Track
from akort_host.tracking.track_files import TRACK_SUFFIXES

TRACKER = "melody"

_FEW_FRAMES = 5
_SILENT_LEVEL = 1e-5
_TRACKING_SHARE = 0.8  # of the time that it all takes


@dataclass(frozen=True)
class Packing:
    """A pack, and what was learnt in making it."""

    pack: Pack
    advice: str | None
    """What to try, if little was found."""
    identity: Identity
    drift_cents: float
    """From the start of the first recording to its end."""
    unaided: Identity
    """What would have been found with no makam or tonic given."""
    matches: dict[Path, Match]
    """How each further recording fitted the first."""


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
    """Find a frame for each pitch of the melody, from all the notes that are played on it.

    Further recordings are moved to the pitch of the first. Frames get perde names if the makam is given or
    found. Raises `AkortError` if a file cannot be read or holds no steady pitch.
    """
    paths = list({os.path.realpath(each): Path(each) for each in (source, *more_sources)}.values())
    limits = max_deviation_cents, min_duration_s
    makam, report = find_makam(makam).id if makam else None, progress or (lambda _: None)
    tracks: list[Track] = []
    drifts_cents: list[float] = []
    notes: list[Notes] = []
    matches: dict[Path, Match] = {}
    for path in paths:
        track = melody_of(path, lambda share: report((len(tracks) + _TRACKING_SHARE * share) / len(paths)))
        drift, found = find_drift(track), find_notes(track, *limits)
        if not choose_pitches(found, None, None):
            raise AkortError(f"Found no steady pitch in {path}. {_advice_on(track, *limits)}")
        if remove_drift:
            track, found = drift.taken_out_of(track), found.without(drift)
        if tracks:
            matches[path] = match_to(tracks[0], track, path)
        shift_cents = matches[path].shift_cents if tracks else 0
        tracks.append(track.shifted(shift_cents))
        notes.append(found.moved(shift_cents))
        drifts_cents.append(drift.total_cents)

    whole = end_to_end(tracks)
    unaided = identify(whole)
    identity = identify(whole, tonic_hz=tonic_hz, makam=makam) if makam or tonic_hz else unaided
    known_makam, karar_hz = makam_by_id(identity.makam), identity.tonic_hz if identity.sure else tonic_hz
    frames = _frames(paths, choose_pitches(Notes.joined(notes), known_makam, karar_hz))
    advice = _advice_on(tracks[0], *limits) if len(frames) < _FEW_FRAMES else None
    scale, karar_hz = completed(frames, known_makam, karar_hz, tonic_given=tonic_hz is not None)
    worst_drift_cents = max(drifts_cents, key=abs)
    pack = Pack(
        name=printable(paths[0].stem),
        source=printable(", ".join(path.name for path in paths))[:LONGEST_TEXT],
        frames=scale,
        tonic_hz=karar_hz,
        makam=identity.makam,
        ahenk=identity.ahenk if identity.sure else None,
        histogram=pack_histogram(tracks),
        drift_left_cents=None if remove_drift else round(worst_drift_cents, 1),
    )
    report(1.0)
    return Packing(pack, advice, identity, drifts_cents[0], unaided, matches)


def melody_of(path: Path, progress: Progress | None, tracker: str = TRACKER) -> Track:
    """The track that a pack is made from."""
    if path.suffix.lower() in TRACK_SUFFIXES:
        raise AkortError(f"{path} is a pitch track, and a pack needs the sound. Use the recording itself.")
    return cached_track(path, tracker, progress, from_first_sound=True)


def _frames(paths: list[Path], pitches: list[Pitch]) -> list[Frame]:
    """Each recording is decoded once more, for just the takes that are needed."""
    needed = [best_takes(pitch) for pitch in pitches]
    sounds: dict[Take, tuple[Floats, int]] = {}
    for recording, path in enumerate(paths):
        takes = [take for best in needed for take in best if take.recording == recording]
        excerpts, rate_hz = read_spans(path, [take.span_s for take in takes], from_first_sound=True)
        sounds |= {take: (excerpt, rate_hz) for take, excerpt in zip(takes, excerpts, strict=True)}
    cutter = Cutter(sounds.__getitem__)
    sources = [printable(paths[best.recording].name) if len(paths) > 1 else None for best, *_ in needed]
    return [dataclasses.replace(cutter.frame(p), source=source) for p, source in zip(pitches, sources, strict=True)]


def _advice_on(track: Track, max_deviation_cents: float, min_duration_s: float) -> str:
    """What to try when a track gives few frames."""
    if track.level.max() < _SILENT_LEVEL:
        return "The recording is silent. Check that it is the right file, and that the mic was on."
    if np.mean(track.hz[track.level > 0.1 * track.level.max()] > 0) < 0.4:
        return "Most of it has no clear pitch. Use a recording in which the melody stands out from the noise."
    if max_deviation_cents < MAX_DEVIATION_CENTS or min_duration_s > MIN_DURATION_S:
        return "Few notes meet the limits that were given. Try it without --max-deviation and --min-length."
    return "It holds only a few pitches. A longer passage, such as a whole taksim, gives a fuller pack."

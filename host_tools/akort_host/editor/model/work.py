"""The analysis behind the editor: opening, proposing frames, and the scale."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from akort.errors import AkortError
from akort.files.names import printable
from akort.music.makams import makam_by_id
from akort.music.pitch import A4_HZ, OCTAVE_CENTS, cents_between, fold_cents, transpose
from akort.packs import Frame, Pack, read_pack
from akort.packs.archive import SUFFIX
from akort.packs.model import LONGEST_RHYTHM_S
from akort.packs.periods import degrees_within, period_of
from akort.packs.scala import SCALA_SUFFIX, scale_pack
from akort_host.analysis import Track, degrees_cents
from akort_host.analysis.distributions import pack_histogram
from akort_host.editor.model.draft import Draft, MarkedStrokes
from akort_host.editor.model.saving import draft_of
from akort_host.editor.model.source import Search, Source
from akort_host.editor.model.waveform import Waveform
from akort_host.makam.identify import identify
from akort_host.packing.choosing import choose_pitches
from akort_host.packing.frames import sketch_of
from akort_host.packing.notes import Notes
from akort_host.packing.pitches import REACH_CENTS
from akort_host.packing.rhythm import find_strokes_s
from akort_host.packing.takes import Take, best_first
from akort_host.study import Study, class_histogram
from akort_host.tracking.track import Progress

GUESSES = 3
_SCALA_TONIC_HZ = 220.0
_OWN_RECORDING_CENTS = 15.0


def open_draft(path: Path, folders: Iterable[Path], progress: Progress) -> tuple[Draft, Source | None]:
    """A pack's recording is looked for beside it and in `folders`. The pack opens without it too."""
    if path.suffix.lower() == SCALA_SUFFIX:
        return draft_of(scale_pack(path, _SCALA_TONIC_HZ)), None
    if path.suffix.lower() == SUFFIX:
        pack = read_pack(path)
        return draft_of(pack), _source_of(pack, (path.parent, *folders), progress)
    source = Source(path, progress)
    identity = identify(source.track)
    about = Pack(
        name=printable(path.stem), source=printable(path.name), frames=(), histogram=pack_histogram([source.track])
    )
    draft = Draft(about, guesses=tuple(identity.makams.items())[:GUESSES], unaided=identity, karar="found")
    if identity.sure:
        draft = replace(draft, guesses=()).with_identity(identity.tonic_hz, identity.makam)
    frames = propose(source, draft.search, lambda _: progress(1))
    return replace(draft.with_proposals(frames), searched=draft.search), source


def _source_of(pack: Pack, folders: Iterable[Path], progress: Progress) -> Source | None:
    if not pack.source or Path(pack.source).name != pack.source:
        return None
    for path in (folder / pack.source for folder in folders):
        try:
            if path.is_file() and _holds(source := Source(path, progress), pack):
                return source
        except (AkortError, OSError):
            continue
    return None


def _holds(source: Source, pack: Pack) -> bool:
    """Whether it is the pack's own recording at the pack's own pitch, and not another of the same name."""
    cut = [
        (f, source.take_between(f.start_s, f.end_s, Search())) for f in pack.frames if f.start_s is not None and f.end_s
    ]
    pairs = [(frame, take.hz) for frame, take in cut if take]
    if not pairs:
        return not cut
    sounds_cents = [abs(fold_cents(cents_between(frame.hz / frame.speed, hz))) for frame, hz in pairs]
    moved_cents = [cents_between(frame.speed, 1) for frame, _ in pairs]
    return bool(max(np.median(sounds_cents), abs(np.median(moved_cents))) < _OWN_RECORDING_CENTS)


def propose(source: Source, search: Search, progress: Progress | None) -> tuple[Frame, ...]:
    """One frame for each pitch. With no `progress` it is a quick sketch, with no sound."""
    pitches = choose_pitches(source.notes(search), makam_by_id(search.makam), search.tonic_hz)
    if progress is None:
        return tuple(map(sketch_of, pitches))
    frames: list[Frame] = []
    for pitch in pitches:
        progress(len(frames) / len(pitches))
        frames.append(source.cutter.frame(pitch))
    return tuple(frames)


def notes_on(draft: Draft, source: Source | None) -> list[Notes] | None:
    """For each item, the notes that are nearer to it than to any other. None where there is no track."""
    if source is None or draft.search.tracker not in source.tracks or not draft.items:
        return None
    notes = source.notes(draft.search)
    apart_cents = np.abs(notes.cents[:, None] - [cents_between(item.frame.hz, A4_HZ) for item in draft.items])
    nearest = np.where(apart_cents.min(axis=1) < REACH_CENTS, apart_cents.argmin(axis=1), -1)
    return [notes[nearest == index] for index in range(len(draft.items))]


def next_take(source: Source, notes: Notes, frame: Frame) -> Frame | None:
    """The next best of a frame's notes, going round at the end."""
    takes = [Take.of(notes, index) for index in best_first(notes, cents_between(frame.hz, A4_HZ))] if notes else []
    now = next((place for place, take in enumerate(takes) if round(take.start_s, 3) == frame.start_s), -1)
    others = takes[now + 1 :] + takes[: max(now, 0)]
    return source.cutter.lone_frame(others[0]) if others else None


def with_makam(draft: Draft, source: Source | None, makam: str | None) -> Draft:
    """The makam helps to find the karar, unless the user has chosen that."""
    if makam and source and draft.items and not (draft.karar == "chosen" and draft.about.tonic_hz):
        identity = identify(source.track, makam=makam)
        return replace(draft, karar="found" if identity.tonic_sure else "unsure").with_identity(
            identity.tonic_hz, makam
        )
    return draft.with_identity(draft.about.tonic_hz or (draft.zero_hz if makam and draft.frames else None), makam)


def track_of(draft: Draft, source: Source | None) -> Track | None:
    """Filtered. None with no recording, or while a newly chosen tracker is still at work."""
    return source.filtered(draft.search) if source and draft.search.tracker in source.tracks else None


def study_of(draft: Draft, source: Source | None) -> Study:
    """The scale is the user's peaks, or else the histogram's, or with no recording the frames'."""
    pack = replace(draft.about, frames=draft.frames, tonic_hz=draft.zero_hz)
    track = track_of(draft, source)
    study = replace(Study.of_pack(pack), track=track)
    if draft.peaks_hz is None and track is None:
        return study
    if study.period_cents != OCTAVE_CENTS and draft.peaks_hz is not None:
        above_cents = (cents_between(hz, draft.zero_hz) for hz in draft.peaks_hz)
        return replace(study, degrees_cents=degrees_within(study.period_cents, above_cents))
    peaks_hz = class_histogram(track).peaks_hz() if draft.peaks_hz is None and track else draft.peaks_hz or ()
    near_cents = 25 if draft.peaks_hz is None else 0.5
    degrees = sorted(cents % 1200 for cents in degrees_cents(peaks_hz, draft.zero_hz) if abs(cents) > near_cents)
    return replace(study, degrees_cents=(0.0, *degrees))


def with_degrees(draft: Draft, cents: Iterable[float]) -> Draft:
    period_cents = period_of(replace(draft.about, frames=draft.frames))
    return replace(draft, peaks_hz=tuple(transpose(draft.zero_hz, each % period_cents) for each in cents))


def marked_strokes_of(draft: Draft) -> MarkedStrokes | None:
    rhythm = draft.about.rhythm
    if draft.marked or rhythm is None or rhythm.clip is None:
        return draft.marked
    return MarkedStrokes(Waveform(*rhythm.clip.decode()), rhythm.strokes_s)


def mark_strokes(source: Source, start_s: float, end_s: float) -> MarkedStrokes:
    """In no more than the first minute of that span."""
    samples = source.waveform.between(start_s, min(end_s, start_s + LONGEST_RHYTHM_S - 0.01))
    rate_hz = source.waveform.rate_hz
    return MarkedStrokes(Waveform(samples, rate_hz), find_strokes_s(samples, rate_hz))

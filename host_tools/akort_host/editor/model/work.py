"""The analysis behind the editor: opening, proposing frames, and the scale."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from akort.errors import AkortError
from akort.fields import printable
from akort.music.pitch import cents_between, transpose
from akort.packs import Frame, Pack, read_pack
from akort.packs.archive import SUFFIX
from akort.packs.model import LONGEST_RHYTHM_S
from akort.packs.scala import SCALA_SUFFIX, scale_pack
from akort_host.analysis import Track, degrees_cents
from akort_host.analysis.distributions import pack_histogram
from akort_host.analysis.stable import Take
from akort_host.editor.model.draft import Draft, Drumming, Item
from akort_host.editor.model.saving import draft_of
from akort_host.editor.model.source import Search, Source, Waveform
from akort_host.makam.identify import identify
from akort_host.packing.frames import choose_frames
from akort_host.packing.making import with_identity
from akort_host.packing.prune import group_takes
from akort_host.packing.rhythm import find_strokes_s
from akort_host.study import Study, class_histogram
from akort_host.tracking.track import Progress
from akort_host.tracking.track_files import TRACK_SUFFIXES

_OTHER_TAKE_CENTS = 20.0
_SCALA_TONIC_HZ = 220.0


def open_draft(path: Path, folders: Iterable[Path], progress: Progress) -> tuple[Draft, Source | None]:
    """A pack's recording is looked for beside it and in `folders`. The pack opens without it too."""
    if path.suffix.lower() in TRACK_SUFFIXES:
        raise AkortError(f"{path} is a pitch track, and a pack needs the sound. Open the recording.")
    if path.suffix.lower() == SCALA_SUFFIX:
        return draft_of(scale_pack(path, _SCALA_TONIC_HZ)), None
    if path.suffix.lower() == SUFFIX:
        pack = read_pack(path)
        return draft_of(pack), _source_of(pack, (path.parent, *folders), progress)
    source = Source(path, progress)
    track, frames = source.tracks["default"], propose(source, Search(), lambda _: progress(1))
    pack = Pack(
        name=printable(path.stem), source=printable(path.name), frames=frames, histogram=pack_histogram([track])
    )
    about = replace(with_identity(pack, identify(track)) if frames else pack, frames=())
    return Draft(about, searched=Search()).with_proposals(frames), source


def _source_of(pack: Pack, folders: Iterable[Path], progress: Progress) -> Source | None:
    if not pack.source or Path(pack.source).name != pack.source or any(frame.speed != 1 for frame in pack.frames):
        return None
    for path in (folder / pack.source for folder in folders):
        try:
            if path.is_file() and _holds(source := Source(path, progress), pack):
                return source
        except (AkortError, OSError):
            continue
    return None


def _holds(source: Source, pack: Pack) -> bool:
    """Whether it is the pack's own recording, and not another of the same name."""
    frames = [(frame.hz, frame.start_s, frame.end_s) for frame in pack.frames]
    cuts = [(hz, source.cut(start_s, end_s)) for hz, start_s, end_s in frames[:3] if start_s is not None and end_s]
    return not cuts or any(cut and abs(cents_between(cut.hz, hz)) < 5 for hz, cut in cuts)


def propose(source: Source, search: Search, progress: Progress | None) -> tuple[Frame, ...]:
    """One frame for each pitch. With no `progress` it is a quick sketch, in which nothing new is measured."""
    pitches = group_takes(source.takes(search))

    def measure(take: Take) -> Frame | None:
        if progress is None:
            return source.sketch(take)
        progress(sum(pitch.cents < take.cents for pitch in pitches) / len(pitches))
        return source.measure(take)

    return tuple(finding.frame for finding in choose_frames(pitches, measure))


def next_take(source: Source, search: Search, item: Item) -> Frame | None:
    """The next time that its pitch is held, going round at the end."""
    hz, start_s = item.edited_from_hz or item.frame.hz, item.frame.start_s or 0.0
    takes = [t for t in source.takes(search) if abs(cents_between(t.hz, hz)) < _OTHER_TAKE_CENTS]
    others = sorted((t for t in takes if abs(t.start_s - start_s) > 0.01), key=lambda t: t.start_s < start_s)
    frames = filter(None, map(source.measure, others))
    return next((frame for frame in frames if abs(cents_between(frame.hz, hz)) < 2 * _OTHER_TAKE_CENTS), None)


def with_makam(draft: Draft, source: Source | None, makam: str | None) -> Draft:
    """If there is no tonic yet, the makam helps to find one."""
    tonic_hz = draft.about.tonic_hz
    if makam and not tonic_hz and draft.frames:
        pack = replace(draft.about, frames=draft.frames)
        found = with_identity(pack, identify(source.tracks["default"], makam=makam)).tonic_hz if source else None
        tonic_hz = found or draft.zero_hz
    return draft.with_identity(tonic_hz, makam)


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
    peaks_hz = class_histogram(track).peaks_hz() if draft.peaks_hz is None and track else draft.peaks_hz or ()
    near_cents = 25 if draft.peaks_hz is None else 0.5
    degrees = sorted(cents % 1200 for cents in degrees_cents(peaks_hz, draft.zero_hz) if abs(cents) > near_cents)
    return replace(study, degrees_cents=(0.0, *degrees))


def with_degrees(draft: Draft, cents: Iterable[float]) -> Draft:
    return replace(draft, peaks_hz=tuple(transpose(draft.zero_hz, each % 1200) for each in cents))


def drumming_of(draft: Draft) -> Drumming | None:
    rhythm = draft.about.rhythm
    if draft.drumming or rhythm is None or rhythm.clip is None:
        return draft.drumming
    return Drumming(Waveform(*rhythm.clip.decode()), rhythm.strokes_s)


def find_drumming(source: Source, start_s: float, end_s: float) -> Drumming:
    """In no more than the first minute of that span."""
    samples = source.waveform.between(start_s, min(end_s, start_s + LONGEST_RHYTHM_S - 0.01))
    rate_hz = source.waveform.rate_hz
    return Drumming(Waveform(samples, rate_hz), find_strokes_s(samples, rate_hz))

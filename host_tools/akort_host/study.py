"""A recording, a track, a pack or a scale, ready to be compared or exported."""

import os
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from akort.errors import AkortError
from akort.files.names import printable
from akort.music.makams import Makam, makam_by_id
from akort.music.pitch import A4_HZ, OCTAVE_CENTS, cents_between, fold_cents, transpose, western_name
from akort.packs import Pack, read_pack
from akort.packs.archive import SUFFIX
from akort.packs.naming import perde_at
from akort.packs.periods import degrees_within, period_of
from akort.packs.pitches import SAME_CLASS_CENTS, base_hz, nearest_frame, pitch_classes
from akort.packs.scala import SCALA_SUFFIX, read_scale
from akort.packs.theory import makam_degrees
from akort_host.analysis import ClassHistogram, Track, degrees_cents, load_track
from akort_host.makam.identify import identify
from akort_host.tracking.track import Progress

_SMOOTHING_CENTS = 10.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Study:
    """A tuning, with the track or the pack that it came from."""

    name: str
    tonic_hz: float
    degrees_cents: tuple[float, ...]
    """Rising from 0, within one period."""
    period_cents: float = 1200.0
    makam: str | None = None
    track: Track | None = None
    pack: Pack | None = None

    @classmethod
    def of_track(cls, name: str, track: Track, *, tonic_hz: float | None = None, makam: str | None = None) -> "Study":
        identity = identify(track, tonic_hz=tonic_hz, makam=makam)
        tonic_hz = identity.tonic_hz or A4_HZ
        peaks_cents = degrees_cents(class_histogram(track).peaks_hz(), tonic_hz)
        degrees = (0.0, *(cents for cents in peaks_cents if cents > 25))
        return cls(name=name, tonic_hz=tonic_hz, degrees_cents=degrees, makam=identity.makam, track=track)

    @classmethod
    def of_pack(cls, pack: Pack) -> "Study":
        """Where its octaves differ a little, the tonic's own octave stands for them."""
        tonic_hz = base_hz(pack)
        study = partial(cls, name=pack.name, tonic_hz=tonic_hz, makam=pack.makam, pack=pack)
        if (period_cents := period_of(pack)) != OCTAVE_CENTS:
            above_cents = (cents_between(frame.hz, tonic_hz) for frame in pack.frames)
            return study(degrees_cents=degrees_within(period_cents, above_cents), period_cents=period_cents)
        degrees = [cents_between(members[0].hz, tonic_hz) % 1200 for members in pitch_classes(pack)]
        if degrees and abs(fold_cents(own := min(degrees, key=lambda c: abs(fold_cents(c))))) < SAME_CLASS_CENTS:
            degrees.remove(own)
        return study(degrees_cents=(0.0, *sorted(degrees)))

    @cached_property
    def histogram(self) -> ClassHistogram:
        """Of the track, smoothed; or else a template of the degrees."""
        return class_histogram(self.track) if self.track else ClassHistogram.of_pitches(self.pitches_hz)

    @property
    def pitches_hz(self) -> list[float]:
        return [transpose(self.tonic_hz, cents) for cents in self.degrees_cents]

    @property
    def known_makam(self) -> Makam | None:
        return makam_by_id(self.makam)

    def name_of(self, hz: float) -> str:
        """As the pack has it, or else by perde if the makam is known, or else by piano key."""
        if self.pack and self.pack.frames:
            frame = self.pack.frames[nearest_frame(self.pack.frames, hz)]
            if abs(cents_between(hz, frame.hz)) < 1:
                return frame.name
        perde = perde_at(self.known_makam, cents_between(hz, self.tonic_hz)) if self.known_makam else None
        return perde.name if perde else western_name(hz)

    def need_track(self) -> Track:
        if self.track is None:
            raise AkortError(f"'{self.name}' has no pitch track. That needs a recording or a track file.")
        return self.track


def theory_marks(makam: Makam | None, low_cents: float, high_cents: float) -> dict[float, str]:
    """Names by cents from the tonic: the makam's perdes by the book, or else unnamed semitones."""
    marks: dict[float, str] = dict.fromkeys(range(-4800, 4801, 100), "")
    if makam:
        marks = {cents: perde.name for perde, cents in makam_degrees(makam, as_performed=False)}
    return {cents: name for cents, name in marks.items() if low_cents <= cents <= high_cents}


def class_histogram(track: Track) -> ClassHistogram:
    """Smoothed as much as finding peaks in real playing takes."""
    return ClassHistogram.of_track(track).smoothed(_SMOOTHING_CENTS)


def open_study(
    path: str | os.PathLike[str],
    *,
    tonic_hz: float | None = None,
    makam: str | None = None,
    tracker: str = "default",
    hop_s: float | None = None,
    progress: Progress | None = None,
) -> Study:
    """From a recording, a track file, a pack or a Scala file. A scale's tonic is A4 unless it is given. A
    pack's moves to its frame that is nearest to `tonic_hz`."""
    path = Path(path)
    if path.suffix.lower() == SUFFIX:
        pack = read_pack(path)
        return Study.of_pack(
            replace(pack, tonic_hz=pack.frames[nearest_frame(pack.frames, tonic_hz)].hz) if tonic_hz else pack
        )
    if path.suffix.lower() == SCALA_SUFFIX:
        scale = read_scale(path)
        degrees = degrees_within(scale.period_cents, scale.cents)
        return Study(
            name=printable(path.stem),
            tonic_hz=tonic_hz or A4_HZ,
            degrees_cents=degrees,
            period_cents=scale.period_cents,
        )
    track = load_track(path, tracker=tracker, hop_s=hop_s, progress=progress)
    return Study.of_track(printable(path.stem), track, tonic_hz=tonic_hz, makam=makam)

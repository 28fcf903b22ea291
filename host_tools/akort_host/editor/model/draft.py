"""The state of an edit. It never changes: each edit gives a new one, which is all that undo needs."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from akort.music.makams import makam_by_id
from akort.music.pitch import A4_HZ, cents_between, western_name
from akort.packs import Frame, Pack
from akort.packs.naming import name_frames
from akort.packs.pitches import nearest_frame
from akort_host.editor.model.source import Search
from akort_host.editor.model.waveform import Waveform
from akort_host.makam.identify import Identity, ahenk_of
from akort_host.packing.completing import completed
from akort_host.packing.pitches import REACH_CENTS

SAME_PITCH_CENTS = 14.0


@dataclass(frozen=True)
class Item:
    """A frame on offer."""

    frame: Frame
    kept: bool = True
    titled: bool = False
    """Whether its name is the user's."""
    edited_from_hz: float | None = None
    """Where it was when the user first touched it. A new search leaves it alone, and offers nothing there."""

    def covers(self, hz: float) -> bool:
        pitches_hz = (self.frame.hz, self.edited_from_hz or self.frame.hz)
        reach_cents = max(SAME_PITCH_CENTS, min(2 * (self.frame.uncertainty_cents or 0), REACH_CENTS))
        return any(abs(cents_between(hz, each)) < reach_cents for each in pitches_hz)


@dataclass(frozen=True)
class MarkedStrokes:
    waveform: Waveform
    strokes_s: tuple[float, ...]


@dataclass(frozen=True)
class Draft:
    about: Pack
    """All of the pack but its frames."""
    items: tuple[Item, ...] = ()
    search: Search = field(default_factory=Search)
    searched: Search | None = None
    """The search whose measured result the items are."""
    peaks_hz: tuple[float, ...] | None = None
    """The scale, once the user has changed it."""
    marked: MarkedStrokes | None = None
    """An usul, once the user has marked or changed its strokes."""
    guesses: tuple[tuple[str, float], ...] = ()
    """The likeliest makams and their chances, if none is sure."""
    unaided: Identity | None = None
    """What was found before the user said anything."""
    karar: Literal["found", "unsure", "chosen"] = "chosen"
    """A karar that the user has not chosen is looked for again when the makam changes."""

    @property
    def frames(self) -> tuple[Frame, ...]:
        return tuple(item.frame for item in self.items if item.kept)

    @property
    def zero_hz(self) -> float:
        """The tonic, or the lowest frame until there is one."""
        return self.about.tonic_hz or (self.items[0].frame.hz if self.items else A4_HZ)

    def nearest(self, hz: float) -> Item | None:
        return self.items[nearest_frame([item.frame for item in self.items], hz)] if self.items else None

    def with_items(self, items: Iterable[Item]) -> "Draft":
        """In order of pitch, and named afresh."""
        ordered = sorted(items, key=lambda item: item.frame.hz)
        kept = iter(self.named([item.frame for item in ordered if item.kept]))
        frames = [next(kept) if item.kept else self.named([item.frame])[0] for item in ordered]
        pairs = zip(ordered, frames, strict=True)
        return replace(
            self, items=tuple(replace(i, frame=replace(f, name=i.frame.name) if i.titled else f) for i, f in pairs)
        )

    def named(self, frames: list[Frame]) -> tuple[Frame, ...]:
        plain = tuple(replace(frame, name=western_name(frame.hz), perde=None, variant_of=None) for frame in frames)
        makam, tonic_hz = makam_by_id(self.about.makam), self.about.tonic_hz
        return name_frames(plain, makam, tonic_hz) if makam and tonic_hz else plain

    def with_proposals(self, frames: Iterable[Frame]) -> "Draft":
        edited = [item for item in self.items if item.edited_from_hz]
        frames, tonic_hz = completed(tuple(frames), makam_by_id(self.about.makam), self.about.tonic_hz)
        items = [*edited, *(Item(f) for f in frames if not any(item.covers(f.hz) for item in edited))]
        if tonic_hz and (karar := next((item for item in edited if item.covers(tonic_hz)), None)):
            tonic_hz = karar.frame.hz
        return replace(self, about=replace(self.about, tonic_hz=tonic_hz)).with_items(items)

    def with_identity(self, tonic_hz: float | None, makam: str | None) -> "Draft":
        ahenk = ahenk_of(tonic_hz, {makam: 1.0})[0] if tonic_hz and makam and makam_by_id(makam) else None
        about = replace(self.about, tonic_hz=tonic_hz, makam=makam, ahenk=ahenk)
        search = replace(self.search, makam=makam, tonic_hz=tonic_hz)
        return replace(self, about=about, search=search).with_items(self.items)

    def with_karar(self, tonic_hz: float) -> "Draft":
        return replace(self.with_identity(tonic_hz, self.about.makam), karar="chosen")

    def keeping(self, item: Item, kept: bool) -> "Draft":
        return self._edited(item, replace(item, kept=kept))

    def titling(self, item: Item, name: str) -> "Draft":
        """An empty name gives the automatic one back."""
        return self._edited(item, replace(item, frame=replace(item.frame, name=name), titled=bool(name)))

    def recutting(self, item: Item, frame: Frame) -> "Draft":
        return self._edited(item, replace(item, frame=_with_sound_of(frame, item.frame)))

    def adding(self, frame: Frame) -> "Draft":
        """At the pitch of another frame, it gives that one its sound."""
        nearest = self.nearest(frame.hz)
        if nearest and abs(cents_between(nearest.frame.hz, frame.hz)) < SAME_PITCH_CENTS:
            return self._edited(nearest, replace(nearest, frame=_with_sound_of(frame, nearest.frame), kept=True))
        return self.with_items([*self.items, Item(frame, edited_from_hz=frame.hz)])

    def _edited(self, old: Item, new: Item) -> "Draft":
        new = replace(new, edited_from_hz=old.edited_from_hz or old.frame.hz)
        return self.with_items(new if item == old else item for item in self.items)


def _with_sound_of(note: Frame, frame: Frame) -> Frame:
    """A pitch that rests on many notes stays where they put it. One that rests on one note follows the new one."""
    if (frame.notes_heard or 1) == 1 or abs(cents_between(note.hz, frame.hz)) > REACH_CENTS:
        return replace(note, name=frame.name, extra=frame.extra)
    speed = note.speed * frame.hz / note.hz
    return replace(frame, partials=note.partials, clip=note.clip, speed=speed, start_s=note.start_s, end_s=note.end_s)

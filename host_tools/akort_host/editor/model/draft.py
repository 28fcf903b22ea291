"""The state of an edit. It never changes: each edit gives a new one, which is all that undo needs."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from akort.music.makams import makam_by_id
from akort.music.pitch import A4_HZ, cents_between, western_name
from akort.packs import Frame, Pack
from akort.packs.naming import name_frames
from akort_host.editor.model.source import Search, Waveform
from akort_host.makam.identify import ahenk_of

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
        return any(abs(cents_between(hz, each)) < SAME_PITCH_CENTS for each in pitches_hz)


@dataclass(frozen=True)
class Drumming:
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
    drumming: Drumming | None = None
    """An usul, once the user has marked or changed its strokes."""

    @property
    def frames(self) -> tuple[Frame, ...]:
        return tuple(item.frame for item in self.items if item.kept)

    @property
    def zero_hz(self) -> float:
        """The tonic, or the lowest frame until there is one."""
        return self.about.tonic_hz or (self.items[0].frame.hz if self.items else A4_HZ)

    def nearest(self, hz: float) -> Item | None:
        return min(self.items, key=lambda item: abs(cents_between(item.frame.hz, hz)), default=None)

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
        plain = tuple(replace(frame, name=western_name(frame.hz), perde=None) for frame in frames)
        makam, tonic_hz = makam_by_id(self.about.makam), self.about.tonic_hz
        return name_frames(plain, makam, tonic_hz) if makam and tonic_hz else plain

    def with_proposals(self, frames: Iterable[Frame]) -> "Draft":
        edited = [item for item in self.items if item.edited_from_hz]
        return self.with_items([*edited, *(Item(f) for f in frames if not any(item.covers(f.hz) for item in edited))])

    def with_identity(self, tonic_hz: float | None, makam: str | None) -> "Draft":
        ahenk = ahenk_of(tonic_hz, {makam: 1.0})[0] if tonic_hz and makam and makam_by_id(makam) else None
        return replace(self, about=replace(self.about, tonic_hz=tonic_hz, makam=makam, ahenk=ahenk)).with_items(
            self.items
        )

    def keeping(self, item: Item, kept: bool) -> "Draft":
        return self._edited(item, replace(item, kept=kept))

    def titling(self, item: Item, name: str) -> "Draft":
        """An empty name gives the automatic one back."""
        return self._edited(item, replace(item, frame=replace(item.frame, name=name), titled=bool(name)))

    def recutting(self, item: Item, frame: Frame) -> "Draft":
        return self._edited(item, replace(item, frame=replace(frame, name=item.frame.name, extra=item.frame.extra)))

    def adding(self, frame: Frame) -> "Draft":
        """It takes the place of any frame at the same pitch."""
        nearest = self.nearest(frame.hz)
        if nearest and abs(cents_between(nearest.frame.hz, frame.hz)) < SAME_PITCH_CENTS:
            return self._edited(nearest, replace(nearest, frame=replace(frame, name=nearest.frame.name), kept=True))
        return self.with_items([*self.items, Item(frame, edited_from_hz=frame.hz)])

    def _edited(self, old: Item, new: Item) -> "Draft":
        new = replace(new, edited_from_hz=old.edited_from_hz or old.frame.hz)
        return self.with_items(new if item == old else item for item in self.items)

"""From a draft to a pack and back. What only the editor needs is kept under the manifest's `editor` key."""

import contextlib
from dataclasses import replace

from akort.errors import AkortError
from akort.files.fields import Fields
from akort.music.perdes import perde_by_id
from akort.packs import Frame, Pack
from akort.packs.naming import perde_in_name
from akort_host.editor.model.draft import Draft, Item
from akort_host.editor.model.source import Search, Source
from akort_host.packing.rhythm import rhythm_of

LENGTH_RANGE_S = (0.03, 2.0)
DEVIATION_RANGE_CENTS = (5, 100)
_KEY, _FORMAT = "editor", "akort-editor"
_HZ, _MOST = (16, 8000), 1000


def about_of(draft: Draft, source: Source | None) -> Pack:
    """The pack as it stands, though its frames may have no sound yet."""
    drift_cents = draft.about.drift_left_cents
    if source:
        drift_cents = None if draft.search.remove_drift else round(source.drift.total_cents, 1)
    return replace(draft.about, frames=draft.frames, drift_left_cents=drift_cents)


def pack_of(draft: Draft, source: Source | None) -> Pack:
    def with_sound(frame: Frame) -> Frame:
        """A frame that was kept as a sketch, or dropped before the last save, has none yet."""
        if frame.clip or source is None or frame.start_s is None or frame.end_s is None:
            return frame
        take = source.take_between(frame.start_s, frame.end_s, draft.search)
        return source.cutter.recut(frame, take) if take else frame

    frames, rhythm = tuple(map(with_sound, draft.frames)), draft.about.rhythm
    if marked := draft.marked:
        waveform = marked.waveform
        rhythm, ring = rhythm_of(waveform.samples, waveform.rate_hz, marked.strokes_s, draft.about.name)
        frames = frames or (ring,)
    if not frames:
        raise AkortError("A pack needs at least one frame. Keep one, or select a steady note and add it.")
    notes = {
        "format": _FORMAT,
        "version": 1,
        "min_duration_s": draft.search.min_duration_s,
        "max_deviation_cents": draft.search.max_deviation_cents,
        "remove_drift": draft.search.remove_drift,
        "edited_hz": [item.frame.hz for item in draft.items if item.kept and item.edited_from_hz],
        "dropped": [
            {
                key: getattr(item.frame, key)
                for key in ("name", "hz", "start_s", "end_s", "notes_heard", "uncertainty_cents")
            }
            for item in draft.items
            if not item.kept
        ],
        "peaks_hz": list(draft.peaks_hz or ()),
    }
    return replace(about_of(draft, source), frames=frames, rhythm=rhythm, extra={**draft.about.extra, _KEY: notes})


def draft_of(pack: Pack) -> Draft:
    """With exactly the pack's frames. A name that Akort would not have given counts as the user's."""
    search = Search(makam=pack.makam, tonic_hz=pack.tonic_hz)
    draft = Draft(replace(pack, frames=()), search=search, searched=search)
    usual = draft.named(list(pack.frames))
    items = [
        Item(frame)
        if frame.name == named.name or _is_stale(frame, pack)
        else Item(frame, titled=True, edited_from_hz=frame.hz)
        for frame, named in zip(pack.frames, usual, strict=True)
    ]
    with contextlib.suppress(AkortError):  # the pack is whole without these notes
        notes = Fields(pack.extra.get(_KEY))
        notes.version(_FORMAT, 1)
        search = replace(
            search,
            min_duration_s=notes.number("min_duration_s", *LENGTH_RANGE_S),
            max_deviation_cents=notes.number("max_deviation_cents", *DEVIATION_RANGE_CENTS),
            remove_drift=notes.flag("remove_drift"),
        )
        edited_hz, peaks_hz = notes.numbers("edited_hz", _MOST, *_HZ), notes.numbers("peaks_hz", _MOST, 16, 16_000)
        dropped = [_dropped(Fields(each)) for each in notes.items("dropped", _MOST)]
        items = [replace(i, edited_from_hz=i.frame.hz) if i.frame.hz in edited_hz else i for i in items] + dropped
        draft = replace(draft, search=search, searched=search, peaks_hz=peaks_hz or None)
    return replace(draft, items=tuple(sorted(items, key=lambda item: item.frame.hz)))


def _is_stale(frame: Frame, pack: Pack) -> bool:
    """Whether an earlier release gave the name, which then is its perde's, perhaps with cents after it."""
    perde = perde_by_id(frame.perde)
    return perde is not None and not pack.origin and perde_in_name(frame.name) == perde


def _dropped(fields: Fields) -> Item:
    start_s, end_s = (fields.optional_number(key, 0, 1e6) for key in ("start_s", "end_s"))
    frame = Frame(
        name=fields.text("name"),
        hz=fields.number("hz", *_HZ),
        start_s=start_s,
        end_s=end_s,
        notes_heard=round(fields.optional_number("notes_heard", 0, 1e9) or 0) or None,
        uncertainty_cents=fields.optional_number("uncertainty_cents", 0, 1200),
    )
    return Item(frame, kept=False, edited_from_hz=frame.hz)

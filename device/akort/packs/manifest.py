"""A pack's `manifest.json`, to and from the model."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any, TypeAlias

from akort.errors import AkortError
from akort.files.fields import Fields
from akort.packs.model import (
    LONGEST_CLIP_S,
    LONGEST_RHYTHM_S,
    MOST_RHYTHM_STROKES,
    Clip,
    CoursePlace,
    Frame,
    Histogram,
    Pack,
    Rhythm,
)

FORMAT = "akort-pack"
VERSION = 1
MOST_FRAMES = 1000
MOST_PARTIALS = 64
MOST_HISTOGRAM_VALUES = 12_000
FRAME_RANGE_HZ = (16.0, 8000.0)
PERIOD_RANGE_CENTS = (1.0, 100_000.0)
_LATEST_S = 1e6

ClipLoader: TypeAlias = Callable[[str, float], Clip | None]
"""Fetches a sound by its path in the archive, and the most seconds that it may last."""


def pack_from_manifest(manifest: Any, load_clip: ClipLoader) -> Pack:
    """Check a parsed manifest."""
    fields = Fields(manifest)
    fields.version(FORMAT, VERSION)
    entries = fields.items("frames", MOST_FRAMES)
    if not entries:
        raise AkortError("it has no frames")
    return Pack(
        name=fields.text("name"),
        performer=fields.optional_text("performer"),
        source=fields.optional_text("source"),
        tonic_hz=fields.optional_number("tonic_hz", *FRAME_RANGE_HZ),
        makam=fields.optional_text("makam"),
        ahenk=fields.optional_text("ahenk"),
        origin=fields.optional_text("origin"),
        histogram=_histogram(fields.rest.pop("histogram", None)),
        rhythm=_rhythm(fields.rest.pop("rhythm", None), load_clip),
        synthetic=fields.flag("synthetic"),
        drift_left_cents=fields.added("drift_left_cents", partial(fields.optional_number, low=-1e5, high=1e5)),
        unmoved_in=fields.added("unmoved_in", fields.optional_text),
        period_cents=fields.added("period_cents", lambda key: fields.optional_number(key, *PERIOD_RANGE_CENTS)),
        frames=tuple(_frame(Fields(entry, f"frame {i}"), load_clip) for i, entry in enumerate(entries)),
        extra=fields.rest,
    )


def _histogram(value: Any) -> Histogram | None:
    if value is None:
        return None
    fields = Fields(value, "the histogram")
    return Histogram(
        lowest_hz=fields.number("lowest_hz", 1, FRAME_RANGE_HZ[1]),
        step_cents=fields.number("step_cents", 0.1, 100),
        values=fields.numbers("values", MOST_HISTOGRAM_VALUES, 0, 1),
        extra=fields.rest,
    )


def _rhythm(value: Any, load_clip: ClipLoader) -> Rhythm | None:
    if value is None:
        return None
    fields = Fields(value, "the rhythm")
    strokes_s, lows = (
        fields.numbers("strokes_s", MOST_RHYTHM_STROKES, 0, LONGEST_RHYTHM_S),
        fields.items("lows", MOST_RHYTHM_STROKES),
    )
    if len(strokes_s) < 3 or any(later <= earlier for earlier, later in pairwise(strokes_s)):
        fields.refuse("strokes_s", "three or more rising times")
    if len(lows) not in (0, len(strokes_s)) or not all(isinstance(low, bool) for low in lows):
        fields.refuse("lows", "empty, or true or false for each stroke")
    audio = fields.optional_text("audio")
    clip = None if audio is None else load_clip(audio, LONGEST_RHYTHM_S)
    return Rhythm(
        tempo=fields.number("tempo", 30, 480), strokes_s=strokes_s, lows=tuple(lows), clip=clip, extra=fields.rest
    )


def _frame(fields: Fields, load_clip: ClipLoader) -> Frame:
    audio = fields.optional_text("audio")
    notes_heard = fields.added("notes_heard", partial(fields.optional_number, low=0, high=1e9))
    return Frame(
        name=fields.text("name"),
        hz=fields.number("hz", *FRAME_RANGE_HZ),
        perde=fields.optional_text("perde"),
        filled=fields.optional_text("filled"),
        partials=fields.numbers("partials", MOST_PARTIALS, 0, 1),
        source=fields.optional_text("source"),
        start_s=fields.optional_number("start_s", 0, _LATEST_S),
        end_s=fields.optional_number("end_s", 0, _LATEST_S),
        speed=fields.optional_number("speed", 1 / 16, 16) or 1.0,
        clip=None if audio is None else load_clip(audio, LONGEST_CLIP_S),
        variant_of=fields.added("variant_of", fields.optional_text),
        notes_heard=None if notes_heard is None else round(notes_heard),
        uncertainty_cents=fields.added("uncertainty_cents", partial(fields.optional_number, low=0, high=1200)),
        course=fields.added("course", lambda key: _course_place(fields.rest.pop(key, None))),
        extra=fields.rest,
    )


def _course_place(value: Any) -> CoursePlace | None:
    if value is None:
        return None
    fields = Fields(value)
    return CoursePlace(
        number=round(fields.number("number", 0, MOST_FRAMES)),
        mandals_up=round(fields.number("mandals_up", 0, 100)),
        peg_cents=fields.number("peg_cents", -1e5, 1e5),
        extra=fields.rest,
    )


def manifest_from_pack(pack: Pack, store_clip: Callable[[Clip], str]) -> dict[str, Any]:
    """The manifest to write. `store_clip` files a sound and returns its path in the archive."""
    known = {
        "format": FORMAT,
        "version": VERSION,
        "name": pack.name,
        "performer": pack.performer,
        "source": pack.source,
        "tonic_hz": pack.tonic_hz,
        "makam": pack.makam,
        "ahenk": pack.ahenk,
        "origin": pack.origin,
        "synthetic": pack.synthetic,
        "frames": [_frame_entry(frame, store_clip) for frame in pack.frames],
        "rhythm": pack.rhythm and _rhythm_entry(pack.rhythm, store_clip),
        "histogram": pack.histogram and _histogram_entry(pack.histogram),
    } | _present(pack, "drift_left_cents", "unmoved_in", "period_cents")
    return known | dict(pack.extra) | known


def _histogram_entry(histogram: Histogram) -> dict[str, Any]:
    known = {"lowest_hz": histogram.lowest_hz, "step_cents": histogram.step_cents, "values": list(histogram.values)}
    return known | dict(histogram.extra) | known


def _rhythm_entry(rhythm: Rhythm, store_clip: Callable[[Clip], str]) -> dict[str, Any]:
    audio = rhythm.clip and store_clip(rhythm.clip)
    known = {"tempo": rhythm.tempo, "strokes_s": rhythm.strokes_s, "lows": rhythm.lows, "audio": audio}
    return known | dict(rhythm.extra) | known


def _frame_entry(frame: Frame, store_clip: Callable[[Clip], str]) -> dict[str, Any]:
    known = {
        "name": frame.name,
        "hz": frame.hz,
        "perde": frame.perde,
        "filled": frame.filled,
        "source": frame.source,
        "start_s": frame.start_s,
        "end_s": frame.end_s,
        "audio": frame.clip and store_clip(frame.clip),
        "speed": frame.speed,
        "partials": list(frame.partials),
    } | _present(frame, "variant_of", "notes_heard", "uncertainty_cents")
    if frame.course:
        known["course"] = _course_entry(frame.course)
    return known | dict(frame.extra) | known


def _course_entry(place: CoursePlace) -> dict[str, Any]:
    known = {"number": place.number, "mandals_up": place.mandals_up, "peg_cents": place.peg_cents}
    return known | dict(place.extra) | known


def _present(owner: Pack | Frame, *keys: str) -> dict[str, Any]:
    return {key: getattr(owner, key) for key in keys if getattr(owner, key) is not None}

"""`akort plucks`: the kanun mode's judge, over a sound file."""

import json
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from akort.box.tuner import Reading
from akort.cli.files import file_blocks, given_target
from akort.dsp.plucks import CLEAN_CENTS, Pluck, PluckJudge
from akort.files.names import printable
from akort.packs import read_pack
from akort.packs.octaves import Compass


def print_plucks(path: Path, target_hz: float | None, pack_path: Path | None, *, as_json: bool) -> None:
    compass = Compass(read_pack(pack_path)) if pack_path else None
    expected_hz = [target_hz] if target_hz else [own.frame.hz for own in compass.own] if compass else []
    plucks = [pluck for pluck in _judged(path, expected_hz) if pluck.complete]
    for pluck in plucks:
        target = given_target(target_hz) if target_hz else compass.nearest(pluck.hz) if compass else None
        reading = Reading.of(pluck.start_s, pluck.hz, target) if target else Reading(pluck.start_s, pluck.hz)
        print(_json_line(pluck, reading) if as_json else printable(f"{reading}  {_unison(pluck)}"))
    if not plucks:
        print(printable(f"No plucked string was heard in {path}."), file=sys.stderr)


def _judged(path: Path, expected_hz: Sequence[float]) -> Iterator[Pluck]:
    judge = None
    for block in file_blocks(path):
        judge = judge or PluckJudge(block.rate_hz, lambda: expected_hz)
        yield from judge.feed(block.samples)
    yield from judge.finish() if judge else ()


def _json_line(pluck: Pluck, reading: Reading) -> str:
    spread = pluck.spread
    return json.dumps(
        {
            "start_s": round(pluck.start_s, 3),
            "hz": round(pluck.hz, 4),
            "cents": None if reading.cents is None else round(reading.cents, 3),
            "name": reading.name,
            "octaves": reading.octaves,
            "spread_cents": spread and round(spread.cents, 2),
            "beat_hz": spread and round(spread.beat_hz, 2),
            "strings_hz": spread and spread.strings_hz and [round(hz, 3) for hz in spread.strings_hz],
        }
    )


def _unison(pluck: Pluck) -> str:
    if (spread := pluck.spread) is None:
        return "(cannot tell how clean)"
    if spread.is_clean:
        return f"(clean: within {CLEAN_CENTS:g} cents)"
    strings = "; strings at " + ", ".join(f"{hz:.2f}" for hz in spread.strings_hz) + " Hz" if spread.strings_hz else ""
    return f"({spread.cents:.1f} cents apart, {spread.beat_hz:.1f} beats a second{strings})"

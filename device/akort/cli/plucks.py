"""`akort plucks`: the kanun mode's judge, over a sound file."""

import json
import sys
from pathlib import Path

from akort.box.tuner import Reading
from akort.box.unisons import RungOut, UnisonListener
from akort.cli.files import FileTuner, file_blocks
from akort.dsp.courses import CLEAN_CENTS, Spread
from akort.dsp.pitch import PLUCK_S
from akort.files.names import printable
from akort.remarks import remark

_LAST_PLUCK_S = 0.07  # of silence after the file, so that a pluck of 0.3 s at its end is judged


def print_plucks(path: Path, target_hz: float | None, pack_path: Path | None, *, as_json: bool) -> None:
    box = FileTuner(target_hz, pack_path)
    listener, plucks, clipped_s = box.listener, list[RungOut](), list[float]()
    unisons = UnisonListener(listener, plucks.append)
    for block in file_blocks(path, _LAST_PLUCK_S):
        clipped_s += [listener.heard_s] * block.clipped
        for estimate, _ in listener.hear(block):
            if estimate.pluck:
                unisons.add(estimate.pluck)
            unisons.update(estimate.t_s)
    unisons.finish()

    for pluck, spread in plucks:
        reading = box.reading(pluck.start_s, pluck.pitch)
        clipped = any(abs(t_s - pluck.start_s - PLUCK_S / 2) < PLUCK_S * 0.6 for t_s in clipped_s)
        line = f"{reading}  {_unison(spread)}{'  (clipped)' * clipped}"
        print(_json_line(reading, spread, clipped=clipped) if as_json else printable(line))
    if clipped_s:
        remark(f"{path} is clipped, first at {clipped_s[0]:.1f} s. Record it again with less gain.")
    if not plucks:
        print(printable(f"No plucked string was heard in {path}."), file=sys.stderr)


def _json_line(reading: Reading, spread: Spread | None, *, clipped: bool) -> str:
    return json.dumps(
        {
            "start_s": round(reading.t_s, 3),
            **reading.fields(4),
            "spread_cents": spread and round(spread.cents, 2),
            "beat_hz": spread and round(spread.beat_hz, 2),
            "strings_hz": spread and spread.strings_hz and [round(hz, 3) for hz in spread.strings_hz],
            "clipped": clipped,
        }
    )


def _unison(spread: Spread | None) -> str:
    if spread is None:
        return "(cannot tell how clean)"
    if spread.is_clean:
        return f"(clean: within {CLEAN_CENTS:g} cents)"
    strings = "; strings at " + ", ".join(f"{hz:.2f}" for hz in spread.strings_hz) + " Hz" if spread.strings_hz else ""
    return f"({spread.cents:.1f} cents apart, {spread.beat_hz:.1f} beats a second{strings})"

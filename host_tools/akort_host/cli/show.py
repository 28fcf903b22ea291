"""`akort-host show`."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from akort.files.names import printable
from akort.music.ahenks import ahenk_by_id
from akort.music.makams import makam_name
from akort.music.pitch import COMMA_CENTS, cents_between
from akort.packs import Frame, Pack, read_pack
from akort.packs.cautions import ROUGH_CENTS, cautions, firm_count, is_rough
from akort.packs.pitches import base_hz
from akort_host.cli.terminal import Commands, add_command, print_json, print_table


def add_to(commands: Commands) -> None:
    add_command(commands, "show", "list a pack's frames", _run).add_argument("pack", type=Path, metavar="FILE.akort")


def _run(options: argparse.Namespace) -> None:
    pack = read_pack(options.pack)
    if options.json:
        print_json(describe(pack))
    else:
        print_pack(pack)
        for warning in warnings_on(pack):
            print(warning, file=sys.stderr)


def describe(pack: Pack) -> dict[str, Any]:
    about = {
        key: getattr(pack, key) for key in ("name", "performer", "source", "tonic_hz", "makam", "ahenk", "synthetic")
    }
    about["rhythm"] = pack.rhythm and {"tempo": pack.rhythm.tempo, "strokes_s": pack.rhythm.strokes_s}
    about["cautions"] = cautions(pack)
    frame_keys = ("name", "hz", "perde", "filled", "start_s", "end_s", "variant_of", "notes_heard", "uncertainty_cents")
    return about | {"frames": [{key: getattr(frame, key) for key in frame_keys} for frame in pack.frames]}


def print_pack(pack: Pack) -> None:
    """Intervals are counted from the tonic, or from the lowest frame if there is none."""
    facts = (
        pack.name,
        pack.performer,
        "synthetic" if pack.synthetic else None,
        pack.makam and f"makam {makam_name(pack.makam)}",
        f"ahenk {ahenk.name}" if (ahenk := ahenk_by_id(pack.ahenk)) else None,
        f"{len(pack.rhythm.strokes_s)} strokes at {pack.rhythm.tempo:.0f} a minute" if pack.rhythm else None,
        f"tonic {pack.tonic_hz:.2f} Hz" if pack.tonic_hz else None,
    )
    print(printable(", ".join(filter(None, facts))), end="\n\n")
    rows = [_row(index, frame, base_hz(pack)) for index, frame in enumerate(pack.frames)]
    headings = ["Frame", "Name", "Hz", "Cents", "Commas", "± cents", "Notes", "Sound from", ""]
    shown = [index for index in range(len(headings)) if any(row[index] for row in rows)]
    left = (1, len(shown) - 1) if len(headings) - 1 in shown else (1,)
    print_table([headings[index] for index in shown], ([row[index] for index in shown] for row in rows), left)


def warnings_on(pack: Pack) -> Iterator[str]:
    if "thin" in cautions(pack):
        yield (
            f"Warning: this recording is too thin to tune an instrument to. Pitches known to within {ROUGH_CENTS:g} "
            f"cents: {firm_count(pack)}. Use a longer or steadier one, or several of one player together."
        )
    if "drifting" in cautions(pack):
        yield (
            f"Warning: the recording's pitch drifts by {pack.drift_left_cents:+.0f} cents from start to end, which "
            "bends its intervals. To take that out, pack it with --remove-drift."
        )


def _row(index: int, frame: Frame, from_hz: float) -> list[str]:
    cents, time = cents_between(frame.hz, from_hz), ""
    if frame.start_s is not None:
        minutes, seconds = divmod(round(frame.start_s, 1), 60)
        time = f"{minutes:.0f}:{seconds:04.1f}"
    marks = {"filled in": frame.filled, "variant": frame.variant_of, "rough": is_rough(frame)}
    return [
        str(index),
        frame.name,
        f"{frame.hz:.2f}",
        f"{cents:z.0f}",
        f"{cents / COMMA_CENTS:z.1f}",
        "" if frame.uncertainty_cents is None else f"{frame.uncertainty_cents:.0f}",
        str(frame.notes_heard or ""),
        time,
        ", ".join(mark for mark, applies in marks.items() if applies),
    ]

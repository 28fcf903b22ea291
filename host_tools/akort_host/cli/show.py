"""`akort-host show`."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from akort.fields import printable
from akort.music.ahenks import ahenk_by_id
from akort.music.makams import makam_name
from akort.music.pitch import COMMA_CENTS, cents_between
from akort.packs import Frame, Pack, read_pack
from akort_host.cli.terminal import Commands, add_command, print_json, print_table


def add_to(commands: Commands) -> None:
    add_command(commands, "show", "list a pack's frames", _run).add_argument("pack", type=Path, metavar="FILE.akort")


def _run(options: argparse.Namespace) -> None:
    pack = read_pack(options.pack)
    if options.json:
        print_json(describe(pack))
    else:
        print_pack(pack)


def describe(pack: Pack) -> dict[str, Any]:
    about = {
        key: getattr(pack, key) for key in ("name", "performer", "source", "tonic_hz", "makam", "ahenk", "synthetic")
    }
    about["rhythm"] = pack.rhythm and {"tempo": pack.rhythm.tempo, "strokes_s": pack.rhythm.strokes_s}
    frame_keys = ("name", "hz", "perde", "filled", "start_s", "end_s")
    return about | {"frames": [{key: getattr(frame, key) for key in frame_keys} for frame in pack.frames]}


def print_pack(pack: Pack, times_held: Sequence[int] = ()) -> None:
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
    base_hz = pack.tonic_hz or pack.frames[0].hz
    rows = [_row(index, frame, base_hz) for index, frame in enumerate(pack.frames)]
    headings = ["Frame", "Name", "Hz", "Cents", "Commas", "Heard at", "Length"]
    if times_held:
        headings.append("Times held")
        rows = [[*row, str(count)] for row, count in zip(rows, times_held, strict=True)]
    print_table(headings, rows, left=(1,))


def _row(index: int, frame: Frame, base_hz: float) -> list[str]:
    cents = cents_between(frame.hz, base_hz)
    times = ["filled in" if frame.filled else "", ""]
    if frame.start_s is not None and frame.end_s is not None:
        minutes, seconds = divmod(round(frame.start_s, 1), 60)
        times = [f"{minutes:.0f}:{seconds:04.1f}", f"{frame.end_s - frame.start_s:.2f} s"]
    return [str(index), frame.name, f"{frame.hz:.2f}", f"{cents:z.0f}", f"{cents / COMMA_CENTS:z.1f}", *times]

"""`akort-host rhythm`."""

import argparse
import dataclasses
from pathlib import Path

from akort.cli.console import number, protect_input
from akort.files.names import printable
from akort.packs import write_pack
from akort.packs.labels import read_label_times_s
from akort_host.cli.show import describe
from akort_host.cli.terminal import Commands, add_command, print_json


def add_to(commands: Commands) -> None:
    add = add_command(commands, "rhythm", "make a pack from a master's recording of an usul", _run).add_argument
    add("source", type=Path, help="a recording of the drum alone")
    add("-o", "--output", type=Path, required=True, metavar="FILE.akort")
    add("--start", type=number(0, 1e5), default=0.0, metavar="S")
    add("--end", type=number(0.1, 1e5), metavar="S")
    add("--strokes", type=Path, metavar="LABELS.txt", help="take the strokes' times from Audacity labels")
    add("--name")
    add("--performer")


def _run(options: argparse.Namespace) -> None:
    from akort_host.packing.rhythm import make_rhythm_pack

    protect_input(options.source, options.output)
    strokes_s = read_label_times_s(options.strokes) if options.strokes else None
    pack = make_rhythm_pack(options.source, start_s=options.start, end_s=options.end, strokes_s=strokes_s)
    pack = dataclasses.replace(pack, name=options.name or pack.name, performer=options.performer)
    write_pack(pack, options.output)
    if options.json:
        print_json({"file": str(options.output), **describe(pack)})
    elif rhythm := pack.rhythm:
        print(
            printable(f"Wrote {len(rhythm.strokes_s)} strokes at {rhythm.tempo:.0f} beats a minute to {options.output}")
        )
        print(
            " ".join("düm" if low else "tek" for low in rhythm.lows)
            or "Its düms and teks sound too much alike to tell."
        )

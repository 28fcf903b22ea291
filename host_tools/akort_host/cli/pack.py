"""`akort-host pack`."""

import argparse
import dataclasses
import shlex
import sys
from pathlib import Path

from akort.console import number, protect_input
from akort.errors import AkortError
from akort.fields import printable
from akort.packs import write_pack
from akort.packs.archive import SUFFIX
from akort_host.cli.show import describe, print_pack
from akort_host.cli.terminal import Commands, add_command, print_json, progress_bar


def add_to(commands: Commands) -> None:
    parser = add_command(commands, "pack", "make a pack from a recording", _run)
    parser.add_argument("source", type=Path, help="a sound or video file of one instrument or voice")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE.akort", help="default: the source's name, here")
    parser.add_argument("--name", help="the pack's name (default: the file's)")
    parser.add_argument("--performer")
    parser.add_argument("--makam", metavar="ID", help="name the frames by this makam's perdes")
    parser.add_argument("--tonic", type=number(16, 8000), metavar="HZ", help="the karar's frequency")
    parser.add_argument(
        "--max-deviation",
        type=number(1, 200),
        default=25,
        metavar="CENTS",
        help="how far a frame's pitch may range (default: 25)",
    )
    parser.add_argument(
        "--min-length",
        type=number(100, 5000),
        default=250,
        metavar="MS",
        help="how long a frame must last (default: 250)",
    )


def _run(options: argparse.Namespace) -> None:
    from akort_host.packing import make_pack

    output = options.output or Path(options.source.stem + SUFFIX)
    protect_input(options.source, output)
    if options.output is None and output.exists():
        raise AkortError(f"{output} is there already. To replace it, name it with -o.")
    with progress_bar(options.source.name) as progress:
        packing = make_pack(
            options.source,
            makam=options.makam,
            tonic_hz=options.tonic,
            max_deviation_cents=options.max_deviation,
            min_duration_s=options.min_length / 1000,
            progress=progress,
        )
    pack = dataclasses.replace(packing.pack, name=options.name or packing.pack.name, performer=options.performer)
    write_pack(pack, output)

    if options.json:
        print_json({"file": str(output), **describe(pack)})
    else:
        print_pack(pack, [len(finding.pitch.takes) for finding in packing.findings])
        print(f"\nTune to it with: akort --pack {printable(shlex.quote(str(output)))}")
        if not options.makam:
            print("For perde names, make it again with --makam, such as --makam ussak.")
        elif not options.tonic:
            print("The tonic is a guess. If the names are wrong, give the karar's Hz with --tonic.")
    if packing.advice:
        print(f"Few pitches were found. {packing.advice}", file=sys.stderr)

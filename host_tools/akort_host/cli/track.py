"""`akort-host track`."""

import argparse
from pathlib import Path

from akort.cli.console import protect_input
from akort.files.names import printable
from akort.ui.plurals import counted
from akort_host.cli.sources import add_track_options, shown_track
from akort_host.cli.terminal import Commands, add_command, add_csv_option, print_json


def add_to(commands: Commands) -> None:
    parser = add_command(commands, "track", "write a recording's pitch track as CSV", _run)
    parser.add_argument("file", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.csv")
    add_csv_option(parser)
    add_track_options(parser)


def _run(options: argparse.Namespace) -> None:
    from akort_host.export.tracks import write_track_csv

    protect_input(options.file, options.output)
    track = shown_track(options.file, options)
    write_track_csv(track, options.output, semicolons=options.semicolons)
    pitched_share = float((track.hz > 0).mean())
    if options.json:
        print_json({"file": str(options.output), "rows": len(track.hz), "pitched_share": round(pitched_share, 4)})
    else:
        rows = counted(len(track.hz), "row|rows")
        print(printable(f"Wrote {rows}, {pitched_share:.0%} of them with a pitch, to {options.output}"))

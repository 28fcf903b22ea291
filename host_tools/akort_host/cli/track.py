"""`akort-host track`."""

import argparse
from pathlib import Path

from akort.console import protect_input
from akort.fields import printable
from akort_host.cli.terminal import Commands, add_command, print_json, progress_bar


def add_to(commands: Commands) -> None:
    parser = add_command(commands, "track", "write a recording's pitch track as CSV", _run)
    parser.add_argument("file", type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.csv")


def _run(options: argparse.Namespace) -> None:
    from akort_host.analysis.track import track_recording
    from akort_host.export.tracks import write_track_csv
    from akort_host.recording import open_recording

    protect_input(options.file, options.output)
    with open_recording(options.file) as recording, progress_bar(options.file.name) as progress:
        track = track_recording(recording, progress)
    write_track_csv(track, options.output)
    pitched_share = float((track.hz > 0).mean())
    if options.json:
        print_json({"file": str(options.output), "rows": len(track.hz), "pitched_share": round(pitched_share, 4)})
    else:
        print(printable(f"Wrote {len(track.hz)} rows, {pitched_share:.0%} of them with a pitch, to {options.output}"))

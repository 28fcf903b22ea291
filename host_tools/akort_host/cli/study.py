"""`akort-host compare`, `intervals`, `drift` and `export`: looking at one tuning, or two."""

import argparse
import sys
from pathlib import Path

from akort.cli.console import number, protect_input
from akort.files.names import printable
from akort.ui.plurals import counted
from akort_host.cli.sources import add_identity_options, add_track_options, chosen_study
from akort_host.cli.terminal import Commands, add_command, add_csv_option, print_json, print_table

_UNITS = ("cents", "commas", "ratios")


def add_to(commands: Commands) -> None:
    compare = add_command(
        commands, "compare", "compare two tunings, or find the nearest in a folder of scales", _compare
    )
    intervals = add_command(commands, "intervals", "print the intervals between a tuning's degrees", _intervals)
    drift = add_command(commands, "drift", "show how a recording's pitch and scale change over time", _drift)
    export = add_command(
        commands, "export", "write any step of an analysis as a table, chart, sound or tuning", _export
    )
    for parser in (compare, intervals, drift, export):
        parser.add_argument("file", type=Path, help="a recording, a track, a pack or a Scala file")
        add_identity_options(parser)
        add_track_options(parser)
    compare.add_argument("other", type=Path, help="another such file, or a folder of Scala files")
    compare.add_argument("--top", type=number(1, 1e4), default=10, metavar="N", help="how many scales (default: 10)")
    drift.add_argument("--section", type=number(5, 3600), default=30, metavar="S", help="default: 30")
    export.add_argument(
        "-o", "--output", type=Path, required=True, help=".csv .tex .txt .png .svg .wav .scl .kbm or .syx"
    )
    export.add_argument("--what", choices=("scale", "intervals", "classes", "histogram", "notes", "track", "melograph"))
    add_csv_option(export)
    for parser in (intervals, export):
        parser.add_argument("--unit", choices=_UNITS, default="cents", help="of intervals")


def _compare(options: argparse.Namespace) -> None:
    from akort_host.analysis import best_match, nearest_scales, overlap

    histogram = chosen_study(options.file, options).histogram
    if options.other.is_dir():
        matches = nearest_scales(histogram, options.other, lambda error: print(printable(str(error)), file=sys.stderr))
        matches = matches[: int(options.top)]
        for each in matches if options.json else ():
            about = {"file": str(each.path), "description": each.description}
            print_json(about | {"overlap": round(each.overlap, 4), "tonic_hz": round(each.tonic_hz, 2)})
        if not options.json:
            rows = [[m.path.name, f"{m.overlap:.0%}", f"{m.tonic_hz:.1f}", m.description[:60]] for m in matches]
            print_table(["Scale", "Overlap", "Tonic, Hz", "Description"], rows, left=(0, 3))
        return
    other = chosen_study(options.other, options).histogram
    match, unshifted = best_match(histogram, other), overlap(histogram, other)
    if options.json:
        print_json(
            {"overlap": round(unshifted, 4), "shift_cents": match.shift_cents, "best_overlap": round(match.overlap, 4)}
        )
    else:
        shift = counted(f"{match.shift_cents:+d}", "cent|cents")
        print(f"Overlap: {unshifted:.0%}, or {match.overlap:.0%} with the first moved {shift}.")


def _intervals(options: argparse.Namespace) -> None:
    from akort_host.export.tables import intervals_table

    table = intervals_table(chosen_study(options.file, options), options.unit)
    if options.json:
        print_json({"unit": options.unit, "names": table.headings[1:], "intervals": [row[1:] for row in table.rows]})
    else:
        print_table(table.headings, [list(map(str, row)) for row in table.rows])


def _drift(options: argparse.Namespace) -> None:
    import numpy as np

    from akort_host.analysis import degrees_cents, find_drift, scale_over_time

    study = chosen_study(options.file, options)
    drift, rows = find_drift(study.need_track()), []
    for section in scale_over_time(drift.taken_out_of(study.need_track()), options.section):
        cents = float(drift.at(np.linspace(section.start_s, section.end_s)).mean())
        peaks = [round(peak) for peak in degrees_cents(section.peaks_hz, study.tonic_hz)]
        shared = section.overlap and round(section.overlap, 3)
        if options.json:
            span = {"start_s": round(section.start_s, 2), "end_s": round(section.end_s, 2)}
            print_json(span | {"drift_cents": round(cents, 1), "overlap": shared, "peaks_cents": peaks})
        rows.append(
            [
                f"{section.start_s:.0f}",
                f"{cents:+z.0f}",
                "" if shared is None else f"{shared:.0%}",
                " ".join(map(str, peaks)),
            ]
        )
    if not options.json:
        total = counted(f"{drift.total_cents:+z.0f}", "cent|cents")
        print(f"From start to end the pitch moves by {total}.\n")
        print_table(["From, s", "Drift, cents", "Like the last", "Peaks, cents"], rows, left=(3,))


def _export(options: argparse.Namespace) -> None:
    from akort_host.export.files import export

    protect_input(options.file, options.output)
    export(
        chosen_study(options.file, options),
        options.output,
        options.what,
        unit=options.unit,
        semicolons=options.semicolons,
    )
    if options.json:
        print_json({"file": str(options.output)})
    else:
        print(printable(f"Wrote {options.output}"))

"""`akort-host frets`."""

import argparse
from pathlib import Path

from akort.cli.console import number
from akort.errors import AkortError
from akort.files.names import plain
from akort.modes.frets.report import FretReport, report_from_file
from akort.music.frets import LENGTH_RANGE_MM, Layout, find_layout
from akort.packs import read_pack
from akort.packs.archive import SUFFIX
from akort.packs.filling import filled
from akort.packs.layouts import pack_layout, scala_layout
from akort.packs.scala import SCALA_SUFFIX
from akort_host.cli.terminal import Commands, add_command, print_json, print_table


def add_to(commands: Commands) -> None:
    parser = add_command(commands, "frets", "print where frets go, and write a CSV or a true-scale template", _run)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "--layout", metavar="ID", help="tanbur_aeu, baglama_tura, baglama_workshop, a pack or a Scala file"
    )
    source.add_argument("--report", type=Path, metavar="FILE.json", help="measurements made on the box")
    parser.add_argument("--length", type=number(*LENGTH_RANGE_MM), metavar="MM", help="from the nut to the bridge")
    parser.add_argument("--open", metavar="NAME", help="with a pack: the open string's pitch (default: the tonic)")
    parser.add_argument("--csv", type=Path, metavar="OUT.csv")
    parser.add_argument("--pdf", type=Path, metavar="OUT.pdf")


def _run(options: argparse.Namespace) -> None:
    if options.report:
        report = report_from_file(options.report)
    elif options.length is None:
        raise AkortError("Give the string's length from nut to bridge, such as --length 1040.")
    else:
        layout = _layout(options.layout, options.open)
        report = FretReport(layout.name, layout.name, options.length, layout.frets)
    if options.csv:
        report.write_csv(options.csv)
    if options.pdf:
        from akort_host.export.template import write_template

        write_template(report, options.pdf)
    if options.json:
        for row in report.rows():
            print_json(row)
        return
    headings = ["Fret", "Name", "Cents", "From the nut, mm", "Cents off", "Move toward the nut, mm"]
    shown = 6 if report.off_cents else 4
    cells = [
        [f"{v:.1f}" if isinstance(v, float) else "" if v is None else str(v) for v in row.values()]
        for row in report.rows()
    ]
    print_table(headings[:shown], [row[:shown] for row in cells], left=(1,))


def _layout(name: str, open_name: str | None) -> Layout:
    path = Path(name)
    if path.suffix.lower() == SCALA_SUFFIX:
        return scala_layout(path)
    if path.suffix.lower() != SUFFIX:
        return find_layout(name)
    pack = read_pack(path)
    if open_name is None:
        return pack_layout(pack)
    frames = filled(pack).frames
    exact = [frame for frame in frames if frame.name == open_name]
    for frame in exact or [frame for frame in frames if plain(frame.name) == plain(open_name)]:
        return pack_layout(pack, frame.hz)
    raise AkortError(f"{path} has no pitch called '{open_name}'. 'akort-host show' lists its names.")

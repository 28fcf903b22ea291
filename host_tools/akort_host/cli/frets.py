"""`akort-host frets`."""

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from akort.box.settings import LANGUAGE
from akort.cli.console import protect_input
from akort.errors import AkortError
from akort.files.disk import atomic_write
from akort.files.kinds import FRET_REPORTS
from akort.files.names import plain, printable
from akort.files.stored import json_of
from akort.modes.frets.editing import add_fret, new_fret, remove_fret, spare_frets
from akort.modes.frets.report import FretReport, report_from_file
from akort.music.frets import Fret, Layout, all_layouts, find_layout, is_possible
from akort.packs import read_pack, write_pack
from akort.packs.archive import SUFFIX
from akort.packs.filling import filled
from akort.packs.layouts import neck_pack, pack_layout, scala_layout
from akort.packs.scala import SCALA_SUFFIX
from akort_host.cli.terminal import Commands, add_command, add_csv_option, print_json, print_table
from akort_host.export.template import write_template

_MM_PER_UNIT = {"": 1, "mm": 1, "cm": 10}


class _Length(NamedTuple):
    mm: float
    has_unit: bool


def add_to(commands: Commands) -> None:
    parser = add_command(commands, "frets", "print where frets go, and write a CSV or a true-scale template", _run)
    source = parser.add_mutually_exclusive_group(required=True)
    layouts = ", ".join(layout.id for layout in all_layouts())
    source.add_argument("--layout", metavar="ID", help=f"{layouts}, a pack, a Scala file, or a report to copy")
    source.add_argument("--report", type=Path, metavar="FILE.json", help="measurements made on the box")
    parser.add_argument(
        "--length", type=_length, metavar="MM", help="from nut to bridge, as 1040 or 104cm; it corrects a report's"
    )
    parser.add_argument("--open", metavar="NAME", help="with a pack: the open string's pitch (default: the tonic)")
    many = partial(parser.add_argument, action="append", default=[], metavar="FRET")
    many("--add", help="CENTS above the open string, CENTS=NAME, or the name of one of the layout's spare frets")
    many("--remove", help="by its number or name")
    parser.add_argument("--csv", type=Path, metavar="OUT.csv")
    add_csv_option(parser)
    parser.add_argument("--pdf", type=Path, metavar="OUT.pdf")
    parser.add_argument("--language", choices=LANGUAGE.choices, default="en", help="of the PDF (default: en)")
    parser.add_argument("--save", type=Path, metavar="OUT.json", help="write the result as a report")
    parser.add_argument("--pack", type=Path, metavar="OUT.akort", help="write a survey's pitches as a pack")


def _run(options: argparse.Namespace) -> None:
    report = _report(options)
    _edit(report, options.remove, options.add)
    for output in filter(None, (options.csv, options.pdf, options.pack, options.layout and options.save)):
        protect_input(options.report or Path(options.layout), output)
    if options.pack:
        if report.open_hz is None:
            raise AkortError("Only a survey knows its open string's pitch. Give one from the box with --report.")
        write_pack(neck_pack(report.name, report.open_hz, report.frets), options.pack)
    if options.csv:
        report.write_csv(options.csv, semicolons=options.semicolons)
    if options.pdf:
        write_template(report, options.pdf, options.language)
    if options.save:
        with atomic_write(options.save) as file:
            file.write(json_of(report.content(), FRET_REPORTS))
    _print(report, as_json=options.json)
    if not (report.origin.is_usual(report.length_mm) or (options.length and options.length.has_unit)):
        doubt = f"{report.length_mm:g} mm is an unusual string length. {_advice(report.origin, report.length_mm)}"
        print(f"akort-host: {doubt} If it is right, give --length {report.length_mm:g}mm.", file=sys.stderr)


def _length(text: str) -> _Length:
    digits = text.lower().strip().rstrip("cm")
    unit = text.lower().strip().removeprefix(digits)
    try:
        return _Length(round(float(digits.replace(",", ".")) * _MM_PER_UNIT[unit], 6), bool(unit))
    except (KeyError, ValueError):
        raise argparse.ArgumentTypeError(f"'{text}' is not a length such as 1040 or 104cm") from None


def _report(options: argparse.Namespace) -> FretReport:
    if options.report:
        report = report_from_file(options.report)
    elif options.length is None:
        raise AkortError("Give the string's length from nut to bridge, such as --length 1040.")
    else:
        layout = _layout(options.layout, options.open)
        report = FretReport(layout.name, layout.name, options.length.mm, layout.frets)
    if options.length:
        report.length_mm = options.length.mm
    if not is_possible(report.length_mm):
        raise AkortError(f"A string cannot be {report.length_mm:g} mm long. {_advice(report.origin, report.length_mm)}")
    return report


def _advice(layout: Layout, length_mm: float) -> str:
    if meant_mm := layout.meant_mm(length_mm):
        return f"Did you mean {meant_mm / 10:g} cm? That is --length {meant_mm:g}."
    return f"Most are {layout.usual_mm[0]:g} to {layout.usual_mm[1]:g} mm from nut to bridge."


def _edit(report: FretReport, removed: list[str], added: list[str]) -> None:
    """Numbers are those from before any change."""
    for index in sorted({_index(report.frets, wanted) for wanted in removed}, reverse=True):
        remove_fret(report, index)
    for wanted in added:
        add_fret(report, _added(report, wanted))


def _index(frets: Sequence[Fret], wanted: str) -> int:
    if wanted.isdecimal() and 1 <= int(wanted) <= len(frets):
        return int(wanted) - 1
    if len(found := _called(frets, wanted)) == 1:
        return frets.index(found[0])
    raise AkortError(f"'{wanted}' does not name one fret. Give its number, from 1 to {len(frets)}.")


def _added(report: FretReport, wanted: str) -> Fret:
    spares = spare_frets(report)
    cents, _, name = wanted.partition("=")
    try:
        fret = new_fret(report, float(cents.replace(",", ".")))
    except ValueError:
        if len(found := _called(spares, wanted)) == 1:
            return found[0]
        names = "".join(f", or '{fret.name}'" for fret in spares)
        raise AkortError(f"Cannot add '{wanted}'. Give cents above the open string, such as 150{names}.") from None
    return Fret(printable(name).strip() or fret.name, fret.cents)


def _called(frets: Sequence[Fret], name: str) -> list[Fret]:
    """An exact name comes first, since C and C# are alike without their signs."""
    return [f for f in frets if f.name == name] or [f for f in frets if plain(f.name) == plain(name)]


def _print(report: FretReport, *, as_json: bool) -> None:
    if as_json:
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
    if path.suffix.lower() == FRET_REPORTS.suffix:
        return report_from_file(path).as_layout()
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

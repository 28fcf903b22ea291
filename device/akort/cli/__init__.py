"""The `akort` command. Each subcommand loads only what it needs."""

import argparse
import dataclasses
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from akort.cli.console import number, run_command, use_one_thread


def main(arguments: Sequence[str] | None = None) -> int:
    use_one_thread()
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "run")
    return run_command(_parser(), words)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="akort", description="Tune an instrument to a master's recording.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    run = commands.add_parser("run", help="start the tuner (the default)")
    run.add_argument("--pack", type=Path, metavar="FILE", help="open this pack")
    run.add_argument("--frame", type=int, metavar="N", help="lock the target to this frame, counted from 0")
    run.add_argument("--play", action="store_true", help="start with the loop sounding")
    source = run.add_mutually_exclusive_group()
    source.add_argument("--input", type=Path, metavar="FILE", help="play a sound file in place of the mic")
    source.add_argument("--demo", action="store_true", help="listen to a simulated string")
    run.add_argument("--window", type=_size, metavar="WxH", help="a window of this size")
    run.add_argument("--seconds", type=number(0, 1e7), metavar="S", help="quit this long after the first screen")
    run.add_argument("--screenshot", type=Path, metavar="PNG", help="save the last screen")
    run.add_argument("--log", type=Path, metavar="FILE", help="write each reading as a line of JSON")
    run.set_defaults(command=_run)

    listen = commands.add_parser("listen", help="print what the tuner would read from a sound file")
    plucks = commands.add_parser(
        "plucks",
        help="judge each pluck in a sound file, as the kanun mode would",
        description="Print a line for each pluck: when it came, its pitch, and how far apart its strings are.",
    )
    for reader, command in ((listen, _listen), (plucks, _plucks)):
        reader.add_argument("file", type=Path, help="a sound file")
        target = reader.add_mutually_exclusive_group()
        target.add_argument("--hz", type=number(16, 8000), metavar="F", help="measure from this frequency")
        target.add_argument("--pack", type=Path, metavar="FILE", help="measure from this pack's nearest frame")
        reader.add_argument("--json", action="store_true", help="one JSON object a line")
        reader.set_defaults(command=command)
    plucks.add_argument(
        "--sweep", action="store_true", help="the file is one glissando over the pack's pitches, up or down"
    )

    notes = commands.add_parser("notes", help="list the notes played in a sound file")
    notes.add_argument("file", type=Path)
    notes.add_argument("--pack", type=Path, required=True, metavar="FILE", help="name the notes by this pack")
    notes.add_argument("--json", action="store_true", help="one JSON object a line")
    notes.set_defaults(command=_notes)

    usul = commands.add_parser("usul", help="score a take of an usul")
    usul.add_argument("take", type=Path, help="a sound file, or Audacity labels (.txt)")
    against = usul.add_mutually_exclusive_group(required=True)
    against.add_argument("--usul", metavar="ID", help="a built-in usul, or a text file of one")
    against.add_argument("--reference", type=Path, metavar="FILE", help="a sound file, labels or a pack")
    usul.add_argument("--cycles", type=int, metavar="N", help="default: as many as were played")
    usul.add_argument("--velvele", action="store_true", help="the usul's ornamented form")
    usul.add_argument("--json", action="store_true", help="one line of JSON")
    usul.set_defaults(command=_usul)

    doctor = commands.add_parser("doctor", help="check the display, sound, buttons, storage and speed")
    doctor.add_argument("--json", action="store_true", help="one JSON object a line")
    doctor.set_defaults(command=_doctor)

    screenshots = commands.add_parser("screenshots", help="save a picture of every screen, in both languages")
    screenshots.add_argument("folder", type=Path)
    screenshots.add_argument("--window", type=_size, default=(800, 480), metavar="WxH")
    screenshots.set_defaults(command=_screenshots)
    return parser


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{3,4})[xX×](\d{3,4})", text)
    if not match or not (480 <= int(match[1]) <= 4096 and 320 <= int(match[2]) <= 4096):
        raise argparse.ArgumentTypeError(f"'{text}' is not a size from 480x320 to 4096x4096")
    return int(match[1]), int(match[2])


def _run(options: argparse.Namespace) -> None:
    from akort.app.run import Options, run

    run(Options(**{field.name: getattr(options, field.name) for field in dataclasses.fields(Options)}))


def _listen(options: argparse.Namespace) -> None:
    from akort.cli.files import print_readings

    print_readings(options.file, options.hz, options.pack, as_json=options.json)


def _plucks(options: argparse.Namespace) -> None:
    from akort.cli.plucks import print_glissando, print_plucks

    if options.sweep:
        print_glissando(options.file, options.pack, as_json=options.json)
    else:
        print_plucks(options.file, options.hz, options.pack, as_json=options.json)


def _notes(options: argparse.Namespace) -> None:
    from akort.cli.files import print_notes

    print_notes(options.file, options.pack, as_json=options.json)


def _usul(options: argparse.Namespace) -> None:
    from akort.cli.usul import print_score

    print_score(
        options.take, options.usul, options.cycles, options.reference, velvele=options.velvele, as_json=options.json
    )


def _doctor(options: argparse.Namespace) -> None:
    from akort.app.doctor import print_examination

    print_examination(as_json=options.json)


def _screenshots(options: argparse.Namespace) -> None:
    from akort.app.gallery import save_gallery

    print(f"Saved {len(list(save_gallery(options.folder, options.window)))} pictures in {options.folder}")

"""`akort-host loop`."""

import argparse
from pathlib import Path

from akort.cli.console import number, protect_input
from akort.errors import AkortError
from akort.files.names import printable
from akort.packs import read_pack
from akort.packs.sounds import SOUND_KINDS, frame_sound
from akort_host.cli.terminal import Commands, add_command, print_json
from akort_host.export.sound import write_sounds


def add_to(commands: Commands) -> None:
    parser = add_command(commands, "loop", "write what the box plays for one frame", _run)
    parser.add_argument("pack", type=Path, metavar="FILE.akort")
    parser.add_argument("frame", type=int, metavar="N", help="the frame's number, counted from 0")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.wav")
    parser.add_argument("--seconds", type=number(0.1, 3600), default=5, metavar="S", help="default: 5")
    parser.add_argument("--sound", choices=SOUND_KINDS, default="pure", help="default: pure")
    parser.add_argument("--rate", type=number(8000, 192_000), default=48_000, metavar="HZ", help="default: 48000")


def _run(options: argparse.Namespace) -> None:
    protect_input(options.pack, options.output)
    frame = read_pack(options.pack).frame(options.frame)
    try:
        sound = frame_sound(frame, options.sound)
    except AkortError as error:
        raise AkortError(
            f"Cannot play frame {options.frame} of {options.pack}: {error}. Copy the pack again."
        ) from error
    write_sounds((sound,), options.seconds, round(options.rate), options.output)
    if options.json:
        print_json({"file": str(options.output), "name": frame.name, "hz": frame.hz})
    else:
        print(printable(f"Wrote {options.seconds:g} s of {frame.name}, {frame.hz:.2f} Hz, to {options.output}"))

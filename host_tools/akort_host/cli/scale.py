"""`akort-host scale`."""

import argparse
from itertools import pairwise
from pathlib import Path

from akort.files.names import printable
from akort.music.pitch import COMMA_CENTS
from akort.packs.scala import read_scale
from akort_host.cli.terminal import Commands, add_command, print_json, print_table


def add_to(commands: Commands) -> None:
    add_command(commands, "scale", "list the degrees of Scala files", _run).add_argument(
        "files", type=Path, nargs="+", metavar="FILE.scl"
    )


def _run(options: argparse.Namespace) -> None:
    for path, scale in [(path, read_scale(path)) for path in options.files]:
        if options.json:
            print_json({"file": str(path), "description": scale.description, "cents": scale.cents})
            continue
        print(printable(f"{path.name}: {scale.description}"), end="\n\n")
        steps = enumerate(pairwise((0.0, *scale.cents)), 1)
        rows = [
            [str(n), f"{cents:.2f}", f"{cents / COMMA_CENTS:.2f}", f"{cents - below:.2f}"]
            for n, (below, cents) in steps
        ]
        print_table(["Degree", "Cents", "Commas", "Step"], rows, left=())
        print()

"""`akort-host edit`."""

import argparse
from pathlib import Path

from akort.errors import AkortError
from akort_host.cli.terminal import Commands


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("edit", help="open the editor (the default)")
    parser.add_argument("file", type=Path, nargs="?", help="a recording or a pack")
    parser.add_argument("--screenshot", type=Path, metavar="PNG", help="save the window once analysed, and quit")
    parser.set_defaults(command=_run)


def _run(options: argparse.Namespace) -> None:
    try:
        from akort_host.editor.app import run
    except ImportError as error:
        remedy = "Install Akort again, which brings Qt and its libraries. In Akort's folder: uv run install.py"
        raise AkortError(f"Cannot open the editor: {error}. {remedy}") from error
    run(options.file, options.screenshot)

"""Tables, progress and JSON lines."""

import argparse
import contextlib
import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from akort.files.names import printable

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = Any

_PATIENCE_S = 0.7
_MOST_RICH_CELLS = 5000  # rich takes about a second over so many


def add_command(
    commands: Commands, name: str, summary: str, run: Callable[[argparse.Namespace], None]
) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")
    parser.set_defaults(command=run)
    return parser


def add_csv_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--semicolons", action="store_true", help="CSV for a Turkish Excel, with decimal commas")


def print_json(value: dict[str, Any]) -> None:
    print(json.dumps(value), flush=True)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> None:
    """Columns are set to the right, but for those in `left`. Cells are shown as they are, never as markup."""
    lines = [[printable(cell) for cell in row] for row in (headings, *rows)]
    if sum(map(len, lines)) > _MOST_RICH_CELLS:
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            print(*(f"{c:{'<' if i in left else '>'}{widths[i]}}" for i, c in enumerate(line)), sep="   ")
        return

    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, heading in enumerate(lines[0]):
        table.add_column(Text(heading), justify="left" if index in left else "right", overflow="fold")
    for line in lines[1:]:
        table.add_row(*map(Text, line))
    Console(width=None if sys.stdout.isatty() else 1000).print(table)


@contextlib.contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """A bar on a terminal's stderr, which appears only if the work turns out to be long."""
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    progress = Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    task = progress.add_task(escape(printable(title)), total=1)
    began_s = time.monotonic()

    def report(share: float) -> None:
        progress.update(task, completed=share)
        if time.monotonic() - began_s > _PATIENCE_S:
            progress.start()

    try:
        yield report
    finally:
        if progress.live.is_started:
            progress.stop()

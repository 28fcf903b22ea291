"""What both commands share: checked arguments, and failing without a traceback."""

import argparse
import contextlib
import io
import logging
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from akort.errors import AkortError
from akort.files.names import printable
from akort.remarks import hearing_remarks


def use_one_thread() -> None:
    """Call before numpy loads. Its arrays are small here, and a pool of threads only costs time and memory."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def number(low: float, high: float) -> Callable[[str], float]:
    """An argument type for a number within limits, with a decimal point or comma."""

    def parse(text: str) -> float:
        try:
            if low <= (value := float(text.replace(",", "."))) <= high:
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from {low:g} to {high:g}")

    return parse


def protect_input(source: Path, output: Path) -> None:
    if source.exists() and output.exists() and source.samefile(output):
        raise AkortError(f"{output} is the input too, and would be lost. Give the output another name.")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib import metadata  # slow to load

        print(f"{parser.prog} {metadata.version('akort')}")
        parser.exit()


@contextlib.contextmanager
def _libraries_hushed() -> Iterator[None]:
    """Their warnings and logs are for programmers, who can have them by setting PYTHONWARNINGS."""
    with contextlib.ExitStack() as stack:
        if not sys.warnoptions:
            stack.enter_context(warnings.catch_warnings(record=True))
            logging.root.addHandler(nowhere := logging.NullHandler())
            stack.callback(logging.root.removeHandler, nowhere)
        yield


def run_command(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    """Parse, call the chosen `command`, and return the exit status."""
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a terminal without Turkish letters is no reason to fail
    options = parser.parse_args(arguments)

    def tell(message: str) -> None:
        print(f"{parser.prog}: {printable(message)}", file=sys.stderr)

    try:
        with _libraries_hushed(), hearing_remarks(tell):
            options.command(options)
        sys.stdout.flush()
    except AkortError as error:
        tell(str(error))
        return 1
    except MemoryError:
        tell("This computer ran out of memory. Close other programs, or use a shorter file.")
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0

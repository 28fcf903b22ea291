"""What both commands share: checked arguments, and failing without a traceback."""

import argparse
import contextlib
import errno
import glob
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


def _prepare_streams() -> None:
    """So that anything can be printed, whatever the command was started from."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # as under pythonw
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8", errors="replace"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            # Windows gives a pipe or a file a code page, and none of those has both ♭ and ş.
            has_code_page = stream.encoding.startswith("cp") and "PYTHONIOENCODING" not in os.environ
            # A terminal without Turkish letters is no reason to fail.
            stream.reconfigure(encoding="utf-8" if has_code_page else None, errors="replace")


def _with_stars_expanded(arguments: Sequence[str]) -> list[str]:
    """Windows' shells leave `*.mp3` to the program."""
    if sys.platform != "win32":
        return list(arguments)

    def matches(word: str) -> list[str]:
        return sorted(glob.glob("*".join(map(glob.escape, word.split("*"))))) if "*" in word else []  # noqa: PTH207

    return [each for word in arguments for each in matches(word) or [word]]


def _reader_has_left(error: OSError) -> bool:
    """Windows tells of a closed pipe as an invalid argument, which may be something else's fault too."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        try:
            print(flush=True)
        except OSError:
            return True
    return isinstance(error, BrokenPipeError)


def run_command(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> int:
    """Parse, call the chosen `command`, and return the exit status."""
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version")
    _prepare_streams()
    options = parser.parse_args(_with_stars_expanded(arguments))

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
    except OSError as error:
        if not _reader_has_left(error):  # as `head` does, once it has had enough
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0

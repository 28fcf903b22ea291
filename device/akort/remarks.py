"""What a person should know about a file that could be read all the same."""

import contextlib
import logging
from collections.abc import Callable, Iterator
from contextvars import ContextVar

_hearer: ContextVar[Callable[[str], object]] = ContextVar("hearer", default=logging.getLogger("akort").warning)


def remark(message: str) -> None:
    """Like a refusal, it names the file and the remedy, and needs a row in the tables of `akort.ui.refusals`.

    If nobody is listening, it is a warning in the log named `akort`.
    """
    _hearer.get()(message)


@contextlib.contextmanager
def hearing_remarks(hear: Callable[[str], object] = lambda _: None) -> Iterator[list[str]]:
    """Keep this thread's remarks in a list, and pass each to `hear` as it comes. A repeat is dropped."""
    heard: list[str] = []

    def keep(message: str) -> None:
        if message not in heard:
            heard.append(message)
            hear(message)

    token = _hearer.set(keep)
    try:
        yield heard
    finally:
        _hearer.reset(token)

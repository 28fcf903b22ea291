"""Things that the box has to tell its user."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Notice:
    key: str
    """Which message it is; the interface holds the words."""
    subject: str = ""
    """The name of the file or device that it is about."""


Tell: TypeAlias = Callable[[Notice], None]

"""Things that the box has to tell its user."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Notice:
    key: str
    """Which message it is; the interface holds the words."""
    subject: str = ""
    """The name of the file or device that it is about."""

"""Telling a folder from a box, in what the user typed."""

import os
import re
import sys
from pathlib import Path
from typing import NamedTuple

from akort.errors import AkortError

_HOST = re.compile(r"(?P<host>(\w[\w.-]*@)?\w[\w.-]*)(:(?P<folder>.*))?")
_DRIVE = re.compile(r"[A-Za-z]:")


class Remote(NamedTuple):
    host: str
    """With its user, if one was given."""
    folder: str
    """Empty for the box's own."""
    may_be_folder: bool
    """Whether it is a bare word, by which the user may as well have meant a folder that is not there."""


def parse_target(name: str) -> Path | Remote:
    """`name` is a folder that exists, or `[user@]host[:folder]`."""
    folder = f"{name}\\" if _DRIVE.fullmatch(name) and sys.platform == "win32" else name  # its top is meant
    if os.path.isdir(folder):  # noqa: PTH112, since Path raises for a name that the disk refuses
        return Path(folder)
    if not _is_on_drive(name) and (match := _HOST.fullmatch(name)):
        return Remote(match["host"], match["folder"] or "", may_be_folder=not re.search("[@:]", name))
    raise AkortError(f"'{name}' is neither a folder nor a host. Plug the stick in, or name the box: USER@NAME.local.")


def _is_on_drive(name: str) -> bool:
    """Off Windows, `h:packs` is a folder on a host with a one-letter name."""
    return bool(_DRIVE.match(name)) and (sys.platform == "win32" or name[2:3] in ("", "\\"))

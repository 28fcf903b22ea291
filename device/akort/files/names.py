"""Users' text, made fit to be shown, matched or used as a file's name."""

import itertools
import os
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

_LONGEST_STEM_BYTES = 120  # well under the 255 that disks allow, with room for a number and an ending


def printable(text: str) -> str:
    """One line of composed letters, without the control characters that would steer a terminal."""
    composed = unicodedata.normalize("NFC", text)
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") else c for c in composed)


def plain(name: str) -> str:
    """A name without case, accents, spaces or signs: `Düyek`, `DÜYEK` and `duyek` agree."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if letter.isalnum())


def as_on_disk(name: str) -> str:
    """What two names share if a disk may take them for one: a stick ignores case, and macOS takes accents apart."""
    return unicodedata.normalize("NFC", name).casefold()


def file_names(title: str, suffix: str) -> Iterator[str]:
    """Names for a file called `title`, safe on any disk: the plain one, then numbered ones without end."""
    stem = re.sub(r'[<>:"/\\|?*]', "_", printable(title))
    stem = os.fsencode(stem)[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(". ") or "_"
    return itertools.chain([stem + suffix], (f"{stem} ({n}){suffix}" for n in itertools.count(2)))


def numbered_like(title: str, path: Path) -> str:
    """A title with its file's number, if `file_names` gave that one, so that namesakes can be told apart."""
    number = re.search(r" \(\d+\)$", path.stem)
    return title + number[0] if number and not title.endswith(number[0]) else title


def free_path(folder: Path, title: str, suffix: str) -> Path:
    """Where a new file called `title` can go without replacing another."""
    return next(path for path in map(folder.joinpath, file_names(title, suffix)) if not os.path.lexists(path))

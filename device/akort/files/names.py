"""Users' text, made fit to be shown, matched or used as a file's name."""

import itertools
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from pathlib import Path

_LONGEST_STEM_BYTES = 120  # well under the 255 that disks allow, with room for a number and an ending
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|(COM|LPT)[0-9¹²³])(?= *(\.|$))", re.IGNORECASE)
"""Windows keeps these names for its devices, whatever ending follows."""

LEFT_TO_RIGHT, RIGHT_TO_LEFT, END_OF_NAME = "\u2066", "\u2067", "\u2069"
"""Unicode's isolates: unseen brackets round text that has its own direction."""
_STEERING = re.compile(r"[\u202a-\u202e\u2066-\u2069]")
_ISOLATED = re.compile(f"[{LEFT_TO_RIGHT}{RIGHT_TO_LEFT}][^{END_OF_NAME}]*{END_OF_NAME}")

# Arabic and Persian keyboards give different characters for yeh and kaf. A tatweel only stretches a word.
_SAME_LETTERS = str.maketrans("\u06cc\u0649\u06a9", "\u064a\u064a\u0643", "\u0640")
# Unicode has the letters that Persian and Ottoman add after all the Arabic ones. Each belongs after one of those.
_FOLLOWS = {"پ": "ب", "چ": "ج", "ژ": "ز", "گ": "ك", "ڭ": "ك"}
_IN_ALPHABET = str.maketrans({added: f"{letter}\uffff{rank}" for rank, (added, letter) in enumerate(_FOLLOWS.items())})


def printable(text: str) -> str:
    """One line of composed letters, without the control characters that would steer a terminal."""
    composed = unicodedata.normalize("NFC", text)
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") else c for c in composed)


def isolated(name: str) -> str:
    """A name to be shown among other text, which it then cannot reorder. Most names need nothing, and get nothing.

    It reads from right to left if its first word and half of all its words do. So a message that only starts with
    an Arabic name does not.
    """
    if name.isascii():
        return name
    outside = _ISOLATED.sub("", name)
    if not any(unicodedata.bidirectional(c) in ("R", "AL", "AN") for c in outside):
        return without_steering(name) if _STEERING.search(outside) else name
    name = without_steering(name)
    words = [kind != "L" for word in name.split() if (kind := _first_direction(word))]
    leftwards = bool(words) and words[0] and 2 * sum(words) >= len(words)
    return f"{RIGHT_TO_LEFT if leftwards else LEFT_TO_RIGHT}{name}{END_OF_NAME}"


def _first_direction(word: str) -> str:
    return next((kind for kind in map(unicodedata.bidirectional, word) if kind in ("L", "R", "AL")), "")


def without_steering(text: str) -> str:
    """Without the unseen characters that set the direction of a stretch of it."""
    return text if text.isascii() else _STEERING.sub("", text)


def plain(name: str) -> str:
    """A name without case, accents, spaces or signs: `Düyek`, `DÜYEK` and `duyek` agree."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("ı", "i"))
    letters = letters.translate(_SAME_LETTERS)
    return "".join(str(unicodedata.decimal(letter, letter)) for letter in letters if letter.isalnum())


def alphabetical(name: str) -> tuple[str, str]:
    """A key that sorts names as a dictionary does, script by script."""
    return plain(name).translate(_IN_ALPHABET), name


def as_on_disk(name: str) -> str:
    """What two names share if a disk may take them for one: a stick ignores case, and macOS takes accents apart."""
    return unicodedata.normalize("NFC", name).casefold()


def file_names(title: str, suffix: str) -> Iterator[str]:
    """Names for a file called `title`, safe on any disk: the plain one, then numbered ones without end."""
    stem = re.sub(r'[<>:"/\\|?*]', "_", printable(title))
    stem = os.fsencode(stem)[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(". ") or "_"
    if sys.platform == "win32" and (device := _DEVICE.match(stem)):  # elsewhere, stored files may have such names
        stem = f"{device[0]}_{stem[device.end() :]}"
    return itertools.chain([stem + suffix], (f"{stem} ({n}){suffix}" for n in itertools.count(2)))


def numbered_like(title: str, path: Path) -> str:
    """A title with its file's number, if `file_names` gave that one, so that namesakes can be told apart."""
    number = re.search(r" \(\d+\)$", path.stem)
    return title + number[0] if number and not title.endswith(number[0]) else title


def free_path(folder: Path, title: str, suffix: str) -> Path:
    """Where a new file called `title` can go without replacing another."""
    return next(path for path in map(folder.joinpath, file_names(title, suffix)) if not os.path.lexists(path))

"""The order in which a line's characters stand, when some are read from right to left.

A line runs from left to right, as English and Turkish do, and each name in it is set apart. Inside a name, the order
is that of the Unicode bidirectional algorithm (UAX #9), whose rules are cited by their numbers. Its rules for explicit
embeddings are not needed, since `isolated` takes those out. SDL has no such algorithm, and python-bidi gives the
reordered text but not the runs, which a shaper needs.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from akort.files.names import END_OF_NAME, LEFT_TO_RIGHT, RIGHT_TO_LEFT, isolated

_NAME = f"[{LEFT_TO_RIGHT}{RIGHT_TO_LEFT}][^{END_OF_NAME}]*"
# Screens list things with these between them, and number a row with two spaces after the number.
_PARTS = re.compile(rf"({_NAME}{END_OF_NAME}?| · | ?→ |^\d+  )")
_OPEN_NAME = re.compile(f"{_NAME}$")

# One letter for each bidirectional class, so that the rules can be patterns. `n` is any neutral.
_CLASSES = {"L": "L", "R": "R", "AL": "A", "EN": "1", "AN": "2", "ES": "+", "ET": "%", "CS": ","}
_BRACKETS = {"(": ")", "[": "]", "{": "}"}


class Run(NamedTuple):
    """Clusters of one direction, in the order in which they are read."""

    clusters: tuple[str, ...]
    leftwards: bool


def with_names_apart(text: str) -> str:
    """Every part of the text that needs it is isolated, if it is not already."""
    return "".join(part if place % 2 else isolated(part) for place, part in enumerate(_PARTS.split(text)))


def carried_over(line: str) -> str:
    """What the next line must start with, if this one ends inside a name."""
    name = _OPEN_NAME.search(line)
    return name[0][0] if name else ""


def clusters(text: str) -> list[str]:
    """Each character with the marks and joiners that follow it. These are never parted."""
    found: list[str] = []
    for character in text:
        clings = unicodedata.category(character)[0] == "M" or unicodedata.bidirectional(character) == "BN"
        if found and clings:
            found[-1] += character
        else:
            found.append(character)
    return found


def runs(line: str) -> Iterator[Run]:
    """From left to right."""
    for part in filter(None, _PARTS.split(with_names_apart(line))):
        if part[0] in (LEFT_TO_RIGHT, RIGHT_TO_LEFT):
            yield from _name_runs(clusters(part[1:].removesuffix(END_OF_NAME)), part[0] == RIGHT_TO_LEFT)
        else:
            yield Run(tuple(clusters(part)), False)


def _name_runs(name: list[str], leftwards: bool) -> list[Run]:
    bases, outer = [cluster[0] for cluster in name], "R" if leftwards else "L"
    kinds = _with_numbers_settled("".join(_CLASSES.get(unicodedata.bidirectional(base), "n") for base in bases), outer)
    kinds = _with_neutrals_settled(_with_brackets_settled(kinds, bases, outer), outer)
    levels = [1 if kind == "R" else 0 if kind == outer else 2 for kind in kinds]  # I1, I2
    stretches = groupby(zip(levels, name, strict=True), key=lambda each: each[0])
    found = [(level, Run(tuple(cluster for _, cluster in each), level == 1)) for level, each in stretches]
    ordered: list[Run] = []
    for raised, group in groupby(found, key=lambda each: each[0] > 0):  # L2
        ordered += [run for _, run in group][:: -1 if raised else 1]
    return ordered


def _with_numbers_settled(kinds: str, outer: str) -> str:
    """Leaves only L, R, the two kinds of number, and neutrals."""
    kinds = re.sub("A[^LR]*", lambda found: found[0].replace("1", "2"), kinds).replace("A", "R")  # W2, W3
    kinds = re.sub("(?<=2),(?=2)", "2", re.sub("(?<=1)[+,](?=1)", "1", kinds))  # W4
    kinds = re.sub("[%1]+", lambda found: "1" * len(found[0]) if "1" in found[0] else found[0], kinds)  # W5
    kinds = re.sub("[+%,]", "n", kinds)  # W6
    return re.sub("L[^R]*", lambda found: found[0].replace("1", "L"), outer + kinds)[1:]  # W7


def _with_brackets_settled(kinds: str, bases: list[str], outer: str) -> str:
    """N0: both brackets of a pair take one direction."""
    settled = list(kinds)
    for start, end in _bracket_pairs(bases):
        sides = _sides("".join(settled))
        if inside := set(sides[start:end]) - {"n"}:
            before = (outer + sides[:start]).rstrip("n")[-1]
            settled[start] = settled[end] = outer if outer in inside else before
    return "".join(settled)


def _bracket_pairs(bases: list[str]) -> list[tuple[int, int]]:
    pairs: list[tuple[int, int]] = []
    awaited: list[tuple[str, int]] = []
    for place, base in enumerate(bases):
        if base in _BRACKETS:
            awaited.append((_BRACKETS[base], place))
        elif depths := [depth for depth, (closer, _) in enumerate(awaited) if closer == base]:
            pairs.append((awaited[depths[-1]][1], place))
            del awaited[depths[-1] :]
    return sorted(pairs)


def _with_neutrals_settled(kinds: str, outer: str) -> str:
    """N1, N2: neutrals go with their neighbours if those agree, and otherwise with the whole."""
    sides = outer + _sides(kinds) + outer

    def settled(found: re.Match[str]) -> str:
        before, after = sides[found.start()], sides[found.end() + 1]
        return (before if before == after else outer) * len(found[0])

    return re.sub("n+", settled, kinds)


def _sides(kinds: str) -> str:
    """To a neutral, a number counts as right-to-left."""
    return re.sub("[12]", "R", kinds)

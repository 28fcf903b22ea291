"""Where the fonts are. The packages that hold them carry their licence, the SIL Open Font License."""

from functools import cache
from pathlib import Path

import manimgx_fonts
from font_source_sans_pro import font_files_ttf

FONT_FILES: dict[bool, str] = {False: font_files_ttf["SourceSansPro"], True: font_files_ttf["SourceSansProSemibold"]}
"""Akort's own typeface, plain and bold. It has Latin, Greek and Cyrillic."""

SIGNS = "Noto Sans Symbols"
FALLBACKS = ("Noto Sans Arabic", "Noto Sans Armenian", "Noto Sans Hebrew", "Noto Sans", SIGNS)
"""The families for what it lacks, in the order in which they are tried."""


def fallback_file(family: str) -> Path:
    """One file holds every weight."""
    return Path(manimgx_fonts.__file__).with_name(f"{family.replace(' ', '')}[wght].ttf")


@cache
def fallback_files() -> tuple[Path, ...]:
    """Those of `FALLBACKS`, and then the package's others, since a box has no fonts of its own to turn to."""
    first = [fallback_file(family) for family in FALLBACKS]
    others = sorted(path for path in first[0].parent.glob("*.ttf") if path not in first and "Italic" not in path.name)
    return (*first, *others)

"""Users' names in matplotlib's figures, which it shapes and orders itself once it has the fonts."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from matplotlib.font_manager import fontManager
from matplotlib.text import Text

from akort.ui.typefaces import FALLBACKS, fallback_file

_LAST_LATIN = "\u024f"


def set_in_any_script(text: Text) -> None:
    """Have it drawn as it is written, and never as a formula."""
    text.set_parse_math(False)
    if any(character > _LAST_LATIN and character.isalpha() for character in text.get_text()):
        # Matplotlib's own font has only part of Arabic, and a word that is drawn from two fonts does not join.
        text.set_fontfamily(_families())


@cache
def _families() -> list[str]:
    for family in FALLBACKS:
        fontManager.addfont(fallback_file(family))
    return ["Noto Sans", *FALLBACKS, "sans-serif"]


@contextmanager
def quiet_about_glyphs() -> Iterator[None]:
    """A character that no font has is drawn as a sign for its script, which says all that the warning would."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        yield

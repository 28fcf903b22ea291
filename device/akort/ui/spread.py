"""How clean a course is, in words and colour."""

from akort.dsp.pitch.beats import CLEAN_CENTS, Spread
from akort.ui.theme import Colour, Theme
from akort.ui.words import Words


def spread_words(say: Words, spread: Spread) -> tuple[str, str]:
    """Its spread, and its beat."""
    size = say.interval(max(spread.cents, CLEAN_CENTS)).lstrip("+")
    if spread.is_clean:
        return say("spread.clean"), say("spread.within", size=size)
    return say("spread.apart", size=size), say("spread.beats", beats=say.number(spread.beat_hz, 1))


def spread_colour(theme: Theme, spread: Spread) -> Colour:
    return theme.in_tune if spread.is_clean else theme.warning if spread.is_rough else theme.text

"""The orders in which the box can ask for the courses."""

from akort.modes.kanun.instrument import Instrument
from akort.music.pitch import fold_cents

# From nevâ: dügâh, hüseynî and bûselik by rising fifths, then rast, çârgâh and acem by falling ones.
_FIFTHS_CENTS = (0, 700, 200, 900, 500, 1000, 300)


def walking_order(instrument: Instrument, order: str) -> list[int]:
    indices = list(range(instrument.count))
    if order != "fifths":
        return indices[::-1] if order == "down" else indices

    def place(index: int) -> tuple[int, int]:
        """The middle octave by fifths, and then outward by octaves."""
        cents = instrument.profile.courses[index].cents
        octave = int((cents + 750) // 1200)
        fifth = min(range(7), key=lambda fifth: abs(fold_cents(cents - _FIFTHS_CENTS[fifth])))
        return 2 * abs(octave) + (octave > 0), fifth

    return sorted(indices, key=place)

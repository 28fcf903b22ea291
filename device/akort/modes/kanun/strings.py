"""A course whose strings are apart: each is tuned alone, in turn, and then the whole course is heard.

Sound does not tell which string was plucked, or whether it was one or all. So the box asks for them in order, and holds
the player to what the beats showed: as many strings as were out in the whole course must be found out on their own.
"""

import math
import statistics
from dataclasses import dataclass, replace

from akort.box.tuner import Verdict
from akort.dsp.pitch import Measurement, is_same_note
from akort.dsp.pitch.beats import ROUGH_CENTS, Spread
from akort.modes.kanun.plucks import Goal, Plucks, with_pluck
from akort.music.pitch import cents_between

# Strings that are placed are held to this, so that each is within about 3 cents. A course that only wavers is not:
# real ones that were recorded as in tune reach 6, and 10 in a sound that is short or crowded.
_WIDEST_PLACED_CENTS, _WIDEST_CENTS, _WIDEST_UNSURE_CENTS = 4.5, 6.5, 10.5
_PLACING_CENTS = 3.0  # how well the beats place a string
_WHOLE_OVER_STRING_DB = 2.5  # two equal strings have 3 dB more power than one, and three have 4.8
_KEPT_LEVELS = 5


def is_apart(spread: Spread, goal: Goal) -> bool:
    sure_cents = _WIDEST_PLACED_CENTS if spread.strings_hz else _WIDEST_CENTS
    widest_cents = sure_cents if spread.is_sure else _WIDEST_UNSURE_CENTS
    return spread.cents > max(widest_cents, 2 * goal.tolerance_cents)


@dataclass(frozen=True)
class Strings:
    spread_cents: float | None
    """When the whole course was last heard; none if the last pluck that was taken for it was clean, but in doubt."""
    heard_hz: tuple[float, ...]
    """Where it then showed strings, with the mandals at home."""
    each: tuple[Plucks | None, ...]
    """In the order in which they are asked for."""
    out_count: int
    """How many are known to have been out."""
    found: frozenset[int] = frozenset()
    """Those that have been heard out on their own."""
    levels_db: tuple[float, ...] = ()
    """Of the latest plucks of single strings."""
    whole_db: float = -math.inf
    """Of the pluck that showed them apart."""

    @classmethod
    def of(cls, spread: Spread, heard_hz: tuple[float, ...], level_db: float, count: int, goal: Goal) -> "Strings":
        """`heard_hz` are the strings that the spread places or, if it places none, any that stood out."""
        limit_cents = goal.tolerance_cents + _PLACING_CENTS
        out_count = sum(abs(cents_between(hz, goal.hz)) > limit_cents for hz in heard_hz) if spread.strings_hz else 1
        is_certain = spread.is_sure and spread.is_rough
        return cls(
            spread.cents, heard_hz, (None,) * count, min(max(out_count, 1), count) * is_certain, whole_db=level_db
        )

    def asked(self, goal: Goal) -> int | None:
        """The first that is not in tune; none when it is time for the whole course."""
        return next((number for number, each in enumerate(self.verdicts(goal)) if each is not Verdict.IN_TUNE), None)

    def verdicts(self, goal: Goal) -> list[Verdict | None]:
        return [plucks.verdict(goal) if plucks else None for plucks in self.each]

    @property
    def is_doubted(self) -> bool:
        """Whether too many were in tune at once, so that one string must have been plucked for another."""
        return self.out_count > len(self.found) + self.each.count(None)

    def has_string_at(self, hz: float) -> bool:
        known_hz = (*self.heard_hz, *(plucks.pitch.hz for plucks in self.each if plucks))
        return any(is_same_note(hz, each) for each in known_hz)

    def is_rough(self, spread: Spread, goal: Goal) -> bool:
        """Whether it is more than one string's own wavering, and than the tuned strings are known to differ by."""
        cents = [plucks.cents(goal) for plucks in self.each if plucks] if self.asked(goal) is None else [0]
        return is_apart(spread, goal) and spread.cents > ROUGH_CENTS + max(cents) - min(cents)

    def is_soft(self, level_db: float) -> bool:
        """Whether it is as much softer than the whole course as one string is. A worn string beats by itself."""
        return level_db < self.whole_db - _WHOLE_OVER_STRING_DB

    def may_be_whole(self, level_db: float) -> bool:
        """While a string is missing, a clean pluck may be another one again, unless it is louder than they were."""
        return not self.is_doubted or level_db > statistics.median(self.levels_db or [level_db]) + _WHOLE_OVER_STRING_DB

    def with_pluck(self, number: int, pitch: Measurement, level_db: float, goal: Goal) -> "Strings":
        plucks = with_pluck(self.each[number], pitch, "string", goal)
        return replace(self, levels_db=(*self.levels_db, level_db)[-_KEPT_LEVELS:]).with_string(number, plucks)

    def with_string(self, number: int, plucks: Plucks) -> "Strings":
        found = self.found if plucks.passed else self.found | {number}
        return replace(self, each=(*self.each[:number], plucks, *self.each[number + 1 :]), found=found)

"""What the plucks of one course, or of one of its strings, say together about its pitch."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from akort.box.tuner import Verdict, judge
from akort.dsp.pitch import Measurement, pooled
from akort.music.pitch import cents_between

_MOST_POOLED = 6
_STRING_ROOM = 1.3  # times the tolerance, for its cents and its ± together
_SETTLING_PLUCKS = 3  # so many that agree decide a course which lies near the limit

Source = Literal["course", "string", "glissando"]
"""What was plucked. A glissando cannot show whether a course's strings agree, so it never makes one done."""


class Goal(NamedTuple):
    hz: float
    """With the mandals at home."""
    tolerance_cents: float


@dataclass(frozen=True)
class Plucks:
    """Those since the peg was last to be turned. Their pitches are with the mandals at home."""

    pitches: tuple[Measurement, ...]
    source: Source = "course"
    """Of the last."""
    passed: bool = False
    """Whether they have been found in tune, which is a little harder to lose than to gain."""

    @property
    def pitch(self) -> Measurement:
        return pooled(self.pitches)

    def cents(self, goal: Goal) -> float:
        return cents_between(self.pitch.hz, goal.hz)

    def verdict(self, goal: Goal) -> Verdict:
        """A course is out only if it is past the tolerance by its ±. A string is being turned, and needs no margin."""
        cents, error_cents = self.cents(goal), self.pitch.error_cents
        is_settled = self.source == "string" or len(self.pitches) >= _SETTLING_PLUCKS
        doubt_cents = error_cents + goal.tolerance_cents * (not is_settled)
        verdict = judge(cents, goal.tolerance_cents, Verdict.IN_TUNE if self.passed else None, doubt_cents)
        return Verdict.UNSURE if verdict is Verdict.IN_TUNE and not self.passed else verdict

    def is_out(self, goal: Goal) -> bool:
        return self.verdict(goal) not in (Verdict.IN_TUNE, Verdict.UNSURE)

    def _judged(self, goal: Goal) -> "Plucks":
        """A course's ± must be within the tolerance too. A string that is near the limit needs a narrower one."""
        cents, error_cents, tolerance_cents = abs(self.cents(goal)), self.pitch.error_cents, goal.tolerance_cents
        is_known = {
            "course": error_cents <= tolerance_cents,
            "string": math.hypot(cents, error_cents) <= _STRING_ROOM * tolerance_cents,
            "glissando": False,
        }
        passes = is_known[self.source] and cents <= tolerance_cents
        return replace(self, passed=passes or self.verdict(goal) is Verdict.IN_TUNE)


def with_pluck(earlier: Plucks | None, pitch: Measurement, source: Source, goal: Goal) -> Plucks:
    """A pluck that cannot decide alone joins those before it, unless they were out or it belies them."""
    alone = Plucks((pitch,), source)._judged(goal)
    if earlier is None or earlier.is_out(goal) or alone.verdict(goal) is not Verdict.UNSURE:
        return alone
    was_in_tune = earlier.verdict(goal) is Verdict.IN_TUNE
    if not (was_in_tune or pitch.agrees_with(earlier.pitch)):
        return alone
    return Plucks((*earlier.pitches, pitch)[-_MOST_POOLED:], source, was_in_tune)._judged(goal)

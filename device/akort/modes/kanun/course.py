"""What is known of one course, and the one rule that gives it a verdict: for the map, the check and a glissando."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from akort.box.tuner import Verdict
from akort.dsp.pitch import Measurement
from akort.dsp.pitch.beats import ROUGH_CENTS, Spread
from akort.files.fields import Fields
from akort.modes.kanun.plucks import Goal, Plucks, Source, with_pluck
from akort.modes.kanun.strings import Strings, is_apart
from akort.music.instruments import MOST_STRINGS
from akort.music.pitch import cents_between

MOVED_CENTS = 5.0
"""Plucks of one real course agree within this, and it sinks by less as it dies."""
_HZ_RANGE = (1, 20_000)


class CoursePluck(NamedTuple):
    pitch: Measurement
    spread: Spread | None = None
    strings_hz: tuple[float, ...] = ()
    """Those that the spread places, or that stand out as notes of their own."""
    level_db: float = 0.0
    source: Source | None = None
    """None where it is whatever the box asked for."""

    def scaled(self, ratio: float) -> "CoursePluck":
        pitch = self.pitch._replace(hz=self.pitch.hz * ratio)
        return self._replace(pitch=pitch, strings_hz=tuple(hz * ratio for hz in self.strings_hz))


@dataclass(frozen=True)
class CourseState:
    """Pitches are with the mandals at home, so they still hold when the pack or a mandal changes."""

    whole: Plucks | None = None
    strings: Strings | None = None
    """From when they are heard to be apart until the whole course is heard to be clean."""
    last_string: int | None = None
    """Which of them the last pluck was taken for; none for the whole course."""
    ticked_hz: float | None = None
    """The pitch that was wanted when the player called it done."""

    def verdict(self, goal: Goal) -> Verdict | None:
        return Verdict.APART if self.strings else self.whole.verdict(goal) if self.whole else None

    def is_ticked(self, goal: Goal) -> bool:
        """On the player's word, which holds until the course is heard to have moved, or its target moves."""
        return self.ticked_hz is not None and abs(cents_between(self.ticked_hz, goal.hz)) < 1

    @property
    def last_plucked(self) -> Plucks | None:
        return self.strings.each[self.last_string] if self.strings and self.last_string is not None else self.whole

    def ticked(self, goal: Goal) -> "CourseState":
        return CourseState(self.whole, ticked_hz=goal.hz)

    def unticked(self) -> "CourseState":
        return replace(self, whole=self.whole and replace(self.whole, passed=False), ticked_hz=None)

    def with_pluck(self, pluck: CoursePluck, goal: Goal, string_count: int) -> "CourseState":
        if self.strings:
            return self._with_strings_apart(self.strings, pluck, goal)
        state = self._with_whole(with_pluck(self.whole, pluck.pitch, pluck.source or "course", goal), goal)
        is_put_up_with = state.is_ticked(goal) and not (pluck.spread and pluck.spread.is_rough)
        if string_count > 1 and pluck.spread and is_apart(pluck.spread, goal) and not is_put_up_with:
            strings = Strings.of(pluck.spread, pluck.strings_hz, pluck.level_db, string_count, goal)
            return CourseState(Plucks((pluck.pitch,)), strings)
        return state

    def turned_to(self, pitch: Measurement, goal: Goal) -> "CourseState":
        """A peg has moved what was last plucked, as it rang. It is not in tune until it has been plucked there."""
        if not self.strings:
            return self._with_whole(Plucks((pitch,)), goal)
        if self.last_string is None:
            return self
        return replace(self, strings=self.strings.with_string(self.last_string, Plucks((pitch,), "string")))

    def _with_whole(self, whole: Plucks, goal: Goal) -> "CourseState":
        before_hz = self.whole.pitch.hz if self.whole else goal.hz
        has_moved = abs(cents_between(whole.pitch.hz, before_hz)) > MOVED_CENTS and whole.is_out(goal)
        return CourseState(whole, ticked_hz=None if has_moved or whole.passed else self.ticked_hz)

    def _with_strings_apart(self, strings: Strings, pluck: CoursePluck, goal: Goal) -> "CourseState":
        asked, whole = strings.asked(goal), Plucks((pluck.pitch,))
        may_be_one = asked is not None and not pluck.source and strings.is_soft(pluck.level_db)
        if pluck.spread and strings.is_rough(pluck.spread, goal) and not may_be_one:
            anew = Strings.of(pluck.spread, pluck.strings_hz, pluck.level_db, len(strings.each), goal)
            goes_on = asked is not None and (any(strings.each) or anew.out_count < strings.out_count)
            return CourseState(whole, replace(strings, spread_cents=anew.spread_cents) if goes_on else anew)
        if pluck.source:
            return replace(self, last_string=None)
        if asked is None and abs(whole.cents(goal)) <= goal.tolerance_cents + ROUGH_CENTS:
            # Strings that are nearly in unison can pull their course's line aside, so their own pitches count too.
            if not strings.may_be_whole(pluck.level_db) or (whole.is_out(goal) and strings.spread_cents):
                return CourseState(whole, replace(strings, spread_cents=None))
            pitches = (plucks.pitch for plucks in strings.each if plucks)
            return CourseState(Plucks((*pitches, pluck.pitch), passed=True))
        if asked is None:  # a pluck that is well out, where the whole course was asked for, is a string passed over
            asked = min(set(range(len(strings.each))) - strings.found, default=len(strings.each) - 1)
        return CourseState(self.whole, strings.with_pluck(asked, pluck.pitch, pluck.level_db, goal), asked)


def course_entry(state: CourseState) -> dict[str, Any]:
    entry = {**_plucks_entry(state.whole), "ticked_hz": state.ticked_hz}
    if strings := state.strings:
        each = [{**_plucks_entry(plucks), "was_out": n in strings.found} for n, plucks in enumerate(strings.each)]
        entry |= {"spread_cents": strings.spread_cents, "out_count": strings.out_count, "strings": each}
    return entry


def read_course(fields: Fields) -> CourseState:
    whole, ticked_hz = _read_plucks(fields, "course"), fields.optional_number("ticked_hz", *_HZ_RANGE)
    if not (items := [Fields(item) for item in fields.items("strings", MOST_STRINGS)]):
        return CourseState(whole, ticked_hz=ticked_hz)
    each = tuple(_read_plucks(item, "string") for item in items)
    found = frozenset(number for number, item in enumerate(items) if item.flag("was_out"))
    out_count = int(fields.number("out_count", 0, len(each)))
    return CourseState(whole, Strings(fields.optional_number("spread_cents", 0, 1200), (), each, out_count, found))


def _plucks_entry(plucks: Plucks | None) -> dict[str, Any]:
    hz, error_cents = plucks.pitch if plucks else (None, 0)
    return {"home_hz": hz, "error_cents": round(error_cents, 2) or None, "done": bool(plucks and plucks.passed)}


def _read_plucks(fields: Fields, source: Source) -> Plucks | None:
    hz, error_cents = fields.optional_number("home_hz", *_HZ_RANGE), fields.optional_number("error_cents", 0, 1200)
    return Plucks((Measurement(hz, error_cents or 0.0),), source, fields.flag("done")) if hz else None

"""Tuning course after course, with no hand free for the screen."""

from akort.box import settings as keys
from akort.box.activity import Silent
from akort.box.settings import Settings
from akort.dsp.pitch import HOP_S, Estimate
from akort.modes.kanun.instrument import Instrument
from akort.music.pitch import cents_between, fold_cents

DANGER_CENTS = 70.0
_HOLD_S = 0.5
_SAME_STRING_CENTS = 45.0  # between one pluck and the next, while a peg is being turned
_OTHER_COURSE_CENTS = 350.0
_ON_COURSE_CENTS = 15.0  # this near to a target, it is that course and no slack string passing by
_GAP_S = 0.16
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


class CourseTuning(Silent):
    """Either recognises each plucked course, or walks through them in order. It never makes a sound."""

    def __init__(self, instrument: Instrument, settings: Settings) -> None:
        self.instrument, self._settings = instrument, settings
        self.sounding = False
        self.other_course = False
        """Whether the last pluck was plainly not the course that is being asked for."""
        self._hz: float | None = None
        self._heard_s = self._attack_s = self._finished_attack_s = -1.0
        self._held_s = 0.0
        self._finished: int | None = None
        self.index = next((index for index in self._order if not instrument.is_done(index)), self._order[0])

    @property
    def cents(self) -> float | None:
        """Of the last pluck of the course in hand, from its target as that now is."""
        if self._hz is None or self.other_course:
            return None
        return cents_between(self._hz, self.instrument.target_hz(self.index))

    @property
    def walking(self) -> bool:
        return self._settings[keys.COURSE_ORDER] != "any"

    @property
    def in_danger(self) -> bool:
        return self.cents is not None and self.cents > DANGER_CENTS

    @property
    def done_count(self) -> int:
        return sum(map(self.instrument.is_done, range(self.instrument.count)))

    @property
    def _order(self) -> list[int]:
        return walking_order(self.instrument, self._settings[keys.COURSE_ORDER])

    def step(self, by: int) -> None:
        order = self._order
        self.go_to(order[(order.index(self.index) + by) % len(order)])

    def go_to(self, index: int) -> None:
        """The note that is still ringing belongs to the course that is being left."""
        self.index, self._finished, self._finished_attack_s = index, None, self._attack_s
        self._hz, self.sounding, self.other_course, self._held_s = None, False, False, 0.0

    def hear(self, estimate: Estimate) -> None:
        if estimate.hz is None or estimate.attack_s == self._finished_attack_s:
            if self.sounding and estimate.t_s - self._heard_s > _GAP_S:
                self.sounding, self._held_s = False, 0.0
                self.instrument.save()
            return
        leapt = self._hz is None or abs(cents_between(estimate.hz, self._hz)) > _SAME_STRING_CENTS
        twin_is_next = not self.walking and estimate.attack_s != self._attack_s and self._has_twin_waiting()
        self._hz, self._heard_s, self._attack_s = estimate.hz, estimate.t_s, estimate.attack_s
        if leapt or twin_is_next:
            self._recognise(estimate.hz)
        self.sounding = not self.other_course
        if self.sounding:
            self._read(estimate.hz)

    def _has_twin_waiting(self) -> bool:
        """Some düzens put two courses on one pitch."""
        return self.instrument.nearest(self.instrument.target_hz(self.index), self.index) != self.index

    def _recognise(self, hz: float) -> None:
        """Only a leap changes the course: a string that is being pulled up must not pass for its neighbour."""
        nearest = self.instrument.nearest(hz, self.index)
        off_cents = cents_between(hz, self.instrument.target_hz(self.index))
        # The course just finished has two more strings, so a return to it is followed.
        returned = nearest == self._finished and abs(cents_between(hz, self.instrument.target_hz(nearest))) < 30
        self._held_s = 0.0
        if not self.walking or returned:
            self.index, off_cents = nearest, 0.0
        # Flat by any amount may be a new string. Sharp by this much is past breaking, so it is another one.
        is_on_another = abs(cents_between(hz, self.instrument.target_hz(nearest))) < _ON_COURSE_CENTS
        self.other_course = off_cents > _OTHER_COURSE_CENTS or (off_cents < -_OTHER_COURSE_CENTS and is_on_another)

    def _read(self, hz: float) -> None:
        instrument = self.instrument
        in_tune = abs(cents_between(hz, instrument.target_hz(self.index))) <= instrument.tolerance_cents
        was_held = self._held_s >= _HOLD_S
        self._held_s = self._held_s + HOP_S if in_tune else 0.0
        instrument.record(self.index, hz, done=instrument.is_done(self.index) or self._held_s >= _HOLD_S)
        if self._held_s >= _HOLD_S and not was_held:
            instrument.save()
            if self.walking:
                self._move_on()

    def _move_on(self) -> None:
        order, finished = self._order, self.index
        place = order.index(finished)
        waiting = [index for index in order[place:] + order[:place] if not self.instrument.is_done(index)]
        if waiting:
            self.go_to(waiting[0])
            self._finished = finished

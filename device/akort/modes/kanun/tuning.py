"""Tuning course after course, with no hand free for the screen."""

import dataclasses

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.box.plucks import PluckListener
from akort.box.settings import Settings
from akort.box.sustain import Sustain
from akort.box.tuner import FAR_CENTS, Verdict
from akort.drivers.audio.ports import Block
from akort.dsp.pitch import Estimate
from akort.dsp.plucks import Pluck, Spread
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.nearness import Nearness
from akort.music.pitch import cents_between, fold_cents
from akort.packs import Frame

DANGER_CENTS = 70.0
_FRESH_S = 1.5  # for so long after a verdict, which is until its beats are known, it is shown bright
_SHOWN_DONE_S = 0.4  # time to see "in tune" before the next course is asked for
_SAME_STRING_CENTS = 45.0  # between one pluck and the next, while a peg is being turned
_OTHER_COURSE_CENTS = 350.0
_ON_COURSE_CENTS = 15.0  # this near to a target, it is that course and no slack string passing by
_TURN_CENTS_PER_S, _TURN_SLACK_S = 250.0, 0.08  # the fastest that a peg moves a ringing string, and its wavering
_RINGING_S = 2.5  # what is still there so long after a pluck is a voice or a bow
_LOST_S = 0.4  # the live reading falters for less than this while a peg is turned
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


class CourseTuning(Activity):
    """Either recognises each plucked course, or walks through them in order.

    Each pluck gets one verdict. The live reading serves only to warn of a peg that is turned too far meanwhile.
    """

    def __init__(self, instrument: Instrument, settings: Settings, listener: Listener) -> None:
        self.instrument, self._settings = instrument, settings
        self._leak, self._nearness = listener.leak, Nearness()
        self._plucks, self._sustain = PluckListener(listener, instrument.targets_hz), Sustain()
        self.other_course = False
        """Whether the last pluck was plainly not the course that is being asked for."""
        self.unison: tuple[int, Spread | None] | None = None
        """The last course that rang out, and its spread if that could be told."""
        self._hz: float | None = None
        self._live_hz: float | None = None
        self._live_s = 0.0
        self._now_s, self._judged_s, self._chosen_s = 0.0, -_FRESH_S, -1.0
        self._faint_s = -_FRESH_S
        self._ringing: dict[float, int] = {}
        self._finished: int | None = None
        self._ticked: int | None = None
        self._looped: tuple[Frame, Frame] | None = None
        self.index = next((index for index in self._order if not instrument.is_done(index)), self._order[0])

    @property
    def sounding(self) -> bool:
        return self.cents is not None and self._now_s - self._judged_s < _FRESH_S

    @property
    def too_faint(self) -> bool:
        """Whether a pluck has just been passed over, since it may have been someone else's."""
        return self._faint_s > self._judged_s and self._now_s - self._faint_s < _FRESH_S

    @property
    def cents(self) -> float | None:
        """Of the last pluck of the course in hand, from its target as that now is."""
        if self._hz is None or self.other_course:
            return None
        return cents_between(self._hz, self.instrument.target_hz(self.index))

    @property
    def verdict(self) -> Verdict | None:
        """A pluck that is far from its course is shown, and changes nothing on the map."""
        if self.cents is None:
            return None
        return Verdict.FAR if abs(self.cents) > FAR_CENTS else self.instrument.verdict(self.index)

    @property
    def walking(self) -> bool:
        return self._settings[keys.COURSE_ORDER] != "any"

    @property
    def in_danger(self) -> bool:
        if self._live_hz is None or self.cents is None:
            return False
        live_cents = cents_between(self._live_hz, self.instrument.target_hz(self.index))
        return self.cents > DANGER_CENTS or (live_cents > DANGER_CENTS and self._now_s - self._live_s < _FRESH_S)

    @property
    def is_rough(self) -> bool:
        """Whether the course in hand has strings so far apart that one figure says little."""
        index, spread = self.unison or (None, None)
        return index == self.index and spread is not None and spread.is_rough

    @property
    def done_count(self) -> int:
        return sum(map(self.instrument.is_done, range(self.instrument.count)))

    @property
    def all_done(self) -> bool:
        return self.done_count == self.instrument.count

    @property
    def _order(self) -> list[int]:
        return walking_order(self.instrument, self._settings[keys.COURSE_ORDER])

    @property
    def foot_would_tick(self) -> bool:
        """Going forward from a course that has just been plucked says that it will do."""
        has_figure = self.verdict not in (None, Verdict.FAR) and not self.in_danger
        return has_figure and not self.instrument.is_done(self.index)

    def toggle_tick(self) -> None:
        if self.instrument.is_done(self.index):
            self.instrument.untick(self.index)
            return
        self.instrument.tick(self.index)
        if self.walking:
            self._move_on()

    def step_by_foot(self, by: int) -> None:
        """Going straight back takes a tick away again."""
        ticked, index = self._ticked, self.index
        if by < 0 and ticked is not None:
            self.instrument.untick(ticked)
            self.go_to(ticked)
        elif by > 0 and self.foot_would_tick:
            self.instrument.tick(index)
            self._move_on()
            self._ticked = index
        else:
            self.step(by)

    def frame_to_loop(self) -> Frame:
        """The master's sound, at the very pitch that the course is to have as its mandals stand."""
        frame, hz = self.instrument.plan.courses[self.index].frame, self.instrument.target_hz(self.index)
        if self._looped is None or self._looped[0] is not frame or self._looped[1].hz != hz:
            self._looped = (frame, dataclasses.replace(frame, hz=hz, speed=frame.speed * hz / frame.hz))
        return self._looped[1]

    def step(self, by: int) -> None:
        order = self._order
        self.go_to(order[(order.index(self.index) + by) % len(order)])

    def go_to(self, index: int) -> None:
        """The note that is still ringing belongs to the course that is being left."""
        self.index, self._finished, self._chosen_s = index, None, self._now_s
        self._hz, self._live_hz, self._ticked, self.other_course = None, None, None, False

    def hear(self, estimate: Estimate) -> None:
        self._now_s = estimate.t_s
        self._follow_peg(estimate)
        # Open strings may be a kemençe's. Beside a kanun, a note that lasts is another player's.
        if not self.instrument.profile.has_mandals and (hz := self._sustain.hear(estimate)):
            self._read(hz, may_be_twin=False)
            self.instrument.save()
        is_shown = self.verdict is Verdict.IN_TUNE and self._now_s - self._judged_s >= _SHOWN_DONE_S
        if is_shown and self.walking and self.instrument.is_done(self.index):
            self._move_on()

    def hear_sound(self, block: Block, clock_s: float) -> None:
        for pluck in self._plucks.hear(block):
            if pluck.complete:
                self._read_spread(pluck)
            elif self._leak.may_have_made(pluck.hz, pluck.start_s):
                continue
            elif not self._nearness.is_players(pluck):
                self._faint_s = self._now_s
            elif pluck.start_s > self._chosen_s or self._finished is not None:
                self._read(pluck.hz, may_be_twin=True)
                if self.verdict not in (None, Verdict.FAR):
                    self._ringing[pluck.start_s] = self.index
                    if pluck.spread:
                        self.unison = (self.index, pluck.spread)
                        self.instrument.undo(self.index)

    def _follow_peg(self, estimate: Estimate) -> None:
        gap_s = estimate.t_s - self._live_s
        reach_cents = min(_TURN_CENTS_PER_S * (gap_s + _TURN_SLACK_S), _SAME_STRING_CENTS)
        if (
            estimate.hz
            and self._live_hz
            and gap_s < _LOST_S
            and estimate.t_s - self._judged_s < _RINGING_S
            and abs(cents_between(estimate.hz, self._live_hz)) < reach_cents
        ):
            self._live_hz, self._live_s = estimate.hz, estimate.t_s

    def _read(self, hz: float, *, may_be_twin: bool) -> None:
        instrument = self.instrument
        leapt = self._live_hz is None or abs(cents_between(hz, self._live_hz)) > _SAME_STRING_CENTS
        if leapt or (may_be_twin and not self.walking and self._has_twin_waiting()):
            self._recognise(hz)
        self._hz, self._live_hz, self._ticked = hz, hz, None
        self._judged_s = self._live_s = self._now_s
        if self.unison and self.unison[0] != self.index:
            self.unison = None
        if self.cents is not None and self.verdict is not Verdict.FAR:
            in_tune = abs(self.cents) <= instrument.tolerance_cents
            was_measured_done = instrument.is_done(self.index) and not instrument.is_ticked(self.index)
            instrument.record(self.index, hz, done=in_tune or was_measured_done)

    def _read_spread(self, pluck: Pluck) -> None:
        """A course whose strings lie far apart is not done, though their middle may be in tune."""
        if (index := self._ringing.pop(pluck.start_s, None)) is None:
            return
        if all(later == index for later in self._ringing.values()):
            self.unison = (index, pluck.spread)
        if pluck.spread and pluck.spread.is_rough and index not in self._ringing.values():
            self.instrument.undo(index)
        self.instrument.save()

    def _has_twin_waiting(self) -> bool:
        """Some düzens put two courses on one pitch."""
        return self.instrument.nearest(self.instrument.target_hz(self.index), self.index) != self.index

    def _recognise(self, hz: float) -> None:
        """Only a leap changes the course: a string that is being pulled up must not pass for its neighbour."""
        nearest = self.instrument.nearest(hz, self.index)
        off_cents = cents_between(hz, self.instrument.target_hz(self.index))
        # The course just finished has two more strings, so a return to it is followed.
        returned = nearest == self._finished and abs(cents_between(hz, self.instrument.target_hz(nearest))) < 30
        if not self.walking or returned:
            self.index, off_cents = nearest, 0.0
        # Flat by any amount may be a new string. Sharp by this much is past breaking, so it is another one.
        is_on_another = abs(cents_between(hz, self.instrument.target_hz(nearest))) < _ON_COURSE_CENTS
        self.other_course = off_cents > _OTHER_COURSE_CENTS or (off_cents < -_OTHER_COURSE_CENTS and is_on_another)

    def _move_on(self) -> None:
        order, finished = self._order, self.index
        place = order.index(finished)
        waiting = [index for index in order[place:] + order[:place] if not self.instrument.is_done(index)]
        if waiting:
            self.go_to(waiting[0])
            self._finished = finished

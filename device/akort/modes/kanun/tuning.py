"""Tuning course after course, with no hand free for the screen."""

import dataclasses

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.box.settings import Settings
from akort.box.tuner import FAR_CENTS, Verdict, judge
from akort.box.unisons import RungOut, UnisonListener
from akort.dsp.courses import Spread
from akort.dsp.pitch import Estimate, Note, NoteEvent, Pluck, is_same_note
from akort.modes.kanun.instrument import MOVED_CENTS, Instrument
from akort.modes.kanun.nearness import Nearness
from akort.music.pitch import cents_between, fold_cents, transpose
from akort.packs import Frame

DANGER_CENTS = 70.0
_FRESH_S = 1.5  # for so long after a verdict, which is until its beats are known, it is shown bright
_SHOWN_DONE_S = 0.4  # time to see "in tune" before the next course is asked for
_OTHER_COURSE_CENTS = 350.0
_ON_COURSE_CENTS = 15.0  # this near to a target, it is that course and no slack string passing by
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

    Each pluck gets one verdict. While it rings, its figure follows the peg as the tuner's does.
    """

    def __init__(self, instrument: Instrument, settings: Settings, listener: Listener) -> None:
        self.instrument, self._settings = instrument, settings
        self._nearness, self._unisons = Nearness(), UnisonListener(listener, self._read_spread)
        self.other_course = False
        """Whether the last pluck was plainly not the course that is being asked for."""
        self.unison: tuple[int, Spread | None] | None = None
        """The last course that rang out, and its spread if that could be told."""
        self._hz: float | None = None
        self._note: Note | None = None
        """The one that the figure comes from, as it was judged."""
        self._judged_hz = 0.0
        """The figure then, which may rest on earlier plucks too."""
        self._turned = False
        self._now_s, self._judged_s, self._chosen_s = 0.0, -_FRESH_S, -1.0
        self._faint_s = self._moved_s = -_FRESH_S
        self._ringing: dict[float, int] = {}
        self._finished: int | None = None
        self._ticked: int | None = None
        self._looped: tuple[Frame, Frame] | None = None
        self.index = next((index for index in self._order if not instrument.is_done(index)), self._order[0])

    @property
    def sounding(self) -> bool:
        is_fresh = self._now_s - self._judged_s < _FRESH_S or self._now_s - self._moved_s < _SHOWN_DONE_S
        return self.cents is not None and is_fresh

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
    def error_cents(self) -> float:
        return self.instrument.error_cents(self.index)

    @property
    def verdict(self) -> Verdict | None:
        """A pluck that is far from its course is shown, and changes nothing on the map."""
        if self.cents is None:
            return None
        if abs(self.cents) > FAR_CENTS:
            return Verdict.FAR
        if self._hz == self._judged_hz or self._note is None:
            return self.instrument.verdict(self.index)
        # It has moved as it rang. That can show it to be out, but only another pluck can show it to be in.
        is_done, error_cents = self.instrument.is_done(self.index), self._note.pitch.error_cents
        live = judge(self.cents, self.instrument.tolerance_cents + error_cents * is_done, None, error_cents)
        if live in (Verdict.FLAT, Verdict.SHARP):
            return live
        return Verdict.IN_TUNE if is_done and not self.instrument.is_ticked(self.index) else Verdict.UNSURE

    @property
    def walking(self) -> bool:
        return self._settings[keys.COURSE_ORDER] != "any"

    @property
    def in_danger(self) -> bool:
        return self.cents is not None and self.cents > DANGER_CENTS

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
        self._hz, self._note, self._ticked, self.other_course = None, None, None, False

    def expected_hz(self) -> list[float]:
        return self.instrument.targets_hz()

    def hear(self, estimate: Estimate) -> None:
        self._now_s = estimate.t_s
        self._unisons.update(estimate.t_s)
        is_shown = self.verdict is Verdict.IN_TUNE and self._now_s - self._judged_s >= _SHOWN_DONE_S
        if is_shown and self.walking and self.instrument.is_done(self.index):
            self._move_on()

    def hear_note(self, event: NoteEvent) -> None:
        kind, note = event
        if kind == "plucked" and note.pluck:
            self._hear_pluck(note, note.pluck)
        elif kind == "held" and not self.instrument.profile.has_mandals:
            # Open strings may be a kemençe's. Beside a kanun, a note that lasts is another player's.
            self._read(note, may_be_twin=False)
            self.instrument.save()
        elif kind == "moved" and self._note and self._note.start_s == note.start_s:
            self._follow_peg(self._note, note)

    def _hear_pluck(self, note: Note, pluck: Pluck) -> None:
        self._unisons.add(pluck)
        if not self._nearness.is_players(pluck):
            self._faint_s = self._now_s
        elif pluck.start_s > self._chosen_s or self._finished is not None:
            self._read(note, may_be_twin=True)
            if self.verdict not in (None, Verdict.FAR):
                self._ringing[pluck.start_s] = self.index
                if spread := self._unisons.first_spread(pluck):
                    self.unison = (self.index, spread)
                    self.instrument.undo(self.index)

    def _follow_peg(self, judged: Note, now: Note) -> None:
        """The map is left alone until the course has moved further than it does by itself."""
        moved_cents = cents_between(now.hz, judged.hz)
        self._hz, self._moved_s = transpose(self._judged_hz, moved_cents), self._now_s
        self._turned |= abs(moved_cents) > MOVED_CENTS
        if self._turned and self.verdict not in (None, Verdict.FAR):
            self.instrument.record_turn(self.index, now.pitch._replace(hz=self._hz))

    def _read(self, note: Note, *, may_be_twin: bool) -> None:
        instrument = self.instrument
        leapt = self._hz is None or not is_same_note(note.hz, self._hz)
        if leapt or (may_be_twin and not self.walking and self._has_twin_waiting()):
            self._recognise(note.hz)
        self._hz, self._note, self._ticked, self._turned, self._judged_s = note.hz, note, None, False, self._now_s
        if self.unison and self.unison[0] != self.index:
            self.unison = None
        if self.cents is not None and abs(self.cents) <= FAR_CENTS:
            instrument.record(self.index, note.pitch)
            self._hz = transpose(instrument.target_hz(self.index), instrument.cents(self.index) or 0)
        self._judged_hz = self._hz

    def _read_spread(self, rung: RungOut) -> None:
        """A course whose strings lie far apart is not done, though their middle may be in tune."""
        if (index := self._ringing.pop(rung.pluck.start_s, None)) is None:
            return
        if all(later == index for later in self._ringing.values()):
            self.unison = (index, rung.spread)
        if rung.spread and rung.spread.is_rough and index not in self._ringing.values():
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

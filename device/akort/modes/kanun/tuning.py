"""Tuning course after course, with no hand free for the screen."""

import dataclasses

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.box.settings import Settings
from akort.box.tuner import FAR_CENTS, Verdict
from akort.box.unisons import RungOut, UnisonListener
from akort.dsp.glissando.measuring import SweptCourse
from akort.dsp.pitch import PLUCK_S, Estimate, Note, NoteEvent, Pluck, is_same_note
from akort.dsp.pitch.beats import Spread
from akort.dsp.pitch.fundamental import SAME_NOTE_CENTS
from akort.modes.kanun.check import Check, GlissandoWatch
from akort.modes.kanun.course import CoursePluck, CourseState
from akort.modes.kanun.figure import Figure
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.journal import Journal
from akort.modes.kanun.nearness import Nearness
from akort.modes.kanun.order import walking_order
from akort.music.pitch import cents_between, transpose
from akort.packs import Frame

DANGER_CENTS = 70.0
_FAINT_SHOWN_S = 1.5
_SHOWN_DONE_S = 0.4  # time to see "in tune" before the next course is asked for
_OTHER_COURSE_CENTS = 350.0
_ON_COURSE_CENTS = 15.0  # this near to a target, it is that course and no slack string passing by
_RETURN_CENTS = 30.0  # this near to the course that was just finished, it is another of that one's strings
_CHECK_S = 90.0  # after it last heard a new course, a check is over
_SAME_CHECK_S = 15.0  # a glissando so soon after that adds to it


class CourseTuning(Activity):
    """Either recognises each plucked course, or walks through them in order. A glissando begins a check."""

    def __init__(self, instrument: Instrument, settings: Settings, listener: Listener) -> None:
        self.instrument, self._settings = instrument, settings
        self._nearness, self._unisons = Nearness(), UnisonListener(listener, self._read_spread)
        self._glissandos = GlissandoWatch(instrument, listener)
        self.check: Check | None = None
        self.other_course = False
        """Whether the last pluck was plainly not the course that is being asked for."""
        self._figure: Figure | None = None
        self._stray_hz: float | None = None
        self._journal = Journal(instrument)
        self._now_s = self._checked_s = listener.heard_s
        self._faint_s = self._chosen_s = -_FAINT_SHOWN_S
        self._finished: int | None = None
        """The course from which the box has just moved on."""
        self._ticked: tuple[int, CourseState] | None = None
        self._chosen: int | None = None
        """The course that the player, or the box, went to; none if it was only plucked."""
        self._looped: tuple[Frame, Frame] | None = None
        self.index = next((index for index in self._order if not instrument.is_done(index)), self._order[0])

    @property
    def state(self) -> CourseState:
        return self.instrument.state(self.index)

    @property
    def sounding(self) -> bool:
        return self._figure is not None and not self.other_course and self._figure.is_fresh(self._now_s)

    @property
    def too_faint(self) -> bool:
        """Whether a pluck has just been passed over, since it may have been someone else's."""
        return self._now_s - self._faint_s < _FAINT_SHOWN_S

    @property
    def cents(self) -> float | None:
        """Of the last pluck of the course in hand, from its target as that now is."""
        if self._figure is None or self.other_course:
            return None
        return cents_between(self._figure.hz, self.instrument.target_hz(self.index))

    @property
    def error_cents(self) -> float:
        plucks = self.state.last_plucked
        return plucks.pitch.error_cents if plucks else 0.0

    @property
    def verdict(self) -> Verdict | None:
        """Of what was last plucked. A pluck that is far from its course is shown, and changes nothing on the map."""
        if self._figure is None or (cents := self.cents) is None:
            return None
        if abs(cents) > FAR_CENTS:
            return Verdict.FAR
        return self._figure.verdict(cents, self.state, self.instrument.goal(self.index))

    @property
    def walking(self) -> bool:
        return self._settings[keys.COURSE_ORDER] != "any" and self.check is None

    @property
    def in_danger(self) -> bool:
        return self.cents is not None and self.cents > DANGER_CENTS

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
        """Going forward from a course that has just been plucked says that it will do. Not one that a check passed."""
        has_figure = self.verdict not in (None, Verdict.FAR) and not self.in_danger
        is_meant = self.check is None or self._chosen == self.index
        return has_figure and is_meant and not self.instrument.is_done(self.index)

    def toggle_tick(self) -> None:
        if self.instrument.is_done(self.index):
            self.instrument.untick(self.index)
            return
        self.instrument.tick(self.index)
        if self.walking:
            self._move_on()

    def toggle_check(self) -> None:
        self.check, self._checked_s = None if self.check else Check(self.instrument), self._now_s
        self._nearness = Nearness(player_is_first=self.check is not None)
        self._put_down()

    def step_by_foot(self, by: int) -> None:
        """Going straight back takes a tick away again. In a check, forward goes to what needs the player."""
        ticked, index, state = self._ticked, self.index, self.state
        if by < 0 and ticked is not None:
            self.instrument.restore(*ticked)
            self.instrument.save()
            self.go_to(ticked[0])
        elif by > 0 and self.foot_would_tick:
            self.instrument.tick(index)
            self._move_on()
            self._ticked = (index, state)
        elif by > 0 and self.check:
            self._move_on()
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
        self._put_down()
        self.index = self._chosen = index

    @property
    def has_course_in_hand(self) -> bool:
        """Just after a check has begun, or a glissando has ended, there is none."""
        return self.check is None or self._chosen is not None or self._figure is not None

    def expected_hz(self) -> list[float]:
        return self.instrument.targets_hz()

    def hear(self, estimate: Estimate) -> None:
        self._now_s = estimate.t_s
        self._unisons.update(estimate)
        self._glissandos.hear(estimate)
        if courses := self._glissandos.take():
            self.hear_glissando(courses)
        if self.check and self._now_s - self._checked_s > _CHECK_S:
            self.check = None
        is_shown = self._figure is not None and self._now_s - self._figure.judged_s >= _SHOWN_DONE_S
        if is_shown and self.walking and self.verdict is Verdict.IN_TUNE and self.instrument.is_done(self.index):
            self._move_on()

    def hear_note(self, event: NoteEvent) -> None:
        kind, note = event
        if kind == "plucked" and note.pluck:
            self._hear_pluck(note, note.pluck)
        elif kind == "held" and not self.instrument.profile.has_mandals:
            # Open strings may be a kemençe's. Beside a kanun, a note that lasts is another player's.
            self._read(note, CoursePluck(note.pitch))
            self.instrument.save()
        elif kind == "began" and self._figure:
            self._figure.hear_begin(note)
        elif kind == "moved" and self._figure and self._figure.note.start_s == note.start_s:
            self._figure.hear_move(note, self.state, self.instrument.goal(self.index))
            if self._figure.is_turned and self.verdict not in (None, Verdict.FAR):
                self.instrument.record_turn(self.index, note.pitch._replace(hz=self._figure.hz))

    def hear_glissando(self, courses: list[SweptCourse]) -> None:
        """What was taken for plucks on their own during it is taken back."""
        for entry in self._journal.take_back(courses[0].start_s - PLUCK_S):
            if self.check and entry.pluck.source and entry.course in self.check.heard:
                self.check.heard.remove(entry.course)
        earlier = self.check.heard if self.check and courses[0].start_s - self._checked_s < _SAME_CHECK_S else []
        self.check, self._checked_s = Check(self.instrument, earlier), self._now_s
        for course in courses:
            self.instrument.record(course.course, CoursePluck(course.pitch, source="glissando"))
            self.check.heard.append(course.course)
        self._put_down()
        self.instrument.save()

    def _put_down(self) -> None:
        """The note that is still ringing belongs to the course that is being left."""
        self._finished, self._chosen, self._chosen_s = None, None, self._now_s
        self._figure, self._ticked, self.other_course = None, None, False

    def _hear_pluck(self, note: Note, pluck: Pluck) -> None:
        self._unisons.add(pluck)
        is_one_string = self.state.strings is not None and is_same_note(note.hz, self.instrument.target_hz(self.index))
        if not self._nearness.is_players(pluck, is_one_string=is_one_string):
            self._faint_s = self._now_s
        elif pluck.start_s > self._chosen_s or self._finished is not None:
            self._read(note, _course_pluck(pluck, self._unisons.first_spread(pluck)))

    def _read(self, note: Note, pluck: CoursePluck) -> None:
        leapt = self._figure is None or self.verdict is Verdict.FAR or not is_same_note(note.hz, self._figure.hz)
        stray_hz, self._stray_hz = self._stray_hz, None
        if leapt and self._is_stray(note.hz) and not (stray_hz and is_same_note(note.hz, stray_hz)):
            self._stray_hz, self._faint_s = note.hz, self._now_s
            return
        if leapt or (note.pluck and not self.walking and self._has_twin_waiting()):
            self._recognise(note.hz)
        self._figure, self._ticked, self._faint_s = Figure(note, self._now_s), None, -_FAINT_SHOWN_S
        if self.cents is None or abs(self.cents) > FAR_CENTS:
            return
        if self.check and self.index not in self.check.heard:
            pluck, self._checked_s = pluck._replace(source="course"), self._now_s
            self.check.heard.append(self.index)
        self._journal.record(note.start_s, self.index, pluck)
        self._show_pooled()

    def _read_spread(self, rung: RungOut) -> None:
        """Its beats are now known better. The box goes back to a course that it has left and that proves not done."""
        pluck = _course_pluck(rung.pluck, rung.spread)
        course = self._journal.revise(rung.pluck.start_s, pluck) if rung.spread else None
        if self._figure and self._figure.note.start_s == rung.pluck.start_s and course is not None:
            self._show_pooled()
        elif course is not None and course == self._finished and not (self._figure or self.instrument.is_done(course)):
            self.go_to(course)
        self.instrument.save()

    def _show_pooled(self) -> None:
        if self._figure and (plucks := self.state.last_plucked):
            cents = plucks.cents(self.instrument.goal(self.index))
            self._figure.judged_hz = transpose(self.instrument.target_hz(self.index), cents)

    def _has_twin_waiting(self) -> bool:
        """Some düzens put two courses on one pitch."""
        return self.instrument.nearest(self.instrument.target_hz(self.index), self.index) != self.index

    def _course_at(self, hz: float) -> int:
        if self.check and self.check.not_heard() and self._chosen != self.index:
            return self.check.course_at(hz)
        return self.instrument.nearest(hz, self.index)

    def _is_own_string(self, hz: float) -> bool:
        """Of the course in hand, however far it has slipped."""
        strings = self.state.strings
        return strings is not None and strings.has_string_at(self.instrument.at_home_hz(self.index, hz))

    def _is_stray(self, hz: float) -> bool:
        """A course that was near its pitch has hardly become another note: until it comes again, it is passed over."""
        instrument, index = self.instrument, self._course_at(hz)
        if self.walking or index == self.index or self._is_own_string(hz):
            return False
        was_cents, cents = instrument.cents(index), cents_between(hz, instrument.target_hz(index))
        was_near = was_cents is not None and abs(was_cents) < SAME_NOTE_CENTS and not instrument.state(index).strings
        return was_near and SAME_NOTE_CENTS < abs(cents) < FAR_CENTS

    def _recognise(self, hz: float) -> None:
        """Only a leap changes the course: a string that is being pulled up must not pass for its neighbour."""
        instrument, nearest = self.instrument, self._course_at(hz)
        nearest_cents = abs(cents_between(hz, instrument.target_hz(nearest)))
        is_due = self.check is not None and nearest not in self.check.heard
        is_own = not is_due and self._is_own_string(hz)
        if not is_own and (not self.walking or (nearest == self._finished and nearest_cents < _RETURN_CENTS)):
            self.index, self.other_course = nearest, False
            return
        # Flat by any amount may be a new string. Sharp by this much is past breaking, so it is another one.
        off_cents = cents_between(hz, instrument.target_hz(self.index))
        is_on_another = nearest_cents < _ON_COURSE_CENTS
        self.other_course = off_cents > _OTHER_COURSE_CENTS or (off_cents < -_OTHER_COURSE_CENTS and is_on_another)

    def _move_on(self) -> None:
        """To the next that is not done; in a check, to the worst that is out and then to those not heard."""
        finished, place = self.index, self._order.index(self.index)
        waiting = [index for index in self._order[place:] + self._order[:place] if not self.instrument.is_done(index)]
        if self.check:
            waiting = [*self.check.out(), *self.check.not_heard()]
            waiting = waiting[waiting.index(self._chosen) + 1 :] + waiting if self._chosen in waiting else waiting
        if waiting:
            self.go_to(waiting[0])
            self._finished = finished


def _course_pluck(pluck: Pluck, spread: Spread | None) -> CoursePluck:
    lines_hz = (pluck.line.hz, pluck.far_string.hz) if pluck.far_string else ()
    return CoursePluck(pluck.pitch, spread, (spread and spread.strings_hz) or lines_hz, pluck.attack.loudest_db)

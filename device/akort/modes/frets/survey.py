"""Surveying a finished neck: its frets are found by ear, however many there are and wherever they lie."""

import math
from typing import Literal, NamedTuple

from akort.dsp.pitch import Measurement, Note, NoteEvent, pooled
from akort.modes.frets import editing
from akort.modes.frets.at_fret import OPEN_CENTS, AtFret
from akort.modes.frets.workshop import Neck
from akort.music.frets import Fret, name_by_pitch, named_after
from akort.music.pitch import cents_between, transpose

_SAME_NOTE_CENTS = 7.0  # plucks of mixed kinds differ by up to 4, and the finger's pressure adds to that
_USUAL_GAP_CENTS = (15.0, 250.0)  # from under a comma to over a whole tone
_SURE_CENTS = 1.5
_ENOUGH_PLUCKS = 4  # a fret that is not sure by then keeps its wider ±
_OPEN_PLUCKS, _OPEN_S = 3, 20.0  # nothing is moved in a survey, so the open string's last few plucks are pooled


class SurveyedNote(NamedTuple):
    cents: float
    """Above the open string."""
    error_cents: float


class Survey(AtFret):
    """Asks for the open string, then for the next fret up until its plucks agree.

    A note that is not the next fret up changes nothing unless the user says so.
    """

    def __init__(self, neck: Neck) -> None:
        self.neck, self.report = neck, neck.report
        self.index = max(len(self.report.frets) - 1, 0)
        self.wanted: Literal["open_twice", "open", "fret", "again"] = "open_twice"
        self.mistake: Literal["note", "low"] | None = None
        """What was wrong with the last pluck."""
        self._opens: list[Note] = []
        self._last: Note | None = None
        self._kept: list[Measurement] = []
        """The plucks of the fret on show, each as a ratio to the open string."""
        self._new: list[Measurement] = []
        """Those of a note that has not been kept."""
        self._is_open_proven = self._has_moved_on = False

    @property
    def open_hz(self) -> float | None:
        """As it was last heard."""
        return self._open.hz if self._opens else self.report.open_hz

    @property
    def new_note(self) -> SurveyedNote | None:
        """One that waits for another pluck, or for an answer."""
        return self._heard(self._new) if self._new else None

    @property
    def is_asking(self) -> bool:
        return len(self._new) > 1

    def fret_at(self, cents: float) -> int | None:
        """The index of the fret that has this pitch already."""
        frets = self.report.frets
        if frets and abs(frets[index := self.report.nearest(cents)].cents - cents) <= _SAME_NOTE_CENTS:
            return index
        return None

    def go_to(self, index: int) -> None:
        self.index, self.mistake, self._kept, self._new = index, None, [], []
        self.wanted = "open" if self._opens else "open_twice"

    def forget_open_string(self) -> None:
        self._opens, self._last, self._is_open_proven = [], None, False
        self.go_to(self.index)

    def answer(self, is_yes: bool) -> None:
        """To "Was that this fret again?" or "Is that a new fret?"."""
        if is_yes and self._new:
            self._keep(self._new, self.fret_at(self._heard(self._new).cents))
        else:
            self.go_to(self.index)

    def expected_hz(self) -> tuple[float, ...]:
        if not self._opens:
            return ()
        cents = [0.0, *(self._heard(plucks).cents for plucks in (self._kept, self._new) if plucks)]
        return tuple(transpose(self._open.hz, each) for each in cents)

    def hear_note(self, event: NoteEvent) -> None:
        if event.kind != "plucked":
            return
        note, last, self._last, self.mistake = event.note, self._last, event.note, None
        cents = cents_between(note.hz, self._open.hz) if self._opens else -math.inf
        if cents > -self._drift_cents:
            self._take(note, cents)
        elif self._is_open_proven:
            self.mistake = "low"
        elif last and abs(cents_between(note.hz, last.hz)) <= _SAME_NOTE_CENTS:
            self.go_to(self.index)
            self._opens, self.wanted = [last, note], "fret"
        elif self._opens:
            self.mistake = "low"

    @property
    def _open(self) -> Measurement:
        return pooled([note.pitch for note in self._opens])

    @property
    def _drift_cents(self) -> float:
        """How far from the open string a note may be, and still be taken for it. Less, unless it was asked for."""
        most = OPEN_CENTS if self.wanted == "open" else _USUAL_GAP_CENTS[0]
        return min([most, *(fret.cents / 2 for fret in self.report.frets)])

    def _heard(self, plucks: list[Measurement]) -> SurveyedNote:
        ratio, error_cents = pooled(plucks)
        return SurveyedNote(cents_between(ratio, 1), math.hypot(error_cents, self._open.error_cents))

    def _take(self, note: Note, cents: float) -> None:
        def is_like(plucks: list[Measurement]) -> bool:
            return bool(plucks) and abs(cents - self._heard(plucks).cents) <= _SAME_NOTE_CENTS

        pluck = Measurement(note.hz / self._open.hz, note.pitch.error_cents)
        if cents < self._drift_cents:
            self._take_open(note)
        elif is_like(self._kept):
            self._keep([*self._kept, pluck], self.index)
        elif is_like(self._new):
            self._new, self._has_moved_on = [*self._new, pluck], False
            if self._is_next(self._heard(self._new).cents):
                self._keep(self._new)
        elif self.wanted == "open":
            self.mistake = "note"
        else:
            # The open string and then a higher note is the next fret, so the one before has had its only pluck.
            if self._has_moved_on and (new := self.new_note) and new.cents < cents and self._is_next(new.cents):
                self._keep(self._new)
            self._new, self._has_moved_on, self.wanted = [pluck], False, "again"

    def _take_open(self, note: Note) -> None:
        def still_holds(earlier: Note) -> bool:
            is_recent = abs(note.start_s - earlier.start_s) <= _OPEN_S
            return is_recent and abs(cents_between(note.hz, earlier.hz)) <= 3 * note.pitch.error_cents

        self._opens = [*filter(still_holds, self._opens), note][-_OPEN_PLUCKS:]
        self.wanted, self._has_moved_on = "again" if self._new else "fret", True

    def _is_next(self, cents: float) -> bool:
        least, most = _USUAL_GAP_CENTS
        return least <= cents - max((fret.cents for fret in self.report.frets), default=0) <= most

    def _keep(self, plucks: list[Measurement], index: int | None = None) -> None:
        """As a new fret, or as the pitch of the one at `index`."""
        report, (cents, error_cents) = self.report, self._heard(plucks)
        self.go_to(self.index)
        try:
            if index is None:
                self.index = editing.add_fret(report, Fret(name_by_pitch(cents), cents, error_cents))
            else:
                self.index = editing.repitch_fret(report, index, cents, error_cents)
        except editing.FretEditError as error:
            self.neck.folder.tell(error.notice)
            return
        report.frets, report.open_hz = named_after(report.origin, report.frets), self._open.hz
        self.neck.save()
        self._kept, self._is_open_proven = plucks, True
        if error_cents > _SURE_CENTS and len(plucks) < _ENOUGH_PLUCKS:
            self.wanted = "again"

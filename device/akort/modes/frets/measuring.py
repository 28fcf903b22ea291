"""Measuring frets and the bridge. Each is a ratio of two notes played moments apart, so drift cancels."""

import math
from typing import Literal, NamedTuple

from akort.box.activity import Silent
from akort.dsp.pitch import Measurement, NoteEvent, pooled
from akort.modes.frets.at_fret import OPEN_CENTS, AtFret
from akort.modes.frets.report import TOLERANCE_CENTS
from akort.modes.frets.workshop import Neck
from akort.music.pitch import cents_between, transpose

_SURE_CENTS = 1.0  # the widest ± with which a fret is called in place
# Beyond its ±, which one round gives. Finger and nail, or another place on the string, differ by this much more.
_PLAIN_CENTS = 2.8
_FRET_CENTS = 60.0
_AGAIN_CENTS = 15.0
_FRESH_S = 15.0  # time enough to read advice and act on it


class _Doubt(NamedTuple):
    """A round whose second note was nearer to another fret."""

    open_string: Measurement
    pitch: Measurement
    other: int


class _Measuring(Silent):
    def __init__(self, neck: Neck) -> None:
        self.neck, self.report = neck, neck.report
        self._rounds: list[Measurement] = []
        """Since the last verdict, each as a ratio to what is wanted."""
        self._fresh_s = 0.0

    @property
    def is_fresh(self) -> bool:
        """Whether the verdict was just given. After the next pluck, or a while, it may have been acted on."""
        return self._fresh_s > 0

    @property
    def undecided(self) -> tuple[float, float] | None:
        """The cents so far and their ±, while another round is needed."""
        if not self._rounds:
            return None
        ratio, error_cents = pooled(self._rounds)
        return cents_between(ratio, 1), error_cents

    def hear_note(self, event: NoteEvent) -> None:
        if event.kind == "plucked":
            self._fresh_s = 0.0
            self._take(event.note.pitch)

    def update(self, elapsed_s: float) -> None:
        self._fresh_s -= elapsed_s

    def _take(self, pitch: Measurement) -> None:
        raise NotImplementedError

    def _decided_cents(self, first: Measurement, second: Measurement, wanted_cents: float) -> float | None:
        """Add a round of two plucks. Gives how sharp the second is, once the rounds are enough for a verdict."""
        ratio = transpose(second.hz / first.hz, -wanted_cents)
        latest = Measurement(ratio, math.hypot(first.error_cents, second.error_cents))
        # One that is far from the others comes after a move.
        is_moved = self._rounds and abs(cents_between(ratio, pooled(self._rounds).hz)) > 3 * latest.error_cents
        self._rounds = [latest] if is_moved else [*self._rounds, latest]
        cents, error_cents = self.undecided or (0, 0)
        is_fine_enough = error_cents <= _SURE_CENTS and not TOLERANCE_CENTS < abs(cents) <= error_cents
        if not (is_fine_enough or abs(cents) > _PLAIN_CENTS + error_cents):
            return None
        self._rounds, self._fresh_s = [], _FRESH_S
        return cents

    def _is_outdated(self, verdict_cents: float | None) -> bool:
        """Whether the rounds so far show that the advice of an earlier verdict has been acted on."""
        if verdict_cents is None or abs(verdict_cents) <= TOLERANCE_CENTS or not self.undecided:
            return False
        cents, error_cents = self.undecided
        return abs(cents - verdict_cents) > _PLAIN_CENTS + error_cents


class FretMeasuring(_Measuring, AtFret):
    """Asks for the open string before every measurement, and moves on when a fret is right."""

    def __init__(self, neck: Neck) -> None:
        super().__init__(neck)
        self.index = next(iter(self.report.waiting()), 0)
        self.wanted: Literal["open", "fret"] = "open"
        self.mistake: Literal["note", "octave"] | None = None
        """What was wrong with the last pluck."""
        self.doubt: _Doubt | None = None
        """It counts for no fret until it is answered. Playing this fret, or leaving it, drops it."""
        self._open: Measurement | None = None
        self._last_hz, self._has_measured = 1.0, False

    def go_to(self, index: int) -> None:
        self.index, self.wanted, self.mistake, self._rounds = index, "open", None, []
        self.doubt, self._fresh_s = None, 0.0

    def forget_open_string(self) -> None:
        self._open, self._has_measured = None, False
        self.go_to(self.index)

    def answer(self, is_yes: bool) -> None:
        """To "Was that the other fret?"."""
        if doubt := self.doubt:
            if is_yes:
                self.go_to(doubt.other)
            self._measure(doubt.open_string, doubt.pitch)

    def expected_hz(self) -> tuple[float, ...]:
        return (self._open.hz, transpose(self._open.hz, self.report.frets[self.index].cents)) if self._open else ()

    def _take(self, pitch: Measurement) -> None:
        hz, open_string = pitch.hz, self._open or pitch
        cents = cents_between(hz, open_string.hz)
        wanted_cents = self.report.frets[self.index].cents
        is_fret, is_again = (
            abs(cents - wanted_cents) <= _FRET_CENTS,
            abs(cents_between(hz, self._last_hz)) < _AGAIN_CENTS,
        )
        self._last_hz = hz
        # A bağlama's course has a string an octave below the others, and any pluck of it may be heard as either.
        # They are never tuned quite alike, so an interval from one to the other says nothing about the fret.
        is_octave_off = abs(abs(cents - wanted_cents) - 1200) <= _FRET_CENTS and abs(cents) > _AGAIN_CENTS
        if self.wanted == "fret" and is_octave_off:
            self.forget_open_string()
            self.mistake = "octave"
            return
        # One stray note may be another player's. Played twice, it is the open string, retuned or first misheard.
        is_new_open = is_again and not is_fret and (cents < 0 or self.wanted == "open" or not self._has_measured)
        if is_new_open or -OPEN_CENTS < cents < min(OPEN_CENTS, wanted_cents / 2):
            self._open, self.wanted, self.mistake = pitch, "fret", None
        elif self.wanted == "open" or not is_fret:
            self.mistake = "note"
        elif (other := self.report.nearest(cents)) != self.index and abs(cents - wanted_cents) > _PLAIN_CENTS:
            self.doubt, self.mistake, self._has_measured = _Doubt(open_string, pitch, other), None, True
        else:
            self._measure(open_string, pitch)

    def _measure(self, open_string: Measurement, pitch: Measurement) -> None:
        report, index = self.report, self.index
        self.wanted, self.mistake, self.doubt, self._has_measured = "open", None, None, True
        if (off_cents := self._decided_cents(open_string, pitch, report.frets[index].cents)) is not None:
            report.off_cents[index] = off_cents
            self.neck.save()
            if report.is_right(index) and (waiting := report.waiting()):
                self.go_to(next((each for each in waiting if each > index), waiting[0]))
        elif self._is_outdated(report.off_cents.get(index)):
            del report.off_cents[index]
            self.neck.save()


class BridgeCheck(_Measuring):
    """The octave harmonic, then the octave fret."""

    def __init__(self, neck: Neck) -> None:
        super().__init__(neck)
        self.harmonic: Measurement | None = None

    def expected_hz(self) -> tuple[float, ...]:
        return (self.harmonic.hz,) if self.harmonic else ()

    def _take(self, pitch: Measurement) -> None:
        harmonic, self.harmonic = self.harmonic, None
        if harmonic is None or abs(cents_between(pitch.hz, harmonic.hz)) > _FRET_CENTS:
            self.harmonic = pitch
        elif (cents := self._decided_cents(harmonic, pitch, 0)) is not None:
            self.report.bridge_cents = cents
            self.neck.save()
        elif self._is_outdated(self.report.bridge_cents):
            self.report.bridge_cents = None
            self.neck.save()

"""Measuring frets and the bridge. Each is a ratio of two notes played moments apart, so drift cancels."""

from typing import Literal

from akort.box.activity import Silent
from akort.box.held import Held, HeldNotes
from akort.dsp.pitch import Estimate
from akort.modes.frets.workshop import Neck
from akort.music.pitch import cents_between

_OPEN_CENTS = 45.0
_FRET_CENTS = 60.0


class _Measuring(Silent):
    def __init__(self, neck: Neck) -> None:
        self.neck, self.report = neck, neck.report
        self._held = HeldNotes()

    def hear(self, estimate: Estimate) -> None:
        if (note := self._held.hear(estimate)) is not None:
            self._take(note)

    def _take(self, note: Held) -> None:
        raise NotImplementedError


class FretMeasuring(_Measuring):
    """Asks for the open string before every measurement, and moves on when a fret is right."""

    def __init__(self, neck: Neck) -> None:
        super().__init__(neck)
        self.index = next((index for index in range(len(self.report.frets)) if not self.report.is_right(index)), 0)
        self.wanted: Literal["open", "fret"] = "open"
        self.unexpected = False
        self._open_hz: float | None = None

    def step(self, by: int) -> None:
        self.go_to((self.index + by) % len(self.report.frets))

    def go_to(self, index: int) -> None:
        self.index, self.wanted, self.unexpected = index, "open", False

    def forget_open_string(self) -> None:
        """For when it has been retuned by more than a quarter tone."""
        self._open_hz = None
        self.go_to(self.index)

    def _take(self, note: Held) -> None:
        cents = cents_between(note.hz, self._open_hz or note.hz)
        wanted_cents = self.report.frets[self.index].cents
        if cents < min(_OPEN_CENTS, wanted_cents / 2):
            self._open_hz, self.wanted, self.unexpected = note.hz, "fret", False
            return
        self.unexpected = self.wanted == "open" or abs(cents - wanted_cents) > _FRET_CENTS
        if not self.unexpected:
            self.report.off_cents[self.index] = cents - wanted_cents
            self.neck.save()
            waiting = [index for index in range(len(self.report.frets)) if not self.report.is_right(index)]
            self.go_to(next((index for index in waiting if index >= self.index), waiting[0] if waiting else self.index))


class BridgeCheck(_Measuring):
    """The octave harmonic, then the octave fret."""

    def __init__(self, neck: Neck) -> None:
        super().__init__(neck)
        self.harmonic_hz: float | None = None

    def _take(self, note: Held) -> None:
        if self.harmonic_hz is None or abs(cents := cents_between(note.hz, self.harmonic_hz)) > _FRET_CENTS:
            self.harmonic_hz = note.hz
        else:
            self.report.bridge_cents, self.harmonic_hz = cents, None
            self.neck.save()

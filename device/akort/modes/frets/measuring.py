"""Measuring frets and the bridge. Each is a ratio of two notes played moments apart, so drift cancels."""

from typing import Literal

from akort.box.activity import Silent
from akort.box.listener import Listener
from akort.box.plucks import PluckListener
from akort.drivers.audio.ports import Block
from akort.modes.frets.workshop import Neck
from akort.music.pitch import cents_between, transpose

_OPEN_CENTS = 45.0
_FRET_CENTS = 60.0
_AGAIN_CENTS = 15.0


class _Measuring(Silent):
    def __init__(self, neck: Neck, listener: Listener) -> None:
        self.neck, self.report = neck, neck.report
        self._plucks = PluckListener(listener, self._expected_hz)

    def hear_sound(self, block: Block, clock_s: float) -> None:
        for pluck in self._plucks.verdicts(block):
            self._take(pluck.hz)

    def _expected_hz(self) -> tuple[float, ...]:
        raise NotImplementedError

    def _take(self, hz: float) -> None:
        raise NotImplementedError


class FretMeasuring(_Measuring):
    """Asks for the open string before every measurement, and moves on when a fret is right."""

    def __init__(self, neck: Neck, listener: Listener) -> None:
        super().__init__(neck, listener)
        self.index = next(iter(self.report.waiting()), 0)
        self.wanted: Literal["open", "fret"] = "open"
        self.slip: Literal["note", "octave"] | None = None
        """What was wrong with the last pluck."""
        self._open_hz: float | None = None
        self._last_hz, self._has_measured = 1.0, False

    def step(self, by: int) -> None:
        self.go_to((self.index + by) % len(self.report.frets))

    def go_to(self, index: int) -> None:
        self.index, self.wanted, self.slip = index, "open", None

    def follow_removal(self, removed: int) -> None:
        """Stay on the same fret, or on a neighbour if it was the one that went."""
        self.go_to(min(self.index - (removed < self.index), len(self.report.frets) - 1))

    def forget_open_string(self) -> None:
        """For when it has been retuned by more than a quarter tone."""
        self._open_hz, self._has_measured = None, False
        self.go_to(self.index)

    def _expected_hz(self) -> tuple[float, ...]:
        return (self._open_hz, transpose(self._open_hz, self.report.frets[self.index].cents)) if self._open_hz else ()

    def _take(self, hz: float) -> None:
        cents = cents_between(hz, self._open_hz or hz)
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
            self.slip = "octave"
            return
        # One stray note may be another player's. Played twice, it is the open string, retuned or first misheard.
        is_new_open = is_again and not is_fret and (cents < 0 or self.wanted == "open" or not self._has_measured)
        if is_new_open or -_OPEN_CENTS < cents < min(_OPEN_CENTS, wanted_cents / 2):
            self._open_hz, self.wanted, self.slip = hz, "fret", None
        elif self.wanted == "open" or not is_fret:
            self.slip = "note"
        else:
            self.report.off_cents[self.index], self._has_measured = cents - wanted_cents, True
            self.neck.save()
            waiting = self.report.waiting() or [self.index]
            self.go_to(next((index for index in waiting if index >= self.index), waiting[0]))


class BridgeCheck(_Measuring):
    """The octave harmonic, then the octave fret."""

    def __init__(self, neck: Neck, listener: Listener) -> None:
        super().__init__(neck, listener)
        self.harmonic_hz: float | None = None

    def _expected_hz(self) -> tuple[float, ...]:
        return (self.harmonic_hz,) if self.harmonic_hz else ()

    def _take(self, hz: float) -> None:
        if self.harmonic_hz is None or abs(cents := cents_between(hz, self.harmonic_hz)) > _FRET_CENTS:
            self.harmonic_hz = hz
        else:
            self.report.bridge_cents, self.harmonic_hz = cents, None
            self.neck.save()

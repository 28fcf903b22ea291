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
        self.index = next((index for index in range(len(self.report.frets)) if not self.report.is_right(index)), 0)
        self.wanted: Literal["open", "fret"] = "open"
        self.unexpected = False
        self._open_hz: float | None = None
        self._last_hz, self._has_measured = 1.0, False

    def step(self, by: int) -> None:
        self.go_to((self.index + by) % len(self.report.frets))

    def go_to(self, index: int) -> None:
        self.index, self.wanted, self.unexpected = index, "open", False

    def forget_open_string(self) -> None:
        """For when it has been retuned by more than a quarter tone."""
        self._open_hz = None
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
        # One stray note may be another player's. Played twice, it is the open string, retuned or first misheard.
        is_new_open = is_again and not is_fret and (cents < 0 or self.wanted == "open" or not self._has_measured)
        if is_new_open or -_OPEN_CENTS < cents < min(_OPEN_CENTS, wanted_cents / 2):
            self._open_hz, self.wanted, self.unexpected = hz, "fret", False
            return
        self.unexpected = self.wanted == "open" or not is_fret
        if not self.unexpected:
            self.report.off_cents[self.index], self._has_measured = cents - wanted_cents, True
            self.neck.save()
            waiting = [index for index in range(len(self.report.frets)) if not self.report.is_right(index)]
            self.go_to(next((index for index in waiting if index >= self.index), waiting[0] if waiting else self.index))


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

"""The judge of plucks: sound in, verdicts out. It never looks ahead."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from akort.dsp.arrays import Floats, History
from akort.dsp.plucks.beats import Spread, Strands, spread_of
from akort.dsp.plucks.clicks import ROOM_S, Click, ClickFinder
from akort.dsp.plucks.evidence import Evidence, weigh
from akort.dsp.plucks.partials import first_partial_hz, plucked_note
from akort.dsp.plucks.slips import Slip, course_and_slip, find_slip, with_slip
from akort.dsp.plucks.spectra import PluckSpectrum
from akort.dsp.resample import Decimator

_RATE_HZ = 24_000
_BEFORE_S = 0.15
_CLICK_S = 0.005  # either side of a click, within which it is not known what is before and what after
_PITCH_S = 0.3  # the first part of a pluck repeats best, and three a second leave no more
_BEATS_S = 1.3  # a kanun has died by then
_SAME_PLUCK_S = 0.2  # a plectrum crosses a course's strings, and may buzz on them, within this
_HISTORY_S = 2.5
_REST = (None, None)  # steps without work, which outlast a frame of the screen


@dataclass(frozen=True)
class Pluck:
    start_s: float
    hz: float
    """The first partial's frequency, as the partials together imply it."""
    complete: bool = False
    """Whether its beats have been listened to as well."""
    spread: Spread | None = None
    """None where it cannot be told. Until then only a string that has slipped far can be."""
    level_db: float = field(default=0.0, compare=False)
    room_db: float | None = field(default=None, compare=False)
    """The level of the last few seconds before it; none if the stream had only just begun."""


class PluckJudge:
    """Gives each pluck twice: once its pitch is known, and complete when it has rung out or the next has come.

    `expected_hz` gives the pitches that are likely just now. They settle doubt about which note was plucked, and
    never move its measurement.
    """

    def __init__(self, input_rate_hz: float, expected_hz: Callable[[], Sequence[float]] = tuple) -> None:
        self._decimator = Decimator(input_rate_hz, _RATE_HZ)
        self._rate_hz = self._decimator.rate_hz
        self._expected_hz = expected_hz
        self._history = History(self._count(_HISTORY_S))
        self._finder = ClickFinder(self._rate_hz)
        self._clicks: deque[Click] = deque()
        self._ringing: Pluck | None = None
        self._slip: Slip | None = None
        self._last: tuple[float, Evidence] | None = None
        self._end_s = math.inf
        self._work = self._judging()

    def feed(self, samples: Floats) -> list[Pluck]:
        """Take any number of mono samples. The work is spread over them, so that no call holds up the screen."""
        samples, step, plucks = self._decimator.process(samples), self._finder.step, []
        while len(samples):
            room = step - self._history.total % step
            self._history.extend(samples[:room])
            if len(samples) >= room:
                if (click := self._finder.update(self._history)) and self._end_s == math.inf:
                    self._clicks.append(click)
                if pluck := next(self._work):
                    plucks.append(pluck)
            samples = samples[room:]
        return plucks

    def finish(self) -> list[Pluck]:
        """The sound has ended: give the last pluck from as much of it as was heard."""
        self._end_s = self._history.total / self._rate_hz
        while self._clicks and self._clicks[-1].at + self._count(_PITCH_S) > self._history.total:
            self._clicks.pop()
        return self.feed(np.zeros(self._count(_BEATS_S + _PITCH_S) * self._decimator.factor))

    def _judging(self) -> Iterator[Pluck | None]:
        """Does a little between one yield and the next."""
        while True:
            horizon = self._clicks[0].at if self._clicks else self._history.total
            if self._ringing and horizon >= self._count(self._ringing.start_s + _BEATS_S):
                yield from self._complete(self._ringing, self._ringing.start_s + _BEATS_S)
            if self._clicks and self._history.total >= self._clicks[0].at + self._count(_PITCH_S):
                click = self._clicks.popleft()
                if not self._ringing or click.at > self._count(self._ringing.start_s + _SAME_PLUCK_S):
                    yield from self._judge(click)
            else:
                yield None

    def _judge(self, click: Click) -> Iterator[Pluck | None]:
        start_s = click.at / self._rate_hz
        before = self._between(start_s - _CLICK_S - _BEFORE_S, _BEFORE_S)
        after = self._between(start_s + _CLICK_S, _PITCH_S - _CLICK_S)
        spectrum = PluckSpectrum.of(after, before, self._rate_hz)
        if (rough_hz := plucked_note(spectrum, self._expected_hz())) is None:
            return
        yield from _REST
        evidence = weigh(click, before, after, self._rate_hz, spectrum, rough_hz)
        if self._last and start_s - self._last[0] < ROOM_S:
            evidence = evidence.after(self._last[1])
        if not evidence.is_pluck:
            return
        self._last = (start_s, evidence)
        yield from _REST
        hz = first_partial_hz(spectrum, rough_hz)
        hz, slip = course_and_slip(hz, find_slip(spectrum, hz), self._expected_hz())
        room_db = None if click.room_power is None else evidence.start_db - evidence.prominence_db
        pluck = Pluck(start_s, hz, spread=with_slip(None, slip, hz), level_db=evidence.start_db, room_db=room_db)
        yield from _REST  # the screen has the most to draw just when the verdict comes
        last, self._ringing = self._ringing, pluck
        yield pluck
        if last:
            yield from self._complete(last, start_s - _CLICK_S)
        self._slip = slip

    def _complete(self, pluck: Pluck, end_s: float) -> Iterator[Pluck | None]:
        yield None
        samples = self._between(pluck.start_s + _CLICK_S, min(end_s, self._end_s) - pluck.start_s - _CLICK_S)
        strands = Strands.of(samples, self._rate_hz, pluck.hz)
        yield from _REST
        if self._ringing is pluck:
            self._ringing = None
        yield replace(pluck, complete=True, spread=with_slip(spread_of(strands), self._slip, pluck.hz))

    def _between(self, start_s: float, seconds: float) -> Floats:
        return self._history.last(self._history.total - self._count(start_s))[: self._count(seconds)].copy()

    def _count(self, seconds: float) -> int:
        return round(seconds * self._rate_hz)

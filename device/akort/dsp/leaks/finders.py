"""Evidence that the mic hears the loop, and how loud the loop can be there."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from akort.dsp.leaks.envelope import Envelope
from akort.dsp.leaks.lines import LONG_WINDOW_S, Sidebands
from akort.dsp.leaks.pilots import Pilots
from akort.dsp.leaks.recurrence import Recurrence
from akort.dsp.leaks.spectra import TINY, Streams, frames_of, partials_hz
from akort.dsp.loops import Repeat, Sound

LOOK_S = 0.12
"""A quarter of the long window; closer looks would see the same thing twice."""
ARRIVAL_S = 0.65
"""By when a loop that has started is at the mic: half a second's delay, and a window to hear it in."""
UNKNOWN_POWER = 1.0
"""Full scale, which no leak exceeds."""

_FILLED_S = ARRIVAL_S + LONG_WINDOW_S / 2  # from here on, a leak reaches past the middle of the long window
_PATIENT_LOOKS = 4  # a window as many times longer finds lines 6 dB deeper in noise

# The lines' contrast is summed from look to look, so a clear leak is found in three and a faint one in the end.
_CHANCE_CONTRAST = 0.5  # taken off each, so that other sounds lose ground
_MOST_CONTRAST = 5.5  # so that no one look convinces
_CONVINCING = 14.0  # about ten times the most that a look at any other sound adds by chance

_TURNED_UP = 4.0  # the pilots' power wavers by less than this while the speaker is left alone
_CHANCES = 3  # what has not come round in so many periods is someone's playing, and need not count
_CREST = 2.0  # of a recording's power within the long window, over its mean there


class Sighting(NamedTuple):
    found: bool
    power: float
    """The most that the leak can be, at its loudest."""


class Finder(Protocol):
    def look(self, streams: Streams, age_s: float) -> Sighting:
        """Call every `LOOK_S`, with the time since the loop started."""


def finder_for(sound: Sound, hz: float, rate_hz: float) -> Finder:
    return _RepeatFinder(sound, hz, rate_hz) if isinstance(sound, Repeat) else _ToneFinder(hz)


class _LineTally:
    """The evidence for the mark's lines, from windows of one length."""

    def __init__(self, hz: float, window_s: float) -> None:
        self._partials_hz, self._window_s = partials_hz(hz), window_s
        self._evidence = 0.0

    def look(self, streams: Streams) -> Sighting:
        sidebands = Sidebands.measure(streams, self._partials_hz, self._window_s)
        gain = min(sidebands.contrast, _MOST_CONTRAST) - _CHANCE_CONTRAST
        self._evidence = min(max(self._evidence + gain, 0), _CONVINCING)
        return Sighting(self._evidence == _CONVINCING, sidebands.most_leak)


class _ToneFinder:
    """Knows a tone by the mark's lines."""

    def __init__(self, hz: float) -> None:
        self._partials_hz = partials_hz(hz)
        self._prompt, self._patient = _LineTally(hz, LONG_WINDOW_S), _LineTally(hz, _PATIENT_LOOKS * LONG_WINDOW_S)
        self._looks = 0

    def look(self, streams: Streams, age_s: float) -> Sighting:
        self._looks += 1
        prompt = self._prompt.look(streams)
        if prompt.found:
            return prompt
        if self._looks % _PATIENT_LOOKS == 0 and (patient := self._patient.look(streams)).found:
            return patient
        if age_s > _FILLED_S:
            return prompt
        return Sighting(False, Envelope(streams, self._partials_hz).power if age_s > ARRIVAL_S else UNKNOWN_POWER)


class _RepeatFinder:
    """Knows a recording by its pilots at once or, where the speaker or the mic loses those, by its coming round.

    A leak is there in every repeat, so the least that has been heard at each place in the period bounds it.
    """

    def __init__(self, sound: Repeat, hz: float, rate_hz: float) -> None:
        period_s = self._period_s = sound.period_s
        self._partials_hz, self._swing = partials_hz(hz), _swing(sound)
        self._recurrence = Recurrence(hz, period_s, rate_hz)
        self._least = np.full(max(math.floor(period_s / LOOK_S), 1), UNKNOWN_POWER)
        self._pilot_power = 0.0
        self._opening_power: float | None = 0.0
        self._ever_found = False

    def look(self, streams: Streams, age_s: float) -> Sighting:
        pilots, recurs = Pilots.measure(streams), self._recurrence.look(streams)
        self._ever_found |= recurs or pilots.heard
        power = Envelope(streams, self._partials_hz).peak_power
        if age_s > _FILLED_S and not self._ever_found:
            power = min(power, _CREST * Sidebands.measure(streams, self._partials_hz, LONG_WINDOW_S).most_leak)
        if pilots.power > _TURNED_UP * self._pilot_power:
            self._pilot_power, self._opening_power, self._least[:] = pilots.power, None, UNKNOWN_POWER
        elif self._opening_power is None:
            place = int(age_s / self._period_s % 1 * len(self._least))
            self._least[place] = power if recurs else min(self._least[place], power)
        else:
            # A frame sounds from its very start, so a quiet opening need not wait for the whole period.
            self._opening_power = max(self._opening_power, power)
            if age_s > ARRIVAL_S:
                self._least[:], self._opening_power = self._opening_power, None
        return Sighting(recurs or pilots.heard, self._ceiling(age_s))

    def _ceiling(self, age_s: float) -> float:
        if self._ever_found:
            return float(self._least.max())
        if age_s > ARRIVAL_S + _CHANCES * self._period_s:
            return float(self._least.min())
        quietest = np.maximum(self._least, np.roll(self._least, 1)).min()
        return float(min(self._least.max(), self._swing * quietest))


def _swing(sound: Repeat) -> float:
    """A recording's power at its loudest over that at its quietest. Two looks together outlast its breath."""
    count = round(LOOK_S * sound.rate_hz)
    if len(sound.samples) < count:
        return math.inf
    powers = np.square(frames_of(sound.samples, count, count // 4)).mean(axis=1)
    return _CREST * float(powers.max() / (powers.min() + TINY))

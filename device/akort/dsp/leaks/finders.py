"""Evidence that the mic hears the loop, and how loud the loop can be there."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from akort.dsp.leaks.envelope import Envelope
from akort.dsp.leaks.lines import Sidebands
from akort.dsp.leaks.pilots import pilot_power
from akort.dsp.leaks.recurrence import Recurrence
from akort.dsp.leaks.spectra import Streams, partials_hz

LOOK_S = 0.12
ARRIVAL_S = 0.65
"""By when a loop that has started is at the mic: half a second's delay, and a window to hear it in."""
UNKNOWN_POWER = 1.0
"""Full scale, which no leak exceeds."""

_LINES_WINDOW_S = 0.5  # lines of 3 Hz, and a speaker that is carried about still keeps within them

# The lines' contrast is summed from look to look, so a clear leak is found in three and a faint one in the end.
_CHANCE_CONTRAST = 0.5  # taken off each, so that other sounds lose ground
_MOST_CONTRAST = 5.5  # so that no one look convinces
_CONVINCING = 14.0

_TURNED_UP = 4.0  # the pilots' power wavers by less than this while the speaker is left alone


class Finding(NamedTuple):
    found: bool
    power: float
    """The most that the leak can be, at its loudest."""


class Finder(Protocol):
    def look(self, streams: Streams, age_s: float) -> Finding:
        """Call every `LOOK_S`, with the time since the loop started."""


class ToneFinder:
    """Knows a tone by the mark's lines."""

    def __init__(self, hz: float) -> None:
        self._partials_hz = partials_hz(hz)
        self._evidence = 0.0

    def look(self, streams: Streams, age_s: float) -> Finding:
        sidebands = Sidebands.measure(streams, self._partials_hz, _LINES_WINDOW_S)
        gain = min(sidebands.contrast, _MOST_CONTRAST) - _CHANCE_CONTRAST
        self._evidence = min(max(self._evidence + gain, 0), _CONVINCING)
        if self._evidence == _CONVINCING or age_s > ARRIVAL_S + _LINES_WINDOW_S / 2:
            return Finding(self._evidence == _CONVINCING, float(sidebands.most_leak.sum()))
        return Finding(False, Envelope(streams, self._partials_hz).power if age_s > ARRIVAL_S else UNKNOWN_POWER)


class RepeatFinder:
    """Knows a recording by its pilots at once or, where the speaker or the mic loses those, by its coming round.

    A leak is there in every repeat, so the least that has been heard at each place in the period bounds it.
    """

    def __init__(self, hz: float, period_s: float, rate_hz: float) -> None:
        self._partials_hz, self._period_s = partials_hz(hz), period_s
        self._recurrence = Recurrence(hz, period_s, rate_hz)
        self._least = np.full(max(math.floor(period_s / LOOK_S), 1), UNKNOWN_POWER)
        self._pilot_power = 0.0
        self._opening_power: float | None = 0.0

    def look(self, streams: Streams, age_s: float) -> Finding:
        power = Envelope(streams, self._partials_hz).peak_power
        pilots, recurs = pilot_power(streams), self._recurrence.look(streams)
        if pilots > _TURNED_UP * self._pilot_power:
            self._pilot_power, self._opening_power, self._least[:] = pilots, None, UNKNOWN_POWER
        elif self._opening_power is None:
            place = int(age_s / self._period_s % 1 * len(self._least))
            self._least[place] = power if recurs else min(self._least[place], power)
        else:
            # A frame sounds from its very start, so a quiet opening need not wait for the whole period.
            self._opening_power = max(self._opening_power, power)
            if age_s > ARRIVAL_S:
                self._least[:], self._opening_power = self._opening_power, None
        return Finding(recurs or pilots > 0, float(self._least.max()))

"""Keeping the box from mistaking its own loop, out of a speaker, for the player.

Two questions are kept apart. Whether the mic hears the loop is answered only by the mark that the loop carries, or by
its repeats, so a player never raises the banner. That takes a moment, so a reading at the loop's pitch also has to show
for itself that it is a player's: by lacking the mark or, if it is too rough to tell, by doing what the loop does not.
"""

import math
from dataclasses import dataclass

from akort.dsp.leaks.envelope import SWELL
from akort.dsp.leaks.finders import ARRIVAL_S, LOOK_S, UNKNOWN_POWER, Finder, RepeatFinder, ToneFinder
from akort.dsp.leaks.noise import RoomNoise
from akort.dsp.leaks.pilots import pilot_power
from akort.dsp.leaks.spectra import Streams, partials_hz
from akort.dsp.leaks.suspect import Suspect
from akort.dsp.loops import Repeat, Sound
from akort.dsp.pitch import HOP_S, Estimate
from akort.music.pitch import cents_between

_READ_AS = (1, 2, 3, 4, 5, 6, 7, 8, 1 / 2, 1 / 3)  # times its pitch, from a small speaker or among other sounds
_IN_TUNE_CENTS = 13.0  # the widest tolerance in the settings, with its slack
_NEAR_CENTS = 60.0  # a known leak can pull a reading from this far

_MARGIN = 16.0  # a string with 12 dB more power than the leak is what the engine reads
_MARK_MARGIN = 40.0  # once there is known to be a leak, allow 4 dB more for a room that swallows its lines
_RESPONSE_SPREAD = 10.0  # how much more power a speaker may have at another pitch

_ECHO_S = 1.0  # after its last sound arrives, a loop is still in the room
_GONE_S = 2.0  # without the leak for so long, even a hall's echo of it is over
_PROBATION_S = 1.3  # by when a leak as loud as the player has arrived and been found
_ROUGH_S = 0.3
_PAUSE_S = 0.1  # a note that goes unread for longer may come back as another sound


@dataclass
class _Loop:
    """One that the mic may be hearing."""

    sound: Sound
    hz: float
    started_s: float
    ceiling: float
    """The most power that its leak can have, unless the speaker has since been turned up."""
    stopped_s: float = math.inf
    finder: Finder | None = None

    def make_finder(self, rate_hz: float) -> Finder:
        if isinstance(self.sound, Repeat):
            return RepeatFinder(self.hz, self.sound.period_s, rate_hz)
        return ToneFinder(self.hz)


@dataclass
class _Player:
    """A sound that has shown itself not to be the loop."""

    heard_s: float = -math.inf
    least_power: float = 0.0
    proved_s: float = -math.inf


class LeakGuard:
    def __init__(self) -> None:
        self.leaking = False
        """Whether the mic is known to hear the loop."""
        self._loops: list[_Loop] = []
        self._gain = 0.0
        self._noise = RoomNoise()
        self._player = _Player()
        self._now_s = self._on_s = self._absent_s = 0.0
        self._looked_s = -math.inf
        self._leak_power = UNKNOWN_POWER
        self.why = ''

    def expect(self, sound: Sound | None, hz: float, gain: float) -> None:
        """Say which loop is being played, if any."""
        last = self._loops[-1] if self._loops else None
        playing = last.sound if last and last.stopped_s == math.inf else None
        wanted = sound if gain else None
        if wanted != playing:
            if last and playing:
                last.stopped_s = self._now_s
            if wanted:
                self._start(wanted, hz)
        if wanted:
            if gain > self._gain > 0:
                self._turn_up((gain / self._gain) ** 2)
            self._gain = gain

    def hides(self, estimate: Estimate, streams: Streams) -> bool:
        """Whether this estimate may be the loop. Call for every one."""
        self._now_s = estimate.t_s
        self._loops = [loop for loop in self._loops if self._now_s - loop.stopped_s < ARRIVAL_S + _ECHO_S]
        if not self._loops:
            self.leaking = False
            return False
        if self._now_s - self._looked_s > LOOK_S - HOP_S / 2:
            self._look(self._loops[-1], streams)
        hz = estimate.hz
        return hz is not None and any(self._may_be(loop, hz, estimate.amplitude**2, streams) for loop in self._loops)

    def _start(self, sound: Sound, hz: float) -> None:
        """What is known of the way from output to mic carries over from one loop to the next."""
        if not self._loops:
            ceiling, self._on_s, self._gain = UNKNOWN_POWER, self._now_s, 0.0
        else:
            ceiling = _RESPONSE_SPREAD * self._leak_power if self.leaking else self._loops[-1].ceiling
        self._loops.append(_Loop(sound, hz, self._now_s, ceiling))

    def _turn_up(self, power_ratio: float) -> None:
        self._leak_power *= power_ratio
        self._loops[-1].ceiling *= power_ratio

    def _look(self, loop: _Loop, streams: Streams) -> None:
        self._looked_s = self._now_s
        self._noise.hear(streams.history)
        loop.finder = loop.finder or loop.make_finder(streams.rate_hz)
        found, power = loop.finder.look(streams, self._now_s - loop.started_s)
        if found:
            self.leaking, self._absent_s = True, 0.0
            loop.ceiling = self._leak_power = power
        elif not self.leaking:
            loop.ceiling = min(loop.ceiling, power)
        elif SWELL * power < self._leak_power:
            self._absent_s += LOOK_S
            self.leaking = self._absent_s < _GONE_S

    def _may_be(self, loop: _Loop, hz: float, power: float, streams: Streams) -> bool:
        loop_hz = min((hz / ratio for ratio in _READ_AS), key=lambda each: abs(cents_between(each, loop.hz)))
        stands_clear = power > _MARGIN * loop.ceiling
        reach_cents = _NEAR_CENTS if self.leaking and not stands_clear else _IN_TUNE_CENTS
        if abs(cents_between(loop_hz, loop.hz)) > reach_cents:
            return False
        if isinstance(loop.sound, Repeat) and not self.leaking and pilot_power(streams):
            return True
        return not self._is_player(Suspect(streams, partials_hz(loop_hz), self._noise), stands_clear)

    def _is_player(self, suspect: Suspect, stands_clear: bool) -> bool:
        player = self._player
        goes_on = self._now_s - player.heard_s < _PAUSE_S and suspect.power < SWELL * player.least_power
        if stands_clear and goes_on and not suspect.bears_mark:
            player.heard_s, player.least_power = self._now_s, min(player.least_power, suspect.power)
            self.why = self.why.lower()
            return True
        if suspect.lacks_mark(_MARK_MARGIN if self.leaking else _MARGIN):
            proved = True; self.why = 'A'
        elif stands_clear:
            proved = not suspect.bears_mark and (suspect.is_plucked or suspect.is_rough)
            self.why = 'C' if suspect.is_plucked else 'B'
        else:
            proved = not self.leaking and self._now_s - self._on_s > _PROBATION_S and suspect.is_rough
            self.why = 'U'
        if proved:
            self._player = _Player(self._now_s, suspect.power)
        return proved

"""Keeping the box from mistaking its own loop, out of a speaker, for the player.

Two questions are kept apart. That the mic hears the loop is known only from the loop's mark or its repeats, so a player
never raises the banner. That takes a moment, so a reading at the loop's pitch must also show that it is a player's: by
lacking the mark or, where it is too rough to tell, by fading, wavering or sliding in as an instrument does.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from akort.dsp.leaks.envelope import SWELL
from akort.dsp.leaks.finders import ARRIVAL_S, LOOK_S, UNKNOWN_POWER, Finder, finder_for
from akort.dsp.leaks.noise import RoomNoise
from akort.dsp.leaks.pilots import Pilots
from akort.dsp.leaks.spectra import Streams, partials_hz
from akort.dsp.leaks.suspect import Suspect
from akort.dsp.loops import Repeat, Sound
from akort.dsp.pitch import HOP_S, Estimate
from akort.music.pitch import cents_between

_READ_AS = (1, 2, 3, 4, 5, 6, 7, 8, 1 / 2, 1 / 3)  # times its pitch, from a small speaker or among other sounds
_IN_TUNE_CENTS = 13.0  # the widest tolerance in the settings, with its slack
_NEAR_CENTS = 60.0  # a known leak can pull a reading from this far
_STRAY_HZ = 8.0  # while a room's echo of the loop builds up, it can be read most of this far from its pitch
_PULL_CENTS = 2.5  # a held note that comes nearer to the loop by less is only wavering
_LEAP_CENTS = 50.0  # from one reading to the next; no slide is so quick

# Ratios of power.
_MARGIN = 16.0  # a string 12 dB above the leak is what the engine reads, and not the leak
_MARK_MARGIN = 40.0  # once there is known to be a leak, 4 dB more for a room that swallows its lines
_RESPONSE_SPREAD = 10.0  # how much louder a speaker may be at another pitch

_FOUND_S = 1.3  # by when a leak that is as loud as the player has arrived and been found
_BENEFIT_S = 2 * _FOUND_S  # that long, and as long again for a held note to show itself
_ECHO_S = 1.0  # after its last sound has arrived, a loop is still in the room
_GONE_S = 2.0  # with no leak for so long, even a hall's echo of it is over
_PAUSE_S = 0.2  # a knock or a dropped block loses a note for less; after longer it may be another sound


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

    def source_hz(self, read_hz: float) -> float:
        """The pitch that it would have to have, to be read as `read_hz`."""
        return min((read_hz / ratio for ratio in _READ_AS), key=lambda hz: abs(math.log(hz / self.hz)))

    def cents_from(self, read_hz: float) -> float:
        return abs(cents_between(self.source_hz(read_hz), self.hz))

    def is_far_from(self, read_hz: float) -> bool:
        return self.cents_from(read_hz) > _IN_TUNE_CENTS and abs(self.source_hz(read_hz) - self.hz) > _STRAY_HZ


class _Note(NamedTuple):
    """A run of readings."""

    t_s: float
    hz: float
    power: float
    """The least that it has had."""

    def goes_on_as(self, now: "_Note") -> bool:
        """Not if it swells, since that may be a speaker that is being turned up."""
        unbroken = now.t_s - self.t_s < _PAUSE_S and abs(cents_between(now.hz, self.hz)) < _LEAP_CENTS
        return unbroken and now.power < SWELL * self.power


class LeakGuard:
    def __init__(self) -> None:
        self.leaking = False
        """Whether the mic is known to hear the loop."""
        self._loops: list[_Loop] = []
        self._gain = math.inf
        self._noise = RoomNoise()
        self._now_s, self._looked_s = 0.0, -math.inf
        self._found_power, self._absent_s = UNKNOWN_POWER, 0.0
        self._shown: _Note | None = None
        self._trusted: _Note | None = None
        """The note that is taken to be the player's."""
        self._proved: _Note | None = None
        """The reading at which it last showed that."""

    def expect(self, sound: Sound | None, hz: float, gain: float) -> None:
        """Say which loop is being played, if any."""
        last = self._loops[-1] if self._loops else None
        playing = last.sound if last and last.stopped_s == math.inf else None
        wanted = sound if gain else None
        if last and playing and playing != wanted:
            last.stopped_s = self._now_s
        if wanted is None:
            return
        if wanted != playing:
            self._start(wanted, hz)
        if gain > self._gain:
            self._found_power *= (gain / self._gain) ** 2
            self._loops[-1].ceiling *= (gain / self._gain) ** 2
        self._gain = gain

    def restart(self) -> None:
        """The next sound does not follow on from the last, and may be another mic's."""
        self.leaking, self._shown, self._trusted = False, None, None
        for loop in self._loops:
            loop.started_s, loop.ceiling, loop.finder = self._now_s, UNKNOWN_POWER, None

    def hides(self, estimate: Estimate, streams: Streams) -> bool:
        """Whether this estimate may be the loop. Call for every one."""
        self._now_s = estimate.t_s
        if self._loops and self._now_s - self._loops[0].stopped_s > ARRIVAL_S + _ECHO_S:
            del self._loops[0]
            self.leaking = self.leaking and bool(self._loops)
        if self._loops and self._now_s - self._looked_s > LOOK_S - HOP_S / 2:
            self._look_for(self._loops[-1], streams)
        if estimate.hz is None:
            return False
        now = _Note(estimate.t_s, estimate.hz, estimate.amplitude**2)
        if self._trusted and self._trusted.goes_on_as(now):
            self._trusted = now._replace(power=min(now.power, self._trusted.power))
        else:
            self._trusted = None
        if any(self._may_be(loop, now, streams) for loop in self._loops):
            return True
        if all(loop.is_far_from(now.hz) for loop in self._loops):
            self._trusted = self._proved = now
        self._shown = now
        return False

    def may_have_made(self, hz: float, start_s: float) -> bool:
        """Whether a pluck that was judged apart from the live reading may be the loop, or the loop's beginning.

        It is the player's if the live reading has passed it too, or if a leak would have been found by then.
        """
        shown = self._shown
        if shown and shown.t_s > start_s + _PAUSE_S and abs(cents_between(shown.hz, hz)) < _LEAP_CENTS:
            return False
        in_doubt = (loop for loop in self._loops if loop.ceiling >= UNKNOWN_POWER or self.leaking)
        return any(loop.cents_from(hz) <= _IN_TUNE_CENTS for loop in in_doubt)

    def _start(self, sound: Sound, hz: float) -> None:
        """What is known of the way from output to mic carries over, and so does the note that is being read."""
        ceiling = self._loops[-1].ceiling if self._loops else UNKNOWN_POWER
        if self.leaking:
            ceiling = _RESPONSE_SPREAD * self._found_power
        self._loops.append(_Loop(sound, hz, self._now_s, ceiling))
        self._trusted = self._proved = self._shown

    def _look_for(self, loop: _Loop, streams: Streams) -> None:
        self._looked_s = self._now_s
        self._noise.hear(streams.history)
        loop.finder = loop.finder or finder_for(loop.sound, loop.hz, streams.rate_hz)
        found, power = loop.finder.look(streams, self._now_s - loop.started_s)
        if found:
            self.leaking, self._absent_s = True, 0.0
            loop.ceiling = self._found_power = power
        elif not self.leaking:
            loop.ceiling = min(loop.ceiling, power)
        elif SWELL * power < self._found_power:  # a player who only drowns the leak has not ended it
            self._absent_s += LOOK_S
            self.leaking = self._absent_s < _GONE_S

    def _may_be(self, loop: _Loop, now: _Note, streams: Streams) -> bool:
        stands_clear = now.power > _MARGIN * loop.ceiling
        if loop.cents_from(now.hz) > (_NEAR_CENTS if self.leaking and not stands_clear else _IN_TUNE_CENTS):
            return False
        # A trusted note that is far above any leak is only questioned at each look, which saves most of the work.
        if self._trusted and stands_clear and self._now_s != self._looked_s:
            return False
        pilots = Pilots.measure(streams) if isinstance(loop.sound, Repeat) and not self.leaking else Pilots()
        suspect = Suspect(streams, partials_hz(loop.source_hz(now.hz)), self._noise)
        if pilots.heard or (self._trusted and suspect.bears_mark):
            self._trusted = None
        if self._trusted and stands_clear:
            return False
        if not pilots.heard and self._shows_itself(suspect, loop, pilots, stands_clear=stands_clear):
            self._trusted = self._proved = now
            return False
        if not suspect.is_held:
            self._trusted = None
        return not (self._trusted and self._has_benefit_of_doubt(loop, now))

    def _shows_itself(self, suspect: Suspect, loop: _Loop, pilots: Pilots, *, stands_clear: bool) -> bool:
        """Whether the sound is a player's on its own evidence.

        Fading and wavering show only that there is a player, who may yet be weaker than a leak. So they count only
        above the ceiling, or once a leak would have been found.
        """
        if suspect.power > pilots.faintest_loop:
            if stands_clear and suspect.is_plucked:
                return True
            if (stands_clear or self._would_be_found(loop)) and suspect.wavers:
                return True
        return suspect.lacks_mark(_MARK_MARGIN if self.leaking else _MARGIN)

    def _has_benefit_of_doubt(self, loop: _Loop, now: _Note) -> bool:
        """A held note has it until it is pulled halfway to the loop; or for a while, once no leak has been found."""
        if self.leaking or self._proved is None:
            return False
        if self._would_be_found(loop):
            return now.t_s - self._proved.t_s < _BENEFIT_S
        was_cents = loop.cents_from(self._proved.hz)
        return loop.cents_from(now.hz) > was_cents - max(was_cents / 2, _PULL_CENTS)

    def _would_be_found(self, loop: _Loop) -> bool:
        """Whether a leak that is as loud as the player has had time to be found, and has not been."""
        return not self.leaking and self._now_s - loop.started_s > _FOUND_S

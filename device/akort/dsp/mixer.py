"""What the headphones carry: sounds and the mic, each at its own level, with fades and a limiter."""

from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.loops import Player, Sound

BLOCK_COUNT = 1024
CEILING = 0.89  # -1 dBFS

_FADE_S = 0.04
_LOOK_AHEAD_COUNT = 64
_RELEASE_S = 0.25
_MONITOR_CUSHION_S = 0.025
_MONITOR_LONGEST_S = 0.15


@dataclass(frozen=True)
class Mix:
    """The whole wanted state of the output. The default is silence."""

    sounds: tuple[Sound, ...] = ()
    sound_gain: float = 0.0
    mic_gain: float = 0.0


class _Fader:
    """A gain that moves to its target in a straight line, taking one fade from 0 to 1."""

    def __init__(self, rate_hz: int) -> None:
        self._step = 1 / (_FADE_S * rate_hz)
        self.gain = 0.0

    def ramp(self, target: float, count: int) -> Floats | float:
        if self.gain == target:
            return target
        reach = self._step * np.arange(1, count + 1)
        gains: Floats = np.clip(target, self.gain - reach, self.gain + reach)
        self.gain = float(gains[-1])
        return gains


class Limiter:
    """Turns the level down just ahead of a peak, and slowly back up. Quiet sound passes unchanged."""

    def __init__(self, rate_hz: int) -> None:
        self._delayed: Floats = np.zeros(_LOOK_AHEAD_COUNT)
        self._release = _LOOK_AHEAD_COUNT / (_RELEASE_S * rate_hz)
        self._gain = 1.0

    def process(self, samples: Floats) -> Floats:
        count = len(samples)
        stream = np.concatenate((self._delayed, samples))
        self._delayed = stream[count:]
        size = np.abs(stream)
        if self._gain == 1 and size.max() <= CEILING:
            return stream[:count]
        edges = np.r_[0:count:_LOOK_AHEAD_COUNT, count]
        gains = [self._gain]
        for edge in edges[1:]:
            nearby = size[max(edge - _LOOK_AHEAD_COUNT, 0) : edge + _LOOK_AHEAD_COUNT]
            gains.append(min(gains[-1] + self._release, CEILING / max(float(nearby.max()), CEILING)))
        self._gain = gains[-1]
        limited: Floats = stream[:count] * np.interp(np.arange(count), edges, gains)
        return limited


class _Monitor:
    """Carries the mic to an output with another rate and clock.

    The pitch is never bent to keep the two in step, since the player beats it against the loop. When the
    cushion runs out or piles up, it is refilled or cut.
    """

    def __init__(self, rate_hz: int) -> None:
        self._rate_hz = self._mic_rate_hz = rate_hz
        self._waiting: Floats = np.zeros(0)
        self._position = 0.0
        self._flowing = False

    def add(self, samples: Floats, rate_hz: int) -> None:
        self._mic_rate_hz = rate_hz
        self._waiting = np.concatenate((self._waiting, samples))[-rate_hz:]

    def render(self, count: int) -> Floats:
        step = self._mic_rate_hz / self._rate_hz
        needed = int(self._position + count * step) + 2
        cushion = round(_MONITOR_CUSHION_S * self._mic_rate_hz)
        starting = not self._flowing
        if starting:
            if len(self._waiting) < needed + cushion:
                return np.zeros(count)
            self._waiting = self._waiting[-needed - cushion :]
        spare = len(self._waiting) - needed
        self._flowing = 0 <= spare <= _MONITOR_LONGEST_S * self._mic_rate_hz
        places = self._position + step * np.arange(count)
        samples: Floats = np.interp(places, np.arange(len(self._waiting)), self._waiting)
        end = self._position + count * step
        self._waiting, self._position = self._waiting[min(int(end), len(self._waiting) - 1) :], end % 1
        if starting or not self._flowing:
            samples *= np.linspace(0, 1, count) if starting else np.linspace(1, 0, count)
        return samples


class Mixer:
    """`set` may be called from one thread while another calls `render`."""

    def __init__(self, rate_hz: int) -> None:
        self._rate_hz = rate_hz
        self._wanted: tuple[Mix, dict[Sound, Player]] = (Mix(), {})
        self._playing: dict[Player, _Fader] = {}
        self._sound_fader, self._mic_fader = _Fader(rate_hz), _Fader(rate_hz)
        self._monitor = _Monitor(rate_hz)
        self._limiter = Limiter(rate_hz)

    def set(self, mix: Mix) -> None:
        """Fade to a new state. Players are prepared here, which keeps that work out of `render`."""
        known = self._wanted[1]
        self._wanted = (mix, {sound: known.get(sound) or sound.player(self._rate_hz) for sound in mix.sounds})

    @property
    def silent(self) -> bool:
        """Whether nothing is wanted and every fade is over, so that there is no need to render."""
        mix = self._wanted[0]
        return not (mix.sounds or mix.mic_gain or self._playing or self._mic_fader.gain)

    def add_mic(self, samples: Floats, rate_hz: int) -> None:
        """Hand over the mic's latest sound, from the thread that renders."""
        self._monitor.add(samples, rate_hz)

    def catch_up(self, clock_s: float) -> None:
        """After a gap in the output, put timed sounds back on their beat. From the thread that renders."""
        for player in self._playing:
            player.begin(clock_s)

    def render(self, count: int, clock_s: float = 0.0) -> Floats:
        """The next `count` mono samples, the first of which goes out at `clock_s`."""
        mix, players = self._wanted
        wanted = list(players.values())
        for player in wanted:
            if player not in self._playing:
                self._playing[player] = _Fader(self._rate_hz)
                player.begin(clock_s)
        output: Floats = np.zeros(count)
        for player, fader in list(self._playing.items()):
            output += player.render(count) * fader.ramp(float(player in wanted), count)
            if fader.gain == 0:
                del self._playing[player]
        output *= self._sound_fader.ramp(mix.sound_gain, count)
        if mix.mic_gain or self._mic_fader.gain:
            output += self._monitor.render(count) * self._mic_fader.ramp(mix.mic_gain, count)
        return self._limiter.process(output)

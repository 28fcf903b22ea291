"""A simulated speaker and room, between the box's output and its mic."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import butter, fftconvolve, sosfilt

from akort.dsp.mixer import Mixer
from tests.sounds import RATE, noise, times

BLOCK = 960


@dataclass(frozen=True)
class Room:
    delay_s: float = 0.06
    echo_s: float = 0.0
    """How long the echo takes to fall by 60 dB."""
    echo_db: float = 0.0
    """Its energy against the direct sound's."""
    lowest_hz: float = 0.0
    """Below this the speaker falls by 24 dB an octave."""
    highest_hz: float = 0.0
    """If given, above this it falls by 48 dB an octave."""
    clock_ppm: float = 0.0
    noise_rms: float = 1e-4
    seed: int = 0

    def response(self, seed):
        response = np.r_[1.0, np.zeros(round(max(self.echo_s, 0.05) * RATE))]
        if self.echo_s:
            t = times(self.echo_s)
            tail = noise(self.echo_s, 1, seed) * 10 ** (-3 * t / self.echo_s) * (t > 0.003)
            response[: len(t)] += tail / np.linalg.norm(tail) * 10 ** (self.echo_db / 20)
        response /= np.linalg.norm(response)
        if self.lowest_hz:
            response = sosfilt(butter(4, self.lowest_hz, "high", fs=RATE, output="sos"), response)
        if self.highest_hz:
            response = sosfilt(butter(8, self.highest_hz, fs=RATE, output="sos"), response)
        return response

    def sound(self, output, player=(), volume=lambda t_s: 0.2, moved=None):
        """What the mic hears, block by block.

        `volume` is the speaker's at each time; 0 stands for headphones. `moved` goes from 0 to 1 as the speaker is
        carried to another place, half a metre further off.
        """
        mixer, player = Mixer(RATE), np.asarray(player, dtype=float)
        places = [_Convolver(self.response(self.seed + place)) for place in range(2 if moved else 1)]
        hiss = np.random.default_rng(self.seed)
        played = np.zeros(0)
        for start in range(0, 1 << 40, BLOCK):
            t_s = (start + np.arange(BLOCK)) / RATE
            mixer.set(output.mix)
            played = np.r_[played[-RATE:], mixer.render(BLOCK)]
            way = moved(t_s) if moved else 0 * t_s
            late_s = self.delay_s + way * 0.5 / 343 + self.clock_ppm * 1e-6 * t_s
            given = volume(t_s) * _between(played, len(played) - BLOCK + np.arange(BLOCK) - late_s * RATE)
            sound = hiss.normal(0, self.noise_rms, BLOCK)
            for place, share in zip(places, (np.cos(np.pi / 2 * way), np.sin(np.pi / 2 * way)), strict=False):
                sound += share * place.process(given)
            now = player[start : start + BLOCK]
            sound[: len(now)] += now
            yield sound


def _between(samples, places):
    return np.interp(places, np.arange(len(samples)), samples, left=0)


class _Convolver:
    def __init__(self, response):
        self._response, self._tail = response, np.zeros(len(response) - 1)

    def process(self, block):
        sound = fftconvolve(block, self._response) if block.any() else np.zeros(len(block) + len(self._tail))
        sound[: len(self._tail)] += self._tail
        self._tail = sound[len(block) :]
        return sound[: len(block)]

"""Mixing channels down to the one that is analysed.

A plain mean would cancel a recording that is out of phase, halve one that fills a single channel, and let in the hum
of an input that had nothing plugged into it.
"""

from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Samples: TypeAlias = NDArray[np.floating[Any]]

_WINDOW_S = 0.1  # long enough to part the mains' harmonics
_FEWEST_WINDOWS = 8
_ABOVE_USUAL = 10.0  # times a bin's median power. A thousandth of a hiss's power lies above that
_LIVELY_SHARE = 0.05
_DEAD_SHARE = 0.005
_MAINS_HZ = (50, 60)
_MAINS_REACH_HZ = 1  # either side of each harmonic
_HUM_SHARE = 0.7  # a tune of several notes has less than this on the mains' harmonics
_FAINT = 1e-3  # of the music's power: a channel below this does no harm, whatever it holds
_RELATED = 0.3  # a correlation. Nearer to 0 than this, it does not tell whether a channel is upside down
_TURN_COUNT = 2048


class Downmix:
    """How much of each channel to take. It listens until it has heard music on all of them, or to the end.

    Music comes and goes, whereas hum and hiss keep one spectrum. Hum that is switched on or crackles is known by its
    pitch.
    """

    def __init__(self, blocks: Iterable[Samples], rate_hz: int) -> None:
        self.dead: list[int] = []
        """The channels that are left out, counted from 0."""
        self._gains: Samples | float = 1.0
        totals: Samples = np.zeros((3, 1))
        for block in map(_sound_only, blocks):
            if block.shape[1] == 1:
                return
            totals = totals + _powers(block, rate_hz)
            if (music := _music(*totals)).min() > _FAINT * music.max():
                break
        power, changing, mains = totals
        if power.any():
            loudest = _music(*totals).max()
            is_steady = (changing < _DEAD_SHARE * power) & (loudest > _FAINT * power)
            is_hum = (mains > _HUM_SHARE * power) & (loudest > _FAINT**2 * power)
            is_dead = (is_steady | is_hum) & (power > _FAINT * loudest)
            levels = np.sqrt(power) * ~is_dead
            self.dead, self._gains = np.flatnonzero(is_dead).tolist(), ~is_dead * levels.max() / levels.sum()

    def mono(self, blocks: Iterable[Samples]) -> Iterator[Samples]:
        """From blocks shaped (samples, channels). Each channel is turned over for as long as that makes it agree."""
        signs: Samples | None = None
        for block in map(_sound_only, blocks):
            if block.shape[1] == 1:
                yield block[:, 0]
                continue
            gains = np.broadcast_to(self._gains, block.shape[1])
            before, signs = signs, _signs(block, gains, np.ones(len(gains)) if signs is None else signs)
            mono = block @ (gains * signs).astype(block.dtype)
            if before is not None and (before != signs).any():
                turning = block[:_TURN_COUNT]
                mono[:_TURN_COUNT] += turning @ (gains * (before - signs)) * np.linspace(1, 0, len(turning))
            yield mono


def _sound_only(block: Samples) -> Samples:
    """Values that are no sound, as a broken plug-in leaves, become silence."""
    is_sound = block.max(initial=0) < 1e10 and block.min(initial=0) > -1e10
    return block if is_sound else np.where(np.abs(block) < 1e10, block, 0)


def _music(power: Samples, changing: Samples, mains: Samples) -> Samples:
    """The changing power of each channel that surely holds music, and 0 for the others."""
    return np.where((changing > _LIVELY_SHARE * power) & (mains <= _HUM_SHARE * power), changing, 0)


def _powers(block: Samples, rate_hz: int) -> Samples:
    """Shaped (3, channels): the power, as much of it as stands out from the usual spectrum, and that of the mains."""
    spectra = _spectra(block, max(1, min(round(_WINDOW_S * rate_hz), len(block) // _FEWEST_WINDOWS)))
    power, usual = spectra.sum(axis=(1, 2)), np.median(spectra, axis=1, keepdims=True)
    changing = np.maximum(spectra - _ABOVE_USUAL * usual, 0).sum(axis=(1, 2))
    if len(block) < rate_hz:
        return np.array([power, changing, 0 * power])
    by_hz = _spectra(block, rate_hz).sum(axis=1)
    hz = np.arange(by_hz.shape[1])
    combs = [(hz > _MAINS_REACH_HZ) & ((hz + _MAINS_REACH_HZ) % each <= 2 * _MAINS_REACH_HZ) for each in _MAINS_HZ]
    share = (by_hz @ np.transpose(combs)).max(axis=1) / (by_hz.sum(axis=1) + 1e-30)
    return np.array([power, changing, share * power])


def _spectra(block: Samples, count: int) -> Samples:
    """Of power, shaped (channels, windows, bins)."""
    windows = block[: len(block) // count * count].T.reshape(block.shape[1], -1, count).astype(np.float64)
    windows -= windows.mean(axis=(1, 2), keepdims=True)
    spectra: Samples = np.abs(np.fft.rfft(windows * np.hanning(count))) ** 2 / count
    return spectra


def _signs(block: Samples, gains: Samples, before: Samples) -> Samples:
    """Against the first channel that is not much softer than the loudest."""
    some = block[:: len(block) // 10_000 + 1].T.astype(np.float64, order="C") * gains[:, None]
    some -= some.mean(axis=1, keepdims=True)
    products = some @ some.T
    levels = np.sqrt(products.diagonal())
    leader = int(np.argmax(levels >= 0.3 * levels.max()))
    is_related = np.abs(products[leader]) > _RELATED * levels[leader] * levels
    signs: Samples = np.where(is_related, np.sign(products[leader]) * before[leader], before)
    return signs

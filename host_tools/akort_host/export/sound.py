"""Sound files."""

import wave
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.loops import Sound
from akort.dsp.mixer import BLOCK_COUNT, Mix, Mixer
from akort.files.disk import atomic_write

_FADE_OUT_S = 0.05


def write_wav(blocks: Iterable[Floats], rate_hz: int, path: Path) -> None:
    """Mono, 16-bit."""
    with atomic_write(path) as file, wave.open(file, "wb") as wav:
        wav.setparams((1, 2, rate_hz, 0, "NONE", ""))
        for block in blocks:
            wav.writeframesraw(np.rint(32767 * np.clip(block, -1, 1)).astype(np.int16).tobytes())


def write_sounds(sounds: tuple[Sound, ...], seconds: float, rate_hz: int, path: Path) -> None:
    """Sounds as the box's own mixer plays them at full level, from fade in to fade out."""
    mixer = Mixer(rate_hz)
    total, fading = round(seconds * rate_hz), round(_FADE_OUT_S * rate_hz)

    def blocks() -> Iterator[Floats]:
        for mix, count in ((Mix(sounds, 1.0), total - fading), (Mix((), 1.0), fading)):
            mixer.set(mix)
            for start in range(0, count, BLOCK_COUNT):
                yield mixer.render(min(BLOCK_COUNT, count - start))

    write_wav(blocks(), rate_hz, path)

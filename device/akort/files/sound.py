"""Reading the sound files that libsndfile knows: WAV, FLAC, AIFF, Ogg, Opus and MP3."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import soundfile
from numpy.typing import NDArray

from akort.errors import AkortError
from akort.files.disk import open_input

Samples: TypeAlias = NDArray[np.floating[Any]]

RATES_HZ = (4_000, 768_000)
_BLOCK_VALUES = 1 << 20


class UnknownFormatError(AkortError):
    """The file can be read, but libsndfile finds no sound in it."""


@contextlib.contextmanager
def open_sound(path: Path) -> Iterator[soundfile.SoundFile]:
    """Open a file by what it holds, whatever its name says."""
    file = open_input(path)
    with file:
        if os.fstat(file.fileno()).st_size == 0:
            raise AkortError(f"Cannot read {path}: it is empty. Copy or record it again.")
        try:
            sound = soundfile.SoundFile(os.dup(file.fileno()))
        except soundfile.SoundFileError as error:
            message = f"Cannot read {path}: it is not WAV, FLAC, AIFF, Ogg, Opus or MP3 sound. Save it as one of these."
            raise UnknownFormatError(message) from error
        with sound:
            check_rate(path, sound.samplerate)
            yield sound


def check_rate(path: Path, rate_hz: int) -> None:
    low_hz, high_hz = RATES_HZ
    if not low_hz <= rate_hz <= high_hz:
        raise AkortError(f"Cannot use {path}: its sample rate is {rate_hz} Hz. Save it at {low_hz} to {high_hz} Hz.")


def clean_mono(block: Samples) -> Samples:
    """Mono from (frames, channels). Values that are no sound, as a broken plug-in leaves, become silence."""
    if not np.abs(block).max(initial=0) < 1e10:
        block = np.where(np.abs(block) < 1e10, block, 0)
    return to_mono(block)


def to_mono(samples: Samples) -> Samples:
    """Mix (frames, channels) down along the channels' principal axis.

    A plain sum would cancel an out-of-phase recording, and halve one that fills a single channel.
    """
    if samples.shape[1] == 1 or len(samples) == 0:
        return samples[:, 0]
    some = samples[:: len(samples) // 20_000 + 1].astype(np.float64)
    some -= some.mean(axis=0)
    axis = np.linalg.eigh(some.T @ some)[1][:, -1]
    leading = axis[np.abs(axis) > 0.3 * np.abs(axis).max()][0]  # so that every block gets the same sign
    weights = axis * np.sign(leading) / np.abs(axis).sum()
    mono: Samples = samples @ weights.astype(samples.dtype)
    return mono


def mono_blocks(path: Path, sound: soundfile.SoundFile) -> Iterator[Samples]:
    """The sound from start to end, some seconds at a time."""
    try:
        while len(block := sound.read(_BLOCK_VALUES // sound.channels, dtype="float32", always_2d=True)):
            yield clean_mono(block)
    except soundfile.SoundFileError as error:
        raise AkortError(f"Cannot read {path}: it is damaged part of the way through. Copy it again.") from error

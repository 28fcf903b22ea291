"""The built-in demo pack: a taksim in uşşak is synthesised, then packed like any recording."""

import dataclasses
import sys
import tempfile
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.synth import plucked_string
from akort.music.pitch import transpose
from akort.packs import Pack, write_pack
from akort_host.export.sound import write_wav
from akort_host.packing import make_pack

RATE_HZ = 22_050
DUGAH_HZ = 329.99
PERDE_CENTS = {
    "rast": -204,
    "dugah": 0,
    "segah": 148,  # as it is played, 33 cents below the book
    "cargah": 294,
    "neva": 498,
    "huseyni": 702,
    "acem": 792,
    "gerdaniye": 996,
    "muhayyer": 1203,
}
# Each note is perde:length in beats. A tilde slides into it from below.
_PHRASES = """
    rast:2 dugah:4 dugah:1 segah:1 ~cargah:3 segah:3 dugah:4
    dugah:1 segah:1 cargah:1 ~neva:5 cargah:1 neva:1 huseyni:3 neva:4
    neva:1 huseyni:1 acem:3 gerdaniye:3 ~muhayyer:4 muhayyer:3 gerdaniye:3 acem:3 huseyni:3 neva:4
    cargah:3 segah:1 cargah:1 ~segah:4 dugah:1 rast:3 segah:1 dugah:6
"""
_BEAT_S = 0.2
_SLIDE_CENTS, _SLIDE_S = 70, 0.09


def taksim() -> Floats:
    notes = []
    for word in _PHRASES.split():
        perde, beats = word.lstrip("~").split(":")
        times_s = np.arange(round(int(beats) * _BEAT_S * RATE_HZ)) / RATE_HZ
        slide_cents = word.startswith("~") * _SLIDE_CENTS * np.clip(times_s / _SLIDE_S - 1, -1, 0)
        hz = transpose(DUGAH_HZ, PERDE_CENTS[perde])
        turns = np.cumsum(hz * 2 ** (slide_cents / 1200)) / RATE_HZ
        notes.append(plucked_string(hz, times_s, turns) * np.minimum(times_s[::-1] / 0.01, 1))
    return np.concatenate(notes)


def demo_pack() -> Pack:
    with tempfile.TemporaryDirectory() as folder:
        write_wav([taksim()], RATE_HZ, path := Path(folder, "taksim.wav"))
        pack = make_pack(path, makam="ussak").pack
    return dataclasses.replace(pack, name="Uşşak demo", source="A synthesised taksim", synthetic=True)


if __name__ == "__main__":
    write_pack(demo_pack(), sys.argv[1])

"""Fret layouts from packs and Scala files, and a pack from a neck."""

from collections.abc import Iterable
from pathlib import Path

from akort.errors import AkortError
from akort.files.names import printable
from akort.music.frets import FRET_RANGE_CENTS, MOST_FRETS, Fret, Layout, name_by_pitch
from akort.music.pitch import cents_between, transpose, western_name
from akort.packs.filling import filled
from akort.packs.model import Frame, Pack
from akort.packs.pitches import base_hz
from akort.packs.scala import read_scale

_NECK_CENTS = 2410.0


def pack_layout(pack: Pack, open_hz: float | None = None) -> Layout:
    """Two octaves of the pack's pitches above the open string, which is the tonic unless it is given."""
    open_hz = open_hz or base_hz(pack)
    frets = [Fret(frame.name, cents_between(frame.hz, open_hz)) for frame in filled(pack).frames]
    return _layout(pack.name, frets)


def scala_layout(path: Path) -> Layout:
    """Two octaves of a scale, with the open string as its first degree."""
    pitches = read_scale(path).pitches_cents(0, _NECK_CENTS, MOST_FRETS + 1)
    return _layout(printable(path.stem), [Fret(name_by_pitch(cents), cents) for cents in pitches])


def neck_pack(name: str, open_hz: float, frets: Iterable[Fret]) -> Pack:
    """The open string and every fret, at the pitches that they sound.

    The open string bears its piano key, as a recorded note does, so no player's register moves the pack an octave.
    """
    fretted = (Frame(name=f.name, hz=transpose(open_hz, f.cents), uncertainty_cents=f.error_cents) for f in frets)
    return Pack(name=name, frames=(Frame(name=western_name(open_hz), hz=open_hz), *fretted))


def _layout(name: str, frets: list[Fret]) -> Layout:
    frets = [fret for fret in frets if FRET_RANGE_CENTS[0] < fret.cents <= _NECK_CENTS]
    if not 0 < len(frets) <= MOST_FRETS:
        raise AkortError(f"'{name}' gives {len(frets)} frets in two octaves. Choose a tuning with 1 to {MOST_FRETS}.")
    return Layout("", name, tuple(frets))

"""Packs: sets of reference frames, one file each. The format is in docs/formats.md."""

from akort.packs.archive import read_pack, write_pack
from akort.packs.model import Clip, Frame, Histogram, Pack, Rhythm

__all__ = ["Clip", "Frame", "Histogram", "Pack", "Rhythm", "read_pack", "write_pack"]

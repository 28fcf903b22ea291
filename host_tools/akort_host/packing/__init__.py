"""From recordings to a pack: notes, the pitches that they were played on, and a frame for each. Also rhythm."""

from akort_host.packing.making import Packing, make_pack

__all__ = ["Packing", "make_pack"]

"""From recordings to a pack: notes, perdes, frames and rhythm."""

from akort_host.packing.making import Packing, make_pack

__all__ = ["Packing", "make_pack"]

"""Moving a whole pack to another pitch, with its intervals kept."""

import dataclasses

from akort.packs.model import Pack


def scaled(pack: Pack, ratio: float) -> Pack:
    """Every pitch times `ratio`. Original sounds are played faster or slower to match."""
    if ratio == 1:
        return pack
    return dataclasses.replace(
        pack,
        tonic_hz=pack.tonic_hz and pack.tonic_hz * ratio,
        histogram=pack.histogram and dataclasses.replace(pack.histogram, lowest_hz=pack.histogram.lowest_hz * ratio),
        frames=tuple(
            dataclasses.replace(frame, hz=frame.hz * ratio, speed=frame.speed * ratio) for frame in pack.frames
        ),
    )

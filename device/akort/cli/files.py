"""The commands that run the box's live code over a sound file."""

from collections.abc import Iterator
from pathlib import Path

from akort.drivers.audio.ports import Block
from akort.drivers.soundfiles import mono_blocks, open_sound
from akort.fields import printable
from akort.modes.listener import Listener
from akort.modes.tuner import Reading, Tuner
from akort.packs import Frame, Pack, read_pack

_BLOCK_COUNT = 1024


def file_blocks(path: Path) -> Iterator[Block]:
    """A file in blocks of the size that a mic might give."""
    with open_sound(path) as sound:
        for samples in mono_blocks(path, sound):
            for start in range(0, len(samples), _BLOCK_COUNT):
                yield Block(samples[start : start + _BLOCK_COUNT], sound.samplerate)


def print_readings(path: Path, target_hz: float | None, pack_path: Path | None, *, as_json: bool) -> None:
    pack = read_pack(pack_path) if pack_path else None
    if target_hz is not None:
        pack = Pack(name="", frames=(Frame(name=f"{target_hz:g} Hz", hz=target_hz),))
    listener, tuner = Listener(), Tuner(pack) if pack else None
    for block in file_blocks(path):
        for estimate in listener.hear(block):
            reading = tuner.hear(estimate) if tuner else Reading(estimate.t_s, estimate.hz)
            print(reading.json_line() if as_json else printable(str(reading)))

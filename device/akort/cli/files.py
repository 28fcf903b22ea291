"""The commands that run the box's live code over a sound file."""

import json
import sys
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from akort.box.listener import Listener
from akort.box.targets import Targets
from akort.box.tuner import Reading, Tuner
from akort.displays.notes import PlayedNote, detect_notes
from akort.displays.teaching import TaughtNotes
from akort.drivers.audio.cleaning import Cleaner
from akort.drivers.audio.ports import Block
from akort.dsp.pitch import Measurement
from akort.files.folder import Folder
from akort.files.names import printable
from akort.files.sound import open_sound
from akort.packs import Frame, read_pack
from akort.packs.octaves import TargetFrame

_BLOCK_COUNT = 1024


def file_blocks(path: Path, silence_after_s: float = 0.0) -> Iterator[Block]:
    """A file in blocks of the size that a mic might give."""
    cleaner = Cleaner()
    with open_sound(path) as sound:
        for samples in chain(sound.blocks, [np.zeros(round(silence_after_s * sound.rate_hz))]):
            for start in range(0, len(samples), _BLOCK_COUNT):
                yield cleaner.clean(Block(samples[start : start + _BLOCK_COUNT], sound.rate_hz))


class FileTuner:
    """The box's listener, with the target that `--hz` or `--pack` names."""

    def __init__(self, target_hz: float | None, pack_path: Path | None) -> None:
        self.tuner = Tuner(Targets(read_pack(pack_path))) if pack_path else None
        self._given = TargetFrame(Frame(name=f"{target_hz:g} Hz", hz=target_hz), 0) if target_hz else None
        self.listener = Listener(self.tuner.expected_hz if self.tuner else lambda: [target_hz] if target_hz else [])

    def reading(self, t_s: float, pitch: Measurement) -> Reading:
        """Cents from `--hz` are plain, in whatever octave the note is."""
        return Reading.of(t_s, pitch, self.tuner.target_for(pitch.hz) if self.tuner else self._given)


def print_readings(path: Path, target_hz: float | None, pack_path: Path | None, *, as_json: bool) -> None:
    box = FileTuner(target_hz, pack_path)
    for block in file_blocks(path):
        for estimate, _ in box.listener.hear(block):
            if box.tuner:
                reading = box.tuner.hear(estimate)
            elif estimate.hz:
                reading = box.reading(estimate.t_s, Measurement(estimate.hz, estimate.error_cents))
            else:
                reading = Reading(estimate.t_s)
            print(reading.json_line() if as_json else printable(str(reading)))


def print_notes(path: Path, pack_path: Path, *, as_json: bool) -> None:
    pack = read_pack(pack_path)
    taught = TaughtNotes(Folder(tell=lambda notice: print(f"Not using {notice.subject}.", file=sys.stderr)), pack)
    for note in detect_notes(file_blocks(path), pack, taught.examples):
        print(_note_json(note) if as_json else _note_line(note))


def _note_json(note: PlayedNote) -> str:
    numbers = {key: round(getattr(note, key), 3) for key in ("start_s", "end_s", "hz", "cents")}
    return json.dumps(numbers | {"name": note.name})


def _note_line(note: PlayedNote) -> str:
    times = f"{note.start_s:7.2f} to {note.end_s:7.2f} s"
    return printable(f"{times}  {note.name:<20} {note.hz:8.2f} Hz  {note.cents:+z6.1f} cents")

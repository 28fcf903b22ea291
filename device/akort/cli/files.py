"""The commands that run the box's live code over a sound file."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from akort.box.listener import Listener
from akort.box.targets import Targets
from akort.box.tuner import Reading, Tuner
from akort.displays.notes import PlayedNote, detect_notes
from akort.displays.teaching import TaughtNotes
from akort.drivers.audio.ports import Block
from akort.files.folder import Folder
from akort.files.names import printable
from akort.files.sound import open_sound
from akort.packs import Frame, read_pack
from akort.packs.octaves import TargetFrame

_BLOCK_COUNT = 1024


def file_blocks(path: Path) -> Iterator[Block]:
    """A file in blocks of the size that a mic might give."""
    with open_sound(path) as sound:
        for samples in sound.blocks:
            for start in range(0, len(samples), _BLOCK_COUNT):
                yield Block(samples[start : start + _BLOCK_COUNT], sound.rate_hz)


def given_target(hz: float) -> TargetFrame:
    """What `--hz` names. Cents from it are plain, in whatever octave the note is."""
    return TargetFrame(Frame(name=f"{hz:g} Hz", hz=hz), 0)


def print_readings(path: Path, target_hz: float | None, pack_path: Path | None, *, as_json: bool) -> None:
    listener, tuner = Listener(), Tuner(Targets(read_pack(pack_path))) if pack_path else None
    for block in file_blocks(path):
        for estimate in listener.hear(block):
            if target_hz and estimate.hz:
                reading = Reading.of(estimate.t_s, estimate.hz, given_target(target_hz))
            else:
                reading = tuner.hear(estimate) if tuner else Reading(estimate.t_s, estimate.hz)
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

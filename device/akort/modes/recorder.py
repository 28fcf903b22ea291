"""Making a pack on the box: the teacher plays, and each steady note is kept."""

import dataclasses
from functools import partial

from akort.box.activity import Silent
from akort.box.listener import Listener
from akort.box.open_pack import OpenPack
from akort.dsp.pitch import Estimate, Note, NoteEvent
from akort.dsp.timbre import measure_partials
from akort.files.folder import Folder
from akort.files.kinds import RECORDED_NOTES
from akort.files.stored import GuardedFile
from akort.music.makams import Makam
from akort.music.pitch import cents_between, western_name
from akort.packs import Clip, Frame, Pack, read_pack, write_pack
from akort.packs.archive import read_without_sounds
from akort.packs.naming import name_frames

MOST_NOTES = 100
_SAME_FRAME_CENTS = 14.0  # less than a comma
_SHORTEST_S, _LONGEST_S = 0.38, 1.05


class Recorder(Silent):
    """The notes so far are kept on disk as a pack, so a power cut loses none. Playing one again replaces it."""

    def __init__(self, listener: Listener, open_pack: OpenPack, folder: Folder) -> None:
        self._listener, self._open_pack, self._tell = listener, open_pack, folder.tell
        self._draft = GuardedFile(folder.path(RECORDED_NOTES), read_without_sounds, folder.tell)
        self._began_s: float | None = None
        """When the note began that is sounding and not yet kept."""
        self.frames: list[Frame] = self._draft.read(lambda path: list(read_pack(path).frames)) or []
        """As they were heard, by rising pitch."""
        self.latest: Frame | None = None

    def hear(self, estimate: Estimate) -> None:
        is_due = self._began_s is not None and estimate.t_s - self._began_s >= _LONGEST_S
        if is_due and (note := self._listener.notes.note) and note.start_s == self._began_s:
            self._take(note)

    def hear_note(self, event: NoteEvent) -> None:
        note = event.note
        if event.kind == "began":
            self._began_s = note.start_s
        elif event.kind == "ended" and note.start_s == self._began_s and note.end_s - note.start_s >= _SHORTEST_S:
            self._take(note)

    def _take(self, note: Note) -> None:
        self._began_s = None
        samples, rate_hz = self._listener.recording_between(note.start_s, note.end_s)
        others = [frame for frame in self.frames if abs(cents_between(frame.hz, note.hz)) > _SAME_FRAME_CENTS]
        if len(others) < MOST_NOTES and len(samples):
            partials = measure_partials(samples, rate_hz, note.hz)
            self.latest = Frame(
                name=western_name(note.hz), hz=note.hz, partials=partials, clip=Clip.encode(samples, rate_hz)
            )
            self._keep([*others, self.latest])

    def drop(self, frame: Frame) -> None:
        self._keep([other for other in self.frames if other is not frame])

    def clear(self) -> None:
        self._keep([])

    def save(self, name: str, makam: Makam | None, karar: Frame | None, *, synthetic: bool) -> bool:
        """Put the pack in the library and open it."""
        pack = Pack(name=name, frames=tuple(self.frames), synthetic=synthetic)
        if makam and karar:
            frames = name_frames(pack.frames, makam, karar.hz)
            pack = dataclasses.replace(pack, makam=makam.id, tonic_hz=karar.hz, frames=frames)
        if not self._open_pack.keep_and_open(pack, self._tell):
            return False
        self.clear()
        return True

    def _keep(self, frames: list[Frame]) -> None:
        self.frames = sorted(frames, key=lambda frame: frame.hz)
        if frames:
            self._draft.change(partial(write_pack, Pack(name="", frames=tuple(frames))))
        else:
            self._draft.remove()

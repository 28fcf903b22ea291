"""Making a pack on the box: the teacher plays, and each steady note is kept."""

import contextlib
import dataclasses

from akort.box.activity import Activity
from akort.box.box import Box
from akort.box.held import HeldNotes
from akort.dsp.frames import measure_partials
from akort.dsp.pitch import Estimate
from akort.errors import AkortError
from akort.music.makams import Makam
from akort.music.pitch import cents_between, western_name
from akort.notices import Notice
from akort.packs import Clip, Frame, Pack, read_pack, write_pack
from akort.packs.naming import name_frames

MOST_NOTES = 100
_SAME_NOTE_CENTS = 14.0


class Recorder(Activity):
    """The notes so far are kept on disk as a pack, so a power cut loses none. Playing one again replaces it."""

    def __init__(self, box: Box) -> None:
        self._box = box
        self._draft = box.home / "progress" / "recording.akort"
        self._held = HeldNotes(least_s=0.35, enough_s=1.0)
        self.frames: list[Frame] = []
        """By rising pitch."""
        self.latest: Frame | None = None
        if self._draft.exists():
            try:
                self.frames = list(read_pack(self._draft).frames)
            except AkortError:
                box.tell(Notice("pack_unusable", self._draft.name))

    def sounds(self) -> tuple[()]:
        return ()

    def hear(self, estimate: Estimate) -> None:
        if (note := self._held.hear(estimate)) is None:
            return
        samples, rate_hz = self._box.listener.recording_between(note.start_s, note.end_s)
        others = [frame for frame in self.frames if abs(cents_between(frame.hz, note.hz)) > _SAME_NOTE_CENTS]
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

    def save(self, name: str, makam: Makam | None, karar: Frame | None) -> bool:
        """Put the pack in the library and open it."""
        pack = Pack(name=name, frames=tuple(self.frames), synthetic=self._box.simulating)
        if makam and karar:
            frames = name_frames(pack.frames, makam, karar.hz)
            pack = dataclasses.replace(pack, makam=makam.id, tonic_hz=karar.hz, frames=frames)
        try:
            self._box.choose_pack(self._box.library.save(pack))
        except AkortError:
            self._box.tell(Notice("not_saved", name))
            return False
        self.clear()
        return True

    def _keep(self, frames: list[Frame]) -> None:
        self.frames = sorted(frames, key=lambda frame: frame.hz)
        if not frames:
            with contextlib.suppress(OSError):
                self._draft.unlink()
            return
        try:
            write_pack(Pack(name="", frames=tuple(frames)), self._draft)
        except AkortError:
            self._box.tell(Notice("not_saved", self._draft.name))

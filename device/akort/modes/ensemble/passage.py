"""Listening to a passage of one line, unison or octaves."""

from akort.box.activity import Silent
from akort.box.listener import Listener
from akort.box.open_pack import OpenPack
from akort.dsp.pitch import Estimate, Note, NoteEvent
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.files.kinds import PASSAGE
from akort.modes.ensemble.agreement import GAPS, Agreement
from akort.modes.ensemble.findings import Findings, study
from akort.packs import Pack

MOST_NOTES = 5000
_SHORTEST_NOTE_S = 0.15
_SAVE_EVERY_S = 5.0


class Passage(Silent):
    def __init__(self, open_pack: OpenPack, folder: Folder, listener: Listener) -> None:
        self._open_pack, self._file, self._listener = open_pack, folder.file(PASSAGE), listener
        notes, gap_counts = self._file.load(_read) or ([], [])
        self.notes = notes
        """Seconds from the first, and Hz."""
        self.agreement = Agreement(listener, gap_counts)
        self.listening = False
        self._start_s = self._saved_s = 0.0
        self._studied: tuple[Pack, Findings] | None = None
        self._earlier = (self.notes, self.agreement)

    def toggle(self) -> None:
        """Start a new passage, or end this one. One in which nothing was played leaves the last as it was."""
        if self.listening and len(self.notes) + 1 < MOST_NOTES and (note := self._listener.notes.note):
            self._add(note)
        self.listening, self._studied = not self.listening, None
        if self.listening:
            self._earlier = (self.notes, self.agreement)
            self.notes, self.agreement, self._saved_s = [], Agreement(self._listener), 0.0
        elif self.notes or self.agreement.apart_cents:
            self._save()
        else:
            self.notes, self.agreement = self._earlier

    def stop(self) -> None:
        if self.listening:
            self.toggle()

    def hear(self, estimate: Estimate) -> None:
        if self.listening:
            self.agreement.hear(estimate)

    def hear_note(self, event: NoteEvent) -> None:
        if self.listening and event.kind == "ended":
            self._add(event.note)

    def _add(self, note: Note) -> None:
        if note.end_s - note.start_s < _SHORTEST_NOTE_S:
            return
        middle_s = (note.start_s + note.end_s) / 2
        self._start_s = self._start_s if self.notes else middle_s
        self.notes.append((round(middle_s - self._start_s, 2), round(note.hz, 3)))
        if len(self.notes) == MOST_NOTES:
            self.stop()
        elif self.notes[-1][0] - self._saved_s > _SAVE_EVERY_S:
            self._save()

    def findings(self) -> Findings | None:
        """Of the passage that has ended, against the pack as it is now."""
        if self.listening or not self.notes:
            return None
        pack = self._open_pack.filled
        if self._studied is None or self._studied[0] is not pack:
            self._studied = (pack, study(self.notes, pack.frames))
        return self._studied[1]

    def _save(self) -> None:
        self._saved_s = self.notes[-1][0] if self.notes else 0.0
        times_s, pitches_hz = [t_s for t_s, _ in self.notes], [hz for _, hz in self.notes]
        self._file.save({"times_s": times_s, "hz": pitches_hz, "gap_counts": self.agreement.counts})


def _read(fields: Fields) -> tuple[list[tuple[float, float]], list[int]]:
    times_s, pitches_hz = fields.numbers("times_s", MOST_NOTES, 0, 1e6), fields.numbers("hz", MOST_NOTES, 1, 20_000)
    gap_counts = [round(count) for count in fields.numbers("gap_counts", GAPS, 0, 1e9)]
    return sorted(zip(times_s, pitches_hz, strict=False)), gap_counts

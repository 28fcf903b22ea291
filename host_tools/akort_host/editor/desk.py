"""What all parts of the window share: the draft and its history, the selection, sound and words."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from akort.drivers.audio.ports import Mic, Output
from akort.dsp.loops import Repeat, Sound
from akort.packs import Frame, Pack, write_pack
from akort.packs.sounds import SoundKind, frame_sound
from akort.ui.words import Words
from akort_host.editor.jobs import Worker
from akort_host.editor.model import work
from akort_host.editor.model.draft import Draft, Item
from akort_host.editor.model.midi import Midi
from akort_host.editor.model.playing import Speaker
from akort_host.editor.model.preferences import Preferences
from akort_host.editor.model.saving import pack_of
from akort_host.editor.model.source import Search, Source
from akort_host.packing.notes import Notes
from akort_host.tracking.track import Progress

TEXT = Path(__file__).parent
_NOTHING = Draft(Pack(name="", frames=()))
_LOOP_S = 3.0
_QUICK_S = 600  # a recording no longer than this is searched in less time than it takes to draw


class Desk(QObject):
    opened = Signal()
    changed = Signal()
    failed = Signal(str)
    """With the refusal in English, as it was raised."""
    told = Signal(str)

    def __init__(self, mic: Mic, output: Output, midi: Midi, preferences: Preferences) -> None:
        super().__init__()
        self.mic, self.speaker, self.midi, self.preferences = mic, Speaker(output), midi, preferences
        self.draft = _NOTHING
        self.source: Source | None = None
        self.saved_path: Path | None = None
        self.past: list[Draft] = []
        self.future: list[Draft] = []
        self.selection: Search | None = None
        """Its span and range are what has been dragged over."""
        self.sound_kind: SoundKind = "original"
        self.filing, self.searching = Worker(), Worker()
        self._saved = self.draft
        self._chosen_hz: float | None = None
        self._notes: tuple[Draft, list[Notes] | None] = _NOTHING, None
        self._gesture: str | None = None
        self._hush = QTimer(self, singleShot=True)
        self._hush.timeout.connect(self.speaker.play)
        for worker in (self.filing, self.searching):
            worker.failed.connect(self.failed)

    @property
    def words(self) -> Words:
        return Words(self.preferences.language, "cents", TEXT)

    @property
    def is_open(self) -> bool:
        return self.draft is not _NOTHING

    @property
    def unsaved(self) -> bool:
        return self.draft is not self._saved

    @property
    def chosen(self) -> Item | None:
        return self.draft.nearest(self._chosen_hz) if self._chosen_hz else None

    @property
    def notes(self) -> list[Notes] | None:
        """Those of each of the draft's items."""
        if self._notes[0] is not self.draft and not (self._slow and self.draft.searched != self.draft.search):
            self._notes = self.draft, work.notes_on(self.draft, self.source)
        return self._notes[1] if self._notes[0] is self.draft else None

    @property
    def chosen_notes(self) -> Notes | None:
        notes, chosen = self.notes, self.chosen
        return notes[self.draft.items.index(chosen)] if notes and chosen else None

    @property
    def _slow(self) -> bool:
        """Whether finding the notes would hold the window up."""
        source = self.source
        return bool(
            source and (source.waveform.duration_s > _QUICK_S or self.draft.search.tracker not in source.tracks)
        )

    def open(self, path: Path) -> None:
        def take_up(found: tuple[Draft, Source | None]) -> None:
            self.searching.cancel()
            self.draft, self.source = found
            self._saved, self.past, self.future = self.draft, [], []
            self._chosen_hz = self.selection = self._gesture = None
            self.saved_path = path if path.suffix.lower() == ".akort" else None
            self.preferences.opened(path)
            self.opened.emit()
            self.changed.emit()

        self.filing.start(lambda progress: work.open_draft(path, self.preferences.folders, progress), take_up)

    def pack(self) -> Pack:
        """With any search that is under way finished first."""
        search = self.draft.search
        if self.source and self.draft.searched != search and search.tracker in self.source.tracks:
            self.searching.cancel()
            self._propose(work.propose(self.source, search, lambda _: None), search)
        return pack_of(self.draft, self.source)

    def save(self, path: Path) -> None:
        write_pack(self.pack(), path)
        self._saved, self.saved_path, self._gesture = self.draft, path, None
        self.changed.emit()

    def edit(self, draft: Draft, gesture: str | None = None) -> None:
        """Edits of one `gesture`, such as a slider's steps, are undone together."""
        if draft != self.draft:
            if gesture is None or gesture != self._gesture:
                self.past.append(self.draft)
            self.future.clear()
            self._become(draft, gesture)

    def search(self, search: Search, gesture: str | None = None) -> None:
        if search != self.draft.search:
            self.edit(replace(self.draft, search=search, searched=None), gesture)

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def cancel(self) -> None:
        """A cancelled search goes back to the last one that was finished."""
        self.filing.cancel()
        while self.searching.busy and self.past:
            self.undo()

    def select(self, selection: Search | None) -> None:
        self.selection = selection
        self.changed.emit()

    def choose(self, hz: float) -> None:
        """The frame nearest to this pitch, which is then heard."""
        self._chosen_hz = hz
        if item := self.chosen:
            self.sound(frame_sound(item.frame, self.sound_kind))
        self.changed.emit()

    def cut(self, span_s: tuple[float, float], edit: Callable[[Frame], Draft]) -> None:
        take = self.source and self.source.take_between(*span_s, self.draft.search)
        self.take(self.source.cutter.lone_frame(take) if self.source and take else None, edit, "no_note")

    def take(self, frame: Frame | None, edit: Callable[[Frame], Draft], otherwise: str) -> None:
        if frame is None:
            self.told.emit(self.words(otherwise))
            self.changed.emit()
        else:
            self.edit(edit(frame))
            self.choose(frame.hz)

    def sound(self, *sounds: Sound, seconds: float = _LOOP_S) -> None:
        """A recording is heard once, and a tone for `seconds`."""
        self.speaker.play(*sounds)
        self._hush.start(round(1000 * (sounds[0].period_s - 0.1 if isinstance(sounds[0], Repeat) else seconds)))
        if self.speaker.output.status.state == "missing":
            self.told.emit(self.words("no_output"))

    def _step(self, source: list[Draft], destination: list[Draft]) -> None:
        if source:
            destination.append(self.draft)
            self._become(source.pop(), None)

    def _become(self, draft: Draft, gesture: str | None) -> None:
        moved = draft.search != self.draft.search or not self.searching.busy
        self.draft, self._gesture = draft, gesture
        if draft.searched == draft.search:
            self.searching.cancel()
        elif self.source and moved:
            self._start_search(self.source, draft.search)
        self.changed.emit()

    def _start_search(self, source: Source, search: Search) -> None:
        """A sketch comes first, and then the measured frames."""

        def sketch(progress: Progress) -> tuple[Frame, ...]:
            source.track_with(search.tracker, progress)
            return work.propose(source, search, None)

        def measure() -> None:
            self.searching.start(lambda p: work.propose(source, search, p), lambda found: self._propose(found, search))

        def sketched(frames: tuple[Frame, ...]) -> None:
            self._propose(frames, None)
            measure()

        if self._slow:
            self.searching.start(sketch, sketched)
        else:
            self.draft = replace(self.draft.with_proposals(work.propose(source, search, None)), searched=None)
            measure()

    def _propose(self, frames: tuple[Frame, ...], searched: Search | None) -> None:
        self.draft = replace(self.draft.with_proposals(frames), searched=searched)
        self.changed.emit()

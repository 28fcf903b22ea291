"""The one stream of note events, cut from the engine's estimates."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from akort.dsp.pitch.engine import Estimate
from akort.dsp.pitch.fundamental import is_same_note
from akort.dsp.pitch.measurement import Measurement, median_of
from akort.dsp.pitch.plucks import Pluck

_GAP_S = 0.14  # a knock or a dropped block loses a note for less
_HELD_S = 0.6  # three cycles of vibrato
_HELD_SHARE = 0.8  # of its loudest amplitude; a plucked string has lost more by then
_KEPT_READINGS = 100


@dataclass(frozen=True, slots=True)
class Note:
    start_s: float
    end_s: float
    """So far, unless it has ended."""
    pitch: Measurement
    pluck: Pluck | None = None

    @property
    def hz(self) -> float:
        return self.pitch.hz


class NoteEvent(NamedTuple):
    """
    - `began`: its first reading, which may be rough.
    - `plucked`: its pitch as a pluck. In quick playing this comes after it has ended.
    - `held`: its pitch as a bowed, blown or sung note, again and again for as long as it keeps its strength.
    - `moved`: the reading of the last note that was plucked or held has changed, as it does when a peg is turned.
    - `ended`: its pitch as a whole.
    """

    kind: Literal["began", "plucked", "held", "moved", "ended"]
    note: Note


class NoteCutter:
    """A note ends at the next onset, at a rest, or where the pitch moves on to another note."""

    def __init__(self) -> None:
        self._readings: list[Estimate] = []
        self._pluck: Pluck | None = None
        self._followed: Note | None = None
        self._start_s = self._held_s = self._loudest = self._mean_hz = 0.0

    @property
    def note(self) -> Note | None:
        """The one that is sounding. Unless it is a pluck, its pitch is that of its later half."""
        if not self._readings:
            return None
        late = [
            Measurement(each.hz, each.error_cents) for each in self._readings[len(self._readings) // 2 :] if each.hz
        ]
        pitch = self._pluck.pitch if self._pluck else median_of(late)
        return Note(self._start_s, self._readings[-1].t_s, pitch, self._pluck)

    def hear(self, estimate: Estimate) -> list[NoteEvent]:
        events, hz, now_s = [], estimate.hz, estimate.t_s
        last = self._readings[-1] if self._readings else None
        goes_on = last is not None and now_s - last.t_s < _GAP_S and (not hz or estimate.start_s == last.start_s)
        if not goes_on:
            self._followed = None
        if last and not (goes_on and is_same_note(hz or self._mean_hz, self._mean_hz)):
            events += self.finish(estimate.start_s if hz and estimate.start_s > last.start_s else math.inf)
        if hz:
            events += self._read(estimate, hz, is_slur=goes_on)
        if pluck := estimate.pluck:
            note = Note(pluck.start_s, now_s, pluck.pitch, pluck)
            events.append(NoteEvent("plucked", note))
            if hz == note.hz:
                self._pluck, self._followed = pluck, note
        elif hz and self._followed and hz != self._followed.hz:
            self._followed = replace(self._followed, end_s=now_s, pitch=Measurement(hz, estimate.error_cents))
            events.append(NoteEvent("moved", self._followed))
        return events

    def finish(self, latest_s: float = math.inf) -> list[NoteEvent]:
        """End the note that is sounding, if one is. Its reading may have outlasted the next onset, `latest_s`."""
        note, self._readings, self._pluck = self.note, [], None
        return [NoteEvent("ended", replace(note, end_s=max(min(note.end_s, latest_s), note.start_s)))] if note else []

    def _read(self, estimate: Estimate, hz: float, *, is_slur: bool) -> list[NoteEvent]:
        now_s, pitch = estimate.t_s, Measurement(hz, estimate.error_cents)
        self._readings.append(estimate)
        if len(self._readings) == 1:
            is_first = not is_slur and estimate.start_s > self._start_s
            self._start_s = estimate.start_s if is_first else now_s
            self._held_s, self._loudest, self._mean_hz = now_s, estimate.amplitude, hz
            return [NoteEvent("began", Note(self._start_s, now_s, pitch))]
        del self._readings[:-_KEPT_READINGS]
        self._mean_hz += (hz - self._mean_hz) / len(self._readings)
        self._loudest = max(self._loudest, estimate.amplitude)
        if now_s - self._held_s < _HELD_S:
            return []
        self._held_s = now_s
        if max(each.amplitude for each in self._readings[-8:]) < _HELD_SHARE * self._loudest:
            return []
        self._pluck, self._followed = None, Note(self._start_s, now_s, pitch)
        return [NoteEvent("held", self._followed)]

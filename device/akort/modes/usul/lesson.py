"""What is being practised: an usul in some form, or a master's recording of one."""

from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.rhythm.drums import Hit
from akort.dsp.rhythm.scoring import quarter_note_s
from akort.music.usuls import TEMPO_RANGE, Stroke, Usul, sounded
from akort.packs.model import Rhythm

COUNT_IN_TICKS = 4
LEAD_S = 0.5
"""From asking for a timed sound to its start: enough for a resting output to wake."""
_ENDLESS_S, _ENDLESS_STROKES = 1800.0, 20_000
_SHORTEST_TICK_S = 0.4
_SOFT = ("te", "ke", "me", "dü", "kâ")


@dataclass(frozen=True)
class Timeline:
    """Some cycles laid out in time. Seconds count from the first tick of the count-in."""

    ticks_s: list[float]
    cycle_starts_s: Floats
    """And, last, the end."""
    due_s: Floats
    whole_notes: Floats
    places: list[int]
    """For each stroke that is due, which of the lesson's strokes it is."""


@dataclass(frozen=True)
class Lesson:
    key: str
    name: str
    strokes: tuple[Stroke, ...]
    mertebe: int
    tempo: int
    usul: Usul | None = None
    rhythm: Rhythm | None = None

    @classmethod
    def of_usul(cls, usul: Usul, *, velvele: bool = False) -> "Lesson":
        strokes = usul.velvele if velvele and usul.velvele else usul.strokes
        return cls(usul.id, usul.name, strokes, usul.mertebe, usul.tempo, usul)

    @classmethod
    def of_recording(cls, key: str, name: str, rhythm: Rhythm) -> "Lesson":
        """The whole recording is one cycle, with each stroke as long as the master made it."""
        beat_s = 60 / rhythm.tempo
        lengths = [*(np.diff(rhythm.strokes_s) / beat_s).tolist(), 2.0]
        lows = rhythm.lows or (None,) * len(lengths)
        names = {True: "düm", False: "tek", None: ""}
        strokes = tuple(
            Stroke(names[low], length, "L" if low is False else "R") for low, length in zip(lows, lengths, strict=True)
        )
        return cls(key, name, strokes, 4, round(rhythm.tempo), rhythm=rhythm)

    @property
    def beats(self) -> float:
        return sum(stroke.length for stroke in self.strokes)

    def lows(self, timeline: Timeline) -> list[bool | None]:
        """For each stroke that is due, whether it must be a düm or a tek.

        Neither, where the drums differ: a tek in the right hand falls on a kudüm's deep drum.
        """
        strokes = (self.strokes[place] for place in timeline.places)
        return [stroke.is_low if _voice(stroke, "kudum") == _voice(stroke, "bendir") else None for stroke in strokes]

    def timeline(self, cycles: int, tempo: float, ramp_percent: float = 0) -> Timeline:
        """With a ramp, each cycle is that much faster than the last, up to twice the tempo."""
        beat_s = 60 / np.minimum(
            tempo * (1 + ramp_percent / 100) ** np.minimum(np.arange(cycles), 100),
            min(2 * tempo, max(tempo, TEMPO_RANGE[1])),
        )
        tick_s = float(beat_s[0] * 2 ** max(0, np.ceil(np.log2(_SHORTEST_TICK_S / beat_s[0]))))
        starts_s = COUNT_IN_TICKS * tick_s + np.r_[0, np.cumsum(self.beats * beat_s)]
        beats, places = zip(*sounded(self.strokes, cycles), strict=True)
        due_s = np.interp(beats, self.beats * np.arange(cycles + 1), starts_s)
        ticks_s = [tick * tick_s for tick in range(COUNT_IN_TICKS)]
        return Timeline(ticks_s, starts_s, due_s, np.array(beats) / self.mertebe, list(places))

    def endless(self, tempo: float, ramp_percent: float = 0) -> Timeline:
        """Half an hour of it."""
        cycles = min(round(_ENDLESS_S * tempo / 60 / self.beats), _ENDLESS_STROKES // len(self.strokes))
        return self.timeline(max(1, cycles), tempo, ramp_percent)

    def hits(self, timeline: Timeline, kit: str, silent_every: int = 0) -> tuple[Hit, ...]:
        """The count-in and the strokes. With `silent_every`, that many cycles sound and as many do not, in turn."""
        hits = [Hit(tick_s, f"tick{index}", 0.6) for index, tick_s in enumerate(timeline.ticks_s)]
        per_cycle = len(timeline.places) // (len(timeline.cycle_starts_s) - 1)
        for index, (due_s, place) in enumerate(zip(timeline.due_s.tolist(), timeline.places, strict=True)):
            if not silent_every or index // per_cycle // silent_every % 2 == 0:
                stroke = self.strokes[place]
                hits.append(Hit(due_s, _voice(stroke, kit), 0.7 if stroke.syllable in _SOFT else 1.0))
        return tuple(hits)


def _voice(stroke: Stroke, kit: str) -> str:
    """A kudüm has a drum for each hand. A bendir has a low stroke and a high one."""
    if stroke.hand == "B":
        return "both"
    low = stroke.hand == "R" if kit == "kudum" else stroke.syllable in ("düm", "dü", "me")
    return "low" if low else "high"


def recording_whole_notes(strokes_s: Floats) -> Floats:
    """A recording's strokes as note values, which the paper's score needs."""
    return strokes_s / (4 * quarter_note_s(strokes_s))

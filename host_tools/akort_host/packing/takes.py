"""The notes of a pitch as places to cut sound from, best first."""

from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.pitch import PLUCK_S
from akort.music.pitch import A4_HZ, transpose
from akort_host.packing.notes import Notes
from akort_host.packing.pitches import Pitch

READ_TAKES = 12
"""So many of a pitch's best are measured."""
EARLY_S, LATE_S = 0.16, 0.05
"""An onset may come this long before or after the tracker has the note."""

_LONGEST_FRAME_S = 2.0
_AMPLE_S = 1.2  # a longer note makes no better loop
_LEAD_S = 0.3  # so that what sounded before the onset is heard too


@dataclass(frozen=True)
class Take:
    start_s: float
    end_s: float
    hz: float
    """As it sounds in its recording, by the tracker."""
    recording: int = 0
    moved_cents: float = 0.0
    wobble_cents: float = 0.0

    @classmethod
    def of(cls, notes: Notes, index: int) -> "Take":
        start_s, end_s, moved_cents = (float(each[index]) for each in (notes.start_s, notes.end_s, notes.moved_cents))
        hz = transpose(A4_HZ, notes.cents[index] - moved_cents)
        return cls(start_s, end_s, hz, int(notes.recording[index]), moved_cents, float(notes.wobble_cents[index]))

    @property
    def duration_s(self) -> float:
        return self.end_s - self.start_s

    @property
    def sound_end_s(self) -> float:
        """Of a frame's sound."""
        return min(self.end_s, self.start_s + _LONGEST_FRAME_S)

    @property
    def pluck_end_s(self) -> float:
        """Of all that is needed to measure it as a pluck."""
        return self.start_s + LATE_S + PLUCK_S + 0.02

    @property
    def span_s(self) -> tuple[float, float]:
        """The excerpt that a `Cutter` needs."""
        return max(self.start_s - _LEAD_S, 0), max(self.sound_end_s, self.pluck_end_s)

    def own_sound(self, excerpt: Floats, rate_hz: int) -> Floats:
        return excerpt[slice(*(round((t_s - self.span_s[0]) * rate_hz) for t_s in (self.start_s, self.sound_end_s)))]


def best_first(notes: Notes, cents: float) -> list[int]:
    """Long, steady, alone, loud, and near to the pitch."""
    fault_cents = notes.wobble_cents + np.abs(notes.cents - cents) / 2
    clear = notes.clarity**2 * (notes.level / notes.level.max()) ** 0.25
    merit = np.minimum(notes.duration_s, _AMPLE_S) * clear / (8 + fault_cents)
    return [int(index) for index in np.argsort(-merit, kind="stable")]


def best_takes(pitch: Pitch) -> list[Take]:
    """Those that are measured. The first gives its sound."""
    return [Take.of(pitch.notes, index) for index in best_first(pitch.notes, pitch.cents)[:READ_TAKES]]

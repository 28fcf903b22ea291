"""Another tuning, laid over the one that is being edited."""

from dataclasses import dataclass, replace
from pathlib import Path

from akort_host.analysis import ClassHistogram, best_match, overlap
from akort_host.study import Study, open_study
from akort_host.tracking.track import Progress


@dataclass(frozen=True)
class Overlay:
    other: Study
    shift_cents: int = 0

    @classmethod
    def open(cls, path: Path, tonic_hz: float, progress: Progress) -> "Overlay":
        return cls(open_study(path, tonic_hz=tonic_hz, progress=progress))

    @property
    def histogram(self) -> ClassHistogram:
        return self.other.histogram.shifted(self.shift_cents)

    def overlap_percent(self, study: Study) -> int:
        return round(100 * overlap(self.histogram, study.histogram))

    def shifted(self, cents: int) -> "Overlay":
        return replace(self, shift_cents=cents)

    def best_shift_cents(self, study: Study) -> int:
        return best_match(self.other.histogram, study.histogram).shift_cents

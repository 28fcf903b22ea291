"""Pitch analysis. What is exported here is public, and described in docs/analysis.md."""

from akort_host.analysis.comparison import Match, ScaleMatch, best_match, nearest_scales, overlap
from akort_host.analysis.distributions import ClassHistogram, PitchHistogram, degrees_cents
from akort_host.analysis.drift import Drift, Section, find_drift, scale_over_time
from akort_host.analysis.intervals import Interval, interval_matrix
from akort_host.tracking.loading import load_track
from akort_host.tracking.track import Track

__all__ = [
    "ClassHistogram",
    "Drift",
    "Interval",
    "Match",
    "PitchHistogram",
    "ScaleMatch",
    "Section",
    "Track",
    "best_match",
    "degrees_cents",
    "find_drift",
    "interval_matrix",
    "load_track",
    "nearest_scales",
    "overlap",
    "scale_over_time",
]

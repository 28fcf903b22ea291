"""The live pitch engine: find the note coarsely, then measure its partials by their phase."""

from akort.dsp.pitch.engine import HISTORY_S, HOP_S, Engine, Estimate

__all__ = ["HISTORY_S", "HOP_S", "Engine", "Estimate"]

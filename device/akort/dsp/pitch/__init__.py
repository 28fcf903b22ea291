"""The live pitch engine: find the note coarsely, then measure its partials by their phase."""

from akort.dsp.pitch.engine import HOP_S, Engine, Estimate

__all__ = ["HOP_S", "Engine", "Estimate"]

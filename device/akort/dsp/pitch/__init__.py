"""The live pitch engine: find the note coarsely, then measure its partials by their phase.

Each threshold's comment says what it has to lie between. Most are round values within that room, not measured
optima; `tests/dsp/test_engine_faults.py` plays the sounds that they tell apart.
"""

from akort.dsp.pitch.engine import HIGHEST_HZ, HISTORY_S, HOP_S, LOWEST_HZ, Engine, Estimate

__all__ = ["HIGHEST_HZ", "HISTORY_S", "HOP_S", "LOWEST_HZ", "Engine", "Estimate"]

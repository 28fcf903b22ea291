"""One verdict for each pluck: its pitch a third of a second after it, and later how clean its course is.

The live engine follows whatever sounds, hop by hop. A real course wavers by several cents and dies within a second,
among others that still ring, so here the same stretch of every pluck is measured, less what sounded before it.
"""

from akort.dsp.plucks.beats import CLEAN_CENTS, Spread
from akort.dsp.plucks.judge import Pluck, PluckJudge

__all__ = ["CLEAN_CENTS", "Pluck", "PluckJudge", "Spread"]

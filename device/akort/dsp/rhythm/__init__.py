"""Strokes: making them, finding them, telling them apart and scoring them."""

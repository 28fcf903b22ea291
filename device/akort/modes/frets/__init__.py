"""Setting frets in the workshop."""

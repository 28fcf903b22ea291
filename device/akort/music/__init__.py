"""Intervals, perdes and makams. The tables are in `data/`."""

"""Tuning a whole instrument, course by course: a kanun on stage, or any open strings."""

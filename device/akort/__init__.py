"""Akort: a tuner whose reference is a recording. The public API is listed in docs/api.md."""

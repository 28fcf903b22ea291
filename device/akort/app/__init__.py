"""Wires the box together. This is the only place that picks real or fake parts."""

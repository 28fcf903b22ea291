"""Akort's folder and every path in it; whole-or-nothing writes; text and sound files."""

"""Telling the box's own loop, heard through a speaker and a room, from a player at the same pitch.

`finders` watches for the evidence that only a leak can give. `suspect` questions the sound behind one reading.
"""

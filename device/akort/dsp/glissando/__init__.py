"""A glissando over a whole instrument: finding its plucks, and measuring each."""

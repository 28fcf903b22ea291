"""Reading recordings and pitch tracks, and the trackers that turn the one into the other."""

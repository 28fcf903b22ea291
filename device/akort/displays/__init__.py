"""What each of the tuner's displays computes. `ui.views` draws it."""

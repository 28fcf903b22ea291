"""From a recording to its pitch track, its stable stretches and its frames."""

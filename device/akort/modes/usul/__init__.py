"""Learning usul: listening, playing along and being scored."""

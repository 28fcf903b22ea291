"""The displays that share the tuner's screen with its reading."""

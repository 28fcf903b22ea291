"""State and decisions. Nothing here draws."""

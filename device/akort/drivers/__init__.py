"""The hardware, each piece with a fake."""

"""The rehearsal's screens."""

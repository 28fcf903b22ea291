"""An ensemble's rehearsal."""

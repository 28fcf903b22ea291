"""The screens for learning usul."""

"""Screens and widgets. They draw, and pass what the user did to a mode."""

"""A pack in the making, and every edit that can be made to it."""

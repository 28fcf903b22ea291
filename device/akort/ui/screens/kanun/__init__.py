"""The screens for tuning a whole instrument."""

"""Sound in and out. Each direction has a supervised process of its own, so one can fail without the other."""

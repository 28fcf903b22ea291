"""The desktop editor. `model` decides and has no Qt; the rest draws and listens."""

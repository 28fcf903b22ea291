"""What every mode and display shares: the open pack, the listener, the tuner, the headphones and the settings."""

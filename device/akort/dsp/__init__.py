"""Signal processing: arrays in, arrays out; no files, devices or clocks."""

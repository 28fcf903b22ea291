"""Looking after the box: calibration, the doctor, and sharing by stick."""

SHOWS = {"record": [r"New pack .* 4 pitches .* 440.0 Hz Nevâ"]}

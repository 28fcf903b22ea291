"""Long notes of real neys, and their pitch found with none of Akort's code."""

from functools import cache

import numpy as np
import soundfile
from scipy import signal

from tests.sounds import DATA, RATE, above

# Each one's recording, its start and end in seconds, and roughly its pitch.
NOTES = {
    "steady": ("ney_abuata_1a44", 21.0, 23.1, 396),
    "swelling": ("ney_esfahan_cd92", 1.45, 4.5, 390),
    "breathy": ("ney_abuata_1a44", 1.95, 4.2, 393),
    "high": ("ney_mahur_9822", 25.35, 27.75, 1048),
}


def middle_hz(samples, rate, near_hz):
    """The median, over tenths of a second, of the pitch whose first five harmonics hold most power."""
    hz, _, power = signal.spectrogram(samples, rate, "hann", rate // 10, rate // 20, 1 << 16)
    tried_hz = above(near_hz, np.arange(-60, 60, 0.25))
    sums = [sum(np.interp(number * tried_hz, hz, frame) for number in range(1, 6)) for frame in power.T]
    return float(np.median(tried_hz[np.argmax(sums, axis=1)]))


@cache
def _recorded(name):
    file, start_s, end_s, near_hz = NOTES[name]
    samples, rate = soundfile.read(DATA / "solos" / f"{file}.flac", always_2d=True)
    samples = samples[round(start_s * rate) : round(end_s * rate), 0]
    return samples, rate, middle_hz(samples[rate // 4 :], rate, near_hz)


def ney(name, hz):
    """That note, played faster or slower to be at `hz`, between two rests."""
    samples, rate, own_hz = _recorded(name)
    sound = signal.resample(samples, round(len(samples) * RATE / rate * own_hz / hz))
    return np.r_[np.zeros(RATE // 10), 0.3 * sound / np.abs(sound).max(), np.zeros(RATE // 4)]

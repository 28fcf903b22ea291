"""The unison view, 1.5 s after the pluck."""

from collections import Counter

import numpy as np

from tests.displays.test_unison import course, heard, single
from tests.sounds import DATA, cents, labels, real_note


def measure(_):
    for offsets in ((-4, 0, 4), (0, 0, 4), (-20, 0, 15)):
        errors, wanted = [], sorted(set(offsets))
        for seed, hz in enumerate(np.geomspace(220, 1320, 100), 1000):
            found = cents(heard(course(hz, offsets, seed)).strings_hz, hz)
            errors += [np.abs(found - wanted).max()] if len(found) == len(wanted) else []
        yield f"generated, {offsets} cents: {len(errors)} of 100 told apart, worst error {max(errors):.2f} cent"
    pitches_hz = enumerate(np.geomspace(110, 1320, 300), 1000)
    yield f"generated single strings: {dict(Counter(heard(single(hz, seed)).state for seed, hz in pitches_hz))}"
    states = {}
    for note in labels("notes") if DATA.is_dir() else ():
        samples, rate = real_note(note["path"], 1.6)
        state = heard(np.r_[samples, np.zeros(2 * rate)], rate).state
        states.setdefault(note["file"].split("_")[0], Counter())[state] += 1
    yield from (f"real {instrument}: {dict(counts)}" for instrument, counts in states.items())

"""The judge of plucks, on real notes: verdicts on a stage, and how clean courses are."""

import numpy as np
import soundfile

from tests.sounds import DATA, RATE, cents, in_a_room, readings
from tests.stage import echoing, judged, performance, real_course, recorded, run_up

SCENES = {
    "one a second": (1, None),
    "three a second": (0.33, None),
    "others 12 dB down": (1, -12),
    "6 dB down": (1, -6),
    "three a second, 6 dB down": (0.33, -6),
}
SHAPES = ((-5, 0, 5), (0, 0, 6), (-12, 0, 0), (-15, 0, 9), (0, 0.4, -0.3))


def measure(_):
    if not DATA.is_dir():
        yield "needs the real notes"
        return
    for family, lowest_hz in (("kanun", 196), ("oud", 75)):
        for name, scene in SCENES.items():
            errors, extra = zip(*(run_up(family, lowest_hz, *scene, seed) for seed in range(100, 118)), strict=True)
            errors = np.ravel(errors)
            yield (
                f"{family}, {name}: {np.mean(errors < 3):.1%} within 3 cents, median {np.nanmedian(errors):.2f}; "
                f"{np.sum(errors > 15)} over 15 and {sum(extra)} on nothing, in {len(errors)}"
            )
    yield voices()
    yield from built_courses()
    spreads = [judged(real_course("kanun", hz, [0]))[0].spread for hz, _ in recorded("kanun")]
    yield f"real kanun courses' spreads: {[spread and round(spread.cents, 1) for spread in spreads]}"
    yield from single_plucks()


def single_plucks():
    notes = [*recorded("kanun"), *recorded("dantranh"), *recorded("guitar"), *recorded("", "plucks")]
    for name, wet_db in (("dry", -99), ("in a room", -15)):
        off, inside, wander, errors = [], [], [], []
        for seed, (hz, samples) in enumerate(notes):
            sound = echoing(in_a_room(samples, np.zeros(RATE // 2)), wet_db, seed)
            t, shown = readings(sound)
            ringing = cents(shown[(t > 0.59) & (t < 1.4) & (shown > 0)], hz)
            off.append(abs(ringing[0]) if len(ringing) else np.inf)
            wander += [np.ptp(ringing)] if len(ringing) else []
            for pluck in judged(sound)[:1]:
                inside.append(abs(cents(pluck.hz, hz)) <= pluck.error_cents)
                errors.append(pluck.error_cents)
        yield (
            f"{len(notes)} real plucks, {name}: at 0.4 s {np.mean(np.array(off) < 3):.0%} within 3 cents of their "
            f"partials' line, median {np.median(off):.2f}; wander to 1.2 s, 90th percentile "
            f"{np.percentile(wander, 90):.1f}; median ±{np.median(errors):.1f}, which holds {np.mean(inside):.0%}"
        )


def voices():
    paths = [DATA / "noise/speech.wav", *DATA.glob("recordings/voice*"), *DATA.glob("records/song*")]
    sounds = [soundfile.read(path, always_2d=True) for path in paths]
    count, seconds = sum(len(judged(x[:, 0], rate)) for x, rate in sounds), sum(len(x) / rate for x, rate in sounds)
    return f"real talk and singing, alone: {count} verdicts in {seconds / 60:.1f} minutes"


def built_courses():
    for name, others_db in (("in a room", None), ("others 12 dB down", -12), ("6 dB down", -6)):
        right = wrong = parted = 0
        for seed, hz in enumerate(np.geomspace(200, 800, 100)):
            shape = np.array(SHAPES[seed % 5]) * (1 + seed % 7 / 14)
            sound = echoing(real_course("dantranh", hz, shape, seed), -15, seed)
            if others_db is not None:
                others = performance(len(sound), seed)
                sound += others * sound[round(0.3 * RATE) :][: RATE // 3].std() / others.std() * 10 ** (others_db / 20)
            for spread in [pluck.spread for pluck in judged(sound) if pluck.spread and abs(pluck.start_s - 0.3) < 0.1]:
                error = abs(spread.cents - np.ptp(shape))
                right, wrong = right + (error < 2), wrong + (error >= 2)
                true = np.unique(shape) if np.ptp(shape) > 2 else np.zeros(1)
                found = cents(spread.strings_hz or [], hz)
                parted += len(found) == len(true) and np.abs(found - true).max() < 2
        yield f"100 built courses, {name}: spread within 2 cents {right}, beyond {wrong}; strings within 2 {parted}"

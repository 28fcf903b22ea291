"""The leak guard, with real notes in simulated headphones and rooms."""

import itertools

import numpy as np

from akort.app.rig import Rig
from akort.packs.sounds import SOUND_KINDS
from tests.journeys.test_leak import Session, after, drawn_out, recorded, tune_to
from tests.rooms import Room
from tests.sounds import DATA, labels


def measure(scratch):
    if not DATA.is_dir():
        yield "needs the real notes"
        return
    rigs = (Rig(scratch / str(number)) for number in itertools.count())
    shown = []
    for kind, note in zip(itertools.cycle(SOUND_KINDS), labels("notes")):
        player, hz = recorded(note["path"].stem)
        tune_to(rig := next(rigs), hz)
        shown.append(np.isfinite(Session(rig, kind, player=after(1, player)).run(2.5).cents()).mean())
    yield f"headphones, real notes at the loop's pitch: {np.mean(shown):.0%} of readings shown, worst {min(shown):.0%}"

    violin, violin_hz = drawn_out("violin_0247", 5, -9)
    scenes = {
        "from the start": ((), lambda t_s: 0.2),
        "turned up later": ((), lambda t_s: 0.2 * (t_s > 2)),
        "turned up under a flat violin": (0.2 * violin, lambda t_s: 0.2 * (t_s > 2)),
    }
    for name, (player, volume) in scenes.items():
        wrong_s, warned = [], 0
        for seed, kind in itertools.product(range(10), SOUND_KINDS):
            tune_to(rig := next(rigs), violin_hz)
            session = Session(rig, kind, any_room(seed), player, volume).run(4.9)
            wrong_s.append(np.sum(np.abs(session.cents()) < 2) / 50)
            warned += session.warned
        wrong = f"in tune in {np.count_nonzero(wrong_s)}, for at most {max(wrong_s):.2f} s"
        yield f"a speaker {name}, 30 runs: {wrong}; warned in {warned}"


def any_room(seed):
    pick = np.random.default_rng(1000 + seed).uniform
    echo = {"echo_s": pick(0.1, 0.8), "echo_db": pick(-12, 3)}
    return Room(pick(0.02, 0.5), **echo, lowest_hz=pick(60, 450), clock_ppm=pick(-150, 150), noise_rms=3e-4, seed=seed)

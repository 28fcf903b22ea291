"""A whole kanun of real notes: tuned by the screen, checked by a glissando, and left alone while others play."""

import tempfile
from pathlib import Path

import numpy as np

from tests.journeys.kanun_player import HICAZ_HZ, detuned_kanun, hicaz_kanun, marks_while_pausing
from tests.sounds import DATA, above
from tests.stage import glissando

_SEEDS, _GLISSANDOS, _PERFORMANCES = range(100, 104), range(100, 112), range(18)


def measure(_):
    if not DATA.is_dir():
        yield "needs the real notes"
        return
    with tempfile.TemporaryDirectory() as folder:

        def kanun():
            return hicaz_kanun(Path(tempfile.mkdtemp(dir=folder)))

        for family, others_db in (
            ("dantranh", None),
            ("dantranh", -12),
            ("kanun", None),
            ("kanun", -12),
            ("kanun", -6),
        ):
            yield _tuned([detuned_kanun(kanun(), family, seed, others_db).tune(400) for seed in _SEEDS], others_db)
        for a_second, others_db in ((8, None), (12, None), (10, -12)):
            found = np.concatenate([_checked(kanun(), a_second, others_db, seed) for seed in _GLISSANDOS])
            off_cents, heard_cents, is_listed = found.T
            is_heard, is_out = np.isfinite(heard_cents), np.abs(off_cents) > 2
            yield (
                f"glissando, {a_second} a second, others at {others_db} dB: {is_heard.mean():.0%} heard, "
                f"{np.mean(np.abs(heard_cents - off_cents)[is_heard] < 3):.0%} of them within 3 cents; listed: "
                f"{is_listed[is_out].mean():.0%} of those out, {is_listed[~is_out].mean():.1%} of those in tune"
            )
        for others_db in (-12, -6):
            marked = [marks_while_pausing(kanun(), seed, others_db)[0] for seed in _PERFORMANCES]
            strays, own = sum(len(each - {12}) for each in marked), sum(12 in each for each in marked)
            yield f"one pluck and a pause, others at {others_db} dB: {own} of 18 marked, and {strays} other courses"


def _tuned(players, others_db):
    plucks = [len(player.plucks) for player in players]
    errors_cents = np.concatenate([player.errors_cents for player in players])
    return (
        f"78 {players[0].family} strings, others at {others_db} dB: {min(plucks)} to {max(plucks)} plucks, "
        f"{np.sum(errors_cents > 3)} of {len(errors_cents)} over 3 cents, worst {errors_cents.max():.1f}, "
        f"{sum(len(player.strays) for player in players)} courses marked before their turn"
    )


def _checked(rig, a_second, others_db, seed):
    """A quarter of the courses are 8 to 35 cents out. For each course: its cents, those heard, and whether listed."""
    rng = np.random.default_rng(seed)
    off_cents = np.where(
        rng.random(26) < 0.25, rng.uniform(8, 35, 26) * rng.choice([-1, 1], 26), rng.uniform(-1, 1, 26)
    )
    rig.play(
        glissando("kanun", above(HICAZ_HZ, off_cents), a_second, downward=seed % 2, others_db=others_db, seed=seed)
    )
    check, instrument = rig.box.activity.check, rig.box.activity.instrument
    heard, out = (check.heard, check.out()) if check else ((), ())
    return [(off_cents[i], instrument.cents(i) if i in heard else np.nan, i in out) for i in range(26)]

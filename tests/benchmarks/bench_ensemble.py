"""How often a passage's drift, ahenk and disagreement are told rightly. A recording is taken to have no drift."""

import gzip
import itertools
import tempfile
from pathlib import Path

import numpy as np

from akort.app.rig import Rig
from akort.dsp.pitch import Estimate, NoteCutter
from akort.modes.ensemble.findings import study
from akort.packs.filling import filled
from tests.ensembles import doubled, drifting, listened, recording, together
from tests.sounds import DATA, RATE, above, labels
from tests.stage import echoing

PAIRS = {
    "octaves": [(("oud", 131), ("kanun", 262)), (("oud", 175), ("kanun", 350)), (("guitar", 110), ("dantranh", 220))],
    "unison": [(("oud", 196), ("kanun", 196)), (("oud", 139), ("oud", 139)), (("kanun", 370), ("dantranh", 370))],
}


def heard(scratch, sound):
    return listened(Path(tempfile.mkdtemp(dir=scratch)), sound)


def drift_figures(cases):
    """Of pairs of the drift that was applied and the one that was found."""
    given = [(applied, drift) for applied, drift in cases if drift]
    if not given:
        return f"given in 0 of {len(cases)}"
    inside = sum(abs(drift.cents - applied) <= drift.doubt_cents for applied, drift in given)
    clear, doubt = sum(drift.is_clear for _, drift in given), np.median([drift.doubt_cents for _, drift in given])
    return f"given in {len(given)} of {len(cases)}, median ±{doubt:.0f}, inside it {inside}, called a drift {clear}"


def recorded_drifts(scratch):
    for kind, seconds in (("clip", 40), ("song", 7), ("song", 40)):
        sounds = [recording(row["path"]) for row in labels("records") if row["file"].startswith(kind)]
        pieces = [sound[part * seconds * RATE :][: seconds * RATE] for sound in sounds for part in (0, 1)]
        for applied in (0, 25, -50):
            passages = [heard(scratch, drifting(piece, applied)) for piece in pieces if len(piece) == seconds * RATE]
            found = [(applied, (findings := passage.findings()) and findings.drift) for passage in passages]
            apart = sum(passage.agreement.apart_cents is not None for passage in passages)
            yield f"{kind}s, {seconds} s, drift {applied}: {drift_figures(found)}; said to disagree {apart}"


def tracked_notes(path):
    with gzip.open(path) as file:
        track_hz = [float(line) or None for line in itertools.islice(file, 10_000)]
    cutter = NoteCutter()
    events = (event for line, hz in enumerate(track_hz) for event in cutter.hear(Estimate(line * 1024 / 44_100, hz)))
    notes = [note for kind, note in events if kind == "ended" and note.end_s - note.start_s >= 0.15]
    return np.array([((note.start_s + note.end_s) / 2, note.hz) for note in notes])


def tracked_performances(scratch):
    library, performances = Rig(scratch / "home").box.library, []
    for row in labels("makam")[2::5]:
        pack, notes = filled(library.open(f"builtin:book:{row['makam']}")), tracked_notes(row["path"])
        performances.append((notes * (1, pack.tonic_hz / float(row["tonic_hz"])), pack.frames))
    for seconds in (15, 40, 120):
        pieces = [(notes[abs(notes[:, 0] - 20 - seconds / 2) < seconds / 2], frames) for notes, frames in performances]
        pieces = [(*notes.T, frames) for notes, frames in pieces if len(notes) > 1]
        for applied in (0, 25, -50):
            bent = [(np.c_[t, above(hz, applied * (t - t[0]) / np.ptp(t))], frames) for t, hz, frames in pieces]
            found = [(applied, study(notes, frames).drift) for notes, frames in bent]
            yield f"pitch tracks, {seconds} s, drift {applied}: {drift_figures(found)}"
        for off in (0, 90, 204, 498):
            queried = sum(not study(np.c_[t, above(hz, off)], frames).fits_ahenk for t, hz, frames in pieces)
            yield f"pitch tracks, {seconds} s, ahenk {off} cents out: queried in {queried} of {len(pieces)}"


def gap_figures(scratch, sounds):
    gaps = [heard(scratch, sound).agreement.apart_cents for sound in sounds]
    told = [gap for gap in gaps if gap]
    sizes = f", by {min(told):.0f} to {max(told):.0f}" if told else ""
    return f"said to disagree in {len(told)} of {len(gaps)}{sizes}"


def disagreements(scratch):
    for (name, pairs), gap in itertools.product(PAIRS.items(), (0, 8, 30, 50)):
        takes = enumerate(itertools.product(pairs, (1, -1), ("hicaz", "ussak")), 100)
        sounds = (
            together([first, (family, above(hz, sign * gap))], 30, seed, makam)
            for seed, ((first, (family, hz)), sign, makam) in takes
        )
        yield f"two instruments in {name}, {gap} cents apart: {gap_figures(scratch, sounds)}"
    soloists = [player for pairs in PAIRS.values() for pair in pairs for player in pair]
    yield f"one instrument: {gap_figures(scratch, (together([one], 30, 200, 'hicaz') for one in soloists))}"
    songs = [recording(row["path"]) for row in labels("records") if row["file"].startswith("song")]
    yield f"one singer, with echo: {gap_figures(scratch, (echoing(song, -3, 2) for song in songs))}"
    for gap in (0, 30):
        yield f"a singer doubled {gap} cents apart: {gap_figures(scratch, (doubled(song, gap) for song in songs))}"


def measure(scratch):
    if DATA.is_dir():
        yield from tracked_performances(scratch)
        yield from recorded_drifts(scratch)
        yield from disagreements(scratch)

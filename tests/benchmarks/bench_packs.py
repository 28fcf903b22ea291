"""How right packs from real sound are, beside the plain histogram peaks of Melodia's track."""

import numpy as np
from scipy import ndimage, signal

from akort.packs import Frame, Pack
from akort.packs.cautions import cautions
from akort_host.analysis import load_track
from akort_host.makam.identify import identify
from akort_host.packing import make_pack
from tests.benchmarks.material import melodia, mono_record
from tests.players import RATE, SCALES, SCENES, gaps_cents, halves, taksim
from tests.sounds import DATA, above, cents, labels, save

SEEDS = range(1, 5)


def melodia_pack(samples):
    """Peaks of its histogram, smoothed by 8 cents, that are 50 cents apart and a tenth as high as the highest."""
    hz = melodia(samples)[1]
    heights = ndimage.gaussian_filter1d(np.bincount(np.rint(cents(hz[hz > 0], 40)).astype(int)).astype(float), 8)
    peaks = signal.find_peaks(heights, heights.max() / 10, distance=50)[0]
    return Pack(name="", frames=tuple(Frame(name="", hz=above(40, peak)) for peak in peaks))


def errors_cents(pack, played, doubled):
    offsets = cents(np.array([frame.hz for frame in pack.frames])[:, None], [*played.perdes_hz.values()])
    return np.abs(np.r_[offsets, offsets + 1200] if doubled else offsets).min(axis=0)


def taksims(path):
    covered = []
    for scene in SCENES:
        ours, theirs = [], []
        for makam, seed in ((makam, seed) for makam in SCALES for seed in SEEDS):
            played = taksim(scene, makam, 60, seed)
            pack = make_pack(save(path, played.sound, RATE), makam=makam).pack
            ours += [*errors_cents(pack, played, scene == "ensemble")]
            theirs += [*errors_cents(melodia_pack(played.sound), played, scene == "ensemble")]
            measured = (frame for frame in pack.frames if not frame.filled)
            covered += [np.abs(cents(played.sounding_hz, f.hz)).min() < f.uncertainty_cents for f in measured]
        within = [f"{np.mean(np.array(errors) < 6):.0%}, median {np.median(errors):.1f}" for errors in (ours, theirs)]
        yield f"{scene}, {len(ours)} perdes with a frame within 6 cents: {within[0]}; Melodia's peaks {within[1]}"
    yield f"frames within their own ± of a pitch that was played: {np.mean(covered):.0%}"


def records(path):
    gaps, thin, lost = {}, {}, []
    for row in labels("records"):
        kind, samples = row["file"][:4], mono_record(row["path"], RATE)
        whole = make_pack(save(path, samples, RATE), makam=row["makam"]).pack
        parts, given = halves(samples, RATE), {"makam": row["makam"], "tonic_hz": whole.tonic_hz}
        ours = gaps_cents(*(make_pack(save(path, part, RATE), **given).pack for part in parts))
        theirs = gaps_cents(*map(melodia_pack, parts))
        for key, found in ((kind, ours), ("all", ours), (f"{kind}, Melodia", theirs), ("all, Melodia", theirs)):
            gaps.setdefault(key, []).extend(found)
        thin.setdefault(kind, []).append("thin" in cautions(whole))
        lost.extend(gaps_cents(whole, make_pack(save(path, samples[RATE * 3 // 1000 :], RATE), **given).pack) > 10)
    for key, found in sorted(gaps.items()):
        yield f"halves within 10 cents, {key}: {np.mean(np.array(found) < 10):.0%}, median {np.median(found):.1f}"
    yield "called too thin: " + ", ".join(f"{sum(flags)} of {len(flags)} {kind}s" for kind, flags in thin.items())
    yield f"frames that come, go or move 10 cents when 3 ms of the sound itself is cut: {np.mean(lost):.1%}"


def makams():
    found = [(identify(load_track(row["path"])), row["makam"]) for row in labels("records")]
    places = np.array([list(identity.makams).index(makam) for identity, makam in found])
    sure = np.array([identity.sure for identity, _ in found])
    yield f"makam of {len(found)}: first {sum(places == 0)}, in three {sum(places < 3)}"
    yield f"sure of {sure.sum()}, and right about {sum(places[sure] == 0)} of those"


def measure(scratch):
    if not DATA.is_dir():
        yield "skipped: the public test recordings are not beside the checkout"
        return
    yield from taksims(scratch / "a.wav")
    yield from records(scratch / "a.wav")
    yield from makams()

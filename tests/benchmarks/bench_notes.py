"""Note detection, always on plucks that it was not taught."""

import numpy as np
import soundfile
from scipy.signal import resample_poly

from akort.packs import Frame, Pack
from tests.displays.fretted import PITCHES_HZ, band, behind, notes_in, performance, score, teach
from tests.sounds import DATA, RATE, above, labels, real_note


def report(notes, indices, starts_s):
    share, extra = score(notes, indices, starts_s)
    return f"{share:.1%} of {len(indices)} right, {extra} extra"


def real_music():
    sounds = [soundfile.read(path, always_2d=True) for path in sorted(DATA.glob("recordings/*"))]
    return np.concatenate([resample_poly(sound[:, 0] / sound.std(), RATE, rate) for sound, rate in sounds])


def measure(_):
    indices = np.random.default_rng(7).permutation(np.repeat(np.arange(len(PITCHES_HZ)), 15))
    sound, starts_s = performance(indices, seed=7)
    rooms = {"clean": sound, "generated band behind": behind(sound, band(len(sound) / RATE, seed=8))}
    if DATA.is_dir():
        rooms["real singing and cello behind"] = behind(sound, real_music())
    for lessons, taught in (("from the pack", None), ("taught", teach(seed=1))):
        for room, heard in rooms.items():
            yield f"generated saz, {lessons}, {room}: {report(notes_in(heard, taught=taught), indices, starts_s)}"
    if DATA.is_dir():
        yield from real_notes()


def real_notes():
    """Each recorded note among 17 equal frets to the octave, one of which is put on its labelled pitch."""
    music = real_music()
    for room in ("clean", "real singing and cello behind"):
        right = []
        for place, note in enumerate(labels("notes")):
            samples, rate = real_note(note["path"], 0.5)
            sound = np.r_[np.zeros(RATE // 2), resample_poly(samples, RATE, rate)]
            hz = true_hz(sound[RATE // 2 + RATE // 8 :], float(note["nominal_hz"]))
            frets_hz = [f for f in above(hz, np.arange(-80, 80) * 1200 / 17).tolist() if 50 < f < 2000]
            pack = Pack(name="", frames=tuple(Frame(name="", hz=f) for f in frets_hz))
            if room != "clean":
                sound = sound + music[place * RATE :][: len(sound)] * samples.std() * 10**-0.5
            notes = notes_in(sound, pack)
            right.append(any(abs(n.start_s - 0.5) < 0.06 and n.target.frame.hz == hz for n in notes))
        yield f"real notes, from the pack, {room}: {sum(right)} of {len(right)} right"


def true_hz(sound, nominal_hz):
    """The labels are up to 40 cents out, so the pitch is taken from the second partial's spectral line."""
    spectrum = np.abs(np.fft.rfft(sound * np.hanning(len(sound)), 1 << 19))
    hz = np.fft.rfftfreq(1 << 19, 1 / RATE) / 2
    return float(hz[np.argmax(spectrum * (np.abs(hz / nominal_hz - 1) < 0.03))])

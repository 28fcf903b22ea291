import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import butter, resample_poly, sosfilt
from scipy.stats import spearmanr

from akort.dsp.mixer import Mix, Mixer
from akort.dsp.rhythm.drums import Drumming, Hit, stroke_sound
from akort.dsp.rhythm.hands import StrokeSounds
from akort.dsp.rhythm.onsets import find_onsets
from akort.dsp.rhythm.scoring import paper_score, score_take
from akort.modes.usul.advice import advise
from akort.modes.usul.lesson import Lesson, recording_whole_notes
from akort.music.usuls import all_usuls, find_usul
from tests.sounds import DATA, RATE, labels, needs_data, noise, real_note, times

AKSAK = Lesson.of_usul(find_usul("aksak")).timeline(4, 140)
KNEE = sosfilt(butter(2, 500, fs=RATE, output="sos"), noise(0.15, 1.5)) * np.exp(-times(0.15) / 0.015)
CLAP = sosfilt(butter(2, 900, "highpass", fs=RATE, output="sos"), noise(0.15, 0.3)) * np.exp(-times(0.15) / 0.012)


def placed(sounds, times_s, rms=3e-4):
    take = noise(max(times_s) + 1.5, rms)
    for sound, time_s in zip(sounds, times_s, strict=True):
        take[round(time_s * RATE) :][: len(sound)] += sound
    return take


def onsets_s(take, rate=RATE):
    return np.array([onset.time_s for onset in find_onsets([take], rate)])


@pytest.mark.parametrize("rms", [0, 1e-3, 1e-2])
@pytest.mark.parametrize("kind", ["kudum", "bendir", "clap", "knee"])
def test_a_ringing_dum_counts_once_and_a_te_ke_70_ms_apart_twice(kind, rms):
    low, high = {"clap": (CLAP, CLAP), "knee": (KNEE, KNEE)}.get(kind) or (
        stroke_sound(kind, v, RATE) for v in ("low", "high")
    )
    wanted_s = [0.5, 1.5, 1.57, 2.0, 2.2, 2.27]
    found_s = onsets_s(placed([low, 0.7 * high, 0.6 * high, low, 0.5 * high, 0.5 * high], wanted_s, rms))
    assert found_s == pytest.approx(wanted_s, abs=0.006)


@pytest.mark.parametrize("rate", [8000, 22_050, 44_100, 96_000])
def test_strokes_are_found_at_any_rate_and_level(rate):
    take = 0.01 * placed([stroke_sound("kudum", "low", RATE)] * 3, [0.3, 0.8, 1.1])
    assert onsets_s(resample_poly(take, rate, RATE), rate) == pytest.approx([0.3, 0.8, 1.1], abs=0.004)


@pytest.mark.parametrize(
    "room", [np.zeros(RATE), noise(10, 0.05), np.cumsum(noise(10, 1e-3)), noise(10, 0.01) * (1 + times(10))]
)
def test_a_room_has_no_strokes(room):
    struck = room.copy()
    struck[RATE // 4 :][: len(CLAP)] += 3 * CLAP
    assert onsets_s(struck) == pytest.approx([0.25], abs=0.01)
    assert not len(onsets_s(room))


def test_ten_minutes_of_playback_do_not_drift_by_a_sample():
    lesson = Lesson.of_usul(find_usul("curcuna"))
    timeline, mixer = lesson.timeline(190, 187), Mixer(8000)
    mixer.set(Mix((Drumming(100.0, "kudum", lesson.hits(timeline, "kudum")),), 1.0))
    late = np.random.default_rng(0).uniform(0, 0.05, 5000)  # a busy machine's callbacks
    sound = np.concatenate(
        [mixer.render(1024, 99 + block * 0.128 + late[block] * (block > 0)) for block in range(4800)]
    )
    dum = stroke_sound("kudum", "low", 8000)[:400]
    for cycle in (0, 95, 187):
        at = round((1 + timeline.cycle_starts_s[cycle]) * 8000) + 64  # the limiter's look-ahead
        assert np.correlate(sound[at - 40 : at + 440], dum).argmax() == 40
    assert at / 8000 > 600


def test_ta_is_silent_and_a_ramp_quickens_each_cycle():
    lesson = Lesson.of_usul(find_usul("fahte"))
    timeline = lesson.timeline(3, 60, ramp_percent=5)
    assert len(timeline.due_s) == 3 * (len(lesson.strokes) - 1)
    assert np.diff(timeline.cycle_starts_s) == pytest.approx([20, 20 / 1.05, 20 / 1.05**2])


def test_the_papers_table():
    reference = np.arange(8.0)
    assert paper_score(reference, 3 * (reference + np.array([0, 1 / 128, 1 / 64, 1 / 32, 1 / 16, 1 / 8, 0.2, 0]))) == 55
    assert paper_score(reference, reference[1:]) is None


@given(st.sampled_from(all_usuls()), st.floats(0.3, 3), st.data())
def test_a_missed_or_extra_stroke_is_found_at_any_tempo(usul, stretch, data):
    timeline = Lesson.of_usul(usul).timeline(max(2, 24 // len(usul.strokes)), usul.tempo)
    take_s, index = timeline.due_s * stretch, data.draw(st.integers(1, len(timeline.due_s) - 2))
    exact = score_take(timeline.whole_notes, take_s)
    missed = score_take(timeline.whole_notes, np.delete(take_s, index))
    extra = score_take(timeline.whole_notes, np.insert(take_s, index, take_s[index - 1 : index + 1].mean()))
    assert exact.score == pytest.approx(100)
    assert (np.flatnonzero(np.isnan(missed.errors_s)).tolist(), len(missed.extra_s)) == ([index], 0)
    assert (extra.missed, len(extra.extra_s)) == (0, 1)
    assert 50 < missed.score < 90


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        (lambda t: t, ("well_timed", None)),
        (lambda t: t - 0.005 * t**2, ("rushing", None)),
        (lambda t: t + 0.006 * t**2, ("dragging", None)),
        (lambda t: t - 0.09 * (np.arange(len(t)) % 6 == 3), ("early", 3)),
        (lambda t: np.delete(t, [2, 14]), ("missed", 2)),
        (lambda t: t[:0], ("silent", None)),
        (lambda t: t[:1], ("hopeless", None)),
        (lambda t: t[:7], ("hopeless", None)),
    ],
)
def test_the_advice_names_the_fault(change, advice):
    assert advise(score_take(AKSAK.whole_notes, change(AKSAK.due_s)), AKSAK.places) == advice


@given(st.lists(st.integers(0, 20_000), max_size=60, unique=True), st.integers(0, 99))
def test_any_take_is_scored_and_random_tapping_is_not_flattered(times_ms, seed):
    assert 0 <= score_take(AKSAK.whole_notes, np.sort(times_ms) / 1000).score <= 100.001
    assert score_take(AKSAK.whole_notes, np.sort(np.random.default_rng(seed).uniform(0, 15, 24))).score < 25


@needs_data
def test_takes_are_ranked_as_teachers_rank_them():
    assert teachers_agreement() >= 0.85


def teachers_agreement():
    rows = labels("graded")
    pairs = [
        [np.loadtxt(path, usecols=0) for path in (row["path"].with_name(row["reference"]), row["path"])] for row in rows
    ]
    scores = [score_take(recording_whole_notes(reference), take).score for reference, take in pairs]
    return spearmanr(scores, [float(row["mean_grade"]) for row in rows])[0]


def real_strokes(pattern):
    sounds = (real_note(path, 1.0) for path in sorted(DATA.glob(f"strokes/{pattern}")))
    return [resample_poly(sound, RATE, rate) for sound, rate in sounds]


def colours(sounds, gap_s, seed=0):
    gains = np.random.default_rng(seed).uniform(0.4, 1, len(sounds))
    found = find_onsets(
        [placed([g * s for g, s in zip(gains, sounds, strict=True)], 0.5 + gap_s * np.arange(len(sounds)), 1e-3)], RATE
    )
    assert len(found) == len(sounds)
    return [onset.colour for onset in found]


def untaught_strokes_told():
    """Teach two of the darbuka's four recordings of each stroke, and play the other two in a quick pattern."""
    dums, teks, right = real_strokes("darbuka/dum*"), real_strokes("darbuka/tek*"), []
    for seed in range(12):
        rng = np.random.default_rng(seed)
        (*taught_dums, dum_a, dum_b), (*taught_teks, tek_a, tek_b) = (
            [group[i] for i in rng.permutation(4)] for group in (dums, teks)
        )
        learnt = StrokeSounds(colours(taught_dums * 2, 0.8), colours(taught_teks * 2, 0.8))
        order = rng.integers(4, size=20)
        heard = colours([(dum_a, dum_b, tek_a, tek_b)[i] for i in order], 0.2, seed)
        right += [learnt.distinct and learnt.is_low(colour) == (i < 2) for colour, i in zip(heard, order, strict=True)]
    return right


@needs_data
def test_dum_is_told_from_tek_in_strokes_that_were_not_taught():
    assert np.mean(untaught_strokes_told()) >= 0.95


@needs_data
def test_the_bendirs_two_strokes_differ_and_claps_sound_alike():
    (dum, tek), claps = real_strokes("bendir/*"), real_strokes("clap/*")
    assert StrokeSounds(colours([dum] * 4, 0.8), colours([tek] * 4, 0.8)).distinct
    assert not StrokeSounds(colours(claps[:2] * 2, 0.8), colours(claps[2:] * 2, 0.8)).distinct


def test_the_synthesised_strokes_differ():
    for kit in ("kudum", "bendir"):
        sound = (
            Drumming(0, kit, tuple(Hit(0.5 + i / 2, "low" if i < 4 else "high") for i in range(8)))
            .player(RATE)
            .render(5 * RATE)
        )
        heard = [onset.colour for onset in find_onsets([sound], RATE)]
        assert StrokeSounds(heard[:4], heard[4:]).distinct


def test_the_end_of_a_noisy_file_is_no_stroke():
    stroke = np.pad(noise(0.1, 0.1) * np.exp(-times(0.1) / 0.02), (RATE // 5, RATE // 5))
    assert {len(find_onsets([stroke + noise(0.5, 0.01, seed + 2)], RATE)) for seed in range(60)} == {1}

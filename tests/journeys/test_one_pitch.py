"""A note has one pitch, on every screen and in every pack."""

import numpy as np
import pytest

from akort.box import settings as keys
from akort.packs import read_pack
from tests.journeys.kanun_player import HICAZ_HZ, hicaz_kanun
from tests.journeys.test_frets import new_tanbur
from tests.journeys.users import new_box, number, plucked
from tests.sounds import RATE, above, cents, in_a_room, needs_data, noise, save, string, times
from tests.stage import laid, real_course, real_string, recorded

FIGURE = r"(\S+) cents (?:Flat|Sharp|In tune|Close|Pluck again)"
COURSES = range(7, 21)


def home_screen(rig):
    rig.app.shell.navigator.home()
    rig.step()


def shown_after(rig, sound, pattern=FIGURE):
    """The figure 0.45 s after a pluck that comes 0.3 s into the sound, and the screen then."""
    rig.mic.hear(iter([sound]))
    rig.wait(0.8)
    figure, text = number(rig, pattern), rig.text
    rig.wait(len(sound) / RATE - 0.8)
    return figure, text


@needs_data
def test_a_kanun_that_is_tuned_and_made_into_a_pack_reads_in_tune_on_every_screen(home):
    rig, rng = hicaz_kanun(home, "tolerance_cents", "choice:1"), np.random.default_rng(0)
    off_cents = dict(zip(COURSES, rng.uniform(-25, 25, len(COURSES)), strict=True))

    def pluck(course):
        return real_course("kanun", above(HICAZ_HZ[course], off_cents[course]), [0], rng.integers(99))

    for course in COURSES:
        for _ in range(8):
            if not rig.box.activity.instrument.is_done(course):
                off_cents[course] -= shown_after(rig, pluck(course), r"(\S+) cents (?:Flat|Sharp)")[0] or 0
    assert f"{len(COURSES)} of 26 done" in rig.text
    assert max(map(abs, off_cents.values())) < 3, "by the partials' own line"

    rig.box.settings[keys.TOLERANCE_CENTS] = 2
    home_screen(rig)
    assert all("In tune" in shown_after(rig, pluck(course))[1] for course in COURSES)

    rig.tap("menu", "mode.record")
    rig.play(np.concatenate([pluck(course) for course in COURSES]))
    rig.tap("save")
    rig.type("Benim")
    rig.tap("choice:0")
    assert cents([f.hz for f in read_pack(home / "packs/Benim.akort").frames], HICAZ_HZ[COURSES]) == pytest.approx(
        [0] * len(COURSES), abs=1.5
    )

    screens = {
        "strobe": ("view", "view.strobe"),
        "unison": ("view", "view.unison"),
        "curves": ("view", "view.curves"),
        "kanun": ("menu", "mode.kanun"),
        "tune-in": ("menu", "mode.ensemble", "tune_in"),
        "notes": ("view", "view.notes"),
    }
    for course in COURSES[::3]:
        sound, figures = pluck(course), {}
        for name, taps in screens.items():
            home_screen(rig)
            rig.tap(*taps)
            pattern = r"([−+]?\d+\.\d) (?:[^−+]*)$" if name == "notes" else FIGURE
            figures[name], text = shown_after(rig, sound, pattern)
            if name == "notes":
                figures[name] = rig.box.activity.ended[-1].cents
            assert "Flat" not in text.split("Next player")[0] and "Sharp" not in text.split("Next player")[0], name
        assert figures == pytest.approx(dict.fromkeys(screens, 0), abs=1)
        assert np.ptp(list(figures.values())) < 0.6


@needs_data
def test_real_oud_notes_read_where_their_partials_agree_and_not_at_the_first(akort, tmp_path):
    notes = [note for note in recorded("oud", "plucks") if len(note[1]) > RATE // 2]
    path = save(tmp_path / "oud.wav", laid([samples for _, samples in notes], 0.3 + 2 * np.arange(len(notes))))
    lines = [line for line in akort.json("listen", path) if round(line["t"] * 50) % 100 == 35]
    off_cents = np.abs(cents([line["hz"] or 1 for line in lines[: len(notes)]], np.array([hz for hz, _ in notes])))
    assert np.percentile(off_cents, 85) < 2
    assert np.sum(off_cents < 7) >= len(notes) - 1, "one is damped before then"


@needs_data
@pytest.mark.parametrize("turn_cents", [-2, 2, 12])
def test_the_kanun_modes_figure_follows_a_peg_as_the_tuners_does(home, turn_cents):
    rig, samples = hicaz_kanun(home), real_string("dantranh", above(HICAZ_HZ[18], 6))

    def last_figure(by_cents):
        speed = above(1, np.interp(times(1.4), [0.6, 0.9], [0, by_cents]))
        rig.play(
            in_a_room(np.interp(np.cumsum(speed), np.arange(len(samples)), samples), np.zeros(RATE // 10))[
                : round(1.5 * RATE)
            ]
        )
        assert number(rig, FIGURE) == pytest.approx(cents(rig.box.tuner.hz, HICAZ_HZ[18]), abs=0.06)
        return number(rig, FIGURE)

    still = last_figure(0)
    rig.wait(1)
    assert last_figure(turn_cents) - still == pytest.approx(turn_cents, abs=1.1), "it also sinks a cent by itself"


def test_a_course_is_not_called_in_or_out_on_less_than_its_plus_or_minus_and_both_plucks_count(home):
    rig = hicaz_kanun(home, "tolerance_cents", "choice:1")
    rig.play(plucked(above(HICAZ_HZ[12], 1.1), 1))
    assert "+1.1 cents Pluck again ±1.2" in rig.text
    assert "0 of 26 done" in rig.text
    rig.play(plucked(above(HICAZ_HZ[12], 0.1), 1))
    assert "+0.6 cents In tune ±0.8" in rig.text
    assert "1 of 26 done" in rig.text


@pytest.mark.parametrize(
    ("rounds_cents", "advice"), [((1.5, -1.1, 0.2, 0.2), "1 of 48 in place"), ((3.9, 4.1), "0 of 48")]
)
def test_a_fret_gets_no_advice_until_its_rounds_agree(home, rounds_cents, advice):
    rig = new_tanbur(home)
    wanted_cents = rig.box.activity.report.frets[0].cents
    for number_played, off_cents in enumerate(rounds_cents):
        assert ("Once more, to be sure" in rig.text) == bool(number_played)
        assert "Move" not in rig.text
        rig.play(np.r_[plucked(110, 0.6), plucked(above(110, wanted_cents + off_cents), 0.6)])
    assert rig.box.activity.report.off_cents == {0: pytest.approx(np.mean(rounds_cents), abs=0.05)}
    rig.tap("table")
    assert advice in rig.text


@pytest.mark.parametrize("error_ppm", [-300, 300])
def test_a_mics_clock_error_is_taken_out_of_plucks_and_of_strings(home, error_ppm):
    rig = hicaz_kanun(home)
    rig.box.settings.store_clock_error(rig.mic.status.name, error_ppm)
    rig.wait(0.5)
    heard_hz = HICAZ_HZ[14] / (1 + error_ppm / 1e6)  # a fast clock reads everything flat
    rig.play(in_a_room(string(heard_hz, 1.6)))
    assert rig.box.activity.cents == pytest.approx(0, abs=0.05)
    rig.play(in_a_room(string(heard_hz, 1.6) + string(above(heard_hz, 12), 1.6, seed=1)))
    home_hz = rig.box.activity.instrument.goal(14).hz
    assert cents(np.array(rig.box.activity.state.strings.heard_hz), home_hz) == pytest.approx([0, 12], abs=0.3)


def with_sample(value):
    return lambda sound: np.where(np.arange(len(sound)) == RATE // 2, value, sound)


FAULTS = {
    "an offset": lambda sound: sound + 0.4,
    "an offset that settles": lambda sound: sound + 0.5 * np.exp(-times(len(sound) / RATE)),
    "NaN": with_sample(np.nan),
    "infinity": with_sample(-np.inf),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_mic_spoils_neither_the_kanun_mode_nor_the_recorder(home, fault):
    sound = FAULTS[fault](np.r_[noise(0.3, 2e-4), string(above(HICAZ_HZ[14], 7), 1.5, peak=0.05)])
    rig = hicaz_kanun(home)
    rig.play(sound)
    assert number(rig, FIGURE) == pytest.approx(7, abs=0.1)
    rig = new_box(home.with_name("other"))
    rig.tap("menu", "mode.record")
    rig.play(sound)
    (frame,) = rig.box.activity.frames
    assert cents(frame.hz, HICAZ_HZ[14]) == pytest.approx(7, abs=0.1)
    assert abs(frame.clip.decode()[0].mean()) < 0.3


@needs_data
@pytest.mark.parametrize(
    ("family", "hz"), [("oud", 78), ("oud", 117), ("guitar", 110), ("dantranh", 370), ("kanun", 440)]
)
@pytest.mark.parametrize("gain", [2, 4])
def test_a_clipped_pluck_is_remarked_on_and_gets_no_false_spread(akort, tmp_path, family, hz, gain):
    note = real_string(family, hz)
    path = save(tmp_path / "loud.wav", np.clip(in_a_room(gain * note / np.abs(note).max()), -1, 1))
    (line,) = akort.json("plucks", path, "--hz", hz)
    assert line["clipped"]
    assert abs(line["cents"]) < 4
    assert line["spread_cents"] is None
    assert "less gain" in akort.attempt("plucks", path)[2]


@needs_data
@pytest.mark.parametrize("chosen", [(0, 1, 3, 4, 6, 9), (2, 4, 7, 8, 9, 11), (3, 6, 8, 9, 10, 11)])
def test_kanun_notes_that_are_played_one_by_one_each_get_a_frame_that_they_read_zero_on(host, akort, tmp_path, chosen):
    notes = [recorded("kanun")[index] for index in chosen]
    sound = laid([samples[: round(1.3 * RATE)] for _, samples in notes], 0.3 + 1.4 * np.arange(6))
    path, pack = save(tmp_path / "notes.wav", sound + noise(len(sound) / RATE, 1e-4)), tmp_path / "notes.akort"
    (made,) = host.json("pack", path, "-o", pack)
    assert cents([frame["hz"] for frame in made["frames"]], np.array([hz for hz, _ in notes])) == pytest.approx(
        [0] * 6, abs=4
    )
    assert [line["cents"] for line in akort.json("plucks", path, "--pack", pack)] == pytest.approx([0] * 6, abs=1)

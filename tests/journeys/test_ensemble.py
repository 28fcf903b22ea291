import re

import numpy as np
import pytest

from akort.app.rig import Rig
from akort.dsp.mixer import CEILING, Mixer
from akort.packs import read_pack
from tests.journeys.users import FORWARD, new_box, number, plucked, real_pluck
from tests.sounds import RATE, above, cents, held, needs_data, times, tone_hz
from tests.stage import real_string

KIZ_USSAK_HZ = {"Dügâh": 247.48, "Segâh": 274.78, "Çârgâh": 293.34, "Nevâ": 329.99}


def rehearsal(home):
    rig = new_box(home)
    rig.tap("packs", "shelf:book", "pack:builtin:book:ussak", "menu", "mode.ensemble")
    rig.tap("pitch", "ahenk", "choice:6", "back")
    return rig


def test_a_drifting_passage_is_reported_within_a_cent(home):
    rig, rng = rehearsal(home), np.random.default_rng(0)
    rig.tap("passage")
    assert "one melodic line" in rig.text
    rig.press(FORWARD)
    lean, played, notes = {"Segâh": -25}, {}, []
    # The melody rises, so a reading of drift that ignored the perdes' own leans would be wrong.
    for place, name in enumerate([*rng.choice(["Dügâh", "Segâh"], 25), *rng.choice(list(KIZ_USSAK_HZ), 35)]):
        played.setdefault(name, []).append(lean.get(name, 0) + 14 * place / 59 + rng.normal(0, 1))
        hz = above(KIZ_USSAK_HZ[name], played[name][-1])
        notes.append(plucked(hz, 0.5, place) + held(2 * hz, 0.5, peak=0.05) * np.hanning(RATE // 2))
    rig.play(np.r_[*notes, np.zeros(RATE // 2)])
    rig.press(FORWARD)

    again = Rig(home)
    again.tap("menu", "mode.ensemble", "passage")
    for text in (rig.text, again.text):
        assert float(re.search(r"Drifted sharp \+(\S+) ±\d cents", text)[1]) == pytest.approx(14, abs=1)
    for name, offsets in played.items():
        assert number(rig, rf"(\S+)¢ ±\S+ in \d+ notes {name}") == pytest.approx(np.mean(offsets), abs=1)
        assert number(rig, rf"±(\S+) in \d+ notes {name}") == pytest.approx(np.std(offsets), abs=1)


def test_the_tune_in_lists_each_players_offset(home):
    rig, rest = rehearsal(home), np.zeros(RATE)
    rig.tap("tune_in", "player:0")
    rig.type("Kanun")
    vibrato = 15 * np.sin(2 * np.pi * 6 * times(2))
    rig.play(np.r_[plucked(above(247.48, 9), 0.7), plucked(above(247.48, 4), 0.7), rest])
    rig.tap("turn:more")
    rig.play(np.r_[held(above(247.48 * 2, -7), 2, bend=vibrato), rest])
    assert number(rig, r"(\S+) cents Dügâh · Sharp Kanun") == pytest.approx(4, abs=0.2)
    assert number(rig, r"(\S+) cents Muhayyer · Flat Player 2") == pytest.approx(-7, abs=1)


def test_the_drone_sounds_karar_and_guclu_in_the_shared_ahenk(home):
    rig = rehearsal(home)
    rig.tap("drone", "guclu")
    assert rig.output.mix.sounds == ()
    rig.tap("sound")
    mixer = Mixer(RATE)
    mixer.set(rig.output.mix)
    sound = mixer.render(2 * RATE)[RATE // 2 :]
    assert [abs(cents(tone_hz(sound, RATE, hz), hz)) < 0.05 for hz in (247.48, 329.99)] == [True, True]
    assert np.abs(sound).max() < CEILING
    rig.tap("back")
    assert rig.output.mix.sounds == ()


def test_a_teacher_makes_a_pack_on_the_box_in_turkish(home):
    rig = new_box(home, "tr")
    rig.tap("menu", "mode.record")
    rig.play(np.r_[plucked(221, 0.8), plucked(239.6, 0.8), plucked(300, 0.2), np.zeros(RATE // 2)])
    rig = Rig(home, frame_s=0.1)  # the power fails
    rig.tap("menu", "mode.record")
    rig.play(np.r_[plucked(293.3, 0.8), plucked(220, 1.3)])
    rig.tap("save", "key:i", "key:ç", "key:ı", "done")
    rig.tap(f"choice:{[m.id if m else '' for m in rig.app.shell.navigator.top._choices].index('ussak')}", "choice:0")
    assert "Bir ses çalın" in rig.text
    pack = read_pack(home / "packs/İçı.akort")
    assert [(frame.name, round(frame.hz, 1)) for frame in pack.frames] == [
        ("Dügâh", 220),
        ("Segâh", 239.6),
        ("Nevâ", 293.3),
    ]
    assert abs(cents(tone_hz(*pack.frames[1].clip.decode(), 240), 239.6)) < 0.2


@needs_data
def test_the_tune_in_takes_a_real_kanuns_short_pluck_and_a_real_flutes_held_note(home):
    rig, rest = rehearsal(home), np.zeros(RATE)
    rig.tap("tune_in")
    for sound in (real_string("kanun", above(4 * 247.48, -8)), real_pluck("flute", 440, 1.5)):
        rig.play(np.r_[rest, sound, rest])
        rig.press(FORWARD)
    kanun, flute, waiting = rig.box.activity.players
    assert cents(kanun.hz, 4 * 247.48) == pytest.approx(-8, abs=1)
    assert cents(flute.hz, 440) == pytest.approx(0, abs=25)
    assert waiting.hz is None

"""Keep this tuning: a pack that reads zero on the instrument as it stands."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.app.rig import Rig
from akort.box import settings as keys
from akort.box.open_pack import OpenPack
from akort.box.settings import Settings
from akort.files.folder import Folder
from akort.files.kinds import COURSES
from akort.modes.kanun.concert import Concert
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.keeping import pack_as_it_stands
from akort.modes.kanun.set_list import SetList
from akort.music.instruments import built_in_profiles
from akort.packs.library import DEMO, Library
from akort.packs.octaves import Compass
from akort.packs.theory import theory_packs
from tests.journeys.users import by_knob, new_box, plucked
from tests.sounds import above, cents, needs_data
from tests.stage import laid, real_string

PACKS = [DEMO, *(key for shelf in theory_packs().values() for key in shelf)]


def pluck(family, hz):
    return laid([real_string(family, hz)], [0.1], 0.7)


@needs_data
@pytest.mark.parametrize(
    ("plays", "off_cents", "told"),
    [
        ("kanun", {7: -14, 10: 5, 12: -21, 14: 3, 21: 17}, "21 courses were not heard"),
        ("baglama", {0: 24, 1: -12, 2: 7}, "Every course was heard"),
    ],
)
def test_a_real_instrument_reads_zero_on_its_kept_tuning(home, plays, off_cents, told):
    rig, family = new_box(home, plays=plays), {"kanun": "kanun", "baglama": "dantranh"}[plays]
    rig.box.settings[keys.REFERENCE_HZ] = 443.7
    rig.tap("setup")
    assert "Pluck the courses first Keep this tuning" in rig.text
    rig.tap("back")
    instrument = rig.box.activity.instrument
    pitches_hz = {index: above(instrument.target_hz(index), off) for index, off in off_cents.items()}
    for hz in pitches_hz.values():
        rig.play(pluck(family, hz))
    assert [instrument.cents(index) for index in off_cents] == pytest.approx([*off_cents.values()], abs=2.5)
    by_knob(rig, "setup", "keep_tuning", "done")
    assert told in rig.text
    rig.tap("ok")
    rig.wait(1)

    rig = Rig(home, frame_s=0.1)  # another day
    instrument = rig.box.activity.instrument
    instrument.forget()
    for index, hz in pitches_hz.items():
        rig.play(pluck(family, hz))
        assert instrument.cents(index) == pytest.approx(0, abs=1)
        assert cents(instrument.target_hz(index), hz) == pytest.approx(0, abs=2.5)
    kept = rig.box.open_pack.key
    rig.tap("back", "packs", f"pack:{DEMO}", "packs")
    assert "Kept from an instrument" in rig.text
    rig.tap(f"pack:{kept}")
    assert rig.text.startswith("Menu"), "nothing is asked"
    for hz in pitches_hz.values():
        rig.play(pluck(family, hz))
        assert rig.box.tuner.cents == pytest.approx(0, abs=1.5)


@settings(max_examples=30)
@given(
    profile=st.sampled_from(["kanun", "kanun_tempered"]) | st.sampled_from(sorted(built_in_profiles())),
    pack=st.sampled_from(PACKS),
    ahenk=st.just("") | st.sampled_from(keys.AHENK.choices),
    reference_hz=st.floats(415, 466),
    registers=st.tuples(*[st.sampled_from(keys.REGISTER.choices)] * 2),
    standing=st.sampled_from(keys.MANDALS_STAND.choices),
    seed=st.integers(0, 99),
)
def test_any_kept_tuning_reads_zero(tmp_path_factory, profile, pack, ahenk, reference_hz, registers, standing, seed):
    folder, rng = Folder(tmp_path_factory.mktemp("home"), print), np.random.default_rng(seed)
    chosen, library = Settings(folder), Library(folder)
    chosen[keys.PACK], chosen[keys.INSTRUMENT], chosen[keys.AHENK] = pack, profile, ahenk
    chosen[keys.REFERENCE_HZ], chosen[keys.REGISTER], chosen[keys.MANDALS_STAND] = reference_hz, registers[0], standing
    open_pack = OpenPack(library, chosen)
    instrument = Instrument(open_pack, SetList(open_pack, library, chosen), chosen, folder)
    courses = range(instrument.count)
    ups = [int(rng.integers(len(instrument.profile.courses[0].steps))), *[None] * courses[-1]]
    instrument.stand(0, ups[0])
    entries = [{"mandals_up": up} for up in ups]
    heard = [index for index in courses if rng.random() < 0.8]
    pitches_hz = [instrument.target_hz(index) for index in courses]
    for index in heard:  # with octaves that are stretched by 20 cents
        pitches_hz[index] = float(above(pitches_hz[index], rng.uniform(-25, 25) + 20 * (index - len(courses) / 2) / 7))
        mandal_cents = instrument.profile.mandal_cents(instrument.profile.courses[index], instrument.standing_up(index))
        entries[index] |= {"home_hz": float(above(pitches_hz[index], -mandal_cents)), "error_cents": 1}
    folder.file(COURSES).save({"instrument": profile, "courses": entries})
    instrument = Instrument(open_pack, instrument.set_list, chosen, folder)

    def assert_zero():
        assert [instrument.target_hz(index) for index in courses] == pytest.approx(pitches_hz)
        assert [instrument.cents(index) for index in heard] == pytest.approx([0] * len(heard), abs=1e-6)
        assert [Compass(open_pack.pack).nearest(hz).frame.hz for hz in pitches_hz] == pytest.approx(pitches_hz)

    key = open_pack.keep(pack_as_it_stands(instrument, "Mine"))
    assert not open_pack.needs_pitch_chosen(key)
    open_pack.choose(key)
    assert_zero()
    assert [frame.course.number for frame in open_pack.stored.frames if frame.filled] == sorted(
        set(courses) - set(heard), key=pitches_hz.__getitem__
    )
    chosen[keys.REGISTER], chosen[keys.FILL_IN] = registers[1], "on"
    open_pack.follow_settings()
    Concert(instrument).add(key)
    assert_zero()


def test_a_kept_tuning_in_another_ahenk_is_played_with_the_mandals_and_not_the_pegs(home):
    rig = new_box(home, plays="kanun")
    instrument = rig.box.activity.instrument
    rig.play(plucked(441, 1))
    rig.tap("setup", "keep_tuning", "done", "ok")
    assert instrument.target_hz(14) == pytest.approx(441, abs=0.05)
    rig.box.settings[keys.AHENK] = "supurde"
    rig.step()
    assert instrument.name(13) == "Nevâ"
    assert max(abs(pitch.left_cents) for pitch in instrument.plan.courses) < 45

import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.music.makams import all_makams, find_makam
from akort.packs import Frame
from akort.packs.naming import name_frames, perde_at, usual_cents
from tests.sounds import above


def names(makam, *played):
    """From cents above the karar, or pairs of those and the notes heard."""
    pairs = [each if isinstance(each, tuple) else (each, None) for each in played]
    frames = [Frame(name="", hz=above(220, cents), notes_heard=count) for cents, count in pairs]
    return name_frames(frames, find_makam(makam), 220)


@pytest.mark.parametrize(
    ("makam", "played", "wanted"),
    [
        ("ussak", (0, 124, 212, 290), "Dügâh, Segâh, Bûselik, Çârgâh"),
        ("hicaz", (0, 124, 380), "Dügâh, Dik kürdî, Nim hicaz"),
        ("ussak", (0, 49, 150), "Dügâh, Dügâh +49, Segâh"),
        ("ussak", (0, (125, 30), (150, 4)), "Dügâh, Segâh, Segâh +25"),
        ("ussak", (0, (125, 4), (150, 30)), "Dügâh, Segâh -25, Segâh"),
        ("ussak", ((-22, 90), (0, 1)), "Dügâh -22, Dügâh"),
        ("huzzam", (0, 110, 319, 470, 690), "Segâh, Çârgâh, Nevâ, Hisar, Eviç"),
        ("ussak", (-2400, 2548), "Kaba dügâh 8vb, Tiz segâh 8va"),
    ],
)
def test_a_scale_is_named_as_its_players_would(makam, played, wanted):
    assert ", ".join(frame.name for frame in names(makam, *played)) == wanted


def test_a_variant_names_its_perde_but_does_not_bear_it():
    assert [(f.perde, f.variant_of) for f in names("ussak", 150, 172)] == [("segah", None), (None, "segah")]


def test_one_pitch_alone_is_named_by_its_makam():
    assert [perde_at(find_makam(makam), 125).name for makam in ("ussak", "hicaz")] == ["Segâh", "Dik kürdî"]


@given(st.sampled_from(all_makams()), st.lists(st.integers(-14, 14), min_size=10, max_size=10))
def test_any_makam_played_near_its_usual_pitches_gets_its_own_names(makam, bends):
    played = [usual_cents(makam, perde) + bend for perde, bend in zip(makam.scale, bends, strict=False)]
    assert [frame.perde for frame in names(makam.id, *played)] == [perde.id for perde in makam.scale]


@given(st.sampled_from(all_makams()), st.sets(st.integers(-900, 1500), min_size=1, max_size=40))
def test_any_pitches_at_all_get_one_frame_for_each_perde(makam, played):
    frames = names(makam.id, *sorted(played))
    perdes = [frame.perde for frame in frames if frame.perde]
    assert len(perdes) == len(set(perdes)) > 0
    assert len({frame.name for frame in frames}) == len(frames)
    assert all(frame.variant_of in (None, *perdes) for frame in frames)

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.errors import AkortError
from akort_host.analysis import load_track

CLEAN = "0.00,220.5\n0.01,221.0\n0.02,0\n0.03,330.25\n"
SAVED = {
    "plain": CLEAN.encode(),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "old Mac": CLEAN.replace("\n", "\r").encode(),
    "Turkish Excel": ("Uşşak taksim\nzaman;frekans\n" + CLEAN.replace(",", ";").replace(".", ",")).encode("cp1254"),
    "tabs": CLEAN.replace(",", "\t").encode("utf-8-sig"),
    "rests left out": CLEAN.replace("0.02,0\n", "").encode(),
    "negative rests": CLEAN.replace(",0\n", ",-300.1\n").encode(),
    "Vamp": ('"a.wav"' + "".join(f",{line}\n" for line in CLEAN.split())).encode(),
    "columns swapped": (
        "hz,time\n" + "".join(",".join(line.split(",")[::-1]) + "\n" for line in CLEAN.split())
    ).encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_track_reads_the_same_however_it_was_saved(tmp_path, way):
    (tmp_path / "a.csv").write_bytes(SAVED[way])
    track = load_track(tmp_path / "a.csv")
    assert (track.hz.tolist(), track.hop_s) == ([220.5, 221, 0, 330.25], pytest.approx(0.01))


def test_a_pitch_file_needs_its_hop(tmp_path):
    (tmp_path / "a.pitch").write_text("0\n220,5\n221\n")
    assert load_track(tmp_path / "a.pitch", hop_s=0.02).hz.tolist() == [0, 220.5, 221]
    with pytest.raises(AkortError, match="--hop"):
        load_track(tmp_path / "a.pitch")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,00,220,5\n", "line 1: commas may be decimal"),
        (CLEAN + "0.04,loud\n", "line 5"),
        (CLEAN + "0.01,220\n", "line 5: its time is not after"),
        ("0,220\n10,220\n20,220\n", "in seconds"),
        ("", "empty"),
    ],
)
def test_a_bad_track_is_refused_with_its_line(tmp_path, text, cause):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(AkortError, match=cause):
        load_track(tmp_path / "a.csv")


@given(st.text('0123456789.,;-e" \t\nna', max_size=80))
def test_any_text_is_read_or_clearly_refused(tmp_path, text):
    (tmp_path / "a.csv").write_text(CLEAN)
    assert load_track(tmp_path / "a.csv").hz.max() > 0
    (tmp_path / "a.csv").write_text(CLEAN[: len(text)] + text)
    with contextlib.suppress(AkortError):
        assert load_track(tmp_path / "a.csv").hz.min() >= 0

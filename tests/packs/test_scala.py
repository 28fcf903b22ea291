import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.errors import AkortError
from akort.packs.scala import read_scale, scale_pack
from akort.remarks import hearing_remarks
from tests.sounds import cents, labels, needs_data

TEXT = "! a.scl\nİcrâya göre ışık\n 3\n!\n 148.5\n 4/3\n 2\n"


def saved(tmp_path, content):
    (tmp_path / "a.scl").write_bytes(content if isinstance(content, bytes) else content.encode(errors="replace"))
    return tmp_path / "a.scl"


@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1254"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from([("", ""), ("148.5", "148,5 segâh"), ("4/3", "4 / 3 ! 293.3"), ("!\n", "\n"), ("! a", "\n! a")]),
)
def test_a_scale_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end, change):
    scale = read_scale(saved(tmp_path, TEXT.replace(*change).replace("\n", line_end).encode(encoding)))
    assert (scale.description, scale.cents) == ("İcrâya göre ışık", pytest.approx((148.5, 498.045, 1200)))


@pytest.mark.parametrize("bad", ["4/0", "-4/3", "1.200,5", "4/", "1e3", "x", "4/3/2", "3:2", "2^(7/53)", "7\\0"])
def test_a_bad_pitch_is_refused_by_its_line(tmp_path, bad):
    with pytest.raises(AkortError, match=r"a\.scl, line 6"):
        read_scale(saved(tmp_path, TEXT.replace("4/3", bad)))


@settings(max_examples=300)
@given(st.lists(st.text("0123456789./,-! \t", max_size=7) | st.text(max_size=4), max_size=5))
def test_any_text_is_a_pack_or_a_clear_refusal(tmp_path, lines):
    def pitches_hz(lines):
        return [frame.hz for frame in scale_pack(saved(tmp_path, "\n".join(["x", "2", *lines])), 220).frames]

    assert 440 in pitches_hz(["3/2", "2/1"])
    with contextlib.suppress(AkortError):
        assert 220 in pitches_hz(lines)


def test_a_scale_repeats_at_its_own_period(tmp_path):
    pack = scale_pack(saved(tmp_path, "tritave\n2\n5/3\n3/1\n"), 200)
    assert [frame.hz for frame in pack.frames] == pytest.approx([200 / 3, 1000 / 9, 200, 1000 / 3, 600, 1000, 1800])
    assert cents(pack.tonic_hz, 200) == 0


@needs_data
def test_the_public_archive_reads():
    with hearing_remarks() as remarks:
        assert all(len(read_scale(row["path"]).cents) == int(row["notes"]) for row in labels("scales"))
    assert len(remarks) < 5 and all("Check their order" in remark for remark in remarks)


def test_steps_of_an_equal_division_are_read(tmp_path):
    scale = read_scale(saved(tmp_path, "Komalar\n3\n7\\53\n31 \\ 53 nevâ\n13\\13<3/1>\n"))
    assert scale.cents == pytest.approx((158.491, 701.887, 1901.955), abs=0.001)


@pytest.mark.parametrize(
    ("text", "slip"),
    [
        (TEXT + "Measured in 1987\n", None),
        (TEXT.replace(" 3\n", " 2\n", 1), "counts its notes as 2, but it lists 3"),
        (TEXT.replace("148.5", "148"), "'148' is read as 8651.3 cents"),
        (TEXT.replace("148.5", "9 koma"), "'9 koma' is read as 3803.9 cents"),
        (TEXT.replace("148.5", "1\t148.5"), "is read as 0.0 cents"),
        (TEXT.replace("148.5", "247.5 Hz"), "is read as 247.5 cents"),
        (TEXT.replace("148.5", "9/53"), "below its tonic"),
        ("Just\n3\n1.125\n1.5\n2/1\n", "read as 1.1 cents"),
    ],
)
def test_a_slip_is_remarked_on(tmp_path, text, slip):
    with hearing_remarks() as remarks:
        assert read_scale(saved(tmp_path, text)).cents
    assert [slip in remark for remark in remarks] == ([True] if slip else [])

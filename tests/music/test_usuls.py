import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.errors import AkortError
from akort.modes.usul.lesson import Lesson
from akort.music.usuls import all_usuls, read_usul
from akort.packs.labels import read_label_times_s
from akort.remarks import hearing_remarks

TEXT = "# bizim usul\nAd: Çiftetelli\nmertebe: 8\ndarplar: DÜM:1,5 te:1/2 | tek : 2\n"


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "a.txt").write_bytes(text.encode(encoding, errors="replace"))
    return tmp_path / "a.txt"


def test_all_28_usuls_are_there_and_each_velvele_fills_its_cycle():
    assert len(all_usuls()) == 28
    assert all(sum(stroke.length for stroke in usul.velvele) in (0, usul.beats) for usul in all_usuls())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1254"])
def test_a_users_usul_reads_as_it_was_typed(tmp_path, encoding):
    usul = read_usul(saved(tmp_path, TEXT.replace("\n", "\r\n"), encoding))
    assert (usul.name, usul.metre) == ("Çiftetelli", "4/8")
    assert [(s.syllable, s.length, s.hand) for s in usul.strokes] == [
        ("düm", 1.5, "R"),
        ("te", 0.5, "R"),
        ("tek", 2, "L"),
    ]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("te:", "bam:"), "line 4: 'bam"),
        (("1/2", "0"), "needs a length"),
        (("8", "7"), "line 3"),
        (("# bizim usul", "version: 2"), "Update"),
    ],
)
def test_a_bad_usul_is_refused_by_its_line(tmp_path, change, cause):
    with pytest.raises(AkortError, match=cause):
        read_usul(saved(tmp_path, TEXT.replace(*change)))


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from(["düm", "tâ", "tek", ":", ":", "1", "0", ",", "/", " ", "\n", "tempo", "velvele", "R"])
        | st.text(max_size=2)
    )
)
def test_any_text_is_an_usul_or_labels_or_a_clear_refusal(tmp_path, pieces):
    def stroke_count(more):
        return len(Lesson.of_usul(read_usul(saved(tmp_path, f"strokes: düm:1 tek:1 {more}"))).timeline(1, 90).due_s)

    assert (stroke_count(""), read_label_times_s(saved(tmp_path, "1,5"))) == (2, [1.5])
    with contextlib.suppress(AkortError):
        assert stroke_count("".join(pieces)) >= 2
    with contextlib.suppress(AkortError):
        assert all(time_s >= 0 for time_s in read_label_times_s(saved(tmp_path, "".join(pieces))))


@pytest.mark.parametrize(
    "text",
    [
        "0.5\t0.5\tx\n\\\t100\t200\n1.25\t1.25\t\n",
        "start;end\n0,5;0,5\n1,25;1,25\n;\n",
        "t,name\n1.25,b\n0.5,a",
        "0,5\r1,25",
        "No;Zaman\n1;0,5\n2;1,25\nToplam;1,75\n",
    ],
)
def test_labels_read_however_they_were_saved(tmp_path, text):
    assert read_label_times_s(saved(tmp_path, text)) == [0.5, 1.25]


STROKES_S = [0.5, 0.75, 1.25, 2, 2.5, 3]


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("No\tTime\n", "{n}\t{t}"),
        ("#,Name,Start\n", "{n},düm,0:{t:06.3f}"),
        ("Sıra;Darp;Zaman (ms)\n", "{n};düm;{ms}"),
        ("end\tstart\n", "{end}\t{t}"),
        ("", "{n}\t{t}"),
        ("Usul;Aksak\nTempo;120\n\nDarp;Zaman\n", "düm;{comma}"),
        ("", "{bar};{beat};{comma}"),
        ("Zaman;Başlangıç (sn)\n", "{beat};{comma}"),
        ("", "{n}. {t}"),
        ("", "{even} {t}"),
        ("", "{t:g},{n}"),
        ("", "{t:g},düm {n}"),
        ("", "{t:g}\t{end:g}\t{n}"),
        ("Düyek, 2. deneme\n", "{comma} düm"),
        ("Düyek, take 2\n", "{comma}"),
        ("", "düm\t{t}"),
        ("", '{t}\t{t}\t"tek'),
    ],
)
def test_the_times_of_labels_are_found_among_other_columns(tmp_path, headings, row):
    rows = (
        row.format(
            n=n,
            bar=1 + n // 4,
            beat=n % 2,
            even=2 * n,
            t=t,
            ms=round(1000 * t),
            end=t + 0.1,
            comma=f"{t:g}".replace(".", ","),
        )
        for n, t in enumerate(STROKES_S, 1)
    )
    assert read_label_times_s(saved(tmp_path, headings + "\n".join(rows))) == STROKES_S


def test_a_first_stroke_at_zero_is_no_heading_and_strokes_may_be_out_of_order(tmp_path):
    assert read_label_times_s(saved(tmp_path, "0,1\n0.25,2\n1,3\n")) == [0, 0.25, 1]
    assert read_label_times_s(saved(tmp_path, "2.5\t1\n0.5\t2\n3.5\t3\n1.5\t4\n")) == [0.5, 1.5, 2.5, 3.5]


def test_whole_seconds_are_not_row_numbers(tmp_path):
    for text in ("1\n2\n3\n", "1\t1\tdüm\n2\t2\ttek\n3\t3\ttek\n", "1;1,25\n2;2,25\n3;3,25\n"):
        assert read_label_times_s(saved(tmp_path, text)) == [1, 2, 3]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,1\n2,2\n4,3\n", "commas may be decimal"),
        ("time,drum\n1,1\n2,2\n4,1\n", "commas may be decimal"),
        ("1\t1.02\n2\t2.1\n3\t3.05\n", "which column"),
        ("0.5\n#DIV/0!\n1.5\n", "line 2: '#DIV/0!'"),
        ("#SAYI/0!\n0.5\n1.5\n", "line 1: '#SAYI/0!'"),
        ("about 0.5\t0.5\n1.0\t1.0\n", "line 1: 'about 0.5'"),
        ("0.5x\n1.0\n1.5\n", "line 1: '0.5x'"),
        ("0.5\tdüm\n\ttek\n1.5\tdüm\n", "line 2: it has no time"),
        ("-0.5\n1.0\n", "line 1: its time is not from 0"),
        ("No\tDarp\n1\tdüm\n2\ttek\n", "holds no times"),
        ("0.5 0.75 1.25\n2.0 2.5 3.0\n", "line 1: it has several times"),
        ("düm\ntek\n", "holds no times"),
    ],
)
def test_doubtful_labels_are_refused_with_the_cause(tmp_path, text, cause):
    with pytest.raises(AkortError, match=cause):
        read_label_times_s(saved(tmp_path, text))


@pytest.mark.parametrize(
    ("times", "doubt"),
    [("500 750 1250 1500 2000 2500 2750 3250", "in seconds"), (".5 .2 .5 .3 .6 .4 .7 .1", "do not rise")],
)
def test_times_that_are_unlike_strokes_are_remarked_on(tmp_path, times, doubt):
    with hearing_remarks() as remarks:
        assert read_label_times_s(saved(tmp_path, "\n".join(map(str, [*range(1, 9), 36])))) == [*range(1, 9)]
        assert read_label_times_s(saved(tmp_path, "Dakika;Saniye\n0;59,5\n1;0,25\n")) == [59.5, 60.25]
        read_label_times_s(saved(tmp_path, times.replace(" ", "\n")))
    assert [doubt in remark for remark in remarks] == [True]


def test_a_mistyped_key_is_remarked_on_and_the_usul_still_opens(tmp_path):
    with hearing_remarks() as remarks:
        assert (read_usul(saved(tmp_path, f"{TEXT}tempo: 60")).tempo, remarks) == (60, [])
        assert read_usul(saved(tmp_path, f"{TEXT}tempi: 60")).tempo == 90
    assert "Line 5 of" in remarks[0] and "'tempi'" in remarks[0]

import csv
import json
import shutil

import pytest

from akort.packs import Frame, Pack, read_pack, write_pack
from tests.commands import ROOT
from tests.printouts import printed_frets_mm, printed_text


def test_the_table_puts_rast_and_neva_where_they_belong(host):
    rows = {row["name"]: row["from_nut_mm"] for row in host.json("frets", "--layout", "TANBUR_AEU", "--length", 1040)}
    assert (len(rows), rows["Rast"], rows["Nevâ"]) == (48, pytest.approx(260, abs=0.05), 520)


@pytest.mark.parametrize(
    ("layout", "count", "octave", "top"),
    [("baglama_long", 23, "Tiz la", ("Tiz re", 1700)), ("baglama_short", 19, "Tiz re", ("Tiz mi", 1400))],
)
def test_a_whole_baglama_has_seventeen_frets_to_the_octave_and_goes_on(host, layout, count, octave, top):
    rows = host.json("frets", "--layout", layout, "--length", 800)
    assert len({row["name"] for row in rows}) == len(rows) == count
    assert (rows[16]["name"], rows[16]["from_nut_mm"]) == (octave, 400)
    assert (rows[-1]["name"], rows[-1]["cents"]) == top


def test_the_older_layouts_keep_their_names_but_print_in_turkish(host, tmp_path):
    words = ("--layout", "baglama_workshop", "--length", 880, "--pdf", tmp_path / "a.pdf", "--language", "tr")
    assert host.json("frets", *words)[1]["name"] == "B-low"
    assert "2 Si bemol 2 77,8" in printed_text(tmp_path / "a.pdf")


@pytest.mark.parametrize(("layout", "length_mm"), [("baglama_short", 765.5), ("tanbur_aeu", 1100)])
def test_the_pdf_is_a4_and_its_fret_lines_are_at_true_scale(host, tmp_path, layout, length_mm):
    rows = host.json("frets", "--layout", layout, "--length", length_mm, "--pdf", tmp_path / "a.pdf")
    assert printed_frets_mm(tmp_path / "a.pdf") == pytest.approx([row["from_nut_mm"] for row in rows], abs=0.1)


def test_nothing_but_json_is_printed_beside_a_pdf(host, tmp_path, monkeypatch):
    monkeypatch.delenv("PYGAME_HIDE_SUPPORT_PROMPT")
    words = ("--layout", "baglama_long", "--length", "880", "--pdf", tmp_path / "a.pdf", "--json")
    status, out, err = host.in_a_process("frets", *words)
    assert (status, len([json.loads(line) for line in out.splitlines()]), err) == (0, 23, "")


@pytest.mark.parametrize(
    ("length", "octave_mm", "is_queried"),
    [("104", 52, True), ("104mm", 52, False), ("104 cm", 520, False), ("104,5CM", 522.5, False), ("1040", 520, False)],
)
def test_an_unusual_length_is_queried_unless_it_has_a_unit(host, length, octave_mm, is_queried):
    status, out, err = host.attempt("frets", "--layout", "tanbur_aeu", "--length", length, "--json")
    assert (status, json.loads(out.splitlines()[23])["from_nut_mm"]) == (0, octave_mm)
    assert ("Did you mean 104 cm? That is --length 1040." in err) if is_queried else not err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--length", "88"), "That is --length 880."),
        (("--length", "1.040"), "That is --length 1040."),
        (("--length", "nan"), "Most are 650 to 1200 mm"),
        (("--length", "35in"), "not a length"),
        (("--add", "501"), "already: Re"),
        (("--add", "5000"), "not on the neck"),
        (("--add", "Segâh"), "or 'Tiz do diyez 3'"),
        (("--remove", "24"), "from 1 to 23"),
        ([f"--remove={number}" for number in range(1, 24)], "no frets"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(host, tmp_path, words, cause):
    assert cause in host.refusal("frets", "--layout", "baglama_long", "--length", 880, *words, "--csv", tmp_path / "a")
    assert not (tmp_path / "a").exists()


def test_a_report_is_corrected_and_keeps_its_measurements(host, tmp_path):
    report = shutil.copy(ROOT / "tests/released/1fac075/home/frets/Tanbur.json", tmp_path)
    edits = ("--length", 1100, "--add", "50=Şûrî", "--add", "150,5", "--remove", 48, "--remove", "kaba HISAR")
    assert "would be lost" in host.refusal("frets", "--report", report, "--pdf", report)
    host("frets", "--report", report, *edits, "--save", report)
    rows = host.json("frets", "--report", report)
    assert [(row["name"], row["off_cents"]) for row in rows[:3]] == [
        ("Şûrî", None),
        ("Kaba nim hisar", 5.03),
        ("150¢", None),
    ]
    assert (len(rows), rows[1]["toward_nut_mm"], rows[-1]["name"]) == (48, 3.04, "Tiz dik hicaz")
    rows = host.json("frets", "--report", report, "--add", "tiz neva")
    assert (rows[-1]["name"], rows[-1]["from_nut_mm"]) == ("Tiz nevâ", 825)


def test_a_survey_is_copied_to_another_length_and_saved_as_a_pack(host, tmp_path):
    frets = [{"name": "Re", "cents": 498.045, "error_cents": 0.8}, {"name": "Mi", "cents": 701.955}]
    about = {"name": "Usta", "layout": "Usta", "length_mm": 900, "surveyed_open_hz": 240}
    survey, copy, pack = (tmp_path / name for name in ("Usta.json", "copy.json", "a.akort"))
    survey.write_text(json.dumps({"format": "akort-fret-report", "version": 1, **about, "frets": frets}))
    rows = host.json("frets", "--report", survey, "--pack", pack)
    assert [(row["from_nut_mm"], row["uncertainty_cents"]) for row in rows] == [(225, 0.8), (300, None)]
    assert [frame.hz for frame in read_pack(pack).frames] == pytest.approx([240, 320, 360])
    rows = host.json("frets", "--layout", survey, "--length", 600, "--save", copy)
    assert [row["from_nut_mm"] for row in rows] == [150, 200]
    assert "Only a survey" in host.refusal("frets", "--report", copy, "--pack", tmp_path / "b.akort")
    assert "would be lost" in host.refusal("frets", "--layout", survey, "--length", 600, "--save", survey)


def test_names_stay_text_in_the_csv_and_the_pdf(host, tmp_path):
    frames = (Frame(name="open", hz=1100), Frame(name="=1+$\\x$", hz=1650))
    write_pack(Pack(name="$\\bad$", frames=frames), pack := tmp_path / "a.akort")
    host("frets", "--layout", pack, "--length", 900, "--csv", tmp_path / "a.csv", "--pdf", tmp_path / "a.pdf")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        assert [(row["name"], row["from_nut_mm"]) for row in csv.DictReader(file)] == [("'=1+$\\x$", "300.0")]
    assert printed_text(tmp_path / "a.pdf").startswith("$\\bad$ 900 mm from nut to bridge · 1 fret ·")
    assert "1 =1+$\\x$ 300.0" in printed_text(tmp_path / "a.pdf")


@pytest.mark.parametrize("name", ["İıĞğŞşÇçÖöÜüÂâÎî", "(a) \\ b) Tj <b>", "Σεγκιάχ", "Սեգահ", "سهگاه"])
def test_a_name_in_any_script_can_be_found_in_the_pdf(host, tmp_path, name):
    host("frets", "--layout", "baglama_long", "--length", 880, "--add", f"50={name}", "--pdf", tmp_path / "a.pdf")
    assert name in printed_text(tmp_path / "a.pdf")


def test_a_pack_is_written_from_theory_in_any_ahenk(host, tmp_path):
    (pack,) = host.json("pack", "--makam", "HÜSEYNÎ", "--ahenk", "Mansur", "-o", tmp_path / "a.akort")
    assert (pack["makam"], pack["ahenk"], pack["tonic_hz"]) == ("huseyni", "mansur", pytest.approx(220))
    assert "Did you mean mansur" in host.refusal("pack", "--makam", "rast", "--ahenk", "mansr")

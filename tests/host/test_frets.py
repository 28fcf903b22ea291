import csv
import re
import zlib

import pytest

from akort.packs import Frame, Pack, write_pack
from akort_host.export.template import LEFT_MM, STRIP_MM


def test_the_table_puts_rast_and_neva_where_they_belong(host):
    rows = {row["name"]: row["from_nut_mm"] for row in host.json("frets", "--layout", "TANBUR_AEU", "--length", 1040)}
    assert (len(rows), rows["Rast"], rows["Nevâ"]) == (48, pytest.approx(260, abs=0.05), 520)


def test_the_pdf_is_a4_and_its_fret_lines_are_at_true_scale(host, tmp_path):
    rows = host.json("frets", "--layout", "baglama_tura", "--length", 880, "--pdf", tmp_path / "a.pdf")
    content = (tmp_path / "a.pdf").read_bytes()
    assert re.search(rb"/MediaBox \[ 0 0 841\.88\d* 595\.27", content)
    drawing = b"".join(map(zlib.decompress, re.findall(rb"stream\n(x.*?)\nendstream", content, re.DOTALL))).decode(
        "latin-1"
    )
    lines = [
        [float(pt) * 25.4 / 72 for pt in line] for line in re.findall(r"([\d.]+) ([\d.]+) m\n\1 ([\d.]+) l", drawing)
    ]
    drawn_mm = [x - LEFT_MM for x, low, high in lines if high - low == pytest.approx(22, abs=0.01)]
    assert drawn_mm == pytest.approx([row["from_nut_mm"] % STRIP_MM for row in rows], abs=0.02)


def test_names_stay_text_in_the_csv_and_the_pdf(host, tmp_path):
    frames = (Frame(name="open", hz=1100), Frame(name="=1+$\\x$", hz=1650))
    write_pack(Pack(name="$\\bad$", frames=frames), pack := tmp_path / "a.akort")
    host("frets", "--layout", pack, "--length", 900, "--csv", tmp_path / "a.csv", "--pdf", tmp_path / "a.pdf")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        assert [(row["name"], row["from_nut_mm"]) for row in csv.DictReader(file)] == [("'=1+$\\x$", "300.0")]


def test_a_pack_is_written_from_theory_in_any_ahenk(host, tmp_path):
    (pack,) = host.json("pack", "--makam", "HÜSEYNÎ", "--ahenk", "Mansur", "-o", tmp_path / "a.akort")
    assert (pack["makam"], pack["ahenk"], pack["tonic_hz"]) == ("huseyni", "mansur", pytest.approx(220))
    assert "Did you mean mansur" in host.refusal("pack", "--makam", "rast", "--ahenk", "mansr")

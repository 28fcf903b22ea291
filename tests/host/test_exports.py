import csv
import dataclasses
import json
import operator
import re
import shutil
import subprocess
from functools import reduce
from xml.etree import ElementTree

import numpy as np
import pytest
import tuning_library

from akort.packs import Frame, Pack, read_pack, write_pack
from akort_host.analysis import load_track
from akort_host.export.files import EXPORTS, export
from akort_host.study import Study, open_study
from tests.host.melodies import USSAK, performance, recorded
from tests.sounds import above, cents

STUDY = Study(
    name="Uşşak", tonic_hz=225.0, degrees_cents=USSAK, makam="ussak", track=performance(tonic_hz=225, notes=8)
)
NASTY = "=1+$x_1$ & <b>\\input{a}%"


@pytest.mark.parametrize(("suffix", "what"), [(suffix, what) for suffix in EXPORTS for what in EXPORTS[suffix]])
def test_every_export_is_written(tmp_path, suffix, what):
    export(STUDY, tmp_path / f"a{suffix}", what)
    assert (tmp_path / f"a{suffix}").stat().st_size > 50


@pytest.mark.parametrize("period_cents", [1200.0, 1901.955])
def test_scala_files_and_the_dump_tune_the_keys_alike(tmp_path, period_cents):
    for suffix in ("scl", "kbm", "syx"):
        export(dataclasses.replace(STUDY, period_cents=period_cents), tmp_path / f"a.{suffix}")
    tuning = tuning_library.Tuning(
        tuning_library.read_scl_file(tmp_path / "a.scl"), tuning_library.read_kbm_file(tmp_path / "a.kbm")
    )
    scala_hz = [tuning.frequency_for_midi_note(key) for key in range(57, 65)]
    assert cents(scala_hz, 225) == pytest.approx([*USSAK, period_cents], abs=0.001)
    assert open_study(tmp_path / "a.scl").period_cents == pytest.approx(period_cents)

    dump = (tmp_path / "a.syx").read_bytes()
    assert (len(dump), dump[:6], dump[6:22], dump[-1]) == (408, b"\xf0\x7e\x7f\x08\x01\x00", b"Ussak".ljust(16), 0xF7)
    assert max(dump[1:-1]) < 128
    assert reduce(operator.xor, dump[1:-2]) == dump[-2]
    keys = np.frombuffer(dump[22:-2], np.uint8).reshape(128, 3) @ [1, 2**-7, 2**-14]
    assert np.abs(cents(above(440, 100 * (keys[57:65] - 69)), scala_hz)).max() < 0.01


def test_names_stay_text(tmp_path):
    study = Study.of_pack(Pack(name=NASTY, frames=(Frame(name=NASTY, hz=220), Frame(name="b", hz=300))))
    for suffix in ("csv", "tex", "svg"):
        export(study, tmp_path / f"a.{suffix}")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        assert list(csv.reader(file))[1][0] == f"'{NASTY}"
    assert r"=1+\$x\_1\$ \& \textless{}b\textgreater{}\textbackslash{}input\{a\}\%" in (tmp_path / "a.tex").read_text()
    assert NASTY in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())


@pytest.mark.parametrize("suffix", [".wav", ".csv"])
def test_an_exported_track_is_tracked_back(tmp_path, suffix):
    export(STUDY, tmp_path / f"a{suffix}", "track")
    track = load_track(tmp_path / f"a{suffix}")
    middles_s = np.arange(0.25, 5, 0.5)
    assert np.abs(cents(np.interp(middles_s, track.times_s, track.hz), STUDY.track.hz[25::50])).max() < 10


def test_a_folder_is_analysed_past_a_bad_file(tmp_path, host):
    (folder := tmp_path / "in").mkdir()
    recorded(folder / "b.wav")
    (folder / "a.wav").write_text("no sound")
    status, out, _ = host.attempt("analyze", folder, "--tonic", 220, "--json")
    bad, good = map(json.loads, out.splitlines())
    assert (status, "a.wav" in bad["error"]) == (1, True)
    assert good["peaks_cents"] == pytest.approx(USSAK, abs=2)


def test_the_commands_compare_and_export(tmp_path, host):
    first, second = recorded(tmp_path / "a.wav"), recorded(tmp_path / "b.wav", tonic_hz=above(220, 70))
    assert host.json("compare", first, second)[0]["shift_cents"] == pytest.approx(70, abs=1)
    host("export", first, "--tonic", 220, "-o", tmp_path / "a.scl")
    assert "a.scl" in host("compare", second, tmp_path)
    assert "3/2" in host("intervals", tmp_path / "a.scl", "--unit", "ratios")
    assert host.json("drift", first)[0]["drift_cents"] == pytest.approx(0, abs=1)


@pytest.mark.parametrize("semicolons", [False, True])
@pytest.mark.parametrize("name", ["a;=1+1;", "a,=1+1,", 'a;"=1+1"', "a\t@SUM(1)", "a\n-1+1", " +1", "a;＝1"])
def test_no_separator_makes_a_formula_of_a_name(tmp_path, name, semicolons):
    study = Study.of_pack(Pack(name="x", frames=(Frame(name="b", hz=220), Frame(name=name, hz=300.5))))
    export(study, tmp_path / "a.csv", semicolons=semicolons)
    text = (tmp_path / "a.csv").read_text(encoding="utf-8-sig")
    row = list(csv.reader(text.splitlines(True), delimiter=";" if semicolons else ","))[2]
    assert (row[0].replace("'", ""), row[1]) == (name, "300,5" if semicolons else "300.5")
    assert not [cell for cell in re.split(r"[;,\t\n]", text) if cell.lstrip(' "').startswith((*"=+-@＝",))]


def test_every_command_can_write_for_a_turkish_excel(tmp_path, host):
    sound, path = recorded(tmp_path / "a.wav"), tmp_path / "a.csv"
    for words in (
        ("frets", "--layout", "tanbur_aeu", "--length", 1040, "--csv"),
        ("export", sound, "-o"),
        ("track", sound, "-o"),
    ):
        host(*words, path)
        with_commas = path.read_text(encoding="utf-8")
        host(*words, path, "--semicolons")
        assert path.read_text(encoding="utf-8") == with_commas.replace(",", ";").replace(".", ",") != with_commas
    assert load_track(path).hz == pytest.approx(load_track(sound).hz, abs=0.001)


@pytest.mark.parametrize(
    ("degrees", "period_cents"), [((146.3, 438.9, 1317.0), 1901.955), ((150, 700, 1180), 2400), ((204,), 498)]
)
def test_a_scale_keeps_its_period_through_a_pack(tmp_path, host, degrees, period_cents):
    (tmp_path / "a.scl").write_text(
        f"x\n{len(degrees) + 1}\n" + "".join(f"{c:.3f}\n" for c in (*degrees, period_cents))
    )
    host("pack", tmp_path / "a.scl", "--tonic", 220, "--reference", 442, "-o", tmp_path / "a.akort")
    host("export", tmp_path / "a.akort", "-o", tmp_path / "b.scl")
    assert host.json("scale", tmp_path / "b.scl")[0]["cents"] == pytest.approx([*degrees, period_cents])
    assert host.json("intervals", tmp_path / "a.akort")[0]["intervals"][1][0] == round(period_cents - degrees[0])

    pack = read_pack(tmp_path / "a.akort")
    as_first_released = Study.of_pack(dataclasses.replace(pack, period_cents=None))
    assert (pack.period_cents, as_first_released.period_cents) == pytest.approx((period_cents, period_cents))


def test_a_huge_scale_is_compared_but_has_no_table_of_intervals(tmp_path, host):
    (path := tmp_path / "a.scl").write_text("Many\n3000\n" + "".join(f"{0.4 * (i + 1):.1f}\n" for i in range(3000)))
    assert host.json("compare", path, path)[0]["overlap"] == pytest.approx(1)
    assert host("scale", path).split()[-4:] == ["3000", "1200.00", "53.00", "0.40"]
    assert "3000 degrees, and a table of intervals holds 1000" in host.refusal("intervals", path)


FIFTY_THREE = dataclasses.replace(STUDY, degrees_cents=tuple(np.arange(53) * 1200 / 53))


def test_a_long_or_wide_latex_table_is_parted_and_loses_no_cell(tmp_path):
    export(FIFTY_THREE, tmp_path / "a.tex", "intervals")
    tables = [
        [line[:-3].split(" & ") for line in part.splitlines() if "&" in line]
        for part in (tmp_path / "a.tex").read_text().split("\n\n")
    ]
    assert sum((len(rows) - 1) * (len(rows[0]) - 1) for rows in tables) == 53 * 53
    assert all(rows[0][0] == "cents" and len(rows) < 35 and len(rows[0]) < 10 for rows in tables)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_every_latex_table_stays_on_the_page(tmp_path):
    long_name = Study.of_pack(Pack(name="x", frames=(Frame(name="Dügâh ♯ " * 50, hz=220), Frame(name=NASTY, hz=300))))
    tables = [*((FIFTY_THREE, what) for what in EXPORTS[".tex"]), (long_name, "scale"), (long_name, "intervals")]
    for number, (study, what) in enumerate(tables):
        export(study, tmp_path / f"{number}.tex", what)
    inputs = "".join(f"\\input{{{number}}}\n\n" for number in range(len(tables)))
    (tmp_path / "all.tex").write_text(f"\\documentclass[12pt]{{article}}\\begin{{document}}{inputs}\\end{{document}}")
    done = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, check=False)
    assert b"Output written" in done.stdout and b"Overfull" not in done.stdout


def test_a_pack_is_exported_from_the_tonic_that_is_given(tmp_path, host):
    write_pack(Pack(name="x", frames=(Frame(name="a", hz=200), Frame(name="b", hz=300))), tmp_path / "a.akort")
    host("export", tmp_path / "a.akort", "--tonic", 301, "-o", tmp_path / "a.scl")
    assert host.json("scale", tmp_path / "a.scl")[0]["cents"] == pytest.approx([498.045, 1200])

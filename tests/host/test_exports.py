import csv
import dataclasses
import json
import operator
from functools import reduce
from xml.etree import ElementTree

import numpy as np
import pytest
import tuning_library

from akort.packs import Frame, Pack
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

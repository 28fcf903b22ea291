import contextlib
import gzip
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.errors import AkortError
from akort.remarks import hearing_remarks
from akort_host.analysis import load_track
from akort_host.tracking import track_files
from tests.sounds import DATA, cents, needs_data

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


TUNE_HZ = np.repeat([220.0, 0, 240.5, 260.25, 0, 293.5, 330.0], 10)
CELLS = {
    "s": lambda i, hz: f"{i / 100:.2f}",
    "ms": lambda i, hz: f"{10 * i}",
    "clock": lambda i, hz: f"0:{i / 100:06.3f}",
    "row": lambda i, hz: f"{i + 1}",
    "hz": lambda i, hz: f"{hz}",
    "blank": lambda i, hz: f"{hz or ''}",
    "guess": lambda i, hz: f"{hz or 100.0 + i}",
    "twice": lambda i, hz: f"{2 * hz}",
    "midi": lambda i, hz: f"{69 + cents(hz, 440) / 100:.6f}" if hz else "nan",
    "cents": lambda i, hz: f"{cents(hz, 10):.1f}" if hz else "0",
    "near": lambda i, hz: f"{cents(hz, 219):.1f}" if hz else "0",
    "sure": lambda i, hz: "0.9" if hz else "0.03",
    "percent": lambda i, hz: "90" if hz else "3",
    "flag": lambda i, hz: str(bool(hz)),
    "level": lambda i, hz: "0.02",
    "key": lambda i, hz: f"{round(69 + cents(hz, 440) / 100)}" if hz else "",
    "bend": lambda i, hz: f"{(cents(hz, 440) + 50) % 100 - 50:.4f}" if hz else "",
    "karar": lambda i, hz: "220",
    "unflag": lambda i, hz: str(not hz),
    "unit": lambda i, hz: f"{hz} Hz",
    "name": lambda i, hz: "A3",
}


def table(tmp_path, headings, kinds, separator=","):
    rows = (separator.join(CELLS[kind](i, hz) for kind in kinds.split()) for i, hz in enumerate(TUNE_HZ.tolist()))
    (tmp_path / "a.csv").write_text("\n".join([*[headings.replace(",", separator)] * bool(headings), *rows, ""]))
    return tmp_path / "a.csv"


@pytest.mark.parametrize("separator", [",", "\t", ";"])
@pytest.mark.parametrize(
    ("headings", "kinds"),
    [
        ("time,pitch_midi,frequency_hz", "s midi hz"),
        ("time,pitch_confidence,pitch", "s sure hz"),
        ("Time (s),Pitch (cents),Pitch (Hz)", "s cents hz"),
        ("time,pitch,f0", "s midi hz"),
        ("time,midi", "s midi"),
        ("time,midi,f0", "s key hz"),
        ("time,midi,cents", "s key bend"),
        ("time,cents (ref 10 Hz),f0", "s cents hz"),
        ("Süre (sn),Karar (Hz),Perde", "s karar unit"),
        ("Frekans,Zaman", "blank s"),
        ("time,f0,unvoiced", "s guess unflag"),
        ("Sıra,Zaman (ms),Nota,Frekans", "row ms name hz"),
        ("timeMs,freqHz", "ms hz"),
        ("time,f0\nms,Hz", "ms hz"),
        ("time,f0\n-,-", "s hz"),
        ("# frequency,time", "hz s"),
        (",time,f0", "row s blank"),
        ("position,value", "clock hz"),
        ("time,frequency,confidence", "s guess sure"),
        ("time,f0,confidence (%)", "s guess percent"),
        ("time,f0,voiced_flag", "s guess flag"),
        ("time,amplitude,pitch", "s level hz"),
        ("", "row s hz"),
        ("", "s sure guess"),
        ("", "s midi hz"),
        ("", "s hz level"),
        ("", "s blank"),
    ],
)
def test_the_right_columns_are_found(tmp_path, headings, kinds, separator):
    track = load_track(table(tmp_path, headings, kinds, separator))
    assert (track.hz, track.hop_s) == (pytest.approx(TUNE_HZ, abs=0.001), pytest.approx(0.01))


@pytest.mark.parametrize(
    ("headings", "kinds", "cause"),
    [
        ("time,pitch", "s midi", "column 2 runs from 57 to 64"),
        ("", "s midi", "more like MIDI numbers"),
        ("", "s cents", "more like MIDI numbers, cents"),
        ("", "s near", "more like MIDI numbers, cents"),
        ("time,frequency", "s sure", "or a confidence"),
        ("time,pitch_cents", "s cents", "'pitch_cents' is not in Hz"),
        ("time,confidence", "s sure", "holds no pitches"),
        ("time,midi", "s hz", "line 2: its MIDI number is over"),
        ("", "s hz twice", "which column"),
        ("frame,hz", "row hz", "has no times"),
        ("time (samples),hz", "ms hz", "not in seconds"),
        ("", "ms hz", "Are its times in seconds"),
    ],
)
def test_a_doubtful_column_is_refused_by_name(tmp_path, headings, kinds, cause):
    with pytest.raises(AkortError, match=cause):
        load_track(table(tmp_path, headings, kinds))


def test_a_heading_settles_a_doubt(tmp_path):
    assert load_track(table(tmp_path, "time,Hz", "s midi")).hz[0] == 57
    assert load_track(table(tmp_path, "frame,hz", "row hz"), hop_s=0.02).hz.tolist() == TUNE_HZ.tolist()


@pytest.mark.parametrize(
    "text",
    [
        ",0,1\n0,0.00,220.5\n1,0.01,221.0\n2,0.02,\n3,0.03,330.25\n",
        '"ooTextFile"\n"PitchTier"\n0 0.04 3\n0\t220.5\n0.01\t221\n0.03\t330.25\n',
        "0.00: 220.5\n0.01: 221\n0.03: 330.25\n",
        "FRAME,VALUE,LABEL\n0,220.5,\n441,221,\n1323,330.25,\n",
    ],
    ids=["pandas", "Praat", "Vamp's simple host", "Sonic Visualiser in frames"],
)
def test_other_programs_own_layouts_are_read(tmp_path, text):
    (tmp_path / "a.txt").write_text(text)
    assert load_track(tmp_path / "a.txt", hop_s=0.01).hz.tolist() == [220.5, 221, 0, 330.25]


def test_a_gap_among_spaces_is_not_filled_from_the_next_column(tmp_path):
    assert load_track(table(tmp_path, "time,f0,rms", "s hz karar", " ")).hz.tolist() == TUNE_HZ.tolist()
    with pytest.raises(AkortError, match="line 12: it has an empty cell"):
        load_track(table(tmp_path, "time,f0,rms", "s blank karar", " "))


def test_times_that_are_rounded_past_the_hop_may_also_lack_rows(tmp_path):
    times_s = np.flatnonzero(np.random.default_rng(0).random(2000) > 0.05) * 256 / 44100
    (tmp_path / "a.csv").write_text("".join(f"{t:.2f},{200 + 10 * t:.3f}\n" for t in times_s))
    track = load_track(tmp_path / "a.csv")
    assert np.mean(np.abs(track.hz - 200 - 10 * track.times_s) < 0.15) > 0.98


def test_what_was_left_out_is_remarked_on(tmp_path):
    with hearing_remarks() as remarks:
        load_track(table(tmp_path, "time,frequency,confidence", "s guess sure"))
        load_track(table(tmp_path, "time,f0_hz,smooth_hz", "s hz twice"))
    assert "20 of the pitches have a confidence under 0.5" in remarks[0] and "'f0_hz', is used" in remarks[1]


def test_akorts_own_unsure_pitches_are_kept(tmp_path):
    (tmp_path / "a.csv").write_text("time_s,hz,confidence\n0.00,220.0,0.9\n0.01,221.0,0.05\n0.02,0,0\n")
    assert load_track(tmp_path / "a.csv").hz.tolist() == [220, 221, 0]


@pytest.mark.parametrize(
    ("text", "hz"),
    [
        ("\n220\n\n\n221\n222\n\n", [0, 220, 0, 0, 221, 222, 0]),
        ('f0\n220\n""\n221\n222\n', [220, 0, 221, 222]),
        ("nan\n220\n#N/A\n221\n", [0, 220, 0, 221]),
        ("220\n\n221\n\n222\n\n", [220, 221, 222]),
        ("220\n0\n\n221\n\n\n", [220, 0, 221]),
    ],
)
def test_a_blank_line_is_a_rest_unless_it_is_only_spacing(tmp_path, text, hz):
    (tmp_path / "a.pitch").write_text(text)
    assert load_track(tmp_path / "a.pitch", hop_s=0.01).hz.tolist() == hz


@given(st.sampled_from([128, 256, 441, 512, 768, 1024, 2048]), st.sampled_from([2, 3, 6]), st.booleans())
def test_rounded_times_move_no_row(tmp_path, hop, decimals, rests_left_out):
    hz = (200 + np.arange(3000) / 10) * (np.arange(3000) % 500 // 100 != 2)
    rows = (f"{i * hop / 44100:.{decimals}f},{each:.1f}\n" for i, each in enumerate(hz) if each or not rests_left_out)
    (tmp_path / "a.csv").write_text("".join(rows))
    track = load_track(tmp_path / "a.csv")
    assert (track.hz, track.hop_s) == (pytest.approx(hz), pytest.approx(hop / 44100, rel=1e-4))


def test_uneven_times_are_kept(tmp_path):
    times_s = np.cumsum(np.random.default_rng(0).uniform(0.008, 0.012, 2000) * np.linspace(0.9, 1.1, 2000))
    (tmp_path / "a.csv").write_text("".join(f"{t:.5f},{200 + 10 * t:.3f}\n" for t in times_s))
    track = load_track(tmp_path / "a.csv")
    assert track.hz[1:] == pytest.approx(200 + 10 * track.times_s[1:], abs=0.07)


@needs_data
def test_a_real_track_with_guesses_in_its_rests_gives_its_own_notes(tmp_path):
    with gzip.open(sorted((DATA / "makam").glob("*.gz"))[0]) as file:
        hz = np.array(file.read().split(), float)
    rows = (f"{i * 1024 / 44100:.2f},{each or 123.4},{0.9 if each else 0.2}\n" for i, each in enumerate(hz))
    (tmp_path / "a.csv").write_text("time,frequency,confidence\n" + "".join(rows))
    assert not hz.all() and load_track(tmp_path / "a.csv").hz.tolist() == hz.tolist()


def test_a_long_track_is_read_in_a_few_times_its_own_size(tmp_path, monkeypatch):
    monkeypatch.setattr(track_files, "LARGEST_TRACK_BYTES", 1_000_000)
    (path := tmp_path / "a.csv").write_text("".join(f"{i * 0.003:.3f},220.500\n" for i in range(60_000)))
    tracemalloc.start()
    track = load_track(path)
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(track.hz) == 60_000 and peak_bytes < 10 * path.stat().st_size


def test_a_few_rows_cannot_ask_for_a_huge_track(tmp_path):
    (tmp_path / "a.csv").write_text("0.000,220\n0.001,220\n0.002,220\n14000,220\n")
    with pytest.raises(AkortError, match=r"longer than the limit of 1\.4 hours"):
        load_track(tmp_path / "a.csv")

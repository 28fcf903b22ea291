"""A program that was written against a release still works: every name, argument, flag and JSON key."""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

from tests.host.melodies import USSAK, recorded
from tests.released import surface
from tests.sounds import cents

NAMES = {release.name: json.loads((release / "names.json").read_text()) for release in surface.RELEASES}


def released(kind):
    return [(release, name) for release, names in NAMES.items() for name in names[kind]]


FILTERS = (
    "--tracker yin --hop 0.01 --start 0 --end 9 --lowest 100 --highest 900 --confidence 0.5 "
    "--steady --steady-ms 80 --steady-cents 20 --near 220 --near-cents 600"
)
GIVEN = f"--tonic 220 --makam ussak {FILTERS}"
SHOWN = (
    "name performer source tonic_hz makam ahenk synthetic rhythm frames frames.name frames.hz frames.perde "
    "frames.filled frames.start_s frames.end_s"
)
SCORED = "score paper_score missed extra onsets_s tempo_change advice"
PLUCKED = "start_s hz cents name octaves spread_cents beat_hz strings_hz"
FRETS = "fret name cents from_nut_mm"

# A command line, and the keys of each line that it prints. `a.b` is the key `b` inside `a`.
CALLS = {
    "akort run --pack home/packs/Usta.akort --frame 1 --play --input a.wav --window 480x320 --seconds 0.1 "
    "--screenshot run.png --log run.log": "",
    "akort run --demo --seconds 0.1": "",
    "akort listen a.wav --hz 220 --json": "t hz cents name",
    "akort listen a.wav --pack home/packs/Usta.akort --json": "t hz cents name octaves",
    "akort plucks a.wav --hz 220 --json": PLUCKED,
    "akort plucks a.wav --pack home/packs/Usta.akort --json": PLUCKED,
    "akort notes a.wav --pack home/packs/Usta.akort --json": "start_s end_s hz name cents",
    "akort usul strokes.txt --usul duyek --cycles 1 --velvele --json": SCORED,
    "akort usul strokes.txt --reference home/packs/Drum.akort --json": SCORED,
    "akort doctor --json": "part state detail advice",
    "akort screenshots pictures --window 480x320": "",
    "akort-host edit home/packs/Edited.akort --screenshot editor.png": "",
    "akort-host sync home/packs/Drum.akort --to home --list --remove Usta --pull backup --dry-run "
    "--ssh-config /dev/null --json": "name action dry_run",
    "akort-host sync --to home --restore home --dry-run": "",
    "akort-host launcher --remove --json": "file",
    "akort-host pack a.wav a.wav -o b.akort --name b --performer c --makam ussak --tonic 220 --remove-drift "
    "--fill-in --max-deviation 25 --min-length 250 --json": f"file {SHOWN}",
    "akort-host pack --output b.akort --makam ussak --as-performed --ahenk kiz --reference 442 --json": SHOWN,
    f"akort-host analyze a.wav --peak-window 40 --peak-threshold 1 {GIVEN} --json": "file tonic_hz makams sure ahenk "
    "tonic_confidence makam_confidences ahenk_confidence drift_cents peaks_cents",
    f"akort-host compare a.wav home/packs/Usta.akort {GIVEN} --json": "overlap shift_cents best_overlap",
    "akort-host compare a.wav home/scales --top 1 --json": "file description overlap tonic_hz",
    f"akort-host intervals a.wav --unit commas {GIVEN} --json": "unit names intervals",
    f"akort-host drift a.wav --section 10 {GIVEN} --json": "start_s end_s drift_cents overlap peaks_cents",
    f"akort-host export a.wav -o a.csv --what intervals --unit ratios --semicolons {GIVEN} --json": "file",
    "akort-host export a.wav --output a.scl --json": "file",
    "akort-host scale home/scales/Fifths.scl --json": "file description cents",
    "akort-host frets --layout home/packs/Usta.akort --open Dügâh --length 900 --csv f.csv --pdf f.pdf --json": FRETS,
    "akort-host frets --report home/frets/Tanbur.json --json": f"{FRETS} off_cents toward_nut_mm",
    "akort-host frets --report home/frets/Tanbur.json --add 50 --remove 3 --save f.json --csv f.csv --semicolons "
    "--language tr --json": FRETS,
    "akort-host rhythm a.wav -o r.akort --start 0 --end 4 --strokes strokes.txt --name r --performer p --json": "file "
    f"{SHOWN} rhythm.tempo rhythm.strokes_s",
    "akort-host rhythm a.wav --output r.akort --strokes strokes.txt --json": "file",
    "akort-host show home/packs/Usta.akort --json": SHOWN,
    "akort-host loop home/packs/Usta.akort 0 -o l.wav --seconds 1 --sound timbre --rate 16000 --json": "file name hz",
    "akort-host loop home/packs/Usta.akort 0 --output l.wav --json": "file",
    f"akort-host track a.wav -o t.csv {FILTERS} --json": "file rows pitched_share",
    "akort-host track a.wav --output t.csv --semicolons --json": "file",
}


@pytest.fixture
def files(home, tmp_path, monkeypatch):
    shutil.copytree(surface.RELEASES[0] / "home", home)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))  # where the launcher is looked for
    recorded(Path("a.wav"))
    Path("strokes.txt").write_text("0.2\n0.9\n1.6\n2.3\n3.0\n")


@pytest.mark.parametrize(("release", "name"), released("python"))
def test_each_name_takes_the_arguments_that_it_did(release, name):
    then, now = NAMES[release]["python"][name], surface.python_names()[name]
    by_place = [each.rstrip("=") for each in then if not each.startswith("*")]
    assert [each.rstrip("=") for each in now[: len(by_place)]] == by_place
    assert {each.strip("*=") for each in then} <= {each.strip("*=") for each in now}
    needed_then, needed_now = ({each.lstrip("*") for each in names if not each.endswith("=")} for names in (then, now))
    assert needed_now <= needed_then


@pytest.mark.parametrize(("release", "command"), released("flags"))
def test_each_flag_is_tried_below_and_offers_what_it_did(release, command):
    tried = {word for call in CALLS if call.startswith(f"{command} ") for word in call.split()}
    now = surface.flags()[command]
    assert set(NAMES[release]["flags"][command]) <= tried
    assert all(set(choices) <= set(now[flag]) for flag, choices in NAMES[release]["flags"][command].items())


def keys_of(value, prefix=""):
    inner = value[0] if isinstance(value, list) and value else value
    if not isinstance(inner, dict):
        return set()
    return {prefix + key for key in inner}.union(*(keys_of(each, f"{key}.") for key, each in inner.items()))


@pytest.mark.parametrize("call", CALLS, ids=[f"{index}-{call.split()[1]}" for index, call in enumerate(CALLS)])
def test_each_command_line_works_and_prints_its_keys(files, akort, host, monkeypatch, call):
    program, *words = shlex.split(call)
    if words[0] == "screenshots":  # the whole tour has tests of its own
        monkeypatch.setattr("akort.app.gallery.SCENES", (lambda rig: iter(["tuner"]),))
    if words[0] == "edit":  # Qt has one application to a process
        status, out, err = host.in_a_process(*words)
    else:
        status, out, err = (akort if program == "akort" else host).attempt(*words)
    assert status == 0 or (words[0] == "doctor" and '"fault"' in out), err
    if CALLS[call]:
        lines = [json.loads(line) for line in out.splitlines()]
        assert lines
        assert all(set(CALLS[call].split()) <= keys_of(line) for line in lines)


def test_a_program_that_makes_and_reads_packs(files):
    from akort.errors import AkortError
    from akort.packs import Clip, Frame, Histogram, Pack, Rhythm, read_pack, write_pack
    from akort_host.packing import make_pack

    shares = []
    limits = {"max_deviation_cents": 25, "min_duration_s": 0.25, "remove_drift": False}
    made = make_pack("a.wav", makam="ussak", tonic_hz=220, progress=shares.append, **limits)
    assert cents([frame.hz for frame in made.pack.frames], 220) == pytest.approx(USSAK, abs=0.1)
    assert (made.advice, made.identity.makam, shares[-1]) == (None, "ussak", 1)
    assert abs(made.drift_cents) < 1

    clip = Clip.encode(np.sin(np.arange(800.0)), 8000)
    pack = Pack(
        name="a",
        frames=(Frame(name="b", hz=220.0, clip=clip, extra={"mine": 1}),),
        histogram=Histogram(lowest_hz=200.0, step_cents=5.0, values=(0.0, 1.0)),
        rhythm=Rhythm(tempo=90.0, strokes_s=(0.0, 1.0, 2.0)),
    )
    write_pack(pack, "b.akort")
    assert read_pack("b.akort") == pack
    assert read_pack("b.akort").frame(0).clip.decode()[1] == 8000
    with pytest.raises(AkortError, match=r"a\.wav"):
        read_pack("a.wav")


def test_a_program_that_analyses(files):
    from akort_host import analysis
    from akort_host.export.files import export
    from akort_host.makam.identify import Identity, identify
    from akort_host.study import Study, open_study

    track = analysis.load_track("a.wav", tracker="mpm", hop_s=None, progress=None)
    filtered = track.between(0, 9).within(100, 900).confident(0.5).steady().near([220], 600).shifted(0)
    assert isinstance(filtered, analysis.Track)
    histogram = analysis.ClassHistogram.of_track(filtered).smoothed()
    assert sorted(analysis.degrees_cents(histogram.peaks_hz(), 220)) == pytest.approx(USSAK, abs=2)
    assert analysis.overlap(analysis.PitchHistogram.of_track(filtered).folded().smoothed(), histogram) > 0.99

    match = analysis.best_match(histogram, histogram.shifted(30))
    assert (type(match), abs(match.shift_cents)) == (analysis.Match, 30)
    (scale,) = analysis.nearest_scales(histogram, Path("home/scales"), skipped=lambda _: None)
    assert (type(scale), scale.description) == (analysis.ScaleMatch, "fifths")
    fifth = analysis.interval_matrix([0, 702])[0][1]
    assert (type(fifth), fifth.ratio, round(fifth.commas)) == (analysis.Interval, 3 / 2, 31)
    drift = analysis.find_drift(track)
    assert (type(drift), round(drift.total_cents)) == (analysis.Drift, 0)
    assert [type(each) for each in analysis.scale_over_time(track, 30)] == [analysis.Section]

    identity = identify(track, tonic_hz=220, makam="ussak")
    assert (type(identity), identity.makam, round(identity.tonic_hz)) == (Identity, "ussak", 220)
    study = open_study("home/packs/Usta.akort")
    assert (type(study), study.name_of(study.pitches_hz[1])) == (Study, "Segâh")
    export(study, Path("b.csv"), "intervals", unit="commas")
    assert "Segâh" in Path("b.csv").read_text(encoding="utf-8-sig")

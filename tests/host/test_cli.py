import numpy as np
import pytest
import soundfile

from tests.commands import ROOT
from tests.sounds import RATE, cents, held, in_a_room, save, string, times, tone_hz

PACK = ROOT / "tests/fixtures/version-1.akort"


def test_pack_prints_a_table_and_advice(host, tmp_path):
    source = save(tmp_path / "a.wav", in_a_room(string(220), string(330)))
    status, out, err = host.attempt("pack", source, "-o", tmp_path / "a.akort", "--name", "[red]\x1b[2J")
    assert status == 0
    assert out.startswith("[red] [2J")
    assert "A3" in out
    assert "330.00" in out
    assert "longer passage" in err


def test_pack_never_writes_over_its_source(host, tmp_path):
    source = save(tmp_path / "a.wav", string(220))
    assert "would be lost" in host.refusal("pack", source, "-o", source)
    assert soundfile.info(source).frames == RATE


def test_show_gives_the_contracted_keys(host):
    (shown,) = host.json("show", PACK)
    assert (shown["name"], shown["tonic_hz"], shown["makam"]) == ("Uşşak, sürüm 1", 220, "ussak")
    assert [(frame["name"], round(frame["hz"])) for frame in shown["frames"]] == [("Dügâh", 220), ("Segâh", 240)]


@pytest.mark.parametrize("sound", ["pure", "timbre", "original"])
def test_loop_writes_each_sound_at_the_frames_pitch(host, tmp_path, sound):
    host("loop", PACK, 1, "--seconds", 2, "--sound", sound, "--rate", 44_100, "-o", tmp_path / "a.wav")
    samples, rate = soundfile.read(tmp_path / "a.wav")
    assert (len(samples), rate) == (88_200, 44_100)
    assert abs(cents(tone_hz(samples[2500:15_000], rate, 240), 239.6)) < 0.05


def test_loop_gives_the_range_of_frames(host, tmp_path):
    assert "numbered 0 to 1" in host.refusal("loop", PACK, 2, "-o", tmp_path / "a.wav")


def test_track_times_are_the_middles_of_their_windows(host, tmp_path):
    source = save(tmp_path / "a.wav", in_a_room(held(200, 1, bend=600 * times(1)), np.zeros(RATE // 5)))
    host("track", source, "-o", out := tmp_path / "a.csv")
    assert out.read_text().startswith("time_s,hz,confidence\n")
    t, hz, _ = np.loadtxt(out, delimiter=",", skiprows=1).T
    inside = (t > 0.25) & (t < 1.15)
    assert abs(np.mean(cents(hz[inside], 200) - 600 * (t[inside] - 0.2))) < 1
    assert not hz[(t < 0.17) | (t > 1.23)].any()


def test_silence_has_a_track_too(host, tmp_path):
    def pitched_share(sound):
        return host.json("track", save(tmp_path / "a.wav", sound), "-o", tmp_path / "a.csv")[0]["pitched_share"]

    assert pitched_share(string(220)) > 0.9
    assert pitched_share(np.zeros(RATE)) == 0

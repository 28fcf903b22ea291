"""Sound files as recorders, editors and `cat` leave them."""

import errno
import io
import os
from signal import SIGINT, default_int_handler, raise_signal
from signal import signal as set_handler

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from akort.errors import AkortError
from akort.files.sound import chunks, open_sound
from akort.files.sound.parts import FileBytes, PartFile
from akort.files.sound.rates import at_rate
from akort.remarks import hearing_remarks
from akort_host.tracking.recording import open_recording
from tests.drummers import drumming
from tests.sounds import DATA, RATE, cents, held, needs_data, noise, real_note, save, string, times, tone_hz

PITCHES_HZ = (220, 247, 294, 330)
TUNE = np.concatenate([string(hz, 0.5, ring_s=0.3) for hz in PITCHES_HZ])
FORMATS = {
    "wav": {"format": "WAV"},
    "rf64": {"format": "RF64"},
    "aiff": {"format": "AIFF"},
    "flac": {"format": "FLAC"},
    "vorbis": {"format": "OGG"},
    "opus": {"format": "OGG", "subtype": "OPUS"},
    "mp3": {"format": "MP3", "bitrate_mode": "VARIABLE", "compression_level": 0.2},
}
ID3 = b"ID3\x04\0\0\0\0\x02\0" + b"\xff\xfb\x90\x00" * 64


def encoded(kind, samples=TUNE, rate=RATE):
    return save(io.BytesIO(), samples, rate, **FORMATS[kind]).getvalue()


def without_xing(mp3):
    assert b"Xing" in mp3[:40]
    return mp3[mp3.index(mp3[:2], 40) :]


def with_size(content, mark, size):
    place = content.index(mark) + 4
    return content[:place] + size + content[place + 4 :]


@pytest.fixture
def read(tmp_path, capfd):
    """The samples, rate and remarks, on which the box and the host must agree, with nothing printed."""

    def read(content):
        (path := tmp_path / "a.snd").write_bytes(content)
        results = []
        for opening in (open_sound, open_recording):
            with hearing_remarks() as remarks, opening(path) as sound:
                results.append((np.concatenate(list(sound.blocks)), sound.rate_hz, remarks))
        assert np.array_equal(results[0][0], results[1][0]) and results[0][1:] == results[1][1:]
        assert capfd.readouterr() == ("", "")
        return results[0]

    return read


def assert_tunes(result, count=1):
    samples, rate, remarks = result
    assert (len(samples) / rate, remarks) == (pytest.approx(2 * count, abs=0.06 * count), [])
    for index, hz in enumerate(PITCHES_HZ * count):
        note = samples[round((index / 2 + 0.15) * rate) :][: rate // 4]
        assert abs(cents(tone_hz(note, rate, hz), hz)) < 0.5


@pytest.mark.parametrize("kind", FORMATS)
def test_joined_files_are_read_to_the_end(read, kind):
    assert_tunes(read(encoded(kind) + encoded(kind, np.c_[TUNE, TUNE]) + encoded(kind)), 3)


@pytest.mark.parametrize("kind", FORMATS)
def test_joined_files_of_two_rates_keep_their_pitch(read, kind):
    assert_tunes(read(encoded(kind, signal.resample_poly(TUNE, 1, 2), RATE // 2) + encoded(kind)), 2)


@pytest.mark.parametrize(
    ("spoil", "count"),
    [
        (without_xing, 1),
        (lambda mp3: ID3 + bytes(300) + without_xing(mp3) + b"TAG".ljust(128, b"\0"), 1),
        (lambda mp3: ID3 + ID3 + bytes(5000) + mp3, 1),
        (lambda mp3: bytes(range(200)) + without_xing(mp3), 1),
        (lambda mp3: ID3 + mp3 + b"TAG".ljust(128, b"\0") + ID3 + mp3, 2),
        (lambda mp3: mp3 + without_xing(mp3), 2),
        (lambda mp3: mp3 + b"\xff" * 300_000, 1),
    ],
    ids=[
        "no length",
        "tagged",
        "padded",
        "begun within a frame",
        "joined with tags",
        "joined with one length",
        "erased after",
    ],
)
def test_an_mp3_is_read_whole_whatever_its_header_says(read, spoil, count):
    assert_tunes(read(spoil(encoded("mp3"))), count)


@pytest.mark.parametrize("kinds", ["mp3 wav mp3", "aiff vorbis flac", "opus mp3 flac"])
def test_joined_files_may_be_of_several_formats(read, kinds):
    assert_tunes(read(b"".join(map(encoded, kinds.split()))), 3)


def test_joined_wavs_of_unknown_length_keep_their_own_rates(read):
    parts = encoded("wav"), encoded("wav", signal.resample_poly(TUNE, 2, 3), 32_000)
    assert_tunes(read(b"".join(with_size(part, b"data", b"\xff" * 4) for part in parts)), 2)


def test_a_part_that_cannot_be_read_is_remarked_on(read):
    for kind in ("flac", "vorbis"):
        samples, rate, (remark,) = read(encoded(kind) + np.random.default_rng(0).bytes(100_000))
        assert len(samples) == 2 * rate and "only 2.0 s" in remark


def test_a_held_note_has_no_break_between_blocks(read):
    sound = held(220, 13)
    samples, _, _ = read(encoded("mp3", np.c_[sound, sound]))
    assert len(samples) == len(sound) and np.abs(samples - sound)[RATE:-RATE].max() < 0.02


@pytest.mark.parametrize("size", [0, 1001, 50_000, 0x7F000008, 0xFFFFFFFF])
def test_a_recorders_unwritten_length_does_not_matter(read, size):
    assert_tunes(read(with_size(encoded("wav"), b"data", size.to_bytes(4, "little"))))
    assert_tunes(read(with_size(encoded("aiff"), b"SSND", size.to_bytes(4))))


def test_a_flac_that_was_written_to_a_pipe_is_read(read):
    flac = encoded("flac")
    assert_tunes(read(flac[:22] + bytes(4) + flac[26:]))
    assert_tunes(read(ID3 + flac + b"TAG".ljust(128, b"\0")))


@pytest.mark.parametrize("tail", [b"LIST\xe8\x03\0\0" + b"x" * 1000, b"_PMX\x01\x04\0\0" + b"x" * 1025, ID3 * 2, b"x"])
def test_tags_after_a_wavs_sound_are_not_sound(read, tail):
    assert np.array_equal(read(encoded("wav") + tail)[0], read(encoded("wav"))[0])


def test_a_wav_too_long_for_one_header_loses_no_sample(read, monkeypatch):
    whole, _, _ = read(content := encoded("wav", np.c_[TUNE, TUNE]))
    monkeypatch.setattr(chunks, "_LONGEST_PART_BYTES", 100_001)
    assert read(content)[0] == pytest.approx(whole, abs=1e-3)


@pytest.mark.parametrize("kind", FORMATS)
def test_a_file_that_was_cut_off_gives_what_it_has_and_says_so(read, kind):
    content = encoded(kind, np.tile(TUNE, 3) + noise(6, 0.01))
    samples, rate, (remark,) = read(content[: len(content) * 2 // 3])
    assert 2.5 < len(samples) / rate < 4.2
    assert "a.snd is cut off or damaged" in remark
    assert float(remark.split("only ")[1].split()[0]) == pytest.approx(len(samples) / rate, abs=0.1)


@pytest.mark.parametrize("kind", ["flac", "vorbis", "opus", "mp3"])
@pytest.mark.parametrize("lost", [3000, 200_000], ids=["in the middle", "to the end"])
def test_a_hole_is_remarked_on(read, kind, lost):
    content = encoded(kind, np.tile(TUNE, 3) + noise(6, 0.01))
    half = len(content) // 2
    samples, rate, remarks = read(content[:half] + bytes(lost) + content[half + lost :])
    assert 1.5 < len(samples) / rate < 6 and "damaged" in remarks[0]


def test_both_commands_say_so_every_time(akort, host, tmp_path):
    (path := tmp_path / "cut.mp3").write_bytes(encoded("mp3")[:-4000])
    calls = [
        (akort, "listen", path),
        *[(host, "track", path, "-o", tmp_path / "a.csv")] * 2,
        (host, "analyze", path, path),
    ]
    for command, *words in calls:
        status, out, err = command.attempt(*words)
        assert status == 0 and out
        assert err.count("\n") == 1 and "cut.mp3 is cut off" in err


@given(st.sampled_from(sorted(FORMATS)), st.integers(0, 6000), st.binary(max_size=12), st.integers(0, 3000))
def test_any_damage_gives_sound_or_a_clear_refusal(tmp_path, capfd, kind, place, junk, lost):
    content = encoded(kind, TUNE[: RATE // 2])
    (path := tmp_path / "a").write_bytes(content)
    with open_sound(path) as sound:
        assert sum(map(len, sound.blocks)) == RATE // 2
    path.write_bytes(content[:place] + junk + content[place + lost :])
    try:
        with hearing_remarks(), open_sound(path) as sound:
            assert all(np.isfinite(block).all() for block in sound.blocks)
    except AkortError as error:
        assert str(path) in str(error)
    assert capfd.readouterr().err == ""


def test_a_disk_that_fails_within_the_decoder_is_a_refusal(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(errno.EIO, os.strerror(errno.EIO))

    with open_sound(save(tmp_path / "a.flac", TUNE)) as sound:
        monkeypatch.setattr(FileBytes, "at", fail)
        with pytest.raises(AkortError, match=r"a\.flac: input/output error"):
            list(sound.blocks)


def test_ctrl_c_within_the_decoder_stops_the_command(akort, tmp_path, monkeypatch):
    path, readinto = save(tmp_path / "a.flac", TUNE), PartFile.readinto
    assert akort.attempt("listen", path)[0] == 0
    monkeypatch.setattr(PartFile, "readinto", lambda *given: (raise_signal(SIGINT), readinto(*given))[1])
    usual = set_handler(SIGINT, default_int_handler)  # a test run in the background ignores it
    result = akort.attempt("listen", path)
    set_handler(SIGINT, usual)
    assert result == (130, "", "")


@given(st.lists(st.integers(0, 22_050), max_size=5), st.sampled_from([(22_050, 48_000), (44_100, 48_000)]))
def test_a_change_of_rate_is_seamless(cuts, rates):
    low, high = rates
    blocks = np.split(np.sin(2 * np.pi * 440 * times(1, low)).astype(np.float32), sorted(cuts))
    moved = np.concatenate(list(at_rate(blocks, low, high)))
    assert np.abs(moved[:high] - np.sin(2 * np.pi * 440 * times(1, high)))[500:-500].max() < 2e-3


@pytest.mark.parametrize("gains", [(1, 1), (1, -1), (0, 1), (1, -1, 1, -1, 0, 0), (0.1, -1)])
@pytest.mark.parametrize("sound", [TUNE, held(220, 2), TUNE[:100]], ids=["tune", "held", "short"])
def test_no_channel_layout_cancels_or_weakens_the_sound(read, gains, sound):
    samples, _, remarks = read(encoded("wav", np.outer(sound, gains)))
    assert np.abs(samples) == pytest.approx(np.abs(sound), abs=0.002) and remarks == []


def test_players_on_separate_channels_are_both_heard(read):
    long = np.tile(TUNE, 3)
    samples, _, remarks = read(encoded("wav", np.r_[np.c_[long, 0 * long], np.c_[0 * long, long], np.c_[long, -long]]))
    assert [part.std() / long.std() for part in np.split(samples, 3)] == pytest.approx([0.5, 0.5, 1], abs=0.05)
    assert remarks == []


def mains(seconds, hz):
    """A buzz whose frequency and level wander, as a real one's do."""
    t = times(seconds)
    angle = 2 * np.pi * np.cumsum(hz + 0.05 * np.sin(t)) / RATE
    return (1 + 0.2 * np.sin(2 * t)) * sum(0.05 / n * np.sin(n * angle) for n in range(1, 20, 2))


@needs_data
@pytest.mark.parametrize(
    "dead",
    [
        lambda s: mains(s, 60) + 0.1,
        lambda s: mains(s, 50) * (times(s) > s - 2),
        lambda s: 8 * mains(s, 50) + 0.4 * (noise(s, 1) > 4),
        lambda s: noise(s, 0.05),
    ],
    ids=["buzz", "switched on late", "loud and crackling", "hiss"],
)
@pytest.mark.parametrize(("name", "lead_s"), [("cello.wav", 0), ("voice_ussak_2.wav", 8)])
def test_a_dead_channel_that_is_louder_than_real_music_is_left_out(read, dead, name, lead_s):
    music, rate = soundfile.read(DATA / "recordings" / name, always_2d=True)
    music = np.r_[np.zeros(lead_s * RATE), signal.resample_poly(music[: 8 * rate, 0], RATE, rate)]
    music *= 0.05 / np.abs(music).max()
    samples, _, (remark,) = read(encoded("flac", np.c_[dead(len(music) / RATE), music]))
    assert np.corrcoef(samples, music)[0, 1] > 0.995 and "Channel 1 of" in remark


@needs_data
@pytest.mark.parametrize(
    ("kind", "spoil"),
    [
        ("flac", lambda x: x + 0.1),
        ("flac", lambda x: x - 0.2 * np.exp(-np.arange(len(x)) / (3 * RATE))),
        ("flac", lambda x: x + np.linspace(0, 0.25, len(x))),
        ("wav", lambda x: np.r_[np.zeros(RATE // 3), x + 0.1, np.zeros(RATE)]),
        ("mp3", lambda x: x + 0.1),
    ],
    ids=["steady", "settling", "drifting", "padded", "with a codec's lead"],
)
def test_an_offset_is_no_stroke(akort, tmp_path, kind, spoil):
    due_s = [0.5 + (8 * cycle + beat) / 4 for cycle in range(2) for beat in (0, 1, 3, 4, 6)]
    take = drumming("darbuka", [1, 0, 0, 1, 0] * 2, due_s)
    content = encoded(kind, spoil(take + noise(len(take) / RATE, 3e-4)))
    (tmp_path / "a").write_bytes(without_xing(content) if kind == "mp3" else content)
    (result,) = akort.json("usul", tmp_path / "a", "--usul", "duyek")
    assert (len(result["onsets_s"]), result["wrong_sounds"]) == (10, 0) and result["score"] > 95


@needs_data
def test_an_offset_hides_no_pluck(akort, tmp_path):
    note, rate = real_note(DATA / "notes" / "kanun_0311.wav")
    sound = np.r_[np.zeros(rate // 2), 0.05 * note / np.abs(note).max()]
    (clean,), (offset,) = (akort.json("plucks", save(tmp_path / "a.wav", sound + dc, rate)) for dc in (0, 0.2))
    assert abs(cents(offset["hz"], clean["hz"])) < 0.1


def test_a_drifting_offset_leaves_no_step_between_blocks(read):
    samples, _, _ = read(encoded("flac", np.linspace(0.05, 0.3, 13 * RATE) + noise(13, 1e-4)))
    assert np.abs(samples).max() < 0.01 and np.abs(np.diff(samples)).max() < 1e-3


@needs_data
def test_a_healthy_recording_is_left_exactly_as_it_is(read):
    path = DATA / "recordings" / "voice_nihavent.wav"
    assert np.array_equal(read(path.read_bytes())[0], soundfile.read(path, dtype="float32")[0])

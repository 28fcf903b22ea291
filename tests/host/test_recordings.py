import av
import numpy as np
import pytest

from akort_host.tracking import recording
from akort_host.tracking.recording import open_recording
from tests.sounds import RATE, cents, held, noise, save, string

HZ = 311.0


def encode(path, container_format, codec, *, video=False, sound=True):
    with av.open(str(path), "w", format=container_format) as container:
        picture = container.add_stream("mpeg4", 10, width=32, height=32) if video else None
        track = container.add_stream(codec, RATE, layout="stereo") if sound else None
        if picture:
            frame = av.VideoFrame.from_ndarray(np.zeros((32, 32, 3), np.uint8))
            container.mux([*picture.encode(frame), *picture.encode(None)])
        if track:
            samples = np.outer((1, -1), string(HZ, 1.5)).astype(np.float32)
            frame = av.AudioFrame.from_ndarray(samples, "fltp", "stereo")
            frame.sample_rate, frame.pts = RATE, 0
            container.mux([*track.encode(frame), *track.encode(None)])
    return path


def off_cents(host, path):
    (frame,) = host.json("pack", path, "-o", path.with_name("out.akort"))[0]["frames"]
    return abs(cents(frame["hz"], HZ))


@pytest.mark.parametrize(
    ("name", "kind", "subtype", "rate"),
    [
        ("Uşşak 'x' $(y) [bold].WAV", "WAV", "PCM_U8", 8000),
        ("a.raw", "WAV", "FLOAT", 192_000),
        ("a.mp3", "FLAC", "PCM_24", 96_000),
        ("a", "AIFF", "PCM_16", 22_050),
        ("a.ogg", "OGG", "VORBIS", 44_100),
        ("a.opus", "OGG", "OPUS", 48_000),
        ("http:a.wav", "MP3", None, 44_100),
    ],
)
def test_sound_files_are_read_whatever_their_names(host, tmp_path, name, kind, subtype, rate):
    assert off_cents(host, save(tmp_path / name, string(HZ, 1.5, rate=rate), rate, format=kind, subtype=subtype)) < 0.2


@pytest.mark.parametrize(
    ("name", "kind", "codec", "video"),
    [("a.m4a", "ipod", "aac", False), ("a.wav", "mov", "aac", True), ("a.webm", "webm", "libopus", False)],
)
def test_phone_recordings_and_videos_are_read(host, tmp_path, name, kind, codec, video):
    assert off_cents(host, encode(tmp_path / name, kind, codec, video=video)) < 0.2


def test_a_wav_that_was_never_closed_is_read(host, tmp_path):
    content = bytearray(save(tmp_path / "a.wav", string(HZ, 1.5)).read_bytes())
    content[4:8] = content[40:44] = bytes(4)
    (tmp_path / "a.wav").write_bytes(content)
    assert off_cents(host, tmp_path / "a.wav") < 0.2


def test_a_sample_that_is_not_a_number_is_passed_over(host, tmp_path):
    sound = string(HZ, 1.5)
    sound[100], sound[200] = np.nan, np.inf
    assert off_cents(host, save(tmp_path / "a.wav", sound, subtype="FLOAT")) < 0.2


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "no such file"),
        (lambda path: path.mkdir(), "is a directory"),
        (lambda path: path.touch(), "it is empty"),
        (lambda path: path.write_text("words " * 99), "not a recording"),
        (lambda path: path.write_text("ffconcat version 1.0\nfile other.wav\n"), "not a recording"),
        (lambda path: encode(path, "mp4", None, video=True, sound=False), "no sound track"),
        (lambda path: save(path, np.zeros(0)), "is silent"),
        (lambda path: save(path, np.zeros(RATE)), "is silent"),
        (lambda path: save(path, noise(2, 0.1)), "no clear pitch"),
        (lambda path: save(path, np.zeros(99), 1000), "sample rate is 1000"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause_and_leaves_nothing(host, tmp_path, make, cause):
    make(path := tmp_path / "bad.wav")
    message = host.refusal("pack", path, "-o", tmp_path / "out.akort")
    assert "bad.wav" in message
    assert cause in message
    assert set(tmp_path.iterdir()) <= {path, tmp_path / "home"}


def test_a_recording_past_the_limit_is_refused(host, tmp_path, monkeypatch):
    monkeypatch.setattr(recording, "LONGEST_RECORDING_S", 1)
    assert "longer than the limit" in host.refusal(
        "track", save(tmp_path / "a.wav", noise(2, 0.1)), "-o", tmp_path / "x"
    )


def test_tags_in_an_old_code_page_do_no_harm(tmp_path):
    path = save(tmp_path / "a.mp3", held(220))
    tag = b"TAG" + "Uşşak".encode("cp1254").ljust(125, b"\0")
    path.write_bytes(path.read_bytes() + tag)
    with open_recording(path) as recording:
        assert sum(map(len, recording.blocks)) >= recording.rate_hz

import subprocess
import sys

import av
import numpy as np
import pytest

from akort.remarks import hearing_remarks
from akort_host.tracking import recording
from akort_host.tracking.recording import open_recording
from tests.sounds import RATE, cents, held, noise, save, string, tone_hz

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


def with_tracks(path, sounds, default=0, *, kind="mp4", codec="aac", rate=RATE, **options):
    with av.open(str(path), "w", format=kind, options=options) as container:
        tracks = [container.add_stream(codec, rate, layout="mono") for _ in sounds]
        for index, track in enumerate(tracks):
            track.disposition = av.stream.Disposition.default.value * (index == default)
        for track, sound in zip(tracks, sounds, strict=True):
            frame = av.AudioFrame.from_ndarray(sound[None].astype(np.float32), "fltp", "mono")
            frame.sample_rate, frame.pts = rate, 0
            container.mux([*track.encode(frame), *track.encode(None)])
    return path


def heard(path):
    with hearing_remarks() as remarks, open_recording(path) as sound:
        return np.concatenate(list(sound.blocks)), sound.rate_hz, remarks


@pytest.mark.parametrize("kind", ["mp4", "matroska"])
@pytest.mark.parametrize(
    ("first", "default", "remarks"), [(held(440), 1, 0), (np.zeros(RATE), 1, 0), (np.zeros(RATE), 0, 1)]
)
def test_a_videos_default_track_is_taken_unless_it_is_silent(tmp_path, kind, first, default, remarks):
    samples, rate, made = heard(with_tracks(tmp_path / "a", [first, held(HZ)], default, kind=kind))
    assert abs(cents(tone_hz(samples, rate, HZ), HZ)) < 0.2 and len(made) == remarks


@pytest.mark.parametrize(("kind", "options"), [("mp4", {"movflags": "faststart"}), ("matroska", {})])
@pytest.mark.parametrize(
    "kept", [lambda content: content[:25_000], lambda content: content[:20_000] + bytes(9000) + content[29_000:]]
)
def test_a_damaged_video_gives_what_it_has_and_says_so(tmp_path, kind, options, kept):
    path = with_tracks(tmp_path / "a", [noise(6, 0.1)], kind=kind, **options)
    assert heard(path)[2] == []
    path.write_bytes(kept(path.read_bytes()))
    samples, rate, (remark,) = heard(path)
    assert 1 < len(samples) / rate < 5.8 and f"only {len(samples) / rate:.1f} s" in remark


def test_a_stream_that_changes_its_rate_is_read_through(tmp_path):
    parts = [
        with_tracks(tmp_path / "a", [held(HZ, rate=rate)], kind="adts", rate=rate).read_bytes()
        for rate in (RATE, 32_000)
    ]
    (tmp_path / "a").write_bytes(b"".join(parts))
    samples, rate, _ = heard(tmp_path / "a")
    assert len(samples) / rate == pytest.approx(2, abs=0.15)
    assert [cents(tone_hz(half[5000:-5000], rate, HZ), HZ) for half in np.array_split(samples, 2)] == pytest.approx(
        [0, 0], abs=0.2
    )


def test_a_librarys_warnings_and_logs_are_kept_from_the_user():
    program = """if True:
        import argparse, logging, sys, warnings
        from akort.cli.console import run_command
        parser = argparse.ArgumentParser()
        log = logging.getLogger("library")
        parser.set_defaults(command=lambda _: (warnings.warn("odd"), log.warning("odd"), print("ran")))
        sys.exit(run_command(parser, []))"""
    user, programmer = (
        subprocess.run([sys.executable, *flags, "-c", program], capture_output=True, text=True, check=True)
        for flags in ([], ["-Wdefault"])
    )
    assert (user.stdout, user.stderr, programmer.stderr.count("odd")) == ("ran\n", "", 2)


def test_an_m4a_with_no_index_or_with_two_says_so(tmp_path, host):
    content = with_tracks(path := tmp_path / "a.m4a", [held(HZ)]).read_bytes()
    path.write_bytes(content * 2)
    assert "only the first is read" in heard(path)[2][0]
    path.write_bytes(content[: len(content) // 2])
    assert "never finished" in host.refusal("track", path, "-o", tmp_path / "a.csv")

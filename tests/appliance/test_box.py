import json
import os
import socket
import subprocess
import uuid

import numpy as np
import pygame
import pytest

from akort.app.rig import Rig
from akort.box.settings import AHENK, ROTATION
from akort.drivers.audio.status import DeviceStatus
from akort.drivers.system import touch_nodes, tuner_is_running
from akort.packs import library
from tests.commands import BIN
from tests.host.test_sync import ODD, pack


@pytest.fixture
def stick(rig, tmp_path):
    (folder := tmp_path / "stick").mkdir()
    rig.system.plugged = [folder]
    return folder


def copy(rig, *taps):
    rig.tap("settings", "stick", *taps)
    rig.wait(1)
    told, rig.box.notices = [(notice.key, notice.subject) for notice in rig.box.notices], []
    rig.app.shell.navigator.home()
    rig.step()
    return told


def test_an_ensemble_shares_a_tuning_by_stick(rig, stick, tmp_path):
    rig.box.settings[AHENK] = "kiz"
    rig.step()
    assert copy(rig, "export_tuning") == copy(rig, "export_tuning") == [("copied", "1")]
    other = Rig(tmp_path / "other")
    other.system.plugged = [stick]
    copy(other, "import")
    other.tap("packs", "pack:Uşşak demo.akort", "pack_pitch.own")
    assert other.box.tuner.pack.tonic_hz == pytest.approx(247.48, abs=0.01)
    assert other.box.tuner.pack.frames == rig.box.tuner.pack.frames
    assert len(list(stick.iterdir())) == 1


def test_importing_keeps_namesakes_skips_clutter_and_names_bad_files(rig, stick, home):
    pack(home / "packs" / f"{ODD}.akort", 200)
    pack(stick / "N. Yaşar" / f"{ODD}.akort", 300)
    for name, text in {"._a.akort": "macOS", "bad.akort": "no pack", "Fifths.SCL": "fifths\n2\n3/2\n2/1\n"}.items():
        (stick / name).write_text(text)
    assert copy(rig, "import") == [("not_imported", "bad.akort"), ("copied", "2")]
    for job in ("export_all", "import", "import"):
        copy(rig, job)
    assert sorted(path.stem for path in (home / "packs").iterdir()) == ["Fifths", ODD, f"{ODD} (2)"]


def test_a_stick_pulled_part_of_the_way_is_told_and_not_made_up(rig, stick, home):
    for number in range(9):
        pack(home / "packs" / f"{number}.akort", 200 + number)
    rig.tap("settings", "stick", "export_all")
    rig.wait(0.1)
    stick.rename(pulled := stick.with_name("pulled"))
    rig.wait(1)
    assert "no longer there" in rig.text
    assert not stick.exists()
    assert {(home / "packs" / path.name).read_bytes() == path.read_bytes() for path in pulled.iterdir()} == {True}


@pytest.mark.parametrize(("state", "words"), [("busy", "Leave it in"), ("needs_ejecting", "Eject the stick")])
def test_a_stick_may_be_taken_out_only_once_that_is_true(rig, stick, state, words):
    rig.system.stick = state
    rig.tap("settings", "stick", "export_tuning")
    rig.wait(2)
    assert "Files copied: 1" in rig.text and words in rig.text and "can take" not in rig.text
    rig.system.stick = "free"
    rig.wait(1.1)
    assert "You can take the stick out" in rig.text


def test_a_box_without_its_storage_says_so_until_told_ok_and_its_check_goes_on_saying(rig):
    rig.box.keeps_changes = rig.system.lasting = False
    rig.wait(3)
    assert "Changes will be lost" in rig.text
    rig.tap("ok")
    assert "Changes will be lost" not in rig.text
    rig.tap("settings", "doctor", "doctor.storage")
    assert "The data partition is missing" in rig.text


@pytest.mark.parametrize(("protection", "words"), [("failed", "and is not"), ("writable", "could harm the system")])
def test_the_check_says_when_the_root_is_not_protected(rig, protection, words):
    rig.system.protection = protection
    rig.tap("settings", "doctor", "doctor.protection")
    assert words in rig.text


def test_the_box_makes_way_for_a_login_prompt(rig):
    rig.tap("settings", "console")
    assert not rig.system.at_console
    rig.tap("yes")
    assert rig.system.at_console


def test_a_sync_is_noticed_without_a_restart(rig, host, home, tmp_path):
    rig.tap("packs")
    rig.wait(1)
    host("sync", pack(tmp_path / "New.akort", 200), "--to", home)
    rig.wait(1.1)
    rig.tap("pack:New.akort")
    host("sync", pack(tmp_path / "New.akort", 300), "--to", home)
    rig.wait(2.1)
    assert rig.box.tuner.frame.hz == 300


def test_a_library_of_500_is_not_read_at_start(home, monkeypatch):
    content = pack(home / "packs/0.akort").read_bytes()
    for number in range(1, 500):
        (home / f"packs/{number}.akort").write_bytes(content)
    read, real = [], library.read_without_sounds
    monkeypatch.setattr(library, "read_without_sounds", lambda path: read.append(path) or real(path))
    rig = Rig(home)
    assert not read
    rig.tap("packs")
    assert 0 < len(read) < 10


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_rotation_turns_the_picture_and_the_touch_alike(rig, tmp_path, degrees):
    turned = Rig(tmp_path / "turned", (480, 800) if degrees % 180 else (800, 480))
    turned.box.settings[ROTATION] = degrees
    turned.step()
    upright = pygame.surfarray.array3d(rig.surface).swapaxes(0, 1)
    assert np.array_equal(pygame.surfarray.array3d(turned.surface).swapaxes(0, 1), np.rot90(upright, -degrees // 90))
    x, y = {90: (0.92, 0.95), 180: (0.05, 0.92), 270: (0.08, 0.05)}[degrees]  # the settings button, top right
    turned.step(*(pygame.event.Event(kind, x=x, y=y, finger_id=1) for kind in (pygame.FINGERDOWN, pygame.FINGERUP)))
    assert "Settings" in turned.text


def test_the_doctor_says_how_to_mend_a_fault(rig):
    rig.tap("settings", "doctor")
    assert "Fault" not in rig.text
    rig.mic.status = DeviceStatus("missing")
    rig.step()
    rig.tap("doctor.mic")
    assert "Plug in a USB mic" in rig.text


def test_the_doctor_command_reports_every_part(akort):
    status, out, _ = akort.attempt("doctor", "--json")
    findings = {each["part"]: each for each in map(json.loads, out.splitlines())}
    assert list(findings) == ["display", "touch", "mic", "output", "buttons", "storage", "speed"]
    assert status == any(each["state"] == "fault" for each in findings.values())
    assert all(each["advice"] for each in findings.values() if each["state"] != "ok")
    assert min(findings["speed"]["frames_ms"].values()) > 0


@pytest.mark.parametrize(("state", "is_advised"), [("active", True), ("inactive", False)])
def test_the_doctor_blames_a_running_tuner_only_if_there_is_one(tmp_path, monkeypatch, state, is_advised):
    (tmp_path / "systemctl").write_text(f"#!/bin/sh\necho {state}\n")
    (tmp_path / "systemctl").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("AKORT_BOX", "1")
    assert tuner_is_running() == is_advised


def test_only_a_touch_screen_counts_as_one():
    listing = "H: Handlers=kbd event0 \nB: PROP=0\n\nH: Handlers=mouse0 event3 \nB: PROP=2\n"
    assert touch_nodes(listing) == ["/dev/input/event3"]


@pytest.mark.skipif(os.uname().sysname != "Linux", reason="uses an abstract socket, as systemd may")
def test_systemd_hears_that_it_is_ready_and_alive_and_may_stop_it(home):
    name = uuid.uuid4().hex
    environment = os.environ | {"NOTIFY_SOCKET": f"@{name}", "WATCHDOG_USEC": "200000", "SDL_VIDEODRIVER": "dummy"}
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(f"\0{name}")
        systemd.settimeout(60)
        with subprocess.Popen([BIN / "akort", "--demo"], env=environment) as app:
            try:
                assert [systemd.recv(99) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
            finally:
                app.terminate()
    assert app.returncode == 0

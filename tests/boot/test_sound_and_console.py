"""A box with HDMI first, headphones and a stereo interface. Its root is read-only and its data partition is missing."""

import json
import re

import pytest

from akort.files.folder import Folder
from akort.music.pitch import cents_between
from akort.packs.library import DEMO, Library
from tests.boot.images import PASSWORD, STRING_HZ, USER
from tests.boot.user import BACK, YES
from tests.journeys.virtual import until

LOUDER = (740, 128)
SPARE_CARD = "echo snd_aloop.1 >/sys/bus/platform/drivers/snd_aloop"
MICS, NO_MICS = "chgrp audio /dev/snd/pcm*c", "chgrp root /dev/snd/pcm*c"


@pytest.fixture(scope="module")
def box(boot):
    return boot(disks=("root",), cmdline="test_sound")


def mixer_shows(box, card, control, pattern):
    until(lambda: re.search(pattern, box.sh(f"sleep 0.5; amixer -M -c {card} sget '{control}'")), 60)


def test_it_tunes_a_string_on_the_second_input_and_says_that_changes_will_be_lost(box, tmp_path):
    frames = Library(Folder(tmp_path)).open(DEMO).frames
    off_cents = min((cents_between(STRING_HZ, frame.hz) for frame in frames), key=abs)
    assert 3 < off_cents < 40
    box.sh(MICS)
    shown = until(lambda: re.search(r"\+(\d+\.\d) .*Sharp", box.text()), 90)
    assert float(shown[1]) == pytest.approx(off_cents, abs=0.5)
    box.see("Storage is missing")


def test_automatic_takes_the_headphones_over_hdmi_and_sets_the_mixer(box):
    box.open_settings("Microphone and output")
    box.see("HDA Intel, 48")
    mixer_shows(box, "Intel", "Master", r"\[0.00dB\] \[on\]")
    mixer_shows(box, "Interface", "Auto Gain Control", r"\[off\]")
    mixer_shows(box, "Interface", "Mic", r"\[40%\] \[on\]")


def test_the_mics_gain_is_set_from_the_screen(box):
    box.tap("Mic gain")
    box.see("Automatic gain")
    box.touch(*LOUDER)
    mixer_shows(box, "Interface", "Mic", r"\[45%\]")
    box.touch(*BACK)


def test_a_mic_plugged_in_meanwhile_is_listed(box):
    box.tap("^Microphone$")
    box.see("Loopback 2")
    assert "Loopback 4" not in box.text()
    box.sh(f"{SPARE_CARD}/bind")
    box.see("Loopback 4")
    box.touch(*BACK)
    box.sh(f"{SPARE_CARD}/unbind; {NO_MICS}")
    box.see("Not found")


def test_headphones_plugged_in_meanwhile_are_listed_plainly_and_taken_up(box):
    box.tap("^Output")
    box.see("Dummy")
    assert not re.search("dmix|surround|sysdefault|front|hw:|QEMU", box.text())
    box.qmp("device_add", driver="usb-audio", id="headphones", audiodev="speaker", port="3")
    box.see("QEMU USB Audio")
    box.touch(*BACK)
    box.see("QEMU USB Audio, 48", 60)
    mixer_shows(box, "Audio", "Audio Output Volume Control", r"\[on\]")
    box.qmp("device_del", id="headphones")
    box.see("HDA Intel, 48", 60)


def test_one_can_log_in_without_ssh(box):
    box.open_settings("Log ?in")
    box.see("login prompt")
    box.touch(*YES)
    box.see("login:")
    box.press(*USER, "ret")
    box.see("Password")
    box.press(*PASSWORD, "ret")
    until(lambda: box.attempt(f"sleep 1; pgrep -u {USER} -t tty1 sh")[0] == 0, 40)


@pytest.fixture(scope="module")
def probed(box):
    return json.loads(box.sh(f"{SPARE_CARD}/bind; udevadm settle; {MICS}; test-probe 2>&1").splitlines()[-1])


def test_sound_lost_in_a_stall_is_measured(probed):
    assert probed["lost_s"] > 0.25
    assert probed["found_s"] == pytest.approx(probed["lost_s"], abs=0.02)


def test_the_picture_waits_for_the_display(probed):
    assert probed["swap_interval"] == 1


def test_the_doctor_reports_each_part_and_leaves_the_login_alone(box):
    status, said = box.attempt("akort-doctor --json")
    states = {each["part"]: each["state"] for each in map(json.loads, re.findall("(?m)^{.*", said))}
    expected = {"mic": "ok", "output": "ok", "touch": "ok", "storage": "fault", "protection": "ok"}
    assert states.items() >= expected.items(), said
    assert status == 1 and "need mending. Each line" in said
    box.sh(f"pgrep -u {USER} -t tty1 sh")


def test_logging_out_brings_the_tuner_back_and_it_shuts_the_box_down(box):
    box.sh(NO_MICS)
    box.press(*"exit", "ret")
    box.see("demo", 90)
    box.open_settings("Shut down")
    box.see("Shut the box down")
    box.touch(*YES)
    until(box.has_stopped, 90)

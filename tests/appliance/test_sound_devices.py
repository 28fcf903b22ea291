import dataclasses

import pytest

from akort.app.rig import Rig
from akort.box.settings import INPUT
from akort.drivers.audio.status import DeviceStatus, Gain

MIC = DeviceStatus("working", "USB Mic: Audio", 48_000, choices=("USB Mic: Audio",), gain=Gain(40, automatic=True))


def test_a_mic_plugged_in_while_the_list_is_open_can_be_chosen(rig):
    rig.tap("settings", "devices", "input")
    assert "Fake mic" in rig.text and "Yeti" not in rig.text
    rig.mic.status = dataclasses.replace(rig.mic.status, choices=("Fake mic", "Yeti: USB Audio"))
    rig.step()
    assert rig.text.endswith("Fake mic Yeti")
    rig.tap("choice:2")
    assert rig.box.settings[INPUT] == rig.mic.chosen == "Yeti: USB Audio"


def test_automatic_gain_starts_off_and_the_gain_is_remembered_for_each_mic(rig, home):
    rig.mic.status = MIC
    rig.tap("settings", "devices", "gain")
    assert rig.mic.status.gain == Gain(40, automatic=False)
    rig.tap("gain:more", "gain:more", "automatic_gain:on")
    rig.box.close()
    for name, percent in {MIC.name: 50, "Another": 40}.items():
        again = Rig(home)
        again.mic.status = dataclasses.replace(MIC, name=name, gain=Gain(40, automatic=False))
        again.step()
        assert again.mic.status.gain == Gain(percent, automatic=True)


def test_a_silent_mic_is_not_called_working(rig):
    rig.mic.status = dataclasses.replace(MIC, silent=True)
    rig.step()
    assert "gives no sound" in rig.text
    rig.tap("settings", "devices")
    assert "USB Mic, silent" in rig.text
    rig.tap("back", "doctor", "doctor.mic")
    assert "Check its mute button" in rig.text


@pytest.mark.parametrize(("former_name", "error_ppm"), [("default", 80), ("", 0)])
def test_a_calibration_made_under_alsas_name_for_the_mic_follows_it(rig, former_name, error_ppm):
    rig.box.settings.store_clock_error("default", 80)
    rig.mic.status = dataclasses.replace(MIC, former_name=former_name)
    rig.step()
    assert rig.box.listener.clock_error_ppm == error_ppm

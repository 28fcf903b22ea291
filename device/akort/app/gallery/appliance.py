"""Scenes of the stick, the sound devices and the box's check of itself."""

from collections.abc import Iterator

from akort.app.gallery.sounds import pluck
from akort.app.rig import RIG_RATE_HZ, Rig
from akort.drivers.audio.status import DeviceStatus, Gain


def _stick(rig: Rig) -> Iterator[str]:
    rig.tap("settings", "stick")
    yield "stick-missing"
    rig.plug_in_a_stick()
    rig.tap("export_tuning")
    yield "stick-copying"
    for _ in range(2):
        rig.wait(0.2)
        rig.tap("ok", "export_all")
        rig.box.library.save(rig.box.tuner.pack)
    rig.wait(0.2)
    yield "stick-copied"
    rig.tap("ok")
    yield "stick"
    rig.tap("restore")
    yield "stick-backups"
    rig.tap("backup:0")
    yield "stick-restore"


def _doctor(rig: Rig) -> Iterator[str]:
    rig.system.touch = False
    rig.tap("settings", "doctor")
    yield "doctor"
    rig.tap("doctor.touch")
    yield "doctor-advice"


def _sound_devices(rig: Rig) -> Iterator[str]:
    mic = "USB PnP Sound Device: Audio"
    outputs = ("bcm2835 Headphones: -", mic, "vc4-hdmi-0: MAI PCM i2s-hifi-0")
    rig.mic.status = DeviceStatus("working", mic, RIG_RATE_HZ, choices=(mic,), gain=Gain(65, automatic=True))
    rig.output.status = DeviceStatus("working", outputs[0], RIG_RATE_HZ, choices=outputs)
    rig.tap("settings", "devices")
    rig.play(pluck(220, seconds=0.3))
    yield "devices"
    rig.tap("output")
    yield "devices-choice"
    rig.tap("back", "gain")
    rig.play(pluck(220, seconds=0.3))
    yield "devices-gain"


def _storage_missing(rig: Rig) -> Iterator[str]:
    rig.box.keeps_changes = rig.system.lasting = False
    rig.step()
    yield "storage-missing"


SCENES = (_stick, _doctor, _sound_devices, _storage_missing)

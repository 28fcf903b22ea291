"""Scenes of the stick and the box's check of itself."""

from collections.abc import Iterator

from akort.app.rig import Rig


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


SCENES = (_stick, _doctor)

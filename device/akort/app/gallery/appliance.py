"""Scenes of the stick and the box's check of itself."""

from collections.abc import Iterator

from akort.app.rig import Rig


def _stick(rig: Rig) -> Iterator[str]:
    rig.tap("settings", "stick")
    yield "stick-missing"
    (stick := rig.box.home / "stick").mkdir(parents=True)
    rig.system.plugged = [stick]
    rig.wait(1.1)
    rig.tap("export_tuning")
    yield "stick-copying"
    rig.step()
    rig.tap("ok")
    yield "stick"


def _doctor(rig: Rig) -> Iterator[str]:
    rig.system.touch = False
    rig.tap("settings", "doctor")
    yield "doctor"
    rig.tap("doctor.touch")
    yield "doctor-advice"


SCENES = (_stick, _doctor)

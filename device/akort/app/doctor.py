"""`akort doctor`."""

import contextlib
import json
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pygame

from akort.app.gallery.sounds import phrase
from akort.app.rig import Rig
from akort.box.box import Box
from akort.box.settings import LANGUAGE, VIEW
from akort.drivers.audio.status import DeviceStatus
from akort.drivers.audio.supervised import real_audio
from akort.drivers.system import RealSystem, tuner_is_running
from akort.dsp import kernel
from akort.errors import AkortError
from akort.files.folder import usual_root
from akort.files.names import printable
from akort.ui.screens.doctor import detail_of, verdict_key
from akort.ui.views.catalogue import VIEWS
from akort.ui.window import start_display
from akort.ui.words import Words
from akort.upkeep.doctor import SLOWEST_FRAME_MS, examine, examine_protection, examine_speed, examine_storage

_PATIENCE_S = 20.0
_LONGEST_TRIAL_S = 100 * SLOWEST_FRAME_MS / 1000  # by when a display has failed anyway


def print_examination(*, as_json: bool) -> None:
    with contextlib.ExitStack() as stack:
        stack.callback(pygame.display.quit)
        system = RealSystem(pygame.display.get_driver() if start_display() else "")
        stack.callback(system.close)
        devices = real_audio(owns_levels=system.is_box)
        box = stack.enter_context(contextlib.closing(Box(usual_root(), *devices, system, time.monotonic)))
        _wait_for_devices(box)
        findings = [*examine(system, *devices), examine_storage(box.folder, keeps_changes=box.keeps_changes)]
        say = Words(box.settings[LANGUAGE], "cents")
    frames_ms = _frame_times_ms()
    findings += [examine_speed(list(frames_ms.values())), *examine_protection(system)]

    for finding in findings:
        advice = "" if finding.state == "ok" else say(verdict_key(finding))
        if as_json:
            more = {"frames_ms": frames_ms, "compiled": kernel.compiled is not None} if finding.part == "speed" else {}
            found = {"part": finding.part, "state": finding.state, "detail": finding.detail, "advice": advice}
            print(json.dumps(found | more))
        else:
            part, state = say(f"doctor.{finding.part}"), say(f"doctor.{finding.state}")
            line = f"{part:12}{state:10}{detail_of(finding, say)} {advice}"
            print(printable(line).rstrip())
    if not as_json:
        print(f"\n{say('doctor.frames')}", ", ".join(f"{say(f'view.{key}')} {ms:g}" for key, ms in frames_ms.items()))
        if kernel.compiled is None and sys.platform != "win32":  # where it is never compiled
            print(say("doctor.uncompiled"))
    if any(finding.state == "fault" for finding in findings):
        raise AkortError(say("doctor.failed.running" if tuner_is_running() else "doctor.failed"))


def _wait_for_devices(box: Box) -> None:
    """Until each works or is surely missing, and the mic has been heard or is surely silent."""
    deadline_s, heard = time.monotonic() + _PATIENCE_S, False
    while time.monotonic() < deadline_s:
        mic, output = box.mic.status, box.output.status
        box.mic.set_gain(mic.name, box.settings.gain(mic.name))  # which unmutes it
        heard = heard or any(np.ptp(block.samples) for block in box.mic.read())
        is_known = heard or mic.silent or mic.state != "working"
        if is_known and not _may_yet_work(mic) and not _may_yet_work(output):
            return
        time.sleep(0.05)


def _may_yet_work(status: DeviceStatus) -> bool:
    """A busy board can stall a worker as it starts, and the next one then succeeds."""
    return status.state == "starting" or (status.state == "missing" and status.rate_hz > 0)


def _frame_times_ms() -> dict[str, float]:
    """The 99th percentile for each display, engine included, at 800×480 on generated plucks."""
    results = {}
    with tempfile.TemporaryDirectory() as home:
        rig = Rig(Path(home))
        for view in VIEWS:
            rig.box.settings[VIEW] = view.key
            rig.play(phrase(rig, 1))
            rig.mic.hear(iter([phrase(rig, *range(8))]))
            moments_s = [time.perf_counter()]
            while len(moments_s) <= 100 and moments_s[-1] - moments_s[0] < _LONGEST_TRIAL_S:
                rig.step()
                moments_s.append(time.perf_counter())
            results[view.key] = round(1000 * float(np.percentile(np.diff(moments_s), 99)), 1)
    return results

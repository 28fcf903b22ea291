"""How soon the editor's views follow a change, and how fast it scrolls. Drawn in software, off screen."""

import gc
import os
import time
from dataclasses import replace

import numpy as np
import soundfile
from PySide6.QtWidgets import QApplication

from akort_host.editor.app import unheard_window, wait_for
from tests.benchmarks.material import music

CHANGES = {
    "a selection": lambda n: {"span_s": (n, 100 + n), "range_hz": (150, 500)},
    "a filter": lambda n: {"steady": True, "least_confidence": 0.5 + n / 100},
    "a limit": lambda n: {"min_duration_s": 0.07 + n / 100},
}


def measure(scratch):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    gc.disable()
    window, minute = unheard_window(), music(60, 22_050)
    desk = window.desk
    for minutes in (3, 60):
        with soundfile.SoundFile(path := scratch / f"{minutes}.wav", "w", 22_050, 1) as file:
            for _ in range(minutes):
                file.write(minute)
        began_s = time.perf_counter()
        desk.open(path)
        wait_for(desk)
        yield f"{minutes} minutes open in {time.perf_counter() - began_s:.1f} s"
        usual = desk.draft.search
        for name, change in CHANGES.items():
            runs = [follow(window, replace(usual, **change(n))) for n in range(5)]
            yield "{}: plots {:.0f} ms, frames {:.0f} ms, measured {:.0f} ms".format(
                name, *1000 * np.median(runs, axis=0)
            )
        follow(window, usual)
        for width_s in (20, 30 * minutes):
            steps_s = []
            for start_s in np.linspace(0, 30 * minutes, 60):
                began_s = time.perf_counter()
                window.frames.melograph.plot.setXRange(start_s, start_s + width_s, padding=0)
                window.repaint()
                steps_s.append(time.perf_counter() - began_s)
            yield f"scrolling with {width_s} s in view: {1000 * np.median(steps_s):.0f} ms a step"
    gc.enable()


def follow(window, search):
    """Seconds until the plots are drawn anew, until the frames are, and until those have been measured."""
    desk, began_s, moments_s = window.desk, time.perf_counter(), []
    items = desk.draft.items
    desk.search(search)
    for waiting in (lambda: False, lambda: desk.draft.items is items, lambda: desk.searching.busy):
        while waiting():
            time.sleep(0.002)
            QApplication.processEvents()
        window.repaint()
        moments_s.append(time.perf_counter() - began_s)
    return moments_s

"""Starting the real app."""

import contextlib
import dataclasses
import os
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pygame

from akort.app.loop import App
from akort.app.pace import Pace
from akort.box.box import Box
from akort.box.settings import ROTATION
from akort.box.tuner import Reading
from akort.drivers.audio.fakes import FakeMic, FakeOutput
from akort.drivers.audio.ports import Mic, Output
from akort.drivers.audio.supervised import real_audio
from akort.drivers.system import RealSystem, is_box
from akort.drivers.watchdog import Watchdog
from akort.errors import AkortError, os_reason
from akort.files.folder import Folder, usual_root
from akort.files.kinds import SCREENSHOT
from akort.files.names import printable
from akort.files.sound import open_sound
from akort.notices import Notice
from akort.packs import read_pack
from akort.ui.window import open_window, save_png, start_display
from akort.ui.words import Words

_ABANDONED_S = 3600
_HEADLESS_DEMO_S = 4.6
_PRINT_EVERY_S = 0.4


@dataclass(frozen=True)
class Options:
    pack: Path | None = None
    frame: int | None = None
    play: bool = False
    input: Path | None = None
    demo: bool = False
    window: tuple[int, int] | None = None
    seconds: float | None = None
    screenshot: Path | None = None
    log: Path | None = None


def run(options: Options) -> None:
    """Run until the user quits or the time is up."""
    pack = read_pack(options.pack) if options.pack else None
    with contextlib.ExitStack() as stack:
        stack.callback(pygame.display.quit)
        seen = start_display()
        if not seen:
            options = _headless(options)
        reports = [] if seen else [_printer()]
        system = RealSystem(pygame.display.get_driver() if seen else "")
        stack.callback(system.close)
        box = Box(usual_root(), *_audio(options, stack, seen), system, time.monotonic)
        stack.callback(box.close)
        box.folder.sweep_drafts(time.time() - _ABANDONED_S)
        if options.pack and pack:
            box.notices = [notice for notice in box.notices if notice.key != "pack_unusable"]
            box.open_pack.use(str(options.pack.resolve()), pack)
        if options.frame is not None:
            box.tuner.lock(options.frame)
        box.headphones.on = options.play
        if options.demo:
            box.simulate()
        if options.log:
            reports.append(_logger(options.log, stack))

        window = open_window(options.window)
        if system.is_box and window.size[0] < window.size[1] and ROTATION not in box.settings:
            box.settings[ROTATION] = 90
        scripted = options.pack or options.frame is not None or options.play or options.input or options.demo
        _spin(App(box, as_left=not (scripted or options.screenshot)), window, options.seconds, reports)
        if options.screenshot:
            save_png(window.get_surface(), options.screenshot)
            print(f"Saved the screen to {options.screenshot}", file=sys.stderr if seen else sys.stdout)


def _spin(app: App, window: pygame.Window, seconds: float | None, reports: list[Callable[[Reading], None]]) -> None:
    pace, watchdog = Pace(time.monotonic, time.sleep), Watchdog(os.environ)
    told: list[Notice] = []
    end_s = None
    while app.running and (end_s is None or time.monotonic() < end_s):
        began_s, events = time.monotonic(), pygame.event.get()
        for reading in app.step(window.get_surface(), events):
            for report in reports:
                report(reading)
        if app.drew:
            # Waiting for the display's refresh is no slowness, so only the flip's own work is counted.
            made_s, worked_s = time.monotonic() - began_s, time.thread_time()
            window.flip()
            app.box.frames_ms.append(1000 * (made_s + time.thread_time() - worked_s))
        for notice in app.box.notices:
            if notice not in told:
                print(printable(Words("en", "cents")(notice.key, subject=notice.subject)), file=sys.stderr)
        told = list(app.box.notices)
        watchdog.beat(time.monotonic())
        if end_s is None and seconds is not None:
            end_s = time.monotonic() + seconds
        pace.wait(busy=app.shell.changed)


def _headless(options: Options) -> Options:
    """With nothing to look at and no end given, show what the box does and stop."""
    if options.seconds is not None:
        return options
    print(f"No display was found, so here is {options.input or 'the simulated string'} without one.")
    screenshot = options.screenshot or Folder().path(SCREENSHOT)
    return dataclasses.replace(options, demo=options.input is None, seconds=_HEADLESS_DEMO_S, screenshot=screenshot)


def _audio(options: Options, stack: contextlib.ExitStack, seen: bool) -> tuple[Mic, Output]:
    if options.demo and not (seen or options.play):
        return FakeMic(time.monotonic), FakeOutput()
    if options.input is None:
        return real_audio(owns_levels=is_box())
    sound = stack.enter_context(open_sound(options.input))
    mic = FakeMic(time.monotonic, options.input.name, sound.rate_hz)
    mic.hear(sound.blocks)
    unused, output = real_audio(owns_levels=is_box())
    stack.callback(unused.close)
    return mic, output


def _logger(path: Path, stack: contextlib.ExitStack) -> Callable[[Reading], None]:
    def refusal(error: OSError) -> AkortError:
        return AkortError(f"Cannot write {path}: {os_reason(error)}. Choose another place for the log.")

    try:
        file = stack.enter_context(path.open("wb", buffering=0))
    except OSError as error:
        raise refusal(error) from error

    def log(reading: Reading) -> None:
        try:
            file.write(f"{reading.json_line()}\n".encode())
        except OSError as error:
            raise refusal(error) from error

    return log


def _printer() -> Callable[[Reading], None]:
    printed_s = 0.0

    def show(reading: Reading) -> None:
        nonlocal printed_s
        if reading.hz is not None and reading.t_s - printed_s >= _PRINT_EVERY_S:
            printed_s = reading.t_s
            print(reading, flush=True)

    return show

"""The parts of the box, moved on together once for each frame of the screen."""

import collections
from collections.abc import Callable, Sequence
from pathlib import Path

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.headphones import Headphones
from akort.box.listener import Listener
from akort.box.open_pack import OpenPack
from akort.box.settings import Settings
from akort.box.simulation import SIMULATED_RATE_HZ, simulated_player
from akort.box.source import SoundSource
from akort.box.tuner import Reading, Tuner
from akort.drivers.audio.ports import Mic, Output
from akort.drivers.system import System
from akort.files.folder import Folder
from akort.notices import Notice
from akort.packs.library import Library

_LOOK_EVERY_S = 2.0  # at files that a sync may have changed


class Box:
    """Hardware and the clock are passed in, so a test can run all of it in no time.

    Only the app and the screens hold it. They give each mode and display the parts that it uses.
    """

    def __init__(self, home: Path, mic: Mic, output: Output, system: System, clock: Callable[[], float]) -> None:
        self.mic, self.output, self.system, self.clock = mic, output, system, clock
        self.notices: list[Notice] = []
        self.folder = Folder(home, self.tell)
        self.settings = Settings(self.folder)
        self._home, self.keeps_changes = home, system.keeps_changes(home)
        self.loss_seen = False
        """Whether the user has taken in that changes will be lost."""
        self._use_chosen_devices()
        self.library = Library(self.folder)
        self.open_pack = OpenPack(self.library, self.settings)
        self.tuner = Tuner(self.open_pack)
        self.source = SoundSource(mic, clock, self._forget_sound)
        self.listener = Listener(self._expected_hz)
        self.headphones = Headphones(output, self.settings, self.tell)
        self.activity = Activity()
        self.elapsed_s = 0.0
        """Since the update before the last."""
        self.drawn_brightness = 1.0
        """Below 1 where there is no backlight to dim, and the colours must do it."""
        self.frames_ms: collections.deque[float] = collections.deque(maxlen=600)
        """How long the latest frames took to make and show."""
        self._updated_s = self._looked_s = clock()
        self._brightness: int | None = None

    def tell(self, notice: Notice) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def dismiss(self, notice: Notice) -> None:
        self.notices = [other for other in self.notices if other != notice]

    def simulate(self) -> None:
        """Listen to a simulated string in place of the mic."""
        self.source.simulate(simulated_player(self.tuner), SIMULATED_RATE_HZ)

    def update(self) -> list[Reading]:
        """Take in the sound since the last call, and bring the headphones and the disk up to date."""
        now_s = self.clock()
        self.elapsed_s, self._updated_s = now_s - self._updated_s, now_s
        if now_s - self._looked_s >= _LOOK_EVERY_S:
            self._looked_s = now_s
            self.settings.follow_file()
            self.open_pack.follow_file()
            self.keeps_changes = self.keeps_changes or self.system.keeps_changes(self._home)
        self.open_pack.follow_settings()
        self._use_chosen_devices()
        self.tuner.tolerance_cents = self.settings[keys.TOLERANCE_CENTS]
        readings = self._listen()
        self.activity.update(self.elapsed_s)
        self._sound()
        self._light_screen()
        self.settings.tick(self.elapsed_s)
        return readings

    def power_off(self) -> None:
        self.settings.save()
        self.headphones.on = False
        self.notices = [Notice("powering_off" if self.system.power_off() else "power_refused")]

    def open_console(self) -> None:
        self.settings.save()
        if not self.system.open_console():
            self.tell(Notice("console_refused"))

    def close(self) -> None:
        self.settings.save()
        self.mic.close()
        self.output.close()

    def _listen(self) -> list[Reading]:
        blocks = self.source.read()
        error_ppm = None if self.source.simulating else self.settings.clock_error_ppm(self.mic.status.name)
        self.listener.correct_clock(error_ppm or 0.0)
        readings, was_leaking = [], self.listener.leak.leaking
        for block in blocks:
            start_s = self.listener.heard_s
            for estimate, events in self.listener.hear(block):
                readings.append(self.tuner.hear(estimate))
                for event in events:
                    self.activity.hear_note(event)
                self.activity.hear(estimate)
            self.activity.hear_sound(block, self.listener.timing.clock_s(start_s))
        if self.listener.leak.leaking and not was_leaking:
            self.tuner.forget()  # what it last read may have been the loop
        return readings

    def _expected_hz(self) -> Sequence[float]:
        expected_hz = self.activity.expected_hz()
        return self.tuner.expected_hz() if expected_hz is None else expected_hz

    def _sound(self) -> None:
        sounds, loop, frame = self.activity.sounds(), None, self.activity.frame_to_loop() or self.tuner.frame
        if sounds is None and self.headphones.on:
            loop = self.headphones.loop_of(frame)
        self.headphones.play(sounds or ((loop,) if loop else ()), with_mic=sounds is None)
        audible = loop is not None and self.output.status.state == "working" and not self.source.simulating
        self.listener.leak.expect(loop if audible else None, frame.hz, self.headphones.mix.sound_gain)

    def _light_screen(self) -> None:
        if self._brightness != self.settings[keys.BRIGHTNESS]:
            self._brightness = self.settings[keys.BRIGHTNESS]
            self.drawn_brightness = 1.0 if self.system.set_backlight(self._brightness / 100) else self._brightness / 100

    def _forget_sound(self) -> None:
        self.listener.restart()
        self.tuner.sounding = False

    def _use_chosen_devices(self) -> None:
        self.mic.use(self.settings[keys.INPUT])
        self.output.use(self.settings[keys.OUTPUT])
        mic = self.mic.status
        self.mic.set_gain(mic.name, self.settings.gain(mic.name))
        if mic.former_name and not self.settings[keys.INPUT]:
            self.settings.rename_mic(mic.former_name, mic.name)

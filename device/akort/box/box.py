"""The state of the whole box, moved on once for each frame of the screen."""

import collections
from collections.abc import Callable
from pathlib import Path

from akort.box import settings as keys
from akort.box.activity import Activity
from akort.box.headphones import Headphones
from akort.box.listener import Listener
from akort.box.settings import Settings
from akort.box.simulation import SIMULATED_RATE_HZ, simulated_player
from akort.box.tuner import Reading, Tuner
from akort.drivers.audio.fakes import FakeMic
from akort.drivers.audio.ports import Mic, Output
from akort.drivers.system import System
from akort.dsp.loops import Repeat
from akort.errors import AkortError
from akort.files.fields import NewerVersionError
from akort.music.ahenks import ahenk_by_id
from akort.notices import Notice
from akort.packs import Pack
from akort.packs.filling import filled
from akort.packs.library import DEMO, Library
from akort.packs.moving import placed

_LOOK_EVERY_S = 2.0


class Box:
    """Hardware and the clock are passed in, so a test can run all of it in no time."""

    def __init__(self, home: Path, mic: Mic, output: Output, system: System, clock: Callable[[], float]) -> None:
        self.home = home
        self.mic, self.output, self.system = mic, output, system
        self.clock = clock
        self.notices: list[Notice] = []
        self.settings = Settings(home / "settings.json", self.tell)
        self.library = Library(home / "packs")
        self.listener = Listener()
        self.headphones = Headphones(output, self.settings, self.tell)
        self.activity = Activity()
        self.output_absence_seen = False
        self.elapsed_s = 0.0
        """Since the update before the last."""
        self._updated_s = clock()
        self._simulated: Mic | None = None
        self._mic_was_working = False
        self._brightness: int | None = None
        self.drawn_brightness = 1.0
        """Below 1 where there is no backlight to dim, and the colours must do it."""
        self.frames_ms: collections.deque[float] = collections.deque(maxlen=600)
        """How long the latest frames took to make and show."""
        self._use_chosen_devices()

        self.pack_key = self.settings[keys.PACK]
        pack = self._try_to_open(self.pack_key)
        if pack is None:
            self.pack_key, pack = DEMO, self.library.open(DEMO)
        self._source_pack, self._stamp, self._looked_s = pack, self.library.stamp(self.pack_key), clock()
        self._placement: object = None
        self.tuner = Tuner(pack)
        self._place_pack()
        if 0 <= self.settings[keys.LOCKED_FRAME] < len(pack.frames):
            self.tuner.lock(self.settings[keys.LOCKED_FRAME])

    @property
    def simulating(self) -> bool:
        return self._simulated is not None

    def tell(self, notice: Notice) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def dismiss(self, notice: Notice) -> None:
        self.notices = [other for other in self.notices if other != notice]

    def accept_no_output(self) -> None:
        """Tuning by eye needs no headphones, so their absence is only told again if sound is asked for."""
        self.output_absence_seen, self.headphones.on = True, False

    def simulate(self, wanted: bool) -> None:
        """Listen to a simulated string in place of the mic, or stop doing so."""
        self._simulated = None
        if wanted:
            self._simulated = mic = FakeMic(self.clock, rate_hz=SIMULATED_RATE_HZ)
            mic.hear(simulated_player(lambda: self.tuner))
        self._forget_sound()

    def choose_pack(self, key: str) -> bool:
        """Open a pack of the library, or say why not."""
        pack = self._try_to_open(key)
        if pack is not None:
            self.use_pack(key, pack)
        return pack is not None

    def use_pack(self, key: str, pack: Pack) -> None:
        self.pack_key = self.settings[keys.PACK] = key
        self._source_pack, self._placement, self._stamp = pack, None, self.library.stamp(key)
        self.tuner = Tuner(pack)
        self._place_pack()

    def import_pack(self, path: Path) -> None:
        try:
            self.choose_pack(self.library.add(path))
        except (AkortError, OSError):
            self.tell(Notice("not_imported", path.name))

    def update(self) -> list[Reading]:
        """Take in the sound since the last call, and bring the headphones and the disk up to date."""
        now_s = self.clock()
        self.elapsed_s, self._updated_s = now_s - self._updated_s, now_s
        self._use_chosen_devices()
        self.tuner.tolerance_cents = self.settings[keys.TOLERANCE_CENTS]
        self._follow_file(now_s)
        self._place_pack()
        readings = self._listen()
        self.activity.update(self.elapsed_s)
        self._sound()
        self._light_screen()
        self.settings[keys.LOCKED_FRAME] = self.tuner.index if self.tuner.locked else -1
        self.settings.tick(self.elapsed_s)
        return readings

    def power_off(self) -> None:
        self.settings.save()
        self.headphones.on = False
        self.notices = [Notice("powering_off" if self.system.power_off() else "power_refused")]

    def close(self) -> None:
        self.settings.save()
        self.mic.close()
        self.output.close()

    def _follow_file(self, now_s: float) -> None:
        """Take up a new copy of the open pack, once a sync has brought it."""
        if now_s - self._looked_s >= _LOOK_EVERY_S:
            self._looked_s, stamp = now_s, self.library.stamp(self.pack_key)
            if stamp not in (0, self._stamp):
                self._stamp = stamp
                self.choose_pack(self.pack_key)

    def _listen(self) -> list[Reading]:
        blocks = self.mic.read()
        working = self.mic.status.state == "working"
        if self._simulated is not None:
            blocks = self._simulated.read()
        elif self._mic_was_working and not working:
            blocks = []
            self._forget_sound()
        self._mic_was_working = working
        error_ppm = None if self.simulating else self.settings.clock_error_ppm(self.mic.status.name)
        self.listener.correct_clock(error_ppm or 0.0)
        readings = []
        for block in blocks:
            start_s = self.listener.heard_s
            for estimate in self.listener.hear(block):
                readings.append(self.tuner.hear(estimate))
                self.activity.hear(estimate)
            self.activity.hear_sound(block, self.listener.timing.clock_s(start_s))
        return readings

    def _sound(self) -> None:
        sounds, loop = self.activity.sounds(), None
        if sounds is None and self.headphones.on:
            loop = self.headphones.loop_of(self.tuner.frame)
        self.headphones.play(sounds or ((loop,) if loop else ()), with_mic=sounds is None)
        audible = loop is not None and self.output.status.state == "working" and not self.simulating
        repeat_s = loop.period_s if isinstance(loop, Repeat) else 0.0
        self.listener.leak.expect(self.tuner.frame.hz if audible else None, self.headphones.mix.sound_gain, repeat_s)

    def place(self, pack: Pack) -> Pack:
        """A pack in the chosen ahenk and at the chosen reference pitch."""
        return placed(pack, ahenk_by_id(self.settings[keys.AHENK]), self.settings[keys.REFERENCE_HZ])

    def _place_pack(self) -> None:
        placement = (self.settings[keys.AHENK], self.settings[keys.REFERENCE_HZ], self.settings[keys.FILL_IN])
        if placement != self._placement:
            self._placement, before, pack = placement, self.tuner, self.place(self._source_pack)
            self.tuner = Tuner(filled(pack) if self.settings[keys.FILL_IN] == "on" else pack)
            if before.locked and len(before.pack.frames) == len(self.tuner.pack.frames):
                self.tuner.lock(before.index)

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

    def _try_to_open(self, key: str) -> Pack | None:
        try:
            return self.library.open(key)
        except AkortError as error:
            self.tell(Notice("file_newer" if isinstance(error, NewerVersionError) else "pack_unusable", Path(key).name))
            return None

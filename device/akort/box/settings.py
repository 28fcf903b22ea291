"""Every setting, defined once for both its menu and its storage."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from akort.drivers.audio.status import Gain
from akort.files.disk import stamp_of
from akort.files.folder import Folder
from akort.files.kinds import SETTINGS
from akort.music.ahenks import all_ahenks
from akort.music.instruments import REGISTERS
from akort.music.usuls import TEMPO_RANGE
from akort.packs.library import DEMO
from akort.packs.sounds import SOUND_KINDS, SoundKind

T = TypeVar("T")

_SAVE_DELAY_S = 0.5


@dataclass(frozen=True)
class Setting(Generic[T]):
    key: str
    default: T
    choices: tuple[T, ...] = ()
    """What the menu offers. With none, any value of the default's type will do."""
    limits: tuple[float, float] | None = None
    """Of one that may be any number between two."""

    def accepts(self, value: object) -> bool:
        if self.limits:
            return isinstance(value, int | float) and self.limits[0] <= value <= self.limits[1]
        if self.choices:
            return value in self.choices and isinstance(value, bool) == isinstance(self.default, bool)
        return type(value) is type(self.default)


LANGUAGE = Setting("language", "en", ("tr", "en"))
THEME = Setting("theme", "dark", ("dark", "stage", "daylight"))
UNIT = Setting("unit", "cents", ("cents", "commas"))
TOLERANCE_CENTS = Setting[float]("tolerance_cents", 2, (0.5, 1, 2, 3, 5, 10))
CENTS_PER_TURN = Setting("cents_per_turn", 20, (5, 10, 20, 50, 100))
INPUT = Setting("input", "")
OUTPUT = Setting("output", "")
MIC_GAINS = Setting[dict[str, Any]]("mic_gains", {})
"""In percent, by the name of each mic whose gain has been set."""
AUTOMATIC_GAIN = Setting("automatic_gain", "off", ("off", "on"))
"""It pumps up the room between notes, and flattens a stroke."""
SOUND_KIND = Setting[SoundKind]("sound", "timbre", SOUND_KINDS)
LOOP_LEVEL = Setting("loop_level", 70, tuple(range(0, 101, 5)))

REFERENCE_RANGE_HZ = (415, 466)
REFERENCE_HZ = Setting[float]("reference_hz", 440, limits=REFERENCE_RANGE_HZ)
AHENK = Setting("ahenk", "", ("", *(ahenk.id for ahenk in all_ahenks())))
"""Empty leaves each pack as it is."""
OWN_PITCH_IN = Setting[dict[str, Any]]("own_pitch_in", {})
"""By the key of each pack whose pitch has been chosen: the values of `AHENK` under which it keeps its own. Under any
other it is moved to the player's, which is bolâhenk if `AHENK` is empty."""
REGISTER = Setting("register", "", ("", *REGISTERS))
"""Whose octave the perde names lie in. Empty leaves each pack as it is."""
CONCERT_HZ = Setting("concert_hz", 440, tuple(range(REFERENCE_RANGE_HZ[0], REFERENCE_RANGE_HZ[1] + 1)))
"""The chromatic tuner's A, which moves no pack."""
NOTE_NAMES = Setting("note_names", "", ("", "letters", "solfege"))
"""Empty goes by the language."""
FILL_IN = Setting("fill_in", "off", ("off", "on"))
BRIGHTNESS = Setting("brightness", 100, (100, 80, 60, 45, 30))
ROTATION = Setting("rotation", 0, (0, 90, 180, 270))
"""Degrees clockwise."""
INSTRUMENT = Setting("instrument", "kanun")
COURSE_ORDER = Setting("course_order", "any", ("any", "up", "down", "fifths"))
MANDALS_STAND = Setting("mandals_stand", "pack", ("pack", "home", "down"))
SET_LIST = Setting[list[Any]]("set_list", [])
SET_PLACE = Setting("set_place", 0)
"""Of the piece that is being played."""
DRONE_CENTS = Setting[list[Any]]("drone_cents", [0])
USUL_KIT = Setting("usul_kit", "kudum", ("kudum", "bendir"))
USUL_FORM = Setting("usul_form", "plain", ("plain", "velvele"))
USUL_CYCLES = Setting("usul_cycles", 2, (1, 2, 3, 4, 6, 8, 12, 16))
USUL_RAMP = Setting("usul_ramp", 0, (0, 1, 2, 5))
USUL_TEMPOS = Setting[dict[str, Any]]("usul_tempos", {})
DELAYS_MS = Setting[dict[str, Any]]("delays_ms", {})
"""From output to mic, by the names of the two."""
WALL_WINDOW_MS = Setting("wall_window_ms", 100, (50, 100, 200, 400))
WALL_TRACKING = Setting("wall_tracking", "25_cents", ("5_cents", "10_cents", "25_cents", "2_hz", "6_hz", "10_hz"))
WALL_EMPHASIS_DB = Setting("wall_emphasis_db", 6, (0, 6, 12, 18))
SNAIL_MODE = Setting("snail_mode", "music", ("tuner", "music"))
CLOCK_ERRORS_PPM = Setting[dict[str, Any]]("clock_errors_ppm", {})
"""By the name of each mic that has been calibrated."""
LARGEST_CLOCK_ERROR_PPM = 1000

# Where the tuner was left.
PACK = Setting("pack", DEMO)
LOCK = Setting[dict[str, Any]]("lock", {})
"""The locked frame's `perde` and stored `hz`; empty if none is locked."""
LOCKED_FRAME = Setting("locked_frame", -1)
"""The first release's form of `LOCK`. It is only read."""
MODE = Setting("mode", "")
STAGE = Setting("stage", False)
VIEW = Setting("view", "strobe")
CURVE_CYCLE = Setting("curve_cycle", 16, (1, 4, 16, 32, 64, 128))


class Settings:
    """Values by definition. A value that makes no sense reads as the default; unknown keys are kept."""

    def __init__(self, folder: Folder) -> None:
        self._file = folder.file(SETTINGS)
        self._values: dict[str, Any] = {}
        self._unsaved: dict[str, Any] = {}
        self._unsaved_s = 0.0
        self._stamp = 0
        self.follow_file()

    def __getitem__(self, setting: Setting[T]) -> T:
        value: T = self._values.get(setting.key, setting.default)
        return value if setting.accepts(value) else setting.default

    def __setitem__(self, setting: Setting[T], value: T) -> None:
        if self._values.get(setting.key) != value:
            self._values[setting.key] = self._unsaved[setting.key] = value
            self._unsaved_s = 0.0

    def __contains__(self, setting: Setting[T]) -> bool:
        """Whether it has ever been chosen."""
        return setting.key in self._values

    def clock_error_ppm(self, mic_name: str) -> float | None:
        """None if that mic has not been calibrated."""
        value = self[CLOCK_ERRORS_PPM].get(mic_name)
        return float(value) if isinstance(value, int | float) and abs(value) <= LARGEST_CLOCK_ERROR_PPM else None

    def store_clock_error(self, mic_name: str, error_ppm: float | None) -> None:
        """None forgets it."""
        others = {name: ppm for name, ppm in self[CLOCK_ERRORS_PPM].items() if name != mic_name}
        self[CLOCK_ERRORS_PPM] = others if error_ppm is None else others | {mic_name: round(error_ppm, 1)}

    def rename_mic(self, former_name: str, name: str) -> None:
        """So that its calibration follows it."""
        if (error_ppm := self.clock_error_ppm(former_name)) is not None and self.clock_error_ppm(name) is None:
            self.store_clock_error(former_name, None)
            self.store_clock_error(name, error_ppm)

    def gain(self, mic_name: str) -> Gain:
        percent = self[MIC_GAINS].get(mic_name)
        return Gain(percent if type(percent) is int and 0 <= percent <= 100 else None, self[AUTOMATIC_GAIN] == "on")

    def store_gain(self, mic_name: str, percent: int) -> None:
        self[MIC_GAINS] = self[MIC_GAINS] | {mic_name: percent}

    def tempo(self, usul_key: str, usual: int) -> int:
        """The tempo that was last chosen for an usul."""
        value = self[USUL_TEMPOS].get(usul_key)
        return value if type(value) is int and TEMPO_RANGE[0] <= value <= TEMPO_RANGE[1] else usual

    def store_tempo(self, usul_key: str, tempo: int) -> None:
        self[USUL_TEMPOS] = self[USUL_TEMPOS] | {usul_key: min(max(tempo, TEMPO_RANGE[0]), TEMPO_RANGE[1])}

    def step(self, setting: Setting[T], by: int) -> None:
        """Move along the choices, stopping at either end."""
        index = setting.choices.index(self[setting]) + by
        self[setting] = setting.choices[min(max(index, 0), len(setting.choices) - 1)]

    def tick(self, elapsed_s: float) -> None:
        """Save soon after the last change, so that a dragged slider costs one write."""
        self._unsaved_s += elapsed_s
        if self._unsaved_s >= _SAVE_DELAY_S:
            self.save()

    def save(self) -> None:
        if self._unsaved:
            self.follow_file()
            self._file.save(self._values)
            self._unsaved, self._stamp = {}, stamp_of(self._file.path)

    def follow_file(self) -> None:
        """Take up a file that something else has written, as a restore does."""
        if (stamp := stamp_of(self._file.path)) != self._stamp:
            self._stamp = stamp
            if (stored := self._file.load(lambda fields: fields.rest)) is not None:
                self._values = stored | self._unsaved

"""The answers to "What do you play?", and how the box is set up for each."""

from typing import NamedTuple

from akort.box import settings as keys
from akort.box.settings import Settings
from akort.modes.kanun.profiles import use_profile
from akort.music.instruments import built_in_profiles


class Musician(NamedTuple):
    mode: str = ""
    """Empty for the tuner itself."""
    profile: str = ""

    def set_up(self, settings: Settings) -> None:
        if self.profile:
            use_profile(settings, self.profile, built_in_profiles()[self.profile])
        elif not self.mode:
            settings[keys.REGISTER] = ""


MUSICIANS = {
    "kanun": Musician("kanun", "kanun"),
    "oud": Musician("kanun", "oud"),
    "tanbur": Musician("kanun", "tanbur"),
    "kemence": Musician("kanun", "kemence"),
    "baglama": Musician("kanun", "duzen_bozuk"),
    "other": Musician(),
    "usul": Musician("usul"),
    "ensemble": Musician("ensemble"),
    "frets": Musician("frets"),
}

"""Scenes of names in other scripts than Latin."""

from collections.abc import Iterator
from dataclasses import replace

from akort.app.gallery.sounds import pluck
from akort.app.rig import Rig
from akort.files.kinds import PACKS
from akort.packs import write_pack

_PERFORMERS = {  # made up
    "Ἦχος πλάγιος τοῦ Δʹ": "Ἰωάννης",
    "Հիջազ թաքսիմ": "Ուտի Արամ",
    "تقسيم بياتي (1928)": "مُحَمَّد العوّاد",
    "دستگاه سه‌گاه ۲": "استاد پرویز",
}
_PERDES = ("راست", "دوگاه", "سه‌گاه", "چهارگاه", "نوا", "حسینی", "اوج", "گردانیه")


def _names(rig: Rig) -> Iterator[str]:
    """The names are only labels here: each pack has the pitches of the one that is open."""
    pack = rig.box.tuner.pack
    frames = tuple(replace(frame, name=name, perde=None) for frame, name in zip(pack.frames, _PERDES, strict=False))
    pack = replace(pack, frames=frames, makam=None, synthetic=False)
    for name, performer in _PERFORMERS.items():
        path = rig.box.folder.new_path(PACKS, name)
        write_pack(replace(pack, name=name, performer=performer), path)
    rig.wait(1.1)
    rig.tap("packs", f"pack:{path.name}")
    rig.play(pluck(frames[2].hz, -6.4))
    yield "scripts-tuner"
    rig.tap("packs")
    yield "scripts-packs"
    rig.box.open_pack.choose("حجاز 2.akort")
    rig.step()
    yield "scripts-notice"


SCENES = (_names,)

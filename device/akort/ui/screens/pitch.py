"""Taking the pitch from a held note."""

from collections.abc import Sequence

from akort.box import settings as keys
from akort.box.box import Box
from akort.music.ahenks import BOLAHENK, ahenk_by_id
from akort.music.pitch import A4_HZ
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.settings import setting_row
from akort.ui.widgets import Row
from akort.ui.words import Words


def unusual_pitch(say: Words, box: Box) -> str:
    """The ahenk and the reference, as `Kız · A 443.7`, without whichever is the usual one."""
    ahenk, reference_hz = ahenk_by_id(box.open_pack.placed.ahenk), box.settings[keys.REFERENCE_HZ]
    parts = [ahenk.name] if ahenk and ahenk.id != BOLAHENK else []
    return " · ".join(parts if reference_hz == A4_HZ else [*parts, say("pitch.a", value=say.number(reference_hz))])


class PitchScreen(ListScreen):
    title_key = "pitch"

    def rows(self, say: Words) -> Sequence[Row]:
        return [setting_row(self.navigator, say, setting) for setting in (keys.AHENK, keys.REFERENCE_HZ)]

"""Everything about the instrument that is settled before going on stage."""

from collections.abc import Sequence
from functools import partial

from akort.box import settings as keys
from akort.box.activity import Looping
from akort.modes.kanun.concert import Concert
from akort.modes.kanun.keeping import pack_as_it_stands, unheard_count
from akort.notices import Notice
from akort.packs import Frame
from akort.ui.screen import Navigator
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.kanun.editor import edit_profile
from akort.ui.screens.kanun.mandals import MandalsScreen, StandingScreen
from akort.ui.screens.kanun.set_list import SetListScreen
from akort.ui.screens.keyboard import KeyboardScreen
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.screens.pack_pitch import pack_pitch_rows
from akort.ui.screens.packs import PacksScreen
from akort.ui.screens.settings import setting_row
from akort.ui.screens.sound import SoundScreen
from akort.ui.widgets import Row
from akort.ui.words import Words


class SetupScreen(ListScreen):
    title_key = "mode.kanun"

    def __init__(self, navigator: Navigator, concert: Concert, frame: Frame) -> None:
        super().__init__(navigator)
        self._concert, self._instrument, self._frame = concert, concert.instrument, frame

    def rows(self, say: Words) -> Sequence[Row]:
        navigator, instrument = self.navigator, self._instrument
        name = say.instrument(instrument.key, instrument.profile.name)
        rows = [
            Row("instrument", say("instrument"), self._choose, value=name, icon="right"),
            self.link("packs", say, PacksScreen, value=self.box.tuner.pack.name),
            *pack_pitch_rows(navigator, say),
            self._keep_row(say, name),
            setting_row(navigator, say, keys.COURSE_ORDER),
        ]
        if instrument.profile.has_mandals:
            standing = say(f"mandals_stand.{self.box.settings[keys.MANDALS_STAND]}")
            rows += [
                self.link("set_list", say, partial(SetListScreen, concert=self._concert)),
                self.link("mandals_stand", say, partial(StandingScreen, instrument=instrument), value=standing),
                self.link("mandals", say, partial(MandalsScreen, instrument=instrument)),
            ]
        return [
            *rows,
            setting_row(navigator, say, keys.TOLERANCE_CENTS),
            Row("mix", say("headphones"), self._mix, icon="right"),
            Row("edit", say("edit_instrument"), partial(edit_profile, navigator, instrument), icon="right"),
            Row("restart", say("start_again"), partial(confirm, navigator, "forget_courses", instrument.forget)),
        ]

    def resume(self) -> None:
        self.box.headphones.on = False

    def _keep_row(self, say: Words, instrument_name: str) -> Row:
        total, pack = self._instrument.count, self._instrument.plan.pack
        if not (heard := total - unheard_count(self._instrument)):
            return Row("keep_tuning", say("keep_tuning"), detail=say("keep_tuning.unheard"))
        name = pack.name if pack.origin == "instrument" else f"{instrument_name}, {pack.name}"
        ask_name = partial(KeyboardScreen, prompt_key="name", text=name, done=self._keep)
        return self.link("keep_tuning", say, ask_name, detail=say("keep_tuning.hint", heard=heard, total=total))

    def _keep(self, name: str) -> None:
        open_pack, unheard = self.box.open_pack, unheard_count(self._instrument)
        if open_pack.keep_and_open(pack_as_it_stands(self._instrument, name), self.box.tell):
            self.navigator.back()
            self.box.tell(Notice("tuning_kept.partly", str(unheard)) if unheard else Notice("tuning_kept"))

    def _mix(self) -> None:
        """What is heard there is the course in hand."""
        screen = SoundScreen(self.navigator)
        screen.doing = Looping(self._frame)
        self.navigator.open(screen)

    def _choose(self) -> None:
        instrument, profiles = self._instrument, self._instrument.profiles
        self.navigator.open(
            ChoiceScreen(
                self.navigator,
                "instrument",
                profiles.keys(),
                instrument.key,
                lambda say, key: say.instrument(key, profiles.name(key)),
                instrument.choose,
            )
        )

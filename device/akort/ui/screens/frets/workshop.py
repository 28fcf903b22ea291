"""The instruments in the workshop, and starting on a new one."""

from collections.abc import Callable, Sequence
from functools import partial

from akort.errors import AkortError
from akort.modes.frets.report import FretReport
from akort.modes.frets.workshop import Neck, Workshop
from akort.music.frets import Layout, all_layouts, find_layout
from akort.notices import Notice
from akort.packs import Frame
from akort.packs.filling import filled
from akort.packs.layouts import pack_layout
from akort.packs.pitches import base_hz, nearest_frame
from akort.ui.fret_names import kind_title, layout_title
from akort.ui.screen import Navigator
from akort.ui.screens.frets.length import ask_length
from akort.ui.screens.frets.measuring import FretScreen
from akort.ui.screens.frets.survey import SurveyScreen
from akort.ui.screens.keyboard import KeyboardScreen
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.screens.packs import PacksScreen
from akort.ui.widgets import Row
from akort.ui.words import Words

_SURVEYED_KINDS = ("baglama_long", "baglama_short", "tanbur_aeu")
_OTHER_KIND = Layout("other", "", ())


def _survey_facts(say: Words, report: FretReport) -> str:
    return say("survey.facts", count=len(report.frets), mm=say.number(report.length_mm))


class WorkshopScreen(ListScreen):
    title_key = "mode.frets"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._workshop = Workshop(self.box.folder)
        self._surveys = self._workshop.surveys()

    def resume(self) -> None:
        self._surveys = self._workshop.surveys()

    def rows(self, say: Words) -> Sequence[Row]:
        layouts = partial(LayoutScreen, workshop=self._workshop, start=self._start)
        necks = [
            Row(
                f"report:{title}",
                title,
                partial(self._reopen, key),
                _survey_facts(say, self._surveys[key]) if key in self._surveys else "",
                icon="right",
            )
            for key, title in self._workshop.necks().items()
        ]
        return [
            self.link("new_instrument", say, layouts, icon="plus"),
            self.link("survey", say, self._kinds, detail=say("survey.hint"), icon="plus"),
            *necks,
        ]

    def _kinds(self, navigator: Navigator) -> ChoiceScreen[Layout]:
        kinds = [*map(find_layout, _SURVEYED_KINDS), _OTHER_KIND]
        survey = partial(self._ask_length_and_name, self._workshop.start_survey)
        return ChoiceScreen(navigator, "survey.kind", kinds, None, kind_title, survey)

    def _start(self, layout: Layout) -> None:
        self._ask_length_and_name(self._workshop.start, layout)

    def _ask_length_and_name(self, start: Callable[[str, Layout, float], Neck], layout: Layout) -> None:
        def ask_name(length_mm: float) -> None:
            def begin(name: str) -> None:
                self._open(start(name, layout, length_mm))

            self.navigator.open(KeyboardScreen(self.navigator, "instrument_name", "", begin))

        ask_length(self.navigator, layout, ask_name)

    def _reopen(self, key: str) -> None:
        if neck := self._workshop.resume(key):
            self._open(neck)

    def _open(self, neck: Neck) -> None:
        self.navigator.back_to(self)
        if neck.report.is_survey:
            self.navigator.open(SurveyScreen(self.navigator, neck, lambda report: self._start(report.as_layout())))
        else:
            self.navigator.open(FretScreen(self.navigator, neck))


class LayoutScreen(ListScreen):
    title_key = "which_layout"

    def __init__(self, navigator: Navigator, workshop: Workshop, start: Callable[[Layout], object]) -> None:
        super().__init__(navigator)
        self._workshop, self._start = workshop, start
        self._surveys = workshop.surveys()

    def rows(self, say: Words) -> Sequence[Row]:
        surveyed = [
            Row(f"survey:{key}", report.name, partial(self._start, report.as_layout()), _survey_facts(say, report))
            for key, report in self._surveys.items()
        ]
        built_in = [
            Row(
                f"layout:{each.id}",
                layout_title(say, each),
                partial(self._start, each),
                say("fret_count", count=len(each.frets)),
            )
            for each in all_layouts()
        ]
        scales = [
            Row(
                f"scale:{key}",
                title,
                partial(self._try, partial(self._workshop.layout_of_scale, key), key),
                say("origin.scala"),
            )
            for key, title in self._workshop.scales().items()
        ]
        from_pack = self.link("from_pack", say, partial(PacksScreen, choose=self._ask_open_string))
        return [*surveyed, *built_in, from_pack, *scales]

    def _ask_open_string(self, key: str) -> None:
        if (pack := self.box.library.open_or_tell(key)) is None:
            return

        def choose(frame: Frame) -> None:
            self._try(partial(pack_layout, pack, frame.hz), pack.name)

        frames = filled(pack).frames
        tonic = frames[nearest_frame(frames, base_hz(pack))]
        self.navigator.open(
            ChoiceScreen(self.navigator, "which_open_string", frames, tonic, lambda _, f: f.name, choose)
        )

    def _try(self, make: Callable[[], Layout], subject: str) -> None:
        try:
            self._start(make())
        except AkortError:
            self.box.tell(Notice("no_layout", subject))

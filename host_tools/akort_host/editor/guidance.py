"""The lines above the frames: what to do next, the likeliest makams, and what is wrong with the recording."""

from dataclasses import replace
from functools import partial

from akort.music.makams import makam_by_id, makam_name
from akort.packs.cautions import cautions, firm_count
from akort_host.editor.desk import Desk
from akort_host.editor.model import work
from akort_host.editor.model.saving import about_of
from akort_host.editor.parts import Part, column, row
from akort_host.makam.identify import Identity


class Guidance(Part):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._hint, self._warning = self.label(role="hint"), self.label(role="warning")
        for label in (self._hint, self._warning):
            label.setWordWrap(True)
        self._guesses = [self.button("makam", partial(self._choose, place)) for place in range(work.GUESSES)]
        for place, button in enumerate(self._guesses):
            button.setObjectName(f"guess{place}")
            button.setCheckable(True)
        self._level = self.button("remove_drift", lambda: desk.search(replace(desk.draft.search, remove_drift=True)))
        lines = row(self._hint, *self._guesses), row(self._warning, self._level)
        for line in lines:
            line.setStretch(0, 1)
        self.setLayout(column(*lines))

    def refresh(self) -> None:
        draft, source, words = self.desk.draft, self.desk.source, self.words
        guesses = draft.guesses if draft.items else ()
        hint = "frames" if draft.about.makam else "guesses" if guesses else "unsure"
        self._hint.setText(words(f"hint.{'gone' if not source else hint if draft.items else 'none'}"))
        for place, button in enumerate(self._guesses):
            button.setVisible(place < len(guesses))
        for button, (makam, chance) in zip(self._guesses, guesses, strict=False):
            button.setText(words("guess", name=makam_name(makam), percent=round(100 * chance)))
            button.setChecked(makam == draft.about.makam)

        pack = about_of(draft, source)
        found: list[str] = [*cautions(pack)]
        if draft.karar == "unsure" and pack.makam:
            found.append("karar")
        unaided = draft.unaided or Identity()
        if unaided.contradicts(makam_by_id(pack.makam), pack.tonic_hz):
            found.append("other")
        facts = {
            "count": firm_count(pack),
            "cents": words.number(pack.drift_left_cents or 0, 0, signed=True),
            "makam": makam_name(unaided.makam or ""),
            "hz": words.hz(unaided.tonic_hz or 0, 1),
        }
        self._warning.setText("\n".join(words(f"caution.{key}", **facts) for key in found))
        self._warning.setVisible(bool(found))
        self._level.setVisible("drifting" in found and source is not None)

    def _choose(self, place: int) -> None:
        desk = self.desk
        desk.edit(work.with_makam(desk.draft, desk.source, desk.draft.guesses[place][0]))
        self.refresh()

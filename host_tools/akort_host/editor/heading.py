"""The pack's name, performer, makam and tonic, and the way out to the box."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QDoubleSpinBox, QLineEdit

from akort.files.fields import LONGEST_TEXT
from akort.files.names import printable
from akort.music.ahenks import ahenk_by_id
from akort.music.makams import all_makams
from akort_host.editor.desk import Desk
from akort_host.editor.model import work
from akort_host.editor.parts import STRETCH, Part, quietly, row


class Heading(Part):
    def __init__(self, desk: Desk, save: Callable[[], object], send: Callable[[], object]) -> None:
        super().__init__(desk)
        self._texts = {key: self._text(key) for key in ("name", "performer")}
        makams = {"": self.words("no_makam")} | {m.id: m.name for m in sorted(all_makams(), key=lambda m: m.id)}
        self._makam = self.choice(
            "makam", makams, lambda id_: desk.edit(work.with_makam(desk.draft, desk.source, id_ or None))
        )
        self._tonic = QDoubleSpinBox(minimum=16, maximum=8000, decimals=2, suffix=" Hz")
        self._tonic.setKeyboardTracking(False)
        self._tonic.setButtonSymbols(QDoubleSpinBox.ButtonSymbols.NoButtons)
        self._tonic.setObjectName("tonic")
        self._tonic.setLocale(QLocale(self.words.language))
        self._tonic.setSpecialValueText("?")
        self._tonic.valueChanged.connect(lambda hz: desk.edit(desk.draft.with_karar(hz), "tonic"))
        self._ahenk = self.label(role="hint")
        identity = (self.label("makam", "hint"), self._makam, self.label("tonic", "hint"), self._tonic, self._ahenk)
        self.setLayout(
            row(*self._texts.values(), *identity, STRETCH, self.button("save", save), self.button("send", send, "main"))
        )

    def refresh(self) -> None:
        about = self.desk.draft.about
        for key, field in self._texts.items():
            if (text := getattr(about, key) or "") != field.text():
                field.setText(text)
        self._makam.setCurrentIndex(self._makam.findData(about.makam or ""))
        with quietly(self._tonic):
            self._tonic.setValue(about.tonic_hz or 0)
        ahenk = ahenk_by_id(about.ahenk)
        self._ahenk.setText(ahenk.name if ahenk else "")

    def _text(self, key: str) -> QLineEdit:
        def edited(text: str) -> None:
            change: dict[str, Any] = {key: printable(text) or ("" if key == "name" else None)}
            self.desk.edit(replace(self.desk.draft, about=replace(self.desk.draft.about, **change)), key)

        field = QLineEdit(placeholderText=self.words(key), maxLength=LONGEST_TEXT)
        field.setObjectName(key)
        field.textEdited.connect(edited)
        return field

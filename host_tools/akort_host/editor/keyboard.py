"""Playing the scale: by mouse, by the computer's keys or over MIDI."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from akort_host.editor.desk import Desk
from akort_host.editor.look import colour
from akort_host.editor.model.playing import master_tone
from akort_host.editor.parts import STRETCH, Part, column, row
from akort_host.export.tunings import key_hz, tonic_key
from akort_host.study import Study

_LETTERS = "ASDFGHJKLQWERTYUIOP"
_BELOW_TONIC = 2
_VELOCITY = 90


class Keys(QWidget):
    """One key for each degree, numbered as the exported tunings number them."""

    def __init__(self, desk: Desk, study: Callable[[], Study]) -> None:
        super().__init__()
        self._desk, self._study = desk, study
        self._held: set[int] = set()
        self.setFixedHeight(76)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def strike(self, key: int, velocity: int) -> None:
        """A velocity of 0 lets the key go."""
        if velocity:
            self._held.add(key)
            self._desk.speaker.hold(key, master_tone(self._desk.draft, key_hz(self._study(), key)))
            self._desk.midi.hold(self._study(), key, velocity)
        else:
            self._held.discard(key)
            self._desk.speaker.release(key)
            self._desk.midi.release(key)
        self.update()

    def type(self, event: QKeyEvent, velocity: int) -> None:
        letters = [ord(letter) for letter in _LETTERS]
        if event.key() in letters and not event.isAutoRepeat():
            self.strike(self._first + letters.index(event.key()), velocity)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.strike(self._first + int(event.position().x() / self.width() * len(_LETTERS)), _VELOCITY)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._let_go()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.type(event, _VELOCITY)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self.type(event, 0)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._let_go()

    def showEvent(self, event: QShowEvent) -> None:
        self.setFocus()

    def paintEvent(self, event: QPaintEvent) -> None:
        study, width = self._study(), self.width() / len(_LETTERS)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            font = painter.font()
            font.setPixelSize(12)
            painter.setFont(font)
            for index, letter in enumerate(_LETTERS):
                key, area = self._first + index, QRectF(index * width + 1, 0, width - 2, self.height())
                is_tonic = (index - _BELOW_TONIC) % len(study.degrees_cents) == 0
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colour("in_tune" if key in self._held else "accent" if is_tonic else "text"))
                painter.drawRoundedRect(area, 6, 6)
                painter.setPen(colour("on_accent"))
                text = f"{study.name_of(key_hz(study, key))[:20]}\n{letter}"
                painter.drawText(
                    area.adjusted(0, 0, 0, -6),
                    Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap,
                    text,
                )

    @property
    def _first(self) -> int:
        return tonic_key(self._study()) - _BELOW_TONIC

    def _let_go(self) -> None:
        for key in list(self._held):
            self.strike(key, 0)


class Playing(Part):
    def __init__(self, desk: Desk, study: Callable[[], Study]) -> None:
        super().__init__(desk)
        self.keys, self._study = Keys(desk, study), study
        self._ports = {way: self.choice(way, {}, partial(desk.midi.connect, way)) for way in ("input", "output")}
        self._bend = self.tick_box("bend", desk.midi.use_bend)
        self._dump = self.button("send_tuning", self._send_tuning)
        self.setLayout(column(self.keys, row(*self._ports.values(), self._bend, self._dump, STRETCH)))
        timer = QTimer(self, interval=10)
        timer.timeout.connect(self._listen)
        timer.start()

    def showEvent(self, event: QShowEvent) -> None:
        """Ports are looked for each time that the page is opened."""
        for way, box in self._ports.items():
            chosen, names = box.currentData(), self.desk.midi.names(way)
            box.clear()
            box.addItem(self.words(f"midi.{way}"), None)
            for name in names:
                box.addItem(name, name)
            box.setCurrentIndex(max(box.findData(chosen), 0))
            box.setVisible(bool(names))
        for widget in (self._bend, self._dump):
            widget.setVisible(self._ports["output"].count() > 1)
        self._bend.setChecked(self.desk.midi.bending)

    def _listen(self) -> None:
        for key, velocity in self.desk.midi.heard():
            self.keys.strike(key, velocity)

    def _send_tuning(self) -> None:
        if self._ports["output"].currentData():
            self.desk.midi.send_tuning(self._study())
            self._bend.setChecked(False)
        else:
            self._ports["output"].showPopup()

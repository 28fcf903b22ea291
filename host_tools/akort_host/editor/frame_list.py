"""The proposed frames: hear, keep, drop, rename or swap each."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from akort.files.fields import LONGEST_TEXT
from akort.files.names import printable
from akort.music.pitch import cents_between
from akort.packs import Frame
from akort.packs.cautions import is_rough
from akort_host.editor.desk import Desk
from akort_host.editor.distribution import Distribution, StripDelegate
from akort_host.editor.look import NameDelegate, colour
from akort_host.editor.model import work
from akort_host.editor.parts import Part, attempt, column, quietly, row

_SOUNDS = ("original", "timbre", "pure")
_COLUMNS_PX = {"cents": 52, "hz": 56, "uncertainty": 36, "notes": 50, "spread": 74}
_UNCERTAINTY_COLUMN = 3


class FrameList(Part):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._refreshing = False
        self.table = table = QTableWidget(0, len(_COLUMNS_PX) + 1)
        table.setHorizontalHeaderLabels([self.words(key) for key in ("frame", *_COLUMNS_PX)])
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for index, width_px in enumerate(_COLUMNS_PX.values(), 1):
            table.setColumnWidth(index, width_px)
        table.setItemDelegateForColumn(0, NameDelegate(table))
        self._strips = StripDelegate(table)
        table.setItemDelegateForColumn(len(_COLUMNS_PX), self._strips)
        table.horizontalHeader().setHighlightSections(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(26)
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        table.clicked.connect(self._hear)
        table.selectionModel().currentRowChanged.connect(self._hear)
        table.itemChanged.connect(self._edited)
        sounds = self.choice("sound", {kind: self.words(f"sound.{kind}") for kind in _SOUNDS}, self._set_sound)
        self._swap, self._karar = self.button("swap", self._next_take), self.button("make_tonic", self._make_tonic)
        self._rename = self.button("rename", self._start_renaming)
        self.setLayout(
            column(table, Distribution(desk), row(sounds, self._rename), row(self._swap, self._karar), grow=0)
        )
        self.setFixedWidth(420)

    def refresh(self) -> None:
        draft, chosen = self.desk.draft, self.desk.chosen
        self._refreshing = True
        with quietly(self.table):
            self.table.setRowCount(len(draft.items))
            for index, item in enumerate(draft.items):
                for place, text in enumerate(self._texts(item.frame)):
                    cell = self._cell(index, place)
                    cell.setText(text)
                    role = "warning" if place == _UNCERTAINTY_COLUMN and is_rough(item.frame) else "text"
                    cell.setForeground(colour(role) if item.kept else colour("quiet", 140))
                self._cell(index, 0).setCheckState(Qt.CheckState.Checked if item.kept else Qt.CheckState.Unchecked)
                if item is chosen and self.table.currentRow() != index:
                    self.table.setCurrentCell(index, 0)
            if chosen is None:
                self.table.clearSelection()
        self._refreshing = False
        self._strips.show(draft.items, self.desk.notes)
        self._swap.setEnabled(bool(chosen and self.desk.source))
        for button in (self._karar, self._rename):
            button.setEnabled(chosen is not None)

    def _texts(self, frame: Frame) -> tuple[str, ...]:
        number = self.words.number
        return (
            printable(frame.name),
            number(cents_between(frame.hz, self.desk.draft.zero_hz), 0),
            number(frame.hz, 1),
            "" if frame.uncertainty_cents is None else number(frame.uncertainty_cents, 0),
            "≈" if frame.filled else str(frame.notes_heard or ""),
            "",
        )

    def _cell(self, index: int, place: int) -> QTableWidgetItem:
        if (cell := self.table.item(index, place)) is None:
            self.table.setItem(index, place, cell := QTableWidgetItem())
            if place:
                cell.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
                cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return cell

    def _hear(self, index: QModelIndex) -> None:
        if index.isValid() and not self._refreshing and self.table.selectionModel().hasSelection():
            attempt(self.desk, lambda: self.desk.choose(self.desk.draft.items[index.row()].frame.hz))

    def _edited(self, cell: QTableWidgetItem) -> None:
        draft, kept = self.desk.draft, cell.checkState() == Qt.CheckState.Checked
        item, name = draft.items[cell.row()], printable(cell.text()).strip()[:LONGEST_TEXT]
        self.desk.edit(draft.keeping(item, kept) if kept != item.kept else draft.titling(item, name))

    def _start_renaming(self) -> None:
        self.table.editItem(self._cell(self.table.currentRow(), 0))

    def _set_sound(self, kind: str) -> None:
        self.desk.sound_kind = "pure" if kind == "pure" else "timbre" if kind == "timbre" else "original"
        if item := self.desk.chosen:
            self.desk.choose(item.frame.hz)

    def _next_take(self) -> None:
        desk = self.desk
        if (item := desk.chosen) and desk.source and (notes := desk.chosen_notes) is not None:
            frame = work.next_take(desk.source, notes, item.frame)
            desk.take(frame, lambda frame: desk.draft.recutting(item, frame), "no_other_take")

    def _make_tonic(self) -> None:
        if item := self.desk.chosen:
            self.desk.edit(self.desk.draft.with_karar(item.frame.hz))

"""The proposed frames: hear, keep, drop, rename or swap each."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from akort.fields import LONGEST_TEXT, printable
from akort.music.pitch import cents_between
from akort_host.editor.desk import Desk
from akort_host.editor.look import colour
from akort_host.editor.model import work
from akort_host.editor.parts import Part, attempt, column, quietly, row

_SOUNDS = ("original", "timbre", "pure")


class FrameList(Part):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._refreshing = False
        self.table = table = QTableWidget(0, 3)
        table.setHorizontalHeaderLabels([self.words("frame"), self.words("cents"), "Hz"])
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for index in (1, 2):
            table.setColumnWidth(index, 62)
        table.horizontalHeader().setHighlightSections(False)
        table.verticalHeader().hide()
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        table.clicked.connect(self._hear)
        table.selectionModel().currentRowChanged.connect(self._hear)
        table.itemChanged.connect(self._edited)
        sounds = self.choice("sound", {kind: self.words(f"sound.{kind}") for kind in _SOUNDS}, self._set_sound)
        self._swap, self._karar = self.button("swap", self._next_take), self.button("make_tonic", self._make_tonic)
        self._rename = self.button("rename", self._start_renaming)
        self.setLayout(column(table, row(sounds, self._rename), row(self._swap, self._karar)))
        self.setFixedWidth(310)

    def refresh(self) -> None:
        draft, chosen = self.desk.draft, self.desk.chosen
        self._refreshing = True
        with quietly(self.table):
            self.table.setRowCount(len(draft.items))
            for index, item in enumerate(draft.items):
                cents = cents_between(item.frame.hz, draft.zero_hz)
                texts = (printable(item.frame.name), self.words.number(cents, 0), self.words.number(item.frame.hz, 1))
                for place, text in enumerate(texts):
                    cell = self._cell(index, place)
                    cell.setText(text)
                    cell.setForeground(colour("text") if item.kept else colour("quiet", 140))
                self._cell(index, 0).setCheckState(Qt.CheckState.Checked if item.kept else Qt.CheckState.Unchecked)
                if item is chosen and self.table.currentRow() != index:
                    self.table.setCurrentCell(index, 0)
            if chosen is None:
                self.table.clearSelection()
        self._refreshing = False
        self._swap.setEnabled(bool(chosen and self.desk.source))
        for button in (self._karar, self._rename):
            button.setEnabled(chosen is not None)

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
        if (item := desk.chosen) and desk.source and desk.draft.search.tracker in desk.source.tracks:
            frame = work.next_take(desk.source, desk.draft.search, item)
            desk.take(frame, lambda frame: desk.draft.recutting(item, frame), "no_other_take")

    def _make_tonic(self) -> None:
        if item := self.desk.chosen:
            self.desk.edit(self.desk.draft.with_identity(item.frame.hz, self.desk.draft.about.makam))

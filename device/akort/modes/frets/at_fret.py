"""What setting frets and surveying them share."""

from akort.box.activity import Silent
from akort.modes.frets.report import FretReport
from akort.modes.frets.workshop import Neck

OPEN_CENTS = 45.0
"""How far the open string may drift, and still be known from one pluck."""


class AtFret(Silent):
    """Work on a neck, with one fret on show."""

    neck: Neck
    report: FretReport
    index: int

    def go_to(self, index: int) -> None:
        raise NotImplementedError

    def forget_open_string(self) -> None:
        """For when it has been retuned by more than a quarter tone."""
        raise NotImplementedError

    def answer(self, is_yes: bool) -> None:
        """Settle the question about a doubtful note."""
        raise NotImplementedError

    def step(self, by: int) -> None:
        if self.report.frets:
            self.go_to((self.index + by) % len(self.report.frets))

    def follow_removal(self, removed: int) -> None:
        """Stay on the same fret, or on a neighbour if it was the one that went."""
        self.go_to(min(self.index - (removed < self.index), len(self.report.frets) - 1))

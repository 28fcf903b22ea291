"""Adding, removing and re-pitching a neck's frets. Every measurement stays with its fret."""

from akort.errors import AkortError
from akort.modes.frets.report import MOST_OFF_CENTS, FretReport
from akort.music.frets import FRET_RANGE_CENTS, MOST_FRETS, Fret, name_by_pitch
from akort.notices import Notice

_LEAST_GAP_CENTS = 3.0  # under 2 mm on any neck, which is the width of the two ties
_NAMESAKE_CENTS = 20.0  # half the narrowest gap between a bağlama's named frets


class FretEditError(AkortError):
    """A command prints the message, and the box tells the notice."""

    def __init__(self, message: str, notice: Notice) -> None:
        super().__init__(message)
        self.notice = notice


def spare_frets(report: FretReport) -> list[Fret]:
    """The layout's named frets that this neck lacks."""
    origin, names = report.origin, {fret.name for fret in report.frets}
    known = sorted(origin.frets + origin.spares, key=lambda fret: fret.cents)
    return [fret for fret in known if fret.name not in names and _in_the_way(report, fret.cents) is None]


def new_fret(report: FretReport, cents: float) -> Fret:
    """One for which there is room, named as the layout would name it, or else by its pitch."""
    _check_room(report, cents)
    nearest = min(spare_frets(report), key=lambda fret: abs(fret.cents - cents), default=None)
    if nearest and abs(nearest.cents - cents) <= _NAMESAKE_CENTS:
        return Fret(nearest.name, cents)
    return Fret(name_by_pitch(cents), cents)


def add_fret(report: FretReport, fret: Fret) -> int:
    """Gives its index."""
    _check_room(report, fret.cents)
    _refit(report, [*_measured(report), (fret, None)])
    return report.frets.index(fret)


def remove_fret(report: FretReport, index: int) -> None:
    if len(report.frets) == 1:
        raise FretEditError("That would leave no frets. Keep at least one.", Notice("last_fret"))
    frets = _measured(report)
    del frets[index]
    _refit(report, frets)


def repitch_fret(report: FretReport, index: int, cents: float, error_cents: float | None = None) -> int:
    """Gives its new index. The tie has not moved, so what was measured now counts from the new pitch."""
    _check_room(report, cents, leaving=index)
    frets = _measured(report)
    old, off_cents = frets[index]
    fret = Fret(old.name, cents, error_cents)
    if off_cents is not None:
        off_cents += old.cents - cents
    frets[index] = (fret, off_cents if abs(off_cents or 0) <= MOST_OFF_CENTS else None)
    _refit(report, frets)
    return report.frets.index(fret)


def _check_room(report: FretReport, cents: float, leaving: int | None = None) -> None:
    least, most = FRET_RANGE_CENTS
    if not least <= cents <= most:
        message = f"A fret at {cents:.1f} cents is not on the neck. Give {least:g} to {most:g} above the open string."
        raise FretEditError(message, Notice("fret_off_neck"))
    if (index := _in_the_way(report, cents, leaving)) is not None:
        message = f"There is a fret at {cents:.1f} cents already: {report.frets[index].name}."
        raise FretEditError(message, Notice("fret_in_the_way", str(index + 1)))
    if leaving is None and len(report.frets) >= MOST_FRETS:
        message = f"A neck can have at most {MOST_FRETS} frets. Remove one first."
        raise FretEditError(message, Notice("too_many_frets", str(MOST_FRETS)))


def _in_the_way(report: FretReport, cents: float, leaving: int | None = None) -> int | None:
    near = (index for index, fret in enumerate(report.frets) if abs(fret.cents - cents) < _LEAST_GAP_CENTS)
    return next((index for index in near if index != leaving), None)


def _measured(report: FretReport) -> list[tuple[Fret, float | None]]:
    return [(fret, report.off_cents.get(index)) for index, fret in enumerate(report.frets)]


def _refit(report: FretReport, frets: list[tuple[Fret, float | None]]) -> None:
    frets = sorted(frets, key=lambda pair: pair[0].cents)
    report.frets = tuple(fret for fret, _ in frets)
    report.off_cents = {index: cents for index, (_, cents) in enumerate(frets) if cents is not None}

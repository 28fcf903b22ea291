"""Making a pack of the instrument as it stands."""

from akort.modes.kanun.instrument import Instrument
from akort.music.pitch import cents_between, fold_cents, transpose
from akort.packs import Frame, Pack
from akort.packs.model import CoursePlace
from akort.packs.naming import KARAR_REACH_CENTS, perdes_by_name

_OTHER_PERDE_CENTS = 60.0  # up to three mandals shade a perde, and more make it another


def unheard_count(instrument: Instrument) -> int:
    return sum(instrument.cents(index) is None for index in range(instrument.count))


def pack_as_it_stands(instrument: Instrument, name: str) -> Pack:
    """A frame for each course, as it was last heard and with its mandals as they stand; or, if unheard, at its target.

    It is in the makam of the pack that was tuned to, unless the mandals stand for something else.
    """
    plan = instrument.plan
    frames = tuple(_frame(instrument, index) for index in range(instrument.count))
    moved_cents = (cents_between(instrument.target_hz(pitch.course), pitch.frame.hz) for pitch in plan.courses)
    return Pack(
        name=name,
        frames=frames,
        origin="instrument",
        makam=plan.pack.makam if max(map(abs, moved_cents)) < _OTHER_PERDE_CENTS else None,
        tonic_hz=plan.pack.tonic_hz and _karar_hz(instrument, plan.pack.tonic_hz),
        ahenk=plan.pack.ahenk,
    )


def _frame(instrument: Instrument, index: int) -> Frame:
    cents, up, plan = instrument.cents(index), instrument.standing_up(index), instrument.plan
    hz, name = transpose(instrument.target_hz(index), cents or 0), plan.name(index, up)
    perde = perdes_by_name().get(name)
    return Frame(
        name=name,
        hz=hz,
        perde=(perde and perde.id) or None,
        filled="target" if cents is None else None,
        course=CoursePlace(number=index, mandals_up=up, peg_cents=round(plan.peg_cents(index, up, hz), 2)),
    )


def _karar_hz(instrument: Instrument, wanted_hz: float) -> float:
    """As the nearest course that plays the karar has it, if any does."""
    apart_cents = [cents_between(instrument.target_hz(index), wanted_hz) for index in range(instrument.count)]
    for index in sorted(range(instrument.count), key=lambda index: abs(apart_cents[index])):
        if abs(off_cents := fold_cents(apart_cents[index])) < KARAR_REACH_CENTS:
            return transpose(wanted_hz, off_cents + (instrument.cents(index) or 0))
    return wanted_hz

"""Packs that come from tables and arithmetic, not from a recording."""

from collections.abc import Callable
from functools import cache, partial

from akort.errors import AkortError
from akort.music.ahenks import BOLAHENK, NEVA_COMMAS, Ahenk, find_ahenk
from akort.music.makams import Makam, all_makams
from akort.music.perdes import Perde, all_perdes
from akort.music.pitch import A4_HZ, fold_cents, transpose, western_name
from akort.music.tables import read_table
from akort.packs.model import Frame, Pack

EQUAL_STEPS = (12, 24, 53, 72)
_EQUAL_OCTAVES = (-3, 2)  # from A4


@cache
def performed_cents() -> dict[str, dict[str, float]]:
    """By makam, then perde: where players put it, in cents above the karar."""
    table: dict[str, dict[str, float]] = {}
    for row in read_table("intonation"):
        table.setdefault(row["makam"], {})[row["perde"]] = float(row["median_cents"])
    return table


@cache
def performed_bends(makam: Makam) -> dict[int, float]:
    """By degree: how many cents above the book its players put it."""
    measured = performed_cents().get(makam.id, {})
    return {
        perde.degree: fold_cents(measured[perde.id] - (perde.cents - makam.karar.cents))
        for perde in all_perdes()
        if perde.id in measured
    }


def makam_degrees(makam: Makam, *, as_performed: bool) -> list[tuple[Perde, float]]:
    """The makam's perdes over the whole named range, each with its cents above the karar."""
    bends = performed_bends(makam) if as_performed else {}
    # Within the scale's own span it stands as written, since sabâ does not repeat at the octave.
    lowest, highest = makam.scale[0].commas, makam.scale[-1].commas
    below = {perde.degree for perde in makam.scale[:7]}
    above = {perde.degree for perde in makam.scale[-7:]}
    perdes = [
        perde
        for perde in all_perdes()
        if perde in (*makam.scale, *makam.also, makam.yeden)
        or (perde.commas < lowest and perde.degree in below)
        or (perde.commas > highest and perde.degree in above)
    ]
    return [(perde, perde.cents - makam.karar.cents + bends.get(perde.degree, 0.0)) for perde in perdes]


def makam_pack(makam: Makam, ahenk: Ahenk, *, as_performed: bool = False, reference_hz: float = A4_HZ) -> Pack:
    """By the book (Arel-Ezgi-Uzdilek), or with each perde where recordings show it to be played."""
    if as_performed and makam.id not in performed_cents():
        raise AkortError(
            f"{makam.name} has not been measured as performed. These have: {', '.join(performed_cents())}."
        )
    tonic_hz = ahenk.hz(makam.karar, reference_hz)
    return Pack(
        name=makam.name,
        tonic_hz=tonic_hz,
        makam=makam.id,
        ahenk=ahenk.id,
        origin="performed" if as_performed else "book",
        frames=tuple(
            Frame(name=perde.name, hz=transpose(tonic_hz, cents), perde=perde.id)
            for perde, cents in makam_degrees(makam, as_performed=as_performed)
        ),
    )


def equal_pack(steps: int) -> Pack:
    """Equal steps from A. Those of 53 are commas, and are named from the perdes of bolâhenk."""

    def frame(step: int) -> Frame:
        hz = transpose(A4_HZ, step * 1200 / steps)
        nearest = min(all_perdes(), key=lambda perde: abs(perde.commas - NEVA_COMMAS - step))
        commas = step + NEVA_COMMAS - nearest.commas
        if steps != 53 or abs(commas) > 4:
            return Frame(name=western_name(hz), hz=hz)
        return (
            Frame(name=f"{nearest.name} {commas:+d}", hz=hz)
            if commas
            else Frame(name=nearest.name, hz=hz, perde=nearest.id)
        )

    frames = tuple(map(frame, range(_EQUAL_OCTAVES[0] * steps, _EQUAL_OCTAVES[1] * steps + 1)))
    return Pack(name=f"{steps}-TET", tonic_hz=A4_HZ, ahenk=BOLAHENK, origin="equal", frames=frames)


@cache
def theory_packs() -> dict[str, dict[str, Callable[[], Pack]]]:
    """By origin, then by library key: how to make each."""
    bolahenk, makams = find_ahenk(BOLAHENK), sorted(all_makams(), key=lambda makam: makam.id)
    return {
        "book": {f"builtin:book:{makam.id}": partial(makam_pack, makam, bolahenk) for makam in makams},
        "performed": {
            f"builtin:performed:{makam.id}": partial(makam_pack, makam, bolahenk, as_performed=True)
            for makam in makams
            if makam.id in performed_cents()
        },
        "equal": {f"builtin:equal:{steps}": partial(equal_pack, steps) for steps in EQUAL_STEPS},
    }

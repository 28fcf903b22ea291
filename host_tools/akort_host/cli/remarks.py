"""What `akort-host pack` tells the user besides the frames: what it found, doubts and lacks, and the remedy."""

import argparse
from collections.abc import Iterator

from akort.files.names import printable
from akort.music.makams import makam_by_id, makam_name
from akort.packs.cautions import cautions
from akort.ui.plurals import counted
from akort_host.packing import Packing

_NOTABLE_DRIFT_CENTS = 10
_FEW_NOTES = 3
_POOR_OVERLAP = 0.6


def remarks_on(packing: Packing, options: argparse.Namespace) -> Iterator[str]:
    if packing.advice:
        yield f"Few pitches were found. {packing.advice}"
    if abs(packing.drift_cents) >= _NOTABLE_DRIFT_CENTS and "drifting" not in cautions(packing.pack):
        remedy = "That was taken out." if options.remove_drift else "To take that out, add --remove-drift."
        yield f"The pitch drifts by {packing.drift_cents:+.0f} cents from start to end. {remedy}"
    for path, match in packing.matches.items():
        doubt = " That is little: it may be another makam or player." * (match.overlap < _POOR_OVERLAP)
        shift = counted(f"{match.shift_cents:+d}", "cent|cents")
        yield printable(
            f"{path.name} was moved {shift}, and shares {match.overlap:.0%} of its tuning with "
            f"the first recording.{doubt}"
        )
    yield from _on_makam(packing, options)
    yield from _on_karar(packing, options)
    pack, makam = packing.pack, makam_by_id(packing.pack.makam)
    if makam and not options.fill_in:
        perdes = {frame.perde for frame in pack.frames}
        if lacking := [perde.name for perde in makam.scale if perde.id not in perdes]:
            yield f"Too little was heard of {', '.join(lacking)}. --fill-in adds what is missing, as the box can."


def _on_makam(packing: Packing, options: argparse.Namespace) -> Iterator[str]:
    likeliest = list(packing.identity.makams.items())[:3]
    if not packing.identity.sure:
        guesses = ", ".join(f"{makam_name(makam)} ({chance:.0%})" for makam, chance in likeliest)
        yield f"The makam is unsure, so the frames have no perde names. The likeliest are {guesses}."
        yield f"For perde names, give it, such as --makam {likeliest[0][0]}."
    elif not options.makam:
        yield f"The makam was found to be {makam_name(likeliest[0][0])} ({likeliest[0][1]:.0%}). If not, give --makam."
    unaided = packing.unaided
    if unaided.makam and unaided.contradicts(makam_by_id(packing.pack.makam), packing.pack.tonic_hz):
        yield (
            f"Warning: it sounds more like {makam_name(unaided.makam)} ({unaided.makams[unaided.makam]:.0%}) with its "
            f"karar at {unaided.tonic_hz:.1f} Hz. Check the makam and tonic that you gave."
        )


def _on_karar(packing: Packing, options: argparse.Namespace) -> Iterator[str]:
    identity, tonic_hz = packing.identity, packing.pack.tonic_hz
    if identity.sure and not identity.tonic_sure:
        others = "".join(
            f" It may be {hz:.1f} Hz ({chance:.0%})." for hz, chance in [*identity.other_tonics.items()][:2]
        )
        yield f"The karar is unsure, and the names hang on it.{others} To correct it, give --tonic with the karar's Hz."
    karar = next((frame for frame in packing.pack.frames if frame.hz == tonic_hz), None)
    if karar and karar.filled != "octave" and (karar.notes_heard or 0) < _FEW_NOTES:
        yield "The karar was hardly heard, so the cents that are counted from it may all be out alike."
    if options.tonic and tonic_hz != options.tonic:
        yield f"The note nearest to {options.tonic:g} Hz is played at {tonic_hz:.2f} Hz, so that is the tonic."

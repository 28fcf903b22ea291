"""Finding the karar among a recording's frames, once the makam is known."""

import math
from collections.abc import Sequence

from akort.music.makams import Makam
from akort.music.pitch import cents_between, fold_cents
from akort_host.analysis.frames import Finding

_FIT_CENTS = 22.0
_LAST_NOTE_SHARE = 0.2


def guess_tonic_hz(findings: Sequence[Finding], makam: Makam) -> float:
    """The frame from which the makam's scale fits best. A piece ends on its karar, so that counts too."""
    last = max(findings, key=lambda finding: max(take.end_s for take in finding.pitch.takes))
    degrees = [perde.cents - makam.karar.cents for perde in (*makam.scale, makam.yeden)]
    total = sum(finding.pitch.weight for finding in findings)

    def fit(tonic: Finding) -> float:
        score = _LAST_NOTE_SHARE * total if tonic is last else 0.0
        for finding in findings:
            cents = cents_between(finding.frame.hz, tonic.frame.hz)
            miss_cents = min(abs(fold_cents(cents - degree)) for degree in degrees)
            in_range = 1.0 if -550 < cents < 1750 else 0.8
            score += in_range * finding.pitch.weight * math.exp(-0.5 * (miss_cents / _FIT_CENTS) ** 2)
        return score

    return max(findings, key=fit).frame.hz

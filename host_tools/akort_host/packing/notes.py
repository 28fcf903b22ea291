"""The notes of a pitch track, however quick."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Flags, Floats, Ints
from akort_host.analysis import Drift
from akort_host.packing.vibrato import centre_line
from akort_host.tracking.track import Track

MAX_DEVIATION_CENTS = 30.0
"""Half of this either way must part two notes that are a comma, 23 cents, apart."""
MIN_DURATION_S = 0.06
"""What a tracker's window leaves of a note of a tenth of a second."""
SOLO_CLARITY = 0.9
"""Most notes of one instrument are this clear, even a kanun's, whose courses beat. A small band's are near 0.7."""

_ATTACK_RISE, _ATTACK_S = 1.6, 0.04
_STEP_CENTS = (40, 520)  # from more than a wobble up to a fourth
_SETTLING_S = 0.25  # a real pluck starts up to 10 cents out, and the room's echo bends it too


@dataclass(frozen=True, eq=False)
class Notes:
    """One entry for each note, in order of time. Indexing gives some of them."""

    start_s: Floats
    end_s: Floats
    cents: Floats
    """From A4."""
    settled_s: Floats
    """Its length, counting its unsettled opening for little."""
    wobble_cents: Floats
    """The RMS of its pitch about `cents`, without its vibrato."""
    clarity: Floats
    level: Floats
    tied: Flags
    """Whether it runs on from the note before, with no rest and no new attack."""
    by_step: Flags
    """Whether the melody comes to it or leaves it by step. A drone, a drum or the tracker's slip is leapt to."""
    recording: Ints
    """Which of several recordings it is from."""
    moved_cents: Floats
    """How much higher `cents` is than the recording sounds, once drift is out and recordings are merged."""

    def __len__(self) -> int:
        return len(self.cents)

    def __getitem__(self, chosen: Flags | Ints) -> "Notes":
        return Notes(*(column[chosen] for column in vars(self).values()))

    @property
    def duration_s(self) -> Floats:
        return self.end_s - self.start_s

    def moved(self, cents: float | Floats) -> "Notes":
        return dataclasses.replace(self, cents=self.cents + cents, moved_cents=self.moved_cents + cents)

    def without(self, drift: Drift) -> "Notes":
        return self.moved(-drift.at((self.start_s + self.end_s) / 2))

    @classmethod
    def joined(cls, recordings: Sequence["Notes"]) -> "Notes":
        numbered = [dataclasses.replace(notes, recording=notes.recording + n) for n, notes in enumerate(recordings)]
        return cls(*map(np.concatenate, zip(*(vars(notes).values() for notes in numbered), strict=True)))


def find_notes(
    track: Track, max_deviation_cents: float = MAX_DEVIATION_CENTS, min_duration_s: float = MIN_DURATION_S
) -> Notes:
    """Every stretch whose pitch, vibrato aside, keeps to a band `max_deviation_cents` wide for `min_duration_s`."""
    centre, attacks = centre_line(track.cents.astype(float), track.hop_s), _attacks(track)
    starts = _starts(centre, attacks, max_deviation_cents / 2)
    counts = np.diff(starts, append=len(centre))

    def total(values: Floats) -> Floats:
        return np.add.reduceat(values, starts)

    age_s = (np.arange(len(centre)) - starts.repeat(counts) + 1) * track.hop_s
    settled_s = np.minimum(age_s / _SETTLING_S, 1) ** 2 * track.hop_s
    cents = total(settled_s * centre) / total(settled_s)
    notes = Notes(
        start_s=starts * track.hop_s,
        end_s=(starts + counts) * track.hop_s,
        cents=cents,
        settled_s=total(settled_s),
        wobble_cents=np.sqrt(total(settled_s * (centre - cents.repeat(counts)) ** 2) / total(settled_s)),
        clarity=total(track.confidence) / counts,
        level=total(track.level) / counts,
        tied=np.r_[False, np.isfinite(cents[:-1])] & ~attacks[starts],
        by_step=np.zeros(len(starts), dtype=bool),
        recording=np.zeros(len(starts), dtype=int),
        moved_cents=np.zeros(len(starts)),
    )
    notes = notes[np.isfinite(cents) & (counts >= round(min_duration_s / track.hop_s))]
    moves = np.abs(np.diff(notes.cents, prepend=np.nan, append=np.nan))
    steps = (moves > _STEP_CENTS[0]) & (moves < _STEP_CENTS[1])
    return dataclasses.replace(notes, by_step=steps[1:] | steps[:-1])


def _attacks(track: Track) -> Flags:
    """True where a sharp rise in level has just ended."""
    lag = max(1, round(_ATTACK_S / track.hop_s))
    rising = track.level > _ATTACK_RISE * np.r_[np.zeros(lag), track.level][:-lag]
    ended: Flags = np.r_[False, rising[:-1]] & ~rising
    return ended


def _starts(cents: Floats, attacks: Flags, reach_cents: float) -> Ints:
    """A note ends at an attack, or where the pitch leaves its own mean so far. NaN is near nothing."""
    starts, mean, count = [], np.nan, 0
    for index, (value, attack) in enumerate(zip(cents.tolist(), attacks.tolist(), strict=True)):
        if attack or not -reach_cents <= value - mean <= reach_cents:
            starts.append(index)
            mean, count = value, 1
        else:
            count += 1
            mean += (value - mean) / count
    return np.array(starts)

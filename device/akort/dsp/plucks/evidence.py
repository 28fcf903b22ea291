"""Whether a click was a string plucked at the mic, and not a knock, a voice or someone else's playing."""

from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, decibels
from akort.dsp.pitch import LOWEST_HZ
from akort.dsp.plucks.clicks import Click
from akort.dsp.plucks.partials import CENTS_PER_RATIO, in_cents, partial_numbers
from akort.dsp.plucks.spectra import PluckSpectrum, power_spectrum, treble_weight, usable_hz

_COMB_HZ, _COMB_RATIO, _WIDEST_COMB = 6.0, 0.011, 0.2  # a main lobe; a course 40 cents wide; of the fundamental
_COMB_PARTIALS = 20
_FOLLOWED_PARTIALS = (
    16  # a low course is steady only above its tenth, and higher still a voice is too smeared to follow
)
_CLEAR_DB, _FAINTEST_DB = 10.0, 50.0  # a partial over the gaps beside it; under the strongest
_LEVEL_WINDOW_S, _LEVEL_PERIODS, _LEVEL_STEP_S = 0.04, 4, 0.025
_SPEAKING_PERIODS = 12  # a low course takes longer to reach its strength

# Every pluck keeps to these.
_LEAST_PURITY = 0.35  # with others 6 dB down it is about 0.8; a drum or noise puts less on the partials
_LATEST_PEAK_DB = 8.0  # a plectrum's tap before the pluck, or a voice, is much louder later
_FEWEST_PARTIALS = 3  # a drum has one or two modes that fall into line
_LEAST_RISE_DB = 2.0  # a knock leaves a string that rings as loud as it was
_FASTEST_DECAY_DB, _FASTER_DB_PER_HZ = 20.0, 0.02  # in the time heard; a darbuka loses 30, as a kanun does at 1 kHz
_LEAST_LIKENESS = 0.48  # strings keep to about 0.85, and syllables to under 0.45
# A kanun's pitch wanders by 1 cent and a voice's by 9. An oud's may by 6, but it then dies away, as a voice does not.
_WANDER_CENTS, _WANDER_CENTS_PER_DECAY, _MOST_WANDER_CENTS = 4.0, 10.0, 7.0

# The rest is weighed. These are the rounded weights of a logistic regression on real notes played among real
# performances. Each measure is capped where more of it says nothing more.
_PER_JUMP_DB, _MOST_JUMP_DB = 0.4, 12.0
_PER_PROMINENT_DB, _PROMINENCE_DB = 0.5, (-10.0, 8.0)
_PER_NEW_PURITY = 4.6
_ENOUGH = 7.3  # stricter than even odds, since no verdict is better than a wrong one
_OPENING_DB = 3.9  # for the jump and prominence of a sound that opens the stream and dies away: it then has to be pure


class Evidence(NamedTuple):
    jump_db: float
    start_db: float
    """The note's level."""
    prominence_db: float
    """The note at its start, over the room's last few seconds."""
    purity: float
    """The share of the power that lies on the note's partials."""
    new_purity: float
    """Likewise of what is new since the click."""
    rise_db: float
    """Of the partials, from before the click to when a knock would be over."""
    later_peak_db: float
    """How much louder the note ever gets than at its start."""
    clear_partials: int
    wander_cents: float
    """The standard deviation of its pitch."""
    likeness: float
    """Of the partials in its first half and its second, once any glide is allowed for; from 0 to 1."""
    decay_share: float
    """How far it has died away, as a share of the most that a string does."""

    @property
    def is_pluck(self) -> bool:
        begins_here = self.rise_db > _LEAST_RISE_DB and self.later_peak_db < _LATEST_PEAK_DB
        is_string = self.purity > _LEAST_PURITY and self.clear_partials >= _FEWEST_PARTIALS
        rings = self.likeness > _LEAST_LIKENESS and self.decay_share < 1
        allowed_cents = min(_WANDER_CENTS + _WANDER_CENTS_PER_DECAY * self.decay_share, _MOST_WANDER_CENTS)
        return begins_here and is_string and rings and self.wander_cents < allowed_cents and self.weight > _ENOUGH

    def after(self, last: "Evidence") -> "Evidence":
        """The last pluck's ringing has made the room seem loud, so measure from the room that it had itself."""
        room_db = last.start_db - min(last.prominence_db, _PROMINENCE_DB[1])
        return self._replace(prominence_db=max(self.prominence_db, self.start_db - room_db))

    @property
    def weight(self) -> float:
        return (
            _PER_JUMP_DB * min(self.jump_db, _MOST_JUMP_DB)
            + _PER_PROMINENT_DB * min(max(self.prominence_db, _PROMINENCE_DB[0]), _PROMINENCE_DB[1])
            + _PER_NEW_PURITY * self.new_purity
        )


def weigh(click: Click, before: Floats, after: Floats, rate_hz: float, spectrum: PluckSpectrum, hz: float) -> Evidence:
    """For a note at about `hz`, in the sound on either side of the click."""
    partials_hz = hz * partial_numbers(hz, usable_hz(rate_hz), _FOLLOWED_PARTIALS)
    power, centres_hz = _follow_partials(before, after, rate_hz, partials_hz)
    level_db = [decibels(each**0.5) for each in (power @ treble_weight(partials_hz)).tolist()]
    speaking_steps = min(max(round(_SPEAKING_PERIODS / hz / _LEVEL_STEP_S), 2), 4)
    start_db, sounding = max(level_db[1 : 1 + speaking_steps]), power[2:4].mean(axis=0)
    rises_db = np.clip(10 * np.log10(sounding / power[0]), -5, 30)
    decay_db = start_db - max(level_db[-2:])
    opening_db = _OPENING_DB * (decay_db > 0)
    return Evidence(
        opening_db if click.room_power is None else click.jump_db,
        start_db,
        opening_db if click.room_power is None else start_db - decibels(click.room_power**0.5),
        *_purities(spectrum, hz),
        rise_db=float(np.average(rises_db, weights=sounding**0.25)),
        later_peak_db=max(level_db[1:]) - start_db,
        clear_partials=_clear_partials(spectrum, hz),
        wander_cents=_wander_cents(power[2:], centres_hz[2:]),
        likeness=_likeness(after, rate_hz, hz),
        decay_share=decay_db / (_FASTEST_DECAY_DB + _FASTER_DB_PER_HZ * hz),
    )


def _clear_partials(spectrum: PluckSpectrum, hz: float) -> int:
    number = partial_numbers(hz, len(spectrum.new) * spectrum.bin_hz, _COMB_PARTIALS)[:, None]
    offsets = np.linspace(-0.5, 0.5, 121)
    power = spectrum.new.take(np.rint((number + offsets) * (hz / spectrum.bin_hz)).astype(int), mode="clip")
    on_comb = np.abs(offsets) < np.minimum(_COMB_HZ / hz + _COMB_RATIO * number, _WIDEST_COMB)
    top, gaps = (power * on_comb).max(axis=1), power[:, np.abs(offsets) > 0.3].max(axis=1)
    return int(np.sum(top > np.maximum(gaps * 10 ** (_CLEAR_DB / 10), top.max() * 10 ** (-_FAINTEST_DB / 10))))


def _likeness(samples: Floats, rate_hz: float, hz: float) -> float:
    early, late = (np.sqrt(in_cents(*power_spectrum(half, rate_hz), hz)) for half in np.array_split(samples, 2))
    early, late = (rows - rows.mean(axis=1, keepdims=True) for rows in (early, late))
    match = np.sum([np.correlate(one, other, "full") for one, other in zip(early, late, strict=True)], axis=0)
    return float(match.max() / np.sqrt((early**2).sum() * (late**2).sum()))


def _wander_cents(power: Floats, centres_hz: Floats) -> float:
    """Only what the partials do together counts, since beats and other people's notes push each about on its own."""
    cents = CENTS_PER_RATIO * np.log(centres_hz)
    cents -= np.average(cents, axis=0, weights=power)
    order = cents.argsort(axis=1)
    weight = np.take_along_axis(power**0.25 * np.arange(1, power.shape[1] + 1), order, axis=1).cumsum(axis=1)
    steps, middle = np.arange(len(cents)), (weight < weight[:, -1:] / 2).sum(axis=1)
    return float(cents[steps, order[steps, middle]].std())


def _purities(spectrum: PluckSpectrum, note_hz: float) -> tuple[float, float]:
    hz = spectrum.hz
    number = np.clip(np.rint(hz / note_hz), 1, _COMB_PARTIALS)
    comb = np.abs(hz - number * note_hz) < np.minimum(_COMB_HZ + _COMB_RATIO * hz, _WIDEST_COMB * note_hz)
    weight = treble_weight(hz) * (hz >= LOWEST_HZ)
    whole, new = (float(power @ (weight * comb) / (power @ weight)) for power in (spectrum.whole, spectrum.new))
    return whole, new


def _follow_partials(before: Floats, after: Floats, rate_hz: float, partials_hz: Floats) -> tuple[Floats, Floats]:
    """Power and Hz: a row for the moment before the click, then one for each step after it; a column a partial."""
    count = round(max(_LEVEL_WINDOW_S, _LEVEL_PERIODS / partials_hz[0]) * rate_hz)
    steps = np.lib.stride_tricks.sliding_window_view(after, count)[:: round(_LEVEL_STEP_S * rate_hz)]
    size = 1 << count.bit_length()
    spectra = np.fft.rfft(np.vstack([before[-count:], steps]) * (np.hanning(count) * (4 / count)), size)
    reach = round(2 * size / count)  # a main lobe
    bins = np.rint(partials_hz * (size / rate_hz)).astype(int)[:, None] + np.arange(-reach, reach + 1)
    power = np.abs(spectra[:, bins]) ** 2 + 1e-20
    return power[:, :, reach], (power * bins).sum(axis=2) / power.sum(axis=2) * (rate_hz / size)

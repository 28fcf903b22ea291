"""Finding strokes by spectral flux, live or in a file.

Uyar and Bozkurt (2015) move the threshold until the count of onsets is right, which hides a missed stroke.
Here the threshold follows the room's noise alone, and whatever was played is reported.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats, History
from akort.dsp.resample import Decimator

STROKE_RATE_HZ = 24_000
_WINDOW, _HOP = 384, 96
_BAND_EDGES_HZ = (40, 160, 290, 420, 600, 850, 1200, 1700, 2400, 3400, 4800, 6800, 9000)
_BEFORE = (3, 9)  # frames back; the loudest of them is what a band has to beat, so a ringing düm does not count
_MASKED_FRAMES = 16
_MASK_MARGIN = 6.0
_ROOM_FRAMES = 750
_ABOVE_ROOM = 3.0
_RISE = 0.5  # in nepers of energy, about 2 dB
_THRESHOLD = 3.2
_CLOSEST_S = 0.05
_LOOK_AHEAD_FRAMES = 12
_FAINTEST = 10 ** (-26 / 20)  # against the player's usual stroke
_FAINTEST_FIRST = 0.25  # a file may open on the tail of an earlier stroke
_LEAP_S = 0.006  # a stroke is at its loudest by then, and a syllable has hardly begun
_CUT_OFF_S = 0.025  # the place where a noisy file ends can look like a stroke
_COLOUR_EDGES_HZ = (40, 130, 260, 520, 1000, 2000, 4000, 8000)
_COLOUR_S = 0.042
_BASS_BANDS = 2  # up to 290 Hz
COLOUR_BANDS = len(_COLOUR_EDGES_HZ) - 1


@dataclass(frozen=True)
class Onset:
    time_s: float
    strength: float
    colour: Floats
    """Its new sound's level in a few wide bands, in dB about their mean."""
    whole_colour: Floats
    """Likewise, with what was still ringing left in."""
    bass_rise_db: float
    """How far its bass stands above all else there: the room, a düm that still rings, the box's speaker."""
    leap_db: float
    """How much louder its first few milliseconds are than those just before."""


def _band_matrix(count: int, rate_hz: float, edges_hz: tuple[int, ...]) -> Floats:
    band = np.searchsorted(edges_hz, np.fft.rfftfreq(count, 1 / rate_hz)) - 1
    matrix: Floats = (band[:, None] == np.arange(len(edges_hz) - 1)).astype(np.float32)
    return matrix


class BandMeter:
    """A stream's energy in each band, frame by frame."""

    def __init__(self, rate_hz: float) -> None:
        self._bands = _band_matrix(_WINDOW, rate_hz, _BAND_EDGES_HZ)
        self._window = np.hanning(_WINDOW).astype(np.float32)
        self._pending: Floats = np.zeros(_WINDOW - _HOP, dtype=np.float32)

    def feed(self, samples: Floats) -> Floats:
        """Shaped (frames, bands). A frame ends with each hop's last sample."""
        stream = np.concatenate((self._pending, samples), dtype=np.float32)
        count = (len(stream) - _WINDOW) // _HOP + 1
        self._pending = stream[count * _HOP :]
        if count == 0:
            return np.zeros((0, self._bands.shape[1]))
        spectra = np.fft.rfft(np.lib.stride_tricks.sliding_window_view(stream, _WINDOW)[::_HOP] * self._window)
        energy: Floats = (spectra.real**2 + spectra.imag**2) @ self._bands
        return energy


class OnsetDetector:
    """Takes sound at about `STROKE_RATE_HZ`, up to a second at a time, and reports strokes 50 ms after they land."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._meter, self._mask_meter = BandMeter(rate_hz), BandMeter(rate_hz)
        self._history = History(round(1.5 * rate_hz))
        bands = len(_BAND_EDGES_HZ) - 1
        self._energy: Floats = np.zeros((0, bands))
        self._mask: Floats = np.zeros((_MASKED_FRAMES, bands))
        self._flux: Floats = np.zeros(2 * _LOOK_AHEAD_FRAMES)
        self._bass_rise_db: Floats = np.zeros(2 * _LOOK_AHEAD_FRAMES)
        self._frames = 0
        self._last_s = -1.0
        self._colour_count = round(_COLOUR_S * rate_hz)
        self._colour_bands = _band_matrix(self._colour_count, rate_hz, _COLOUR_EDGES_HZ)

    def feed(self, samples: Floats, playback: Floats | None = None, leak_gains: Floats | None = None) -> list[Onset]:
        """`playback` is what the box played meanwhile, a little early; `leak_gains` is how much the mic hears."""
        self._history.extend(samples)
        energy = self._meter.feed(samples)
        mask = self._mask_meter.feed(playback) if playback is not None else 0 * energy
        if not len(energy):
            return []
        rises = self._rises(energy, mask * (0 if leak_gains is None else _MASK_MARGIN * leak_gains))
        flux = np.maximum(np.log(rises) - _RISE, 0).sum(axis=1)
        bass_rise_db = np.concatenate((self._bass_rise_db, 10 * np.log10(rises[:, :_BASS_BANDS].max(axis=1))))
        self._bass_rise_db = bass_rise_db[-2 * _LOOK_AHEAD_FRAMES :]
        self._frames += len(flux)
        flux = np.concatenate((self._flux, flux))
        self._flux = flux[-2 * _LOOK_AHEAD_FRAMES :]
        onsets = []
        for index in np.flatnonzero(flux[_LOOK_AHEAD_FRAMES:-_LOOK_AHEAD_FRAMES] > _THRESHOLD).tolist():
            if flux[index + 4 : index + 2 * _LOOK_AHEAD_FRAMES - 3].argmax() == _LOOK_AHEAD_FRAMES - 4:
                frame = index + _LOOK_AHEAD_FRAMES
                frame_end = (self._frames - len(flux) + frame + 1) * _HOP
                onset = self._locate(frame_end, float(bass_rise_db[frame : frame + _BEFORE[1]].max()))
                if onset.time_s - self._last_s >= _CLOSEST_S:
                    self._last_s = onset.time_s
                    onsets.append(onset)
        return onsets

    def _rises(self, energy: Floats, mask: Floats) -> Floats:
        """Each band's energy over what it has to beat, shaped (frames, bands)."""
        count, known = len(energy), np.concatenate((self._energy, energy))
        self._energy = known[-_ROOM_FRAMES:]
        recent = known[-_ROOM_FRAMES::5]
        room = np.sort(recent, axis=0)[len(recent) // 4] * _ABOVE_ROOM + 1e-6 * recent.max() + 1e-7
        past = np.concatenate((np.broadcast_to(room / 2, (_BEFORE[1], len(room))), known[-count - _BEFORE[1] :]))
        before = np.max([past[-count - back : -back] for back in range(_BEFORE[0], _BEFORE[1] + 1)], axis=0)
        masks = np.concatenate((self._mask, mask))
        self._mask = masks[-_MASKED_FRAMES:]
        if masks.any():
            before = np.maximum(
                before, np.lib.stride_tricks.sliding_window_view(masks[1:], _MASKED_FRAMES, 0).max(axis=2)
            )
        rises: Floats = (energy + room) / (before + room)
        return rises

    def _locate(self, frame_end: int, bass_rise_db: float) -> Onset:
        """The flux says which frame; the waveform's first steep swing says when."""
        lead = self._colour_count + 2 * _WINDOW
        sound = self._history.last(self._history.total - frame_end + lead)
        first = lead - _WINDOW - _HOP
        # A difference over a few samples leaves out a ringing düm, but not a dull stroke on a knee.
        slope = np.abs(sound[first - _WINDOW : lead + _HOP] - sound[first - _WINDOW - 5 : lead + _HOP - 5])
        floor, peak = float(slope[:_WINDOW].max()), float(slope[_WINDOW:].max())
        start = first + int(np.argmax(slope[_WINDOW:] >= min(floor + 0.2 * (peak - floor), peak)))

        count, taper = self._colour_count, np.hanning(self._colour_count + 2)[1:-1]
        after = np.resize(sound[start - count // 6 :][:count], count) * taper
        spectra = np.abs(np.fft.rfft([sound[start - count : start] * taper, after])) ** 2 @ self._colour_bands
        new = np.maximum(spectra[1] - spectra[0], 0.05 * spectra[1])
        levels_db = 10 * np.log10(np.array([new, spectra[1]]) + 1e-5 * spectra[1].max() + 1e-20)
        colour, whole_colour = levels_db - levels_db.mean(axis=1, keepdims=True)
        time_s = (frame_end - lead + start) / self._rate_hz
        return Onset(time_s, peak, colour, whole_colour, bass_rise_db, self._leap_db(sound, start))

    def _leap_db(self, sound: Floats, start: int) -> float:
        """Of the slope too. A little is left out just before the start, which may have been placed late."""
        count = round(_LEAP_S * self._rate_hz)
        power = (sound[start - 2 * count : start + count] - sound[start - 2 * count - 5 : start + count - 5]) ** 2
        return float(10 * np.log10((power[-count:].mean() + 1e-20) / (power[: count * 5 // 3].mean() + 1e-20)))


def usual_strength(onsets: Sequence[Onset]) -> float:
    return float(np.percentile([onset.strength for onset in onsets], 70)) if onsets else 0.0


def without_faint(onsets: list[Onset]) -> list[Onset]:
    """Leave out what is far softer than the strokes: a creak, a rattle, a breath."""
    usual = usual_strength(onsets)
    return [each for each in onsets if each.strength >= usual * (_FAINTEST if each.time_s > 0.01 else _FAINTEST_FIRST)]


def find_onsets(blocks: Iterable[Floats], input_rate_hz: int) -> list[Onset]:
    """All the strokes in a sound."""
    decimator = Decimator(input_rate_hz, STROKE_RATE_HZ)
    detector, step = OnsetDetector(decimator.rate_hz), round(decimator.rate_hz)
    onsets, last, count = [], 0.0, 0
    for block in blocks:
        samples = decimator.process(block)
        last = float(samples[-1]) if len(samples) else last
        count += len(samples)
        for start in range(0, len(samples), step):
            onsets += detector.feed(samples[start : start + step])
    onsets += detector.feed(np.full(step // 10, last))
    return without_faint([each for each in onsets if each.time_s < count / decimator.rate_hz - _CUT_OFF_S])

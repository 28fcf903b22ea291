"""Whether a pitched sound is a note to be shown, or hum, talk, chance or what is left of the last note."""

import math
from itertools import pairwise

from akort.dsp.pitch.fundamental import LOWEST_HZ, is_overtone
from akort.dsp.pitch.hum import HIGHEST_HUM_ROW_HZ, is_hum_pitch, mains_reach_cents
from akort.dsp.pitch.peaks import LONGEST_WINDOW_S
from akort.dsp.pitch.tone import HOP_S, VAGUE_CENTS, FollowedTone

# Powers, against the loudest that has lately been shown.
_FORGOTTEN_DB_PER_S = 10.0  # more slowly than a string dies
_RIVAL_POWER = 0.25  # a weaker sound with no onset of its own is a string that rings in sympathy, or someone else
_FAINTEST_POWER = 1e-3  # one that has an onset may be this weak

# Steadiness is in nepers: each hop adds the logarithm of how much less the pitch moved than a speaking voice's does.
_TALK_CENTS = 6.0  # a hop
_STEADY_ENOUGH = 1.5  # for a sound with no onset. With one, a single hop that is steadier than talk will do
_STEADY_IF_WARY = 9.0  # a string gets there in a few hops, and a syllable ends first
_WARY_S = 12.0  # about as long as people talk between plucks before they have put the instrument down
_HIGHEST_TALK_HZ = 340.0
_HUM_HOPS = 35  # by when a player has wavered, or a string faded
_VIBRATO_HOPS = 18  # one and a half cycles of the slowest


class Gate:
    """Admits a sound once it holds its pitch, which speech and rumble never do for long."""

    def __init__(self) -> None:
        self._loud_power = self._wary_until_s = self._talk_power = 0.0
        self._last: FollowedTone | None = None

    def remember(self, tone: FollowedTone | None, now_s: float) -> None:
        """Call once a hop, with what is being shown."""
        self._loud_power *= 10 ** (-_FORGOTTEN_DB_PER_S * HOP_S / 10)
        if tone and tone.is_heard:
            self._last, self._loud_power = tone, max(self._loud_power, tone.line.power)
            if now_s - tone.start_s > 2 * LONGEST_WINDOW_S:
                # After a pluck, any sound may be talk. After a held note, one that is much softer may.
                self._wary_until_s = now_s + _WARY_S
                self._talk_power = math.inf if tone.pluck else _RIVAL_POWER**2 * tone.peak_power

    def admits(self, rival: FollowedTone, new_power: float, tone: FollowedTone | None, now_s: float) -> bool:
        """Whether `rival` is to be shown, in place of `tone` if there is one. `new_power` of it came with the onset."""
        new_share = new_power / rival.line.power
        if tone and tone.is_heard and new_share < _RIVAL_POWER:
            return False  # it has been ringing all along
        is_first_guess = tone is not None and not tone.pluck and now_s - tone.start_s < LONGEST_WINDOW_S
        is_new = new_share > 1 - _RIVAL_POWER and (now_s - rival.start_s < LONGEST_WINDOW_S or rival.is_fading)
        # A string that is dying beside hum makes it seem to waver.
        if is_hum(rival, is_new=is_new, may_waver=not (tone and tone.pluck)):
            return False
        if not (is_first_guess or self._is_loud_enough(rival, tone)):
            return False
        is_low, is_rich = rival.hz < _HIGHEST_TALK_HZ, rival.line.is_rich
        is_wary = now_s < self._wary_until_s and rival.line.power < self._talk_power
        is_suspect = (is_wary and is_low) or (not is_rich and (is_wary or is_low))
        is_suspect |= tone is not None and is_overtone(rival.hz, tone.hz)  # it may be the same string, plucked again
        is_suspect |= rival.hz < 2 * LOWEST_HZ  # so fine a comb fits some of any rumble
        if is_suspect and not rival.struck and rival.line.error_cents > VAGUE_CENTS:
            return False  # two sounds whose partials fall roughly into one row
        needed = _STEADY_IF_WARY if is_suspect else 0 if rival.struck else _STEADY_ENOUGH
        return _steadiness(rival) > needed or (is_rich and _has_vibrato(rival))

    def _is_loud_enough(self, rival: FollowedTone, tone: FollowedTone | None) -> bool:
        power, last = rival.line.power, self._last
        if tone and tone.is_heard and power < _RIVAL_POWER * tone.line.power:
            return False
        if rival.struck:
            return power > _FAINTEST_POWER * self._loud_power
        if last and last.is_fading and is_overtone(rival.hz, last.hz):  # its odd partials may have died first
            return power > self._loud_power / _RIVAL_POWER
        return power > _RIVAL_POWER * self._loud_power


def _steadiness(tone: FollowedTone) -> float:
    total = 0.0
    for before, after in pairwise(tone.recent_cents):
        total = max(total + math.log(_TALK_CENTS / (abs(after - before) + _TALK_CENTS / 40)), 0)
    return total


def _has_vibrato(tone: FollowedTone) -> bool:
    """The pitch crosses its mean again and again, and the mean stays put."""
    if len(tone.recent_cents) < _VIBRATO_HOPS:
        return False
    recent = list(tone.recent_cents)[-_VIBRATO_HOPS:]
    mean, half = sum(recent) / len(recent), len(recent) // 2
    crossings = sum((a < mean) != (b < mean) for a, b in pairwise(recent))
    return crossings >= 3 and abs(sum(recent[:half]) / half - mean) < 2 * _TALK_CENTS


def is_hum(tone: FollowedTone, *, is_new: bool = True, may_waver: bool = True) -> bool:
    """On the mains' frequency or a harmonic of it, and neither struck and fading nor wavering as a player does."""
    if tone.hz > HIGHEST_HUM_ROW_HZ and tone.line.is_rich:
        return False
    count = len(tone.recent_cents)
    rough_cents = 4 * _TALK_CENTS / (count + 1)  # of the first, short windows
    reach_cents = mains_reach_cents(max(tone.line.error_cents, tone.error_cents)) + rough_cents
    if not is_hum_pitch(tone.hz, tone.line, reach_cents):
        return False
    # A stream begins with an onset, whatever it holds.
    is_struck = tone.pluck is not None or (tone.struck and is_new and tone.start_s > HOP_S)
    latest = sorted(list(tone.recent_cents)[-_VIBRATO_HOPS:] if not tone.struck else tone.recent_cents)
    wavers = count > _VIBRATO_HOPS / 2 and latest[-len(latest) // 4] - latest[len(latest) // 4] > reach_cents / 2
    return not (wavers and may_waver) and (not is_struck or has_stopped_fading(tone, _HUM_HOPS))


def has_stopped_fading(tone: FollowedTone, hops: int) -> bool:
    """It is no weaker than it was so many hops ago, as a string would be."""
    powers = list(tone.recent_powers)[-hops:]
    return len(powers) == hops and powers[-1] > 0.9 * powers[0] and min(powers) > 0.8 * powers[0]

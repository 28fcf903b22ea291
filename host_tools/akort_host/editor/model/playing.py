"""What the editor sounds: one thing that was clicked, and the keys that are held."""

from akort.drivers.audio.ports import Output
from akort.dsp.loops import Sound, Tone
from akort.dsp.mixer import Mix
from akort.packs.sounds import frame_timbre
from akort_host.editor.model.draft import Draft

_AUDIBLE_HZ = (20, 8000)


def master_tone(draft: Draft, hz: float) -> Tone:
    """In the timbre of the nearest frame."""
    nearest = draft.nearest(hz)
    return Tone(hz, frame_timbre(nearest.frame), 0.7) if nearest else Tone(hz)


class Speaker:
    def __init__(self, output: Output) -> None:
        self.output = output
        self._clicked: tuple[Sound, ...] = ()
        self._held: dict[int, Tone] = {}

    def play(self, *sounds: Sound) -> None:
        """In place of what was clicked before."""
        self._clicked = sounds
        self._send()

    def hold(self, key: int, tone: Tone) -> None:
        if _AUDIBLE_HZ[0] < tone.hz < _AUDIBLE_HZ[1]:
            self._held[key] = tone
            self._send()

    def release(self, key: int) -> None:
        self._held.pop(key, None)
        self._send()

    def _send(self) -> None:
        self.output.play(Mix((*self._clicked, *self._held.values()), 0.7))

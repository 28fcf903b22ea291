"""What the player has asked to hear."""

from akort.box.settings import LOOP_LEVEL, SOUND_KIND, Settings
from akort.drivers.audio.ports import Output
from akort.dsp.loops import Sound
from akort.dsp.mixer import Mix
from akort.errors import AkortError
from akort.notices import Notice, Tell
from akort.packs import Frame
from akort.packs.sounds import SoundKind, frame_sound

_MIC_BOOST = 8.0  # a string at arm's length is far quieter than the loop


def level_gain(level: int) -> float:
    """From a control's 0 to 100 to a gain, on a curve that the ear takes for even."""
    return (level / 100) ** 2


class Headphones:
    """Each start is silent and has the mic at zero, so that a speaker can neither startle nor howl."""

    def __init__(self, output: Output, settings: Settings, tell: Tell) -> None:
        self.on = False
        self.mic_level = 0
        self.absence_seen = False
        self.mix = Mix()
        self._output = output
        self._settings = settings
        self._tell = tell
        self._loop: tuple[Frame, SoundKind, Sound] | None = None

    def toggle(self) -> None:
        self.on = not self.on

    def accept_absence(self) -> None:
        """Tuning by eye needs no headphones, so their absence is only told again if sound is asked for."""
        self.absence_seen, self.on = True, False

    def loop_of(self, frame: Frame) -> Sound:
        """The frame's sound, of the chosen kind."""
        kind = self._settings[SOUND_KIND]
        if self._loop is None or self._loop[0] is not frame or self._loop[1] != kind:
            try:
                sound = frame_sound(frame, kind)
            except AkortError:
                sound = frame_sound(frame, "timbre")
                self._tell(Notice("sound_damaged", frame.name))
            self._loop = (frame, kind, sound)
        return self._loop[2]

    def play(self, sounds: tuple[Sound, ...], *, with_mic: bool) -> None:
        mic_gain = _MIC_BOOST * level_gain(self.mic_level) if self.on and with_mic else 0.0
        mix = Mix(sounds, level_gain(self._settings[LOOP_LEVEL]), mic_gain)
        if mix != self.mix:
            self.mix = mix
            self._output.play(mix)

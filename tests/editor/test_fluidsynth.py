"""The editor's MIDI, played by the real FluidSynth and measured."""

import dataclasses
import shutil
import struct
import subprocess

import mido
import numpy as np
import pytest
import soundfile

from akort_host.editor.model.midi import Midi
from akort_host.export.tunings import key_hz
from akort_host.study import Study
from tests.editor.conftest import Cable
from tests.sounds import cents, tone_hz

pytestmark = pytest.mark.skipif(not shutil.which("fluidsynth"), reason="FluidSynth is not installed")

USSAK = Study(name="Uşşak", tonic_hz=225.0, degrees_cents=(0, 148, 294, 498, 702, 792, 996))
RATE = 44_000
NOTE_TICKS = 480  # half a second


def sine_font():
    """A SoundFont with one looped sine, which is A4 on key 69."""

    def chunk(name, *parts):
        return name + struct.pack("<I", len(body := b"".join(parts))) + body

    def records(name, form, *rows):
        return chunk(name, *(struct.pack(f"<{form}", *row) for row in rows))

    wave = np.r_[20_000 * np.sin(2 * np.pi * np.arange(1200) / 100), np.zeros(46)].astype("<i2")
    instrument, looping, sample = 41, 54, 53
    parameters = (
        records(b"phdr", "20s3H3I", (b"Sine", 0, 0, 0, 0, 0, 0), (b"EOP", 0, 0, 1, 0, 0, 0)),
        records(b"pbag", "2H", (0, 0), (1, 0)),
        chunk(b"pmod", bytes(10)),
        records(b"pgen", "2H", (instrument, 0), (0, 0)),
        records(b"inst", "20sH", (b"Sine", 0), (b"EOI", 1)),
        records(b"ibag", "2H", (0, 0), (2, 0)),
        chunk(b"imod", bytes(10)),
        records(b"igen", "2H", (looping, 1), (sample, 0), (0, 0)),
        records(b"shdr", "20s5I2B2H", (b"Sine", 0, 1200, 100, 1100, RATE, 69, 0, 0, 1), (b"EOS", *[0] * 9)),
    )
    info = records(b"ifil", "2H", (2, 1)), chunk(b"isng", b"EMU8000\0"), chunk(b"INAM", b"Sine\0\0")
    lists = (b"INFO", *info), (b"sdta", chunk(b"smpl", wave.tobytes())), (b"pdta", *parameters)
    return chunk(b"RIFF", b"sfbk", *(chunk(b"LIST", *parts) for parts in lists))


class Session:
    def __init__(self, folder):
        self._folder, self.cable, self._wanted_hz = folder, Cable(), []
        self.midi = Midi(self.cable)
        self.midi.connect("output", "Synth")

    def play(self, study, keys):
        for key in keys:
            self.midi.hold(study, key, 100)
            self.midi.release(key)
            self._wanted_hz.append(key_hz(study, key))

    def play_without_akort(self, key):
        self.cable.sent += [mido.Message(kind, note=key, velocity=100) for kind in ("note_on", "note_off")]
        self._wanted_hz.append(440 * 2 ** ((key - 69) / 12))

    def off_cents(self):
        track = mido.MidiTrack(each.copy(time=NOTE_TICKS * (each.type == "note_off")) for each in self.cable.sent)
        mido.MidiFile(type=0, tracks=[track]).save(self._folder / "a.mid")
        (self._folder / "a.sf2").write_bytes(sine_font())
        command = f"fluidsynth -n -i -R 0 -C 0 -r {RATE} -F a.wav a.sf2 a.mid"
        subprocess.run(command.split(), cwd=self._folder, capture_output=True, check=True)
        sound = soundfile.read(self._folder / "a.wav")[0][:, 0]
        notes = (sound[round((index / 2 + 0.1) * RATE) :][: RATE // 3] for index in range(len(self._wanted_hz)))
        return np.array([cents(tone_hz(note, RATE, hz), hz) for note, hz in zip(notes, self._wanted_hz, strict=True)])


@pytest.fixture
def session(tmp_path):
    return Session(tmp_path)


def assert_in_tune(session):
    """FluidSynth cuts a pitch down to a whole cent."""
    assert np.abs(session.off_cents() + 0.5).max() < 0.6


def test_a_tuning_that_is_sent_is_played_and_follows_edits(session):
    session.midi.send_tuning(USSAK)
    session.play(USSAK, range(55, 66))
    assert [each.note for each in session.cable.sent if each.type == "note_on"] == list(range(55, 66))
    session.play(dataclasses.replace(USSAK, degrees_cents=(0, 113, 384, 498)), range(57, 62))
    assert_in_tune(session)


def test_bend_is_right_before_a_tuning_and_after_it_on_every_channel(session):
    session.play(USSAK, range(57, 60))
    session.midi.send_tuning(USSAK)
    session.play(USSAK, [58])
    session.midi.use_bend(True)
    session.play(USSAK, range(50, 67))
    assert_in_tune(session)


def test_the_synthesiser_is_left_in_equal_temperament(session):
    session.midi.use_bend(False)
    session.play(USSAK, [60])
    session.midi.close()
    session.play_without_akort(60)
    assert_in_tune(session)

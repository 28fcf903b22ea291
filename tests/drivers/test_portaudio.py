import pytest

from akort.drivers.audio.cards import alsa_cards
from akort.drivers.audio.names import plain_name
from akort.drivers.audio.portaudio import Devices

HDMI, JACK, MIC = "vc4-hdmi-0: MAI PCM i2s-hifi-0", "bcm2835 Headphones: -", "USB Mic: Audio"
PLUMBING = [(name, 0, 128) for name in ("default", "sysdefault", "hdmi", "front", "surround40", "dmix", "upmix")]
CARDS = """\
 0 [vc4hdmi0       ]: vc4-hdmi - vc4-hdmi-0
                      vc4-hdmi-0
 1 [Headphones     ]: bcm2835_headpho - bcm2835 Headphones
                      bcm2835 Headphones
 2 [Mic            ]: USB-Audio - USB Mic
                      A maker's USB Mic at usb-0000:01:00.0-1.3, full speed
 3 [Mic_1          ]: USB-Audio - USB Mic
                      A maker's USB Mic at usb-0000:01:00.0-1.4, full speed
10 [DAC            ]: USB-Audio - Little DAC
                      Little DAC at usb-0000:01:00.0-1.1, high speed
"""
PCMS = """\
00-00: MAI PCM i2s-hifi-0 : MAI PCM i2s-hifi-0 : playback 1
01-00: bcm2835 Headphones : bcm2835 Headphones : playback 8
02-00: USB Audio : USB Audio : playback 1 : capture 1
03-00: USB Audio : USB Audio : playback 1 : capture 1
10-00: USB Audio : USB Audio : playback 1
"""


class FakePortAudio:
    """Devices are a name, inputs, outputs and perhaps a host API. Like PortAudio, it opens fewer channels gladly."""

    def __init__(self, *devices, default="default", rate_hz=48_000):
        keys = ("name", "maxInputChannels", "maxOutputChannels", "hostApi")
        self._devices = [
            {"index": index, "defaultSampleRate": 44100.0, "hostApi": 0} | dict(zip(keys, device, strict=False))
            for index, device in enumerate(devices)
        ]
        self._default, self._rate_hz = default, rate_hz

    def get_default_input_device_info(self):
        return self._default_with("maxInputChannels")

    def get_default_output_device_info(self):
        return self._default_with("maxOutputChannels")

    def _default_with(self, channels):
        for device in self._devices:
            if device["name"] == self._default and device[channels]:
                return device
        raise OSError("No Default Device Available")

    def get_device_count(self):
        return len(self._devices)

    def get_device_info_by_index(self, index):
        return self._devices[index]

    def open(self, rate, input_device_index=None, output_device_index=None, **_):
        if rate != self._rate_hz:
            raise OSError(-9997, "Invalid sample rate")
        return output_device_index if input_device_index is None else input_device_index


def kernel(root, *nodes):
    for name, text in {"proc/asound/cards": CARDS, "proc/asound/pcm": PCMS}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    (root / "dev/snd").mkdir(parents=True)
    for node in nodes:
        (root / f"dev/snd/pcmC{node}").touch()
    return root


def test_a_fussy_mic_is_found_and_opened_though_it_is_not_the_default():
    devices = Devices(FakePortAudio((f"{JACK} (hw:0,0)", 0, 2), (f"{MIC} (hw:1,0)", 1, 0), rate_hz=44_100), "input")
    assert devices.automatic() == [MIC]
    stream, status = devices.open(MIC, None)
    assert (stream, status.state, status.rate_hz, status.channels, status.card) == (1, "working", 44_100, 1, 1)


def test_a_chosen_name_outlasts_a_change_of_card_number_and_is_not_silently_replaced():
    devices = Devices(FakePortAudio((f"{MIC} (hw:3,0)", 1, 0)), "input")
    assert devices.open(MIC, None)[1].card == 3
    assert devices.open("Other", None) is None


@pytest.mark.parametrize(("name", "claimed", "opened"), [("Scarlett: USB Audio (hw:1,0)", 4, 4), ("pulse", 32, 2)])
def test_every_real_input_is_opened(name, claimed, opened):
    assert Devices(FakePortAudio((name, claimed, 0)), "input").open(name, None)[1].channels == opened


def test_automatic_takes_the_headphones_and_the_list_has_only_real_devices():
    audio = FakePortAudio((f"{HDMI} (hw:0,0)", 0, 2), (f"{MIC} (hw:1,0)", 1, 2), (f"{JACK} (hw:2,0)", 0, 8), *PLUMBING)
    devices = Devices(audio, "output")
    assert devices.automatic() == [JACK, MIC]
    assert devices.choices == (JACK, MIC, HDMI)
    assert devices.open("dmix", None)[1].name == "dmix"  # a choice from an earlier release


def test_hdmi_serves_when_there_is_nothing_else():
    assert Devices(FakePortAudio((f"{HDMI} (hw:0,0)", 0, 2), *PLUMBING), "output").automatic() == [HDMI, "default"]


def test_a_desktop_keeps_its_own_choice():
    linux = FakePortAudio(("HDA Intel: Analog (hw:0,0)", 2, 2), ("pipewire", 64, 64), ("my_pedal", 1, 1), *PLUMBING)
    assert Devices(linux, "output").automatic() == ["default", "HDA Intel: Analog", "my_pedal"]
    names = ("Microsoft Sound Mapper - Output", "Speakers (Realtek)", "Headset (USB)")
    windows = FakePortAudio(*((name, 0, 2) for name in names), ("Speakers (Realtek Audio)", 0, 2, 1), default=names[2])
    assert Devices(windows, "output").choices == names[1:]
    assert Devices(windows, "output").automatic()[0] == names[2]


def test_the_kernels_cards_have_portaudios_names_and_the_likeliest_is_first(tmp_path):
    root = kernel(tmp_path, "0D0p", "1D0p", "2D0p", "2D0c", "3D0c", "10D0p")
    assert [card.name for card in alsa_cards("output", root)] == ["Little DAC: USB Audio", JACK, MIC, HDMI]
    assert [card.name for card in alsa_cards("input", root)] == [MIC, f"{MIC} (hw:3,0)"]
    assert alsa_cards("input", tmp_path / "elsewhere") == []


def test_headphones_that_are_busy_for_a_moment_are_waited_for(tmp_path):
    cards = alsa_cards("output", kernel(tmp_path, "0D0p", "1D0p"))
    devices = Devices(FakePortAudio((f"{HDMI} (hw:0,0)", 0, 2), *PLUMBING), "output", cards)
    assert devices.automatic() == [JACK]
    assert devices.open(JACK, None) is None


def test_the_twin_of_a_busy_mic_is_not_taken_for_it(tmp_path):
    cards = alsa_cards("input", kernel(tmp_path, "2D0c", "3D0c"))
    devices = Devices(FakePortAudio((f"{MIC} (hw:3,0)", 1, 0)), "input", cards)
    assert devices.open(f"{MIC} (hw:3,0)", None)[1].card == 3
    assert devices.open(MIC, None) is None


def test_plain_names_are_short_and_differ():
    names = [HDMI, MIC, f"{MIC} (hw:3,0)", "HDA Intel: Analog", "HDA Intel: HDMI 1 (3)", "Yeti: USB Audio", "Built-in"]
    labels = ["HDMI 0", "USB Mic 1", "USB Mic 2", "HDA Intel, Analog", "HDA Intel, HDMI 1", "Yeti", "Built-in"]
    assert [plain_name(name, names) for name in names] == labels

from akort.drivers.audio.portaudio import open_stream


class FakePortAudio:
    """A card with no input, then a mic that takes only 44.1 kHz stereo."""

    def __init__(self, card):
        self.devices = [("Headphones (hw:0,0)", 0, 2), (f"USB Mic: Audio (hw:{card},0)", 2, 0)]

    def get_default_input_device_info(self):
        raise OSError("No Default Input Device Available")

    def get_device_count(self):
        return len(self.devices)

    def get_device_info_by_index(self, index):
        name, inputs, outputs = self.devices[index]
        return {
            "index": index,
            "name": name,
            "maxInputChannels": inputs,
            "maxOutputChannels": outputs,
            "defaultSampleRate": 44100.0,
        }

    def open(self, rate, channels, input_device_index, **_):
        if (rate, channels) != (44_100, 2):
            raise OSError(-9997, "Invalid sample rate")
        return input_device_index


def test_a_fussy_mic_is_found_and_opened_though_it_is_not_the_default():
    stream, status = open_stream(FakePortAudio(card=1), "input", "", print)
    assert (stream, status.state, status.rate_hz, status.channels) == (1, "working", 44_100, 2)


def test_a_chosen_name_outlasts_a_change_of_card_number():
    name = open_stream(FakePortAudio(card=1), "input", "", print)[1].name
    assert open_stream(FakePortAudio(card=3), "input", name, print)[1].state == "working"


def test_a_chosen_mic_that_is_gone_is_not_silently_replaced():
    stream, status = open_stream(FakePortAudio(card=1), "input", "Other", print)
    assert (stream, status.state, status.choices) == (None, "missing", ("USB Mic: Audio",))

import pytest

from tests.journeys.virtual import virtual_audio


@pytest.fixture
def audio(home, monkeypatch):
    with virtual_audio() as audio:
        for name in ("ALSA_CONFIG_PATH", "PULSE_SERVER", "PULSE_CLIENTCONFIG", "JACK_NO_START_SERVER"):
            monkeypatch.setenv(name, audio.environment[name])
        yield audio

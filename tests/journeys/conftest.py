import pytest

from tests.journeys.virtual import virtual_audio


@pytest.fixture
def audio(home, monkeypatch, request):
    """Its parameter, if it is given one, is the mic's count of inputs."""
    monkeypatch.setenv("VIRTUAL_AUDIO_MIC_CHANNELS", str(getattr(request, "param", 1)))
    with virtual_audio() as audio:
        for name in ("ALSA_CONFIG_PATH", "PULSE_SERVER", "PULSE_CLIENTCONFIG", "JACK_NO_START_SERVER"):
            monkeypatch.setenv(name, audio.environment[name])
        yield audio

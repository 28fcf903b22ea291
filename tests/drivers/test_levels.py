"""Against a stand-in for amixer. The boot test has the real one."""

import os

import pytest

from akort.drivers.audio.levels import open_up_output, set_gain
from akort.drivers.audio.status import Gain

ADAPTER = """\
Simple mixer control 'Speaker',0
  Capabilities: pvolume pswitch pswitch-joined
  Limits: Playback 0 - 37
  Front Left: Playback 17 [25%] [-20.00dB] [off]
Simple mixer control 'Mic',0
  Capabilities: pvolume pvolume-joined cvolume cvolume-joined pswitch pswitch-joined cswitch cswitch-joined
  Limits: Playback 0 - 31 Capture 0 - 35
  Mono: Playback 16 [32%] [-7.00dB] [off] Capture 20 [45%] [8.00dB] [on]
Simple mixer control 'Auto Gain Control',0
  Capabilities: pswitch pswitch-joined
  Mono: Playback [on]
"""


@pytest.fixture
def amixer(tmp_path, monkeypatch):
    """Gives what it was told to set. It answers that with the text in the file `answer`."""
    (tmp_path / "controls").write_text(ADAPTER)
    (tmp_path / "amixer").write_text(
        f'#!/bin/sh\ncd "{tmp_path}"; shift 3\n'
        '[ "$1" = scontents ] && exec cat controls; shift; echo "$*" >>told; cat answer 2>/dev/null; true\n'
    )
    (tmp_path / "amixer").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    return lambda: (tmp_path / "told").read_text().splitlines()


def test_the_output_is_opened_up_and_the_mic_is_not_fed_back(amixer):
    open_up_output(1)
    assert amixer() == ["'Speaker',0 playback 0dB", "'Speaker',0 playback unmute"]


def test_a_card_whose_0_db_is_its_quietest_is_not_silenced(amixer, tmp_path):
    (tmp_path / "answer").write_text("  Mono: Playback 0 [0%] [0.00dB] [on]\n")
    open_up_output(1)
    assert amixer()[:2] == ["'Speaker',0 playback 0dB", "'Speaker',0 playback 100%"]


def test_a_mics_gain_is_left_alone_unless_chosen_and_what_is_reported_is_read_back(amixer):
    assert set_gain(1, Gain(None, automatic=False)) == Gain(45, automatic=True)
    assert amixer() == ["'Mic',0 cap", "'Auto Gain Control',0 off"]
    set_gain(1, Gain(60))
    assert amixer()[2:] == ["'Mic',0 cap", "'Mic',0 capture 60%"]


def test_without_amixer_a_mic_has_no_controls(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert set_gain(1, Gain(60, automatic=False)) == Gain()

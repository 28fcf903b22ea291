"""What differs on Windows, as far as it is decided by Akort's own code."""

import argparse
import errno
import io
import sys
from pathlib import Path

import pytest

from akort.cli.console import run_command
from akort.errors import AkortError
from akort.files.folder import usual_root
from akort.files.names import file_names
from akort_host.sync.targets import Remote, parse_target


def run(command, *words):
    parser = argparse.ArgumentParser(prog="akort")
    parser.add_argument("words", nargs="*")
    parser.set_defaults(command=command)
    return run_command(parser, words)


@pytest.mark.parametrize(
    ("platform", "variables", "root"),
    [
        ("win32", {"LOCALAPPDATA": "/local", "XDG_DATA_HOME": "/xdg"}, "/local/akort"),
        ("win32", {}, "/me/AppData/Local/akort"),
        ("win32", {"LOCALAPPDATA": "/local", "AKORT_HOME": "/mine"}, "/mine"),
        ("darwin", {"LOCALAPPDATA": "/local"}, "/me/.local/share/akort"),
        ("linux", {}, "/me/.local/share/akort"),
        ("linux", {"XDG_DATA_HOME": "/xdg"}, "/xdg/akort"),
    ],
)
def test_akorts_folder_is_where_each_system_keeps_data(monkeypatch, platform, variables, root):
    for name in ("AKORT_HOME", "XDG_DATA_HOME", "LOCALAPPDATA"):
        monkeypatch.delenv(name, raising=False)
    for name, value in (variables | {"HOME": "/me"}).items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(sys, "platform", platform)
    assert usual_root() == Path(root)


def test_no_file_is_named_for_a_device(monkeypatch):
    assert next(file_names("Aux", ".json")) == "Aux.json"
    monkeypatch.setattr(sys, "platform", "win32")
    titles = ("Aux", "nul.v2", "COM1 ", "Concert", "a:b?")
    assert [next(file_names(title, "")) for title in titles] == ["Aux_", "nul_.v2", "COM1_", "Concert", "a_b_"]


@pytest.mark.parametrize(
    ("platform", "name"),
    [("linux", "E:"), ("linux", r"C:\Müzik"), *(("win32", name) for name in ("E:", "E:\\", "e:/packs", "E:packs"))],
)
def test_a_drive_that_is_not_there_is_not_taken_for_a_host(monkeypatch, platform, name):
    monkeypatch.setattr(sys, "platform", platform)
    with pytest.raises(AkortError, match="Plug the stick in"):
        parse_target(name)


def test_a_drive_alone_means_its_top_and_hosts_are_still_hosts(monkeypatch, tmp_path):
    assert parse_target("h:/packs") == Remote("h", "/packs", may_be_folder=False)
    monkeypatch.chdir(tmp_path)
    Path("E:\\").mkdir()
    monkeypatch.setattr(sys, "platform", "win32")
    assert [parse_target("E:"), parse_target("ben@k:a")] == [Path("E:\\"), Remote("ben@k", "a", may_be_folder=False)]


def test_a_command_runs_with_no_console(monkeypatch):
    def refuse(_):
        print(sys.stdout.isatty(), "♭")
        raise AkortError("No.")

    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert [run(lambda _: print("ş")), run(refuse)] == [0, 1]


@pytest.mark.parametrize(("chosen", "written"), [(False, "Uşşak ♭".encode()), (True, b"U\xfe\xfeak ?")])
def test_a_pipe_gets_utf8_unless_a_code_page_was_asked_for(monkeypatch, chosen, written):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1254")
    if not chosen:
        monkeypatch.delenv("PYTHONIOENCODING")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe := io.BytesIO(), "cp1254"))
    run(lambda _: print("Uşşak ♭", end=""))
    assert pipe.getvalue() == written


def test_stars_are_expanded_where_the_shell_does_not(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name in ("[1] b.mp3", "[1] a.mp3", "1 c.mp3"):
        Path(name).touch()
    given = []
    for platform in ("linux", "win32"):
        monkeypatch.setattr(sys, "platform", platform)
        run(lambda options: given.append(options.words), "[1]*.mp3", "*.wav")
    assert given == [["[1]*.mp3", "*.wav"], ["[1] a.mp3", "[1] b.mp3", "*.wav"]]


def test_a_closed_pipe_ends_quietly_but_hides_no_other_fault(monkeypatch, tmp_path):
    def fail(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "platform", "win32")
    with (tmp_path / "out").open("w") as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", file)
        with pytest.raises(OSError, match="Invalid argument"):
            run(fail)
        assert run(lambda _: patch.setattr(file, "flush", fail)) == 0

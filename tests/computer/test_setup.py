"""What `make` installs, on a Debian whose package tools are stand-ins."""

import os
import shutil
import subprocess

import pytest

from tests.commands import ROOT

SERVICES = {"openssh-server", "openssh-client", "pulseaudio", "fluidsynth"}
STAND_INS = {
    "uname": "echo Linux",
    "sudo": 'exec "$@"',
    "systemctl": ":",
    "dpkg-query": 'grep -qxF "${@: -1}" "$STATE/installed" && echo installed',
    "apt-get": """case $1 in
        install) printf '%s\\n' "${@:2}" | grep -v '^-' >>"$STATE/installed" ;;
        download) touch "${@: -1}.deb" ;;
    esac""",
    "dpkg-deb": '[ "$1" != --field ] || echo "adduser, libpam-runtime, libwrap0 (>= 7), pulseaudio, libjack0 | libj2"',
    "python3": """[ "$2" = venv ] || exit 0
        mkdir -p .venv/bin
        for name in pip akort pytest ruff mypy lint-imports; do ln -s "$STATE/bin/tool" .venv/bin/$name; done""",
    "tool": ":",
}


class Debian:
    def __init__(self, folder):
        self._folder, self.project = folder, folder / "my project"
        for name in ("Makefile", "pyproject.toml", "device/build_kernel.py", "device/akort/dsp/kernel/kernel.h"):
            (self.project / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, self.project / name)
        shutil.copytree(ROOT / "scripts", self.project / "scripts")
        (folder / "bin").mkdir()
        for name, body in STAND_INS.items():
            (folder / "bin" / name).write_text(f'#!/bin/bash\necho "${{0##*/}} $*" >>"$STATE/log"\n{body}\n')
            (folder / "bin" / name).chmod(0o755)
        self.has()

    def has(self, *packages):
        (self._folder / "installed").write_text("".join(f"{package}\n" for package in packages))

    @property
    def installed(self):
        return set((self._folder / "installed").read_text().split())

    def make(self, target):
        """The calls that could change the computer."""
        (log := self._folder / "log").write_text("")
        environment = {"PATH": f"{self._folder}/bin:{os.environ['PATH']}", "STATE": self._folder}
        subprocess.run(["make", target], cwd=self.project, env=environment, check=True, capture_output=True)
        return [line for line in log.read_text().splitlines() if line.startswith(("apt-get", "pip", "systemctl"))]


@pytest.fixture
def debian(tmp_path):
    return Debian(tmp_path)


def test_running_installs_only_a_compiler_and_libraries(debian):
    calls = debian.make("run")
    assert {name for name in debian.installed if not name.startswith("lib")} == {"gcc", "portaudio19-dev"}
    assert [call for call in calls if not call.startswith(("apt-get update", "apt-get install"))] == [
        "pip install --quiet --editable .[host]"
    ]
    assert debian.make("run") == []


def test_lint_adds_its_tools_and_running_does_not_take_them_away(debian):
    debian.make("run")
    assert debian.make("lint") == ["pip install --quiet --editable .[host,dev]"]
    assert debian.make("run") + debian.make("lint") == []
    (debian.project / "pyproject.toml").write_text("changed")
    assert debian.make("run") == ["pip install --quiet --editable .[host,dev]"]


@pytest.mark.parametrize(("target", "needed"), [("test", "xvfb"), ("test-boot", "qemu-system-x86")])
def test_the_tests_servers_are_unpacked_and_never_installed(debian, target, needed):
    calls = debian.make(target)
    assert (needed in debian.installed, debian.installed & SERVICES) == (True, set())
    assert {call.split()[-1] for call in calls if " download " in call} == SERVICES
    assert {call.partition("recommends ")[2] for call in calls if " satisfy " in call} == {
        " libwrap0 (>= 7), libjack0 | libj2"
    }
    programs = {path.name for path in (debian.project / ".venv/tools/bin").iterdir() if os.access(path, os.X_OK)}
    assert programs == {"ssh", "ssh-keygen", "sshd", "pulseaudio", "fluidsynth"}
    assert debian.make(target) == []


def test_what_the_user_has_is_used_and_left_alone(debian):
    debian.has(*SERVICES, "libglib2.0-0t64")
    calls = debian.make("test")
    assert [call.split()[:2] for call in calls] == [["apt-get", "update"], ["apt-get", "install"], ["pip", "install"]]
    assert not {*SERVICES, "libglib2.0-0"} & set(calls[1].split())

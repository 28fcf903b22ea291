"""Akort as a user gets it: from a wheel or a git URL, in another environment, away from the checkout."""

import json
import os
import subprocess
import sys
import sysconfig
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.commands import BIN, ROOT
from tests.computer.desktop import AWKWARD, needs_desktop, screen, started, window_with
from tests.host.melodies import recorded

pytestmark = pytest.mark.xdist_group("installed")

SOURCES = ("device", "host_tools", "pyproject.toml", "README.md", ".gitignore")


def run(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def needed_by(distribution, extra=""):
    for wanted in map(Requirement, distribution.requires or ()):
        if not wanted.marker or wanted.marker.evaluate({"extra": extra}):
            yield (found := metadata.distribution(wanted.name))
            yield from needed_by(found)


class Installed:
    """To need no network, it is lent this environment's packages: only those that Akort declares."""

    def __init__(self, folder, source, extra):
        self.folder, self.bin = folder, folder / "env/bin"
        uv = (BIN / "uv", "--offline", "--no-config", "--cache-dir", folder.parent / "cache")
        run(*uv, "venv", "--python", sys.executable, folder / "env")
        (self.site,) = folder.glob("env/lib/*/site-packages")
        install = ("pip", "install", "--python", self.bin / "python", "--no-deps", "--no-build-isolation")
        building = os.environ | {"PYTHONPATH": sysconfig.get_path("purelib")}
        run(*uv, *install, f"akort @ {source}", env=building)
        (akort,) = metadata.distributions(path=[str(self.site)])
        for each in needed_by(akort, extra):
            for top in {file.parts[0] for file in each.files} - {"..", "__pycache__"}:
                if not (self.site / top).exists():
                    (self.site / top).symlink_to(each.locate_file(top))

    def __call__(self, program, *words):
        return run(self.bin / program, *words, cwd=self.folder, env=os.environ | {"SDL_VIDEODRIVER": "dummy"})

    def is_its_own(self):
        origin = self("python", "-c", "from akort.dsp import kernel; print(kernel.compiled.__file__)")
        return Path(origin).is_relative_to(self.site)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree, as it would be committed."""
    run("git", "init", "--bare", folder := tmp_path_factory.mktemp("repository") / "akort.git")
    git = ("git", f"--git-dir={folder}", f"--work-tree={ROOT}", "-c", "user.name=a", "-c", "user.email=a@example.org")
    run(*git, "add", *SOURCES, cwd=ROOT)
    run(*git, "-c", "commit.gpgsign=false", "commit", "--no-verify", "-m", "All", cwd=ROOT)
    return folder


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    run(BIN / "hatchling", "build", "-t", "wheel", "-d", folder := tmp_path_factory.mktemp("wheel"), cwd=ROOT)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def from_wheel(wheel, tmp_path_factory):
    return Installed(tmp_path_factory.mktemp("from-wheel") / AWKWARD, wheel.as_uri(), "host")


def shipped(names):
    """Without the kernel, its sources and caches."""
    own = (name for name in names if name.startswith(("akort/", "akort_host/")))
    return {name for name in own if not name.endswith((".c", ".h", ".so", ".pyc"))}


def sources_in(repository):
    names = run("git", f"--git-dir={repository}", "ls-tree", "-r", "--name-only", "HEAD").splitlines()
    return shipped(name.partition("/")[2] for name in names)


def test_the_wheel_holds_every_file_of_both_packages(wheel, repository):
    with zipfile.ZipFile(wheel) as archive:
        assert shipped(archive.namelist()) == sources_in(repository) > {"akort_host/makam/model/model.json"}


def test_from_the_wheel_a_recording_becomes_a_pack_that_the_tuner_opens(from_wheel):
    assert from_wheel.is_its_own()
    recorded(from_wheel.folder / "حجاز.wav")  # a name that needs the second typeface
    made = json.loads(from_wheel("akort-host", "pack", "حجاز.wav", "-o", "a.akort", "--json"))
    assert len(made["frames"]) > 3
    assert json.loads(from_wheel("akort-host", "analyze", "حجاز.wav", "--json"))["makams"]
    from_wheel("akort", "--pack", "a.akort", "--demo", "--seconds", "0", "--screenshot", "tuner.png")
    assert (from_wheel.folder / "tuner.png").stat().st_size > 5000


@needs_desktop
def test_from_the_wheel_the_menu_opens_the_editor(from_wheel, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(from_wheel.folder))
    entry = json.loads(from_wheel("akort-host", "launcher", "--json"))["file"]
    assert run("desktop-file-validate", entry) == ""
    pack = from_wheel.site / "akort/packs/builtin/demo.akort"
    with screen() as environment, started(["gio", "launch", entry, pack], environment):
        editor = window_with(environment, "--name", "demo")
        assert window_with(environment, "--class", "^Akort$") == editor
    with screen() as environment, started([from_wheel.bin / "akort-askpass", "Password:"], environment):
        window_with(environment, "--name", "^Akort$")


def test_from_a_git_url_the_tuner_runs_without_the_host_extra(repository, tmp_path):
    installed = Installed(tmp_path / AWKWARD, f"git+{repository.as_uri()}", "")
    names = (path.relative_to(installed.site).as_posix() for path in installed.site.glob("akort*/**/*.*"))
    assert (shipped(names), installed.is_its_own()) == (sources_in(repository), True)
    installed("akort", "--demo", "--seconds", "0", "--screenshot", "tuner.png")
    assert (installed.folder / "tuner.png").stat().st_size > 5000
    refused = subprocess.run([installed.bin / "akort-host", "--version"], capture_output=True, text=True)
    assert (refused.returncode, "'host' extra" in refused.stderr) == (1, True)

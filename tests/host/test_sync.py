import errno
import getpass
import json
import os
import shutil
import socket
import subprocess
import time
import unicodedata
from pathlib import Path

import pytest

from akort.app.rig import Rig
from akort.files import store
from akort.packs import Frame, Pack, read_pack, write_pack
from tests.released.test_stored_files import STORED, contents

ODD = "Uşşak'ın $(touch x) `y`; -z"
SSHD = shutil.which("sshd", path=f"/usr/sbin{os.pathsep}{os.environ['PATH']}")


def pack(path, hz=220.0):
    write_pack(Pack(name=path.stem, frames=(Frame(name="a", hz=hz),)), path)
    return path


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """A real sshd on loopback. Gives a client configuration in which `box` is known and `stranger` is not."""
    if SSHD is None:
        pytest.skip("OpenSSH's server is not installed")
    folder = tmp_path_factory.mktemp("ssh")
    for key in ("host", "user"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / key], check=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (folder / "known").write_text(
        f"box {(folder / 'host.pub').read_text()}\nimpostor {(folder / 'user.pub').read_text()}"
    )
    (folder / "config").write_text(
        "".join(f"Host {name}\nHostKeyAlias {name}\n" for name in ("box", "stranger", "impostor"))
        + f"Host *\nHostName 127.0.0.1\nPort {port}\nUser {getpass.getuser()}\nIdentityFile {folder}/user\n"
        + f"UserKnownHostsFile {folder}/known\nBatchMode yes\n"
    )
    if os.getuid() == 0:
        Path("/run/sshd").mkdir(exist_ok=True)
    options = [
        f"ListenAddress=127.0.0.1:{port}",
        f"AuthorizedKeysFile={folder}/user.pub",
        "StrictModes=no",
        "PidFile=none",
    ]
    with subprocess.Popen([SSHD, "-D", "-f", "/dev/null", "-h", folder / "host", *(f"-o{o}" for o in options)]) as sshd:
        while sshd.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.02)
        yield folder / "config"
        sshd.terminate()


@pytest.fixture(params=["stick", "ssh"])
def target(request, tmp_path, host):
    """A way to sync, the far end's folder, and where its packs lie."""
    (far := tmp_path / "far end").mkdir()
    by_ssh = request.param == "ssh"
    to = ("--to", f"box:{far}", "--ssh-config", request.getfixturevalue("server")) if by_ssh else ("--to", far)

    def sync(*words):
        return [(line["action"], line["name"]) for line in host.json("sync", *words, *to)]

    return sync, far, far / "packs" if by_ssh else far


def test_only_what_changed_is_sent_and_namesakes_are_both_kept(target, tmp_path):
    sync, far, packs = target
    mine, name = pack(tmp_path / "mine" / f"{ODD}.akort"), f"{ODD}.akort"
    (mine.parent / f"._{name}").write_text("macOS")
    assert (sync(mine, "--dry-run"), list(far.iterdir())) == ([("sent", name)], [])
    assert sync(mine.parent) + sync(mine) == [("sent", name), ("unchanged", name)]
    assert sync(pack(tmp_path / "theirs" / name, 300)) == [("sent", f"{ODD} (2).akort")]
    assert sync(pack(mine, 230)) == [("updated", name)]
    assert sorted(read_pack(path).frames[0].hz for path in packs.iterdir()) == [230, 300]
    assert sync("--remove", unicodedata.normalize("NFD", ODD), "--list") == [
        ("removed", name),
        ("listed", f"{ODD} (2).akort"),
    ]


def test_packs_reports_and_history_are_pulled(target, tmp_path):
    sync, far, packs = target
    pack(packs / "made on the box.akort")
    for kind in ("frets", "history"):
        (far / kind).mkdir()
        (far / kind / "a.json").write_text("1")
    assert [action for action, _ in sync("--pull", tmp_path / "here")] == ["fetched"] * 3
    (far / "history/a.json").write_text("2")
    assert [action for action, _ in sync("--pull", tmp_path / "here")] == ["unchanged", "unchanged", "fetched"]
    assert [path.read_text() for path in (tmp_path / "here/history").iterdir()] == ["2"]


def test_everything_is_pulled_and_put_back_on_a_running_box(server, host, tmp_path):
    def sync(box, *words):
        lines = host.json("sync", *words, "--to", f"box:{tmp_path / box}", "--ssh-config", server)
        return {line["action"] for line in lines}

    shutil.copytree(STORED, old := tmp_path / "old")
    rig = Rig(new := tmp_path / "new")
    rig.wait(1)
    assert (sync("old", "--pull", tmp_path / "N. Yaşar", "--dry-run"), list(tmp_path.glob("N.*"))) == ({"fetched"}, [])
    for text in ("strokes: düm:1 tek:1", "strokes: düm:2 tek:1"):
        (old / "usuls/Bizim.txt").write_text(text, encoding="utf-8")
        sync("old", "--pull", backup := tmp_path / "N. Yaşar")
    assert ((backup / "Usta.akort").exists(), contents(backup / "usuls")) == (True, {"Bizim.txt": text.encode()})
    assert (sync("new", "--restore", backup, "--dry-run"), list(contents(new))) == ({"restored"}, ["settings.json"])
    assert [sync("new", "--restore", backup) for _ in range(2)] == [{"restored"}, {"unchanged"}]
    assert contents(new).items() >= {k: v for k, v in contents(old).items() if k != "sync.json"}.items()
    rig.tap("mix", "loop:less")  # before the box has looked at its files again
    rig.wait(2.1)
    rig.tap("back")
    assert (rig.box.tuner.pack.name, json.loads((new / "settings.json").read_text())["loop_level"]) == ("Usta", 65)


def test_pulling_from_a_box_that_was_reset_loses_nothing(host, tmp_path):
    shutil.copytree(STORED, box := tmp_path / "box")
    host("sync", "--to", box, "--pull", backup := tmp_path / "backup")
    shutil.rmtree(box)
    Rig(box).box.close()
    host("sync", "--to", box, "--pull", backup)
    status, _, err = host.attempt("sync", "--to", box, "--restore", backup)
    assert (status, "backup 0002" in err, "has 1 more" in err) == (0, True, True)
    host("sync", "--to", box, "--restore", backup / "backups/0001.json")
    assert {path for path, _ in contents(STORED).items() - contents(box).items()} == {"sync.json"}


def test_a_stick_is_pulled_with_its_backups_and_a_restore_needs_a_home(host, tmp_path):
    shutil.copytree(STORED, old := tmp_path / "old")
    stick, copied, new = (tmp_path / name for name in ("stick", "copied", "new"))
    host("sync", "--to", old, "--pull", stick)
    host("sync", "--to", stick, "--pull", copied)
    new.mkdir()
    host("sync", "--to", new, "--restore", copied / "backups/0001.json")
    assert set(contents(old)) - set(contents(new)) == {"sync.json"}
    assert "not an Akort's own folder" in host.refusal("sync", "--to", stick, "--restore", copied)
    assert "holds none of Akort's files" in host.refusal("sync", "--to", new, "--restore", old / "progress/../usuls")
    (copied / "Usta.akort").unlink()
    status, out, err = host.attempt("sync", "--to", new, "--restore", copied)
    assert (status, "settings.json" in out, "packs/Usta.akort is missing" in err) == (1, True, True)


@pytest.mark.parametrize("name", ["stranger", "impostor"])
def test_host_keys_are_checked(server, host, tmp_path, name):
    words = ("sync", pack(tmp_path / "a.akort"), "--to", f"{name}:{tmp_path}/far", "--ssh-config", server)
    assert "Host key verification failed" in host.refusal(*words)
    assert not (tmp_path / "far").exists()


def test_bad_requests_change_nothing(host, tmp_path):
    (stick := tmp_path / "stick").mkdir()
    good, bad = pack(tmp_path / "a.akort"), tmp_path / "b.akort"
    bad.write_text("no pack")
    assert "b.akort" in host.refusal("sync", good, bad, "--to", stick)
    assert "neither a folder nor a host" in host.refusal("sync", good, "--to=-oProxyCommand=x")
    assert "neither a folder nor a host" in host.refusal("sync", good, "--to", tmp_path / "unplugged")
    assert "no pack called" in host.refusal("sync", "--remove", "../a.akort", "--to", stick)
    assert (good.exists(), list(stick.iterdir())) == (True, [])


@pytest.mark.parametrize("fault", ["pulled", "corrupting"])
def test_a_failing_stick_keeps_its_old_pack(host, tmp_path, monkeypatch, fault):
    (stick := tmp_path / "stick").mkdir()
    host("sync", pack(tmp_path / "a.akort"), "--to", stick)
    pack(tmp_path / "a.akort", 300)

    def fail(descriptor):
        if fault == "pulled":
            raise OSError(errno.EIO, "Input/output error")
        for draft in stick.glob(".*.part"):
            draft.write_bytes(b"rot")

    monkeypatch.setattr(store.os, "fsync", fail)
    assert ("still there" if fault == "pulled" else "damaged") in host.refusal(
        "sync", tmp_path / "a.akort", "--to", stick
    )
    assert [read_pack(path).frames[0].hz for path in stick.iterdir()] == [220]


def test_a_bare_word_is_refused_as_a_folder_and_as_a_box(server, host, tmp_path, monkeypatch):
    words = ("sync", pack(tmp_path / "a.akort"), "--to", "stranger", "--ssh-config", server)
    start = "akort-host: There is no folder called 'stranger', nor can a box of that name be reached"
    assert host.refusal(*words).startswith(f"{start} (Host key verification failed). Plug the stick in")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert host.refusal(*words).startswith(f"{start} (this computer has no ssh). Plug the stick in")


def test_after_writing_to_another_disk_it_says_to_eject(host, tmp_path, monkeypatch):
    def reminds(*words):
        status, _, err = host.attempt("sync", *words, "--to", stick)
        assert status == 0
        return "eject it" in err

    (stick := tmp_path / "stick").mkdir()
    mine = pack(tmp_path / "a.akort")
    monkeypatch.setenv("HOME", str(tmp_path))
    assert not reminds(mine)
    monkeypatch.setenv("HOME", "/dev")
    assert [reminds("--list"), reminds(mine, "--dry-run")] == [False, False]
    assert [reminds(pack(mine, 230)), reminds("--pull", tmp_path / "copy"), reminds("--remove", "a")] == [True] * 3

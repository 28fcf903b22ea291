"""A box's files, over one connection of the system's own `ssh`."""

import base64
import contextlib
import inspect
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from akort.errors import AkortError
from akort.files import store
from akort_host.sync.targets import Remote

_OPTIONS = ("StrictHostKeyChecking=ask", "ConnectTimeout=10", "ServerAliveInterval=5")


class UnreachableError(AkortError):
    """The connection failed, so there is no point in trying the next file."""


class SshStore:
    """Names and contents go through stdin, so no shell ever sees them."""

    def __init__(self, remote: Remote, config: Path | None = None, askpass: str | None = None) -> None:
        """`askpass` is a program that asks ssh's questions where there is no terminal."""
        self._host, self._may_be_folder = remote.host, remote.may_be_folder
        options = [word for option in _OPTIONS for word in ("-o", option)] + (["-F", str(config)] if config else [])
        environment, flags = dict(os.environ), 0
        if askpass:
            environment |= {"SSH_ASKPASS": askpass, "SSH_ASKPASS_REQUIRE": "force"}
            environment.setdefault("DISPLAY", ":0")  # what ssh goes by before its release 8.4, as on Windows 10
            if sys.platform == "win32":
                flags = subprocess.CREATE_NO_WINDOW
        self._complaints = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._ssh = subprocess.Popen(
                ["ssh", "-T", *options, "--", remote.host, _far_command(remote.folder)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._complaints,
                env=environment,
                creationflags=flags,
            )
        except FileNotFoundError as error:
            self._complaints.close()
            if self._may_be_folder:
                raise _neither(self._host, "this computer has no ssh") from error
            raise AkortError("This computer has no ssh. Install OpenSSH's client, or use a USB stick.") from error

    def sizes(self, folder: str) -> dict[str, int]:
        return dict(self._ask("sizes", folder))

    def checksum(self, folder: str, name: str) -> str:
        return str(self._ask("checksum", folder, name))

    def get(self, folder: str, name: str) -> bytes:
        return base64.b64decode(self._ask("get", folder, name))

    def put(self, folder: str, name: str, content: bytes) -> bool:
        return bool(self._ask("put", folder, name, base64.b64encode(content).decode()))

    def remove(self, folder: str, name: str) -> None:
        self._ask("remove", folder, name)

    def close(self) -> None:
        with contextlib.suppress(subprocess.TimeoutExpired, OSError):
            self._ssh.communicate(timeout=3)
        self._ssh.kill()
        self._complaints.close()

    def _ask(self, method: str, *arguments: str) -> Any:
        assert self._ssh.stdin and self._ssh.stdout
        with contextlib.suppress(OSError):  # ssh has ended, and says why below
            self._ssh.stdin.write(json.dumps([method, *arguments]).encode() + b"\n")
            self._ssh.stdin.flush()
        for line in self._ssh.stdout:
            if line.startswith(b'{"akort"') and line.endswith(b"\n"):  # a login script may print too
                self._may_be_folder = False
                answer = json.loads(line)
                if "error" in answer:
                    raise OSError(answer["errno"], answer["error"])
                return answer["akort"]
        self._ssh.wait()
        self._complaints.seek(0)
        lines = self._complaints.read().decode(errors="replace").strip().splitlines() or ["the connection was lost"]
        if self._may_be_folder:
            raise _neither(self._host, lines[-1].rstrip("."))
        remedy = f"Check that the box is on and connected, and that 'ssh {self._host}' works."
        raise UnreachableError(f"Cannot reach {self._host}: {lines[-1].rstrip('.')}. {remedy}")


def _far_command(folder: str) -> str:
    """One line with no double quotes or backslashes, which Windows' several builds of ssh read differently."""
    program = base64.b64encode(inspect.getsource(store).encode()).decode()
    return f"python3 -I -c 'import base64,sys;exec(base64.b64decode(sys.argv.pop()))' {shlex.quote(folder)} {program}"


def _neither(name: str, cause: str) -> UnreachableError:
    remedy = "Plug the stick in and give its whole path, or name the box: USER@NAME.local."
    return UnreachableError(
        f"There is no folder called '{name}', nor can a box of that name be reached ({cause}). {remedy}"
    )

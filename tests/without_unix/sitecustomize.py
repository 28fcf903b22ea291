"""With this folder on PYTHONPATH, Python and its children deny Akort what Windows lacks.

Only Akort's modules and `__main__` are denied. The libraries keep everything, since they choose their way by
`sys.platform`, which stays as it is. So this tries no code behind `sys.platform == "win32"`.
"""

import builtins
import errno
import io
import multiprocessing
import os
import re
import select
import signal
import socket
import stat
import subprocess
import sys
import time
import types

CODE_PAGE = "cp1252"
MODULES = {"fcntl", "grp", "posix", "pty", "pwd", "readline", "resource", "syslog", "termios", "tty"}
WINDOWS_SIGNALS = {"SIGABRT", "SIGFPE", "SIGILL", "SIGINT", "SIGSEGV", "SIGTERM"}
NAMES = {
    os: r"""fork|forkpty|register_at_fork|openpty|mkfifo|pipe2|eventfd.*|memfd_create|killpg|wait[34]?|waitid|WNOHANG
        |[gs]ete?[ug]id|[gs]et(sid|pgid|pgrp|priority|groups)|nice|sched_.*|uname|getloadavg|sysconf|posix_spawnp?|[fl]?chown
        |fchmod|f?statvfs|sync|fdatasync|lockf|p(read|write)v?|readv|writev|sendfile|[gs]et_blocking
        |O_(NONBLOCK|DIRECTORY|CLOEXEC|NOFOLLOW|SYNC|DSYNC|DIRECT|TMPFILE)""",
    select: r"e?poll|E?POLL.*|PIPE_BUF",
    signal: r"SIG[A-Z0-9]+|[gs]etitimer|ITIMER_.*|alarm|pause|pthread_.*|sig(wait.*|timedwait|pending|interrupt)",
    socket: r"AF_UNIX|MSG_(DONTWAIT|NOSIGNAL)|SOCK_(CLOEXEC|NONBLOCK)|SCM_.*|CMSG_.*|SO_REUSEPORT|(send|recv)_fds",
    time: r"clock_.*|CLOCK_.*|tzset",
}
REFUSED_NAME = re.compile(r'.*[<>:"|?*\x00-\x1f].*|.*[^.][. ]|(CON|PRN|AUX|NUL|COM\d|LPT\d) *(\..*)?', re.I | re.S)


def asked_by_akort():
    """Whether the caller's caller is Akort's own code."""
    frame = sys._getframe(1).f_back  # none if it is the interpreter itself
    package = frame and frame.f_globals.get("__name__", "").partition(".")[0]
    return package in ("akort", "akort_host", "__main__", "__mp_main__")


class Hidden:
    """An attribute of a module that Akort cannot see."""

    def __init__(self, name):
        self._name = name

    def __get__(self, module, _):
        if asked_by_akort():
            raise AttributeError(self._name)
        return vars(module)[self._name]

    def __set__(self, module, value):
        vars(module)[self._name] = value


def hide(module, pattern):
    names = {name for name in vars(module) if re.fullmatch(pattern, name, re.X)} - WINDOWS_SIGNALS
    module.__class__ = type("Windowsish", (types.ModuleType,), {name: Hidden(name) for name in names})


def vet(owner, name):
    """Decorates a check, which is given the arguments whenever Akort calls that function."""
    real = getattr(owner, name)

    def install(check):
        def vetted(*arguments, **options):
            if asked_by_akort():
                check(*arguments, **options)
            return real(*arguments, **options)

        setattr(owner, name, vetted)

    return install


def is_socket(file):
    return stat.S_ISSOCK(os.fstat(file if isinstance(file, int) else file.fileno()).st_mode)


@vet(builtins, "__import__")
def _(name, globals=None, locals=None, fromlist=(), level=0):
    if name in MODULES and not level:
        raise ModuleNotFoundError(f"No module named '{name}'", name=name)


@vet(select, "select")
def _(readable, writable, failing, timeout=None):
    files = [*readable, *writable, *failing]
    if not files or not all(map(is_socket, files)):
        raise OSError(errno.ENOTSOCK, "Windows selects on sockets only, and on at least one")


@vet(os, "open")
def _(path, *_, **__):
    if os.path.isdir(path):  # noqa: PTH112
        raise PermissionError(errno.EACCES, "Windows opens no folder", path)


def no_socket(descriptor, *_):
    if is_socket(descriptor):
        raise OSError(errno.EBADF, "A socket is no file on Windows")


def no_such_method(*_):
    raise AttributeError("Windows' sockets have no sendmsg or recvmsg")


def socketpair(family=socket.AF_INET, type=socket.SOCK_STREAM, proto=0, *, real=socket.socketpair):
    """Windows' is a TCP connection over loopback."""
    if not asked_by_akort():
        return real(None if family == socket.AF_INET else family, type, proto)
    if family != socket.AF_INET or type != socket.SOCK_STREAM:
        raise ValueError("Only AF_INET and SOCK_STREAM are supported")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        client = socket.create_connection(listener.getsockname())
        return listener.accept()[0], client


def no_inheritance(*_, **options):
    for option in ("pass_fds", "preexec_fn", "user", "group"):
        if options.get(option):
            raise ValueError(f"{option} is not supported on Windows")


def open_file(file, mode="r", buffering=-1, encoding=None, *more, real=builtins.open, **options):
    if "b" not in mode and asked_by_akort():
        encoding = encoding or CODE_PAGE
    return real(file, mode, buffering, encoding, *more, **options)


def open_paths():
    for descriptor in os.listdir("/proc/self/fd") if sys.platform == "linux" else ():  # noqa: PTH208
        yield os.path.realpath(f"/proc/self/fd/{descriptor}")


def watch_files(event, arguments):
    """No file may be renamed, replaced or removed while this process has it open, or be given a refused name."""
    made, moved = (), ()
    if event == "os.rename":
        made, moved = arguments[1:2], arguments[:2]
    elif event == "os.remove" and sys._getframe(1).f_globals["__name__"] != "tempfile":
        moved = arguments[:1]
    elif event == "os.mkdir" or (event == "open" and arguments[2] & os.O_CREAT and not isinstance(arguments[0], int)):
        made = arguments[:1]
    for path in made:
        if REFUSED_NAME.fullmatch(os.fsdecode(path).rpartition("/")[2]):
            raise OSError(errno.EINVAL, "Windows refuses this name", path)
    for path in moved:
        if os.path.realpath(path) in open_paths():
            raise PermissionError(errno.EACCES, "The file is in use", path)


for each in NAMES.items():
    hide(*each)
for each in ("read", "write", "dup"):
    vet(os, each)(no_socket)
for each in ("sendmsg", "recvmsg", "recvmsg_into"):
    vet(socket.socket, each)(no_such_method)
socket.socketpair = socketpair
vet(subprocess.Popen, "__init__")(no_inheritance)
for each in ("run", "call", "check_call", "check_output"):
    vet(subprocess, each)(no_inheritance)
multiprocessing.set_start_method("spawn")
builtins.open = open_file
io.text_encoding = lambda encoding, stacklevel=2: encoding or CODE_PAGE  # pathlib asks this
for each in (sys.stdout, sys.stderr):
    if each and not each.isatty():
        each.reconfigure(encoding=CODE_PAGE, errors=each.errors)
sys.addaudithook(watch_files)

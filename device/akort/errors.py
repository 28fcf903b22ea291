"""The one exception that is meant for a person to read."""

import errno

# The system's own words vary with the platform and its language, so the usual ones are fixed here.
_OS_REASONS: dict[int | None, str] = {
    errno.EACCES: "permission denied",
    errno.EBUSY: "device or resource busy",
    errno.EDQUOT: "disk quota exceeded",
    errno.EEXIST: "file exists",
    errno.EFBIG: "file too large",
    errno.EINVAL: "invalid argument",
    errno.EIO: "input/output error",
    errno.EISDIR: "is a directory",
    errno.ELOOP: "too many levels of symbolic links",
    errno.EMFILE: "too many open files",
    errno.ENAMETOOLONG: "file name too long",
    errno.ENODEV: "no such device",
    errno.ENOENT: "no such file or directory",
    errno.ENOMEM: "cannot allocate memory",
    errno.ENOSPC: "no space left on device",
    errno.ENOTDIR: "not a directory",
    errno.ENXIO: "no such device or address",
    errno.EPERM: "operation not permitted",
    errno.EPIPE: "broken pipe",
    errno.EROFS: "read-only file system",
    errno.ESTALE: "stale file handle",
    errno.ETIMEDOUT: "connection timed out",
}


class AkortError(Exception):
    """A refusal whose message names the file, the cause and the remedy.

    The message is English. One that a screen may show needs a row in the tables of `akort.ui.refusals`.
    """


def os_reason(error: OSError) -> str:
    """The system's words for a failure, without its error number and path."""
    return _OS_REASONS.get(error.errno) or (error.strerror or str(error)).lower()

"""Which of this computer's disks can be pulled out."""

import sys
from pathlib import Path

_MOUNT_FOLDERS = ("/media/", "/run/media/", "/Volumes/")


def is_stick(root: str) -> bool:
    """Of the place where a disk is mounted."""
    if sys.platform == "win32":
        import win32file

        return bool(win32file.GetDriveType(str(Path(root))) == win32file.DRIVE_REMOVABLE)
    return root.startswith(_MOUNT_FOLDERS)


def may_be_on_stick(folder: Path) -> bool:
    """Whether it is on another disk than the user's home. Large sticks call themselves fixed disks."""
    try:
        return folder.stat().st_dev != Path.home().stat().st_dev
    except (OSError, RuntimeError):
        return True

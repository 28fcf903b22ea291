"""The installed box, booted in a virtual machine. AKORT_BOOT_FOLDER keeps Debian's root from one run to the next."""

import fcntl
import os
from pathlib import Path

import pytest

from tests.boot.images import build
from tests.boot.user import UsedMachine


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.timeout(900))  # the first includes the build


@pytest.fixture(scope="session")
def images(tmp_path_factory, testrun_uid, worker_id):
    """Built once for all the workers."""
    if os.getuid() != 0:
        pytest.fail("Building the box's disk needs root: run it with sudo.", pytrace=False)
    shared = tmp_path_factory.getbasetemp() if worker_id == "master" else tmp_path_factory.getbasetemp().parent
    (folder := Path(os.environ.get("AKORT_BOOT_FOLDER", shared / "images"))).mkdir(parents=True, exist_ok=True)
    with (folder / "built-for").open("a+") as stamp:
        fcntl.flock(stamp, fcntl.LOCK_EX)
        stamp.seek(0)
        if stamp.read() != testrun_uid:
            build(folder)
            stamp.truncate(0)
            stamp.write(testrun_uid)
    return folder


@pytest.fixture(scope="module")
def boot(images, tmp_path_factory):
    machines = []

    def boot(**options):
        machines.append(machine := UsedMachine(images, tmp_path_factory.mktemp("box"), **options))
        machine.power_on()
        machine.choose_english()
        return machine

    yield boot
    for machine in machines:
        machine.cut_power()

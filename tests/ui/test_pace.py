import numpy as np
import pytest

from akort.app.pace import Pace


def frame_lengths_s(work_s, busy=True):
    now = [0.0]
    pace, starts = Pace(lambda: now[0], lambda seconds: now.append(now.pop() + seconds)), []
    for work in np.resize(work_s, 400):
        starts.append(now[0])
        now[0] += work
        pace.wait(busy=busy)
    return np.diff(starts)[200:]


@pytest.mark.parametrize(("work_s", "rate"), [([0.004], 60), ([0.025], 30), ([0.01, 0.02], 30)])
def test_the_frame_rate_is_sixty_or_a_steady_thirty(work_s, rate):
    assert np.allclose(frame_lengths_s(work_s), 1 / rate)


def test_a_still_screen_wakes_less_often():
    assert frame_lengths_s([0.001], busy=False).min() > 1 / 30


def test_the_refresh_of_a_still_screen_is_no_reason_to_hurry(rig):
    rig.wait(3)
    frames = [(rig.step() is not None and rig.app.drew, rig.app.shell.changed) for _ in range(90)]
    assert set(frames) == {(False, False), (True, False)}
    rig.app.shell.invalidate()
    rig.step()
    assert rig.app.shell.changed

import json

import pytest

from akort.box import settings as keys
from akort.box.settings import Settings
from akort.files.folder import Folder

HEADER = {"format": "akort-settings", "version": 1}


def load(path, content=None):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    told = []
    return Settings(Folder(path.parent, lambda notice: told.append(notice.key))), told


def test_a_change_is_saved_soon_and_unknown_keys_stay(tmp_path):
    settings, _ = load(path := tmp_path / "settings.json", HEADER | {"later": [1]})
    settings[keys.UNIT] = "commas"
    settings.tick(1.0)
    assert json.loads(path.read_text()) == HEADER | {"later": [1], "unit": "commas"}


@pytest.mark.parametrize("value", [None, "loud", 7, True, [70], {}])
def test_a_senseless_value_reads_as_the_default(tmp_path, value):
    settings, _ = load(tmp_path / "settings.json", HEADER | {"loop_level": value, "unit": "commas"})
    assert (settings[keys.LOOP_LEVEL], settings[keys.UNIT]) == (70, "commas")


@pytest.mark.parametrize(
    ("stored", "read"), [(415, 415), (466, 466), (443.7, 443.7), (414.9, 440), (True, 440), ("442", 440), (None, 440)]
)
def test_the_reference_is_any_number_in_its_range(tmp_path, stored, read):
    settings, _ = load(tmp_path / "settings.json", HEADER | {"reference_hz": stored})
    assert settings[keys.REFERENCE_HZ] == read


@pytest.mark.parametrize("content", [b"", b'{"format": "akort-set', b"[]", b"\xff\xfe\x00"])
def test_a_damaged_file_is_set_aside_and_told(tmp_path, content):
    settings, told = load(tmp_path / "settings.json", content)
    assert (settings[keys.UNIT], told) == ("cents", ["file_damaged"])
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [content]


def test_a_newer_file_is_never_written_over(tmp_path):
    settings, told = load(path := tmp_path / "settings.json", HEADER | {"version": 2})
    settings[keys.UNIT] = "commas"
    settings.save()
    assert (json.loads(path.read_text())["version"], told) == (2, ["file_newer"])


def test_a_failed_save_is_told_and_the_value_still_holds(tmp_path):
    (tmp_path / "file").touch()
    settings, told = load(tmp_path / "file" / "settings.json")
    settings[keys.UNIT] = "commas"
    settings.save()
    assert (settings[keys.UNIT], told) == ("commas", ["not_saved"])

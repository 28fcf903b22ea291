from akort.files.folder import Folder
from akort.files.names import file_names
from akort.packs import Frame, Pack, write_pack
from akort.packs.library import Library


def write(path, hz):
    write_pack(Pack(name="Hicaz", frames=(Frame(name="a", hz=hz),)), path)
    return path


def test_two_packs_of_one_name_are_both_kept_and_a_copy_is_not(tmp_path):
    library = Library(Folder(tmp_path))
    keys = [library.add(write(tmp_path / "Hicaz.akort", hz)) for hz in (220, 330, 220)]
    assert keys == ["Hicaz.akort", "Hicaz (2).akort", "Hicaz.akort"]
    assert [library.open(key).frames[0].hz for key in keys] == [220, 330, 220]


def test_a_damaged_pack_is_listed_as_such_and_hidden_files_not_at_all(tmp_path):
    (tmp_path / "packs").mkdir()
    for name in ("bad.akort", "._bad.akort", "notes.txt"):
        (tmp_path / "packs" / name).write_text("?")
    library = Library(Folder(tmp_path))
    assert [key for key in library.keys() if not key.startswith("builtin:")] == ["bad.akort"]  # noqa: SIM118
    assert library.entry("bad.akort").pack is None


def test_a_title_cannot_leave_the_folder():
    assert next(file_names("../../Şah: 1?", ".akort")) == "_.._Şah_ 1_.akort"

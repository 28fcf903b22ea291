"""Everything there is to practise."""

from pathlib import Path

from akort.box.box import Box
from akort.errors import AkortError
from akort.modes.usul.lesson import Lesson
from akort.music.usuls import all_usuls, read_usul
from akort.notices import Notice


def own_usul_files(home: Path) -> list[Path]:
    return sorted(path for path in (home / "usuls").glob("[!.]*") if path.suffix.lower() == ".txt")


def all_lessons(box: Box) -> list[Lesson]:
    """Masters' recordings, without their sound; the user's usuls; then the built-in ones."""
    packs = {key: box.library.entry(key).pack for key in box.library.keys()}  # noqa: SIM118
    lessons = [Lesson.of_recording(key, pack.name, pack.rhythm) for key, pack in packs.items() if pack and pack.rhythm]
    for path in own_usul_files(box.home):
        try:
            lessons.append(Lesson.of_usul(read_usul(path)))
        except AkortError as error:
            box.tell(Notice("usul_unreadable", str(error).replace(str(path), path.name)))
    return lessons + [Lesson.of_usul(usul) for usul in all_usuls()]


def with_sound(box: Box, lesson: Lesson) -> Lesson:
    """A master's lesson with its recording loaded, if that can be done."""
    try:
        rhythm = box.library.open(lesson.key).rhythm if lesson.rhythm else None
    except AkortError:
        return lesson
    return Lesson.of_recording(lesson.key, lesson.name, rhythm) if rhythm else lesson

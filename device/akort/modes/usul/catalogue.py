"""Everything there is to practise."""

from akort.errors import AkortError
from akort.files.folder import Folder
from akort.files.kinds import USULS
from akort.modes.usul.lesson import Lesson
from akort.music.usuls import all_usuls, read_usul
from akort.notices import Notice
from akort.packs.library import Library


def all_lessons(library: Library, folder: Folder) -> list[Lesson]:
    """Masters' recordings, without their sound; the user's usuls; then the built-in ones."""
    entries = map(library.entry, library.keys())
    lessons = [Lesson.of_recording(e.key, e.name, e.pack.rhythm) for e in entries if e.pack and e.pack.rhythm]
    for path in folder.paths(USULS):
        try:
            with folder.remarking_on(path):
                lessons.append(Lesson.of_usul(read_usul(path)))
        except AkortError as error:
            folder.tell(Notice("usul_unreadable", str(error).replace(str(path), path.name)))
    return lessons + [Lesson.of_usul(usul) for usul in all_usuls()]


def with_sound(library: Library, lesson: Lesson) -> Lesson:
    """A master's lesson with its recording loaded, if that can be done."""
    try:
        rhythm = library.open(lesson.key).rhythm if lesson.rhythm else None
    except AkortError:
        return lesson
    return Lesson.of_recording(lesson.key, lesson.name, rhythm) if rhythm else lesson

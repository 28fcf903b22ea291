"""Sound files, read whole and mixed to mono: WAV, FLAC, AIFF, Ogg, Opus and MP3.

libsndfile decodes them, but it trusts their headers and stops at the end of the first stream. So each file is first
laid out as parts whose headers are true.
"""

from akort.files.sound.mixing import Samples
from akort.files.sound.reading import Recording, UnknownFormatError, open_sound

__all__ = ["Recording", "Samples", "UnknownFormatError", "open_sound"]

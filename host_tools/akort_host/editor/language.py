"""The editor's language, beyond its own text: refusals from below, and the words that Qt supplies."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication, QLocale, QTranslator

from akort.errors import AkortError, os_reason
from akort_host.qt import translations_folder

REFUSALS = Path(__file__).parent / "refusals"


def system_language() -> str:
    return "tr" if QLocale.system().language() == QLocale.Language.Turkish else "en"


def have_qt_speak(language: str) -> None:
    """For its standard buttons, its file dialog, the menu of a text field and the names of keys."""
    application = QCoreApplication.instance()
    assert application
    translator = application.findChild(QTranslator) or QTranslator(application)
    application.removeTranslator(translator)
    if translator.load(f"qtbase_{language}", translations_folder()):
        application.installTranslator(translator)


def refusal_for(error: Exception) -> AkortError:
    """Any failure as one that is meant for a person."""
    match error:
        case AkortError():
            return error
        case OSError(filename=None):
            return AkortError(f"The system refused: {os_reason(error)}.")
        case OSError():
            return AkortError(f"Cannot use {error.filename}: {os_reason(error)}.")
        case MemoryError():
            return AkortError("This computer ran out of memory. Close other programs, or use a shorter recording.")
    fault = repr(error)
    return AkortError(f"Akort met a fault of its own, and your edits are still here. For a report of it: {fault}")

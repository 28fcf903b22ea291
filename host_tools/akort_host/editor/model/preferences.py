"""What the editor remembers between runs."""

from pathlib import Path

from akort.files.folder import Folder
from akort.files.kinds import EDITOR_SETTINGS

_MOST_FOLDERS = 20


class Preferences:
    def __init__(self, usual_language: str) -> None:
        self._file = Folder().file(EDITOR_SETTINGS)
        self._stored = stored = self._file.load(lambda fields: fields.rest) or {}
        self.language: str = stored["language"] if stored.get("language") in ("en", "tr") else usual_language
        self.box: str = stored["box"] if isinstance(stored.get("box"), str) else ""
        folders = stored["folders"] if isinstance(stored.get("folders"), list) else []
        self.folders = [Path(folder) for folder in folders if isinstance(folder, str)]
        """Where files were opened, latest first."""

    def opened(self, path: Path) -> None:
        self.folders = list(dict.fromkeys([path.absolute().parent, *self.folders]))[:_MOST_FOLDERS]
        self.save()

    def save(self) -> None:
        self._file.save(
            self._stored | {"language": self.language, "box": self.box, "folders": [*map(str, self.folders)]}
        )

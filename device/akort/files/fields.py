"""Taking checked values out of stored JSON, with refusals that name the key."""

import json
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

from akort.errors import AkortError

LONGEST_TEXT = 500

T = TypeVar("T")


class NewerVersionError(AkortError):
    """The file is sound, but a later release wrote it."""


def parse_json(content: bytes) -> Any:
    """JSON in UTF-8 or UTF-16, with or without a byte-order mark."""

    def refuse(constant: str) -> NoReturn:
        raise ValueError(f"{constant} is not a number")

    try:
        return json.loads(content, parse_constant=refuse)
    except UnicodeDecodeError as error:
        raise AkortError("its text is neither UTF-8 nor UTF-16") from error
    except (ValueError, RecursionError) as error:
        raise AkortError(f"its JSON cannot be read ({error})") from error


def dump_json(value: Any) -> bytes:
    # Half a surrogate pair can only stand in a string, where its escape is valid JSON.
    return (json.dumps(value, ensure_ascii=False, indent=1) + "\n").encode(errors="backslashreplace")


class Fields:
    """A JSON object whose known keys are taken one by one; `rest` is what remains."""

    def __init__(self, value: Any, where: str = "") -> None:
        if not isinstance(value, dict):
            raise AkortError(f"{where or 'it'} must be a JSON object")
        self.rest: dict[str, Any] = dict(value)
        self._where = f" of {where}" if where else ""

    def refuse(self, key: str, expected: str) -> NoReturn:
        raise AkortError(f"'{key}'{self._where} must be {expected}")

    def version(self, format_name: str, newest: int) -> int:
        """Check the `format` and `version` keys that every stored file carries."""
        if self.rest.pop("format", None) != format_name:
            self.refuse("format", f'"{format_name}"')
        version = self.rest.pop("version", None)
        if type(version) is not int or version < 1:
            self.refuse("version", "a whole number from 1 up")
        if version > newest:
            raise NewerVersionError(f"it has format version {version}, and this Akort reads up to {newest}")
        return version

    def optional_text(self, key: str) -> str | None:
        value = self.rest.pop(key, None)
        if value is not None and not (isinstance(value, str) and len(value) <= LONGEST_TEXT):
            self.refuse(key, f"text of at most {LONGEST_TEXT} characters")
        return value

    def text(self, key: str) -> str:
        value = self.optional_text(key)
        return value if value is not None else self.refuse(key, "given")

    def optional_number(self, key: str, low: float, high: float) -> float | None:
        value = self.rest.pop(key, None)
        if value is not None and not _is_number(value, low, high):
            self.refuse(key, f"a number from {low:g} to {high:g}")
        return None if value is None else float(value)

    def number(self, key: str, low: float, high: float) -> float:
        value = self.optional_number(key, low, high)
        return value if value is not None else self.refuse(key, "given")

    def added(self, key: str, take: Callable[[str], T]) -> T | None:
        """A key that the format gained later. An older file may have it with another meaning, so a value that
        `take` refuses stays among the unknown keys."""
        value = self.rest.get(key)
        try:
            return take(key)
        except AkortError:
            self.rest[key] = value
            return None

    def flag(self, key: str) -> bool:
        value = self.rest.pop(key, False)
        return value if isinstance(value, bool) else self.refuse(key, "true or false")

    def items(self, key: str, most: int) -> list[Any]:
        value = self.rest.pop(key, [])
        if not isinstance(value, list) or len(value) > most:
            self.refuse(key, f"a list of at most {most} items")
        return value

    def numbers(self, key: str, most: int, low: float, high: float) -> tuple[float, ...]:
        values = self.items(key, most)
        if not all(_is_number(value, low, high) for value in values):
            self.refuse(key, f"a list of numbers from {low:g} to {high:g}")
        return tuple(map(float, values))


def _is_number(value: Any, low: float, high: float) -> bool:
    return type(value) in (int, float) and low <= value <= high

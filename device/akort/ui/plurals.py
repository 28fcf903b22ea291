"""A number with its noun, for English that is not in a table: the commands' output and their refusals."""

from akort.ui.words import BLANKS


def counted(number: int | str, nouns: str) -> str:
    """`counted(1, "note|notes")` is "1 note". The number may be written already, with its sign."""
    return f"{number} {noun_for(number, nouns)}"


def noun_for(number: int | str, nouns: str) -> str:
    return BLANKS.format_field(str(number).lstrip("+-−±"), nouns)

"""Tables of numbers, as programs and spreadsheets save them: any separator, titles, headings, decimal commas."""

from akort.files.tables.reading import Column, NumberTable, Values, read_number_table

__all__ = ["Column", "NumberTable", "Values", "read_number_table"]

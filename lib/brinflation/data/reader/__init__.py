"""Reading a series from a file as its publisher, or a spreadsheet, wrote it.

There are four stages, which ``tables`` runs in turn:

1. ``cells`` turns the bytes of a text file, a workbook or JSON into rows of text.
2. ``shape`` finds the table among those rows, and its series, however they are laid out.
3. ``dates`` reads each date alone, and ``calendar`` settles what only the whole column can.
4. ``numbers`` reads the values, and ``frames`` puts them on their dates.

What a file does not say about itself, but its publisher always does, is in ``publishers``.
"""

from .tables import read_series, read_table

"""A program that opens a workbook with calamine.

calamine sets aside memory for every cell of a sheet's rectangle, and ends its process if it cannot.
A small damaged file can ask for any amount. So it runs apart, under a limit if the system has one.

It reads the workbook's bytes and the wanted sheet's name, or None for all, pickled. It writes each
sheet's first line and rows, pickled. Its argument is the most cells that they may hold.
"""

import contextlib
import io
import pickle
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum

MOST_MEMORY = 3_000_000_000


def main(most_cells: int) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    data, wanted = pickle.load(sys.stdin.buffer)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: dict[str, tuple[int, list]] = {}
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheets[about.name] = (1, [])
            if wanted in (None, about.name):
                sheet = book.get_sheet_by_name(about.name)
                if (most_cells := most_cells - sheet.height * sheet.width) < 0:
                    raise MemoryError
                sheets[about.name] = ((sheet.start or (0, 0))[0] + 1, sheet.to_python())
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    main(int(sys.argv[1]))

"""Tables as one .xlsx workbook, with numbers as numbers and the same bytes every time."""

import datetime
import io
import zipfile
from collections.abc import Mapping

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from linkcad.export.tables import Rows

_EPOCH = datetime.datetime(1980, 1, 1)


def to_xlsx(tables: Mapping[str, Rows]) -> bytes:
    book = Workbook()
    book.remove(book.active)
    book.properties.creator, book.properties.created, book.properties.modified = "linkcad", _EPOCH, _EPOCH
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if value == "" else value for value in row])
        for number, cells in enumerate(sheet.columns, 1):
            cells[0].font = Font(bold=True)
            sheet.column_dimensions[get_column_letter(number)].width = min(
                60, 2 + max(len(str(cell.value)) for cell in cells)
            )
            for cell in cells:
                if isinstance(cell.value, str):
                    cell.data_type = "s"  # Text that starts with = is still text.
        sheet.freeze_panes = "A2"
    dated, plain = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(plain, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return plain.getvalue()

"""Export of the bills as one .xlsx workbook, with numeric cells for numbers and the same bytes on every run."""

import datetime
import io
import zipfile
from collections.abc import Mapping

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from linkcad.bills.records import with_unit
from linkcad.errors import OutputError
from linkcad.export.archive import zipped
from linkcad.export.disk import lack_of_room
from linkcad.export.drawing.part.inspection import HEADINGS, inspection_rows
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.export.tables import BOM_UNITS, Rows
from linkcad.model.assembly import Assembly
from linkcad.spec.base import Spec
from linkcad.spec.drawing import DrawingKeys

_EPOCH = datetime.datetime(1980, 1, 1)
_LONGEST_TITLE = 31  # Excel's limit on the name of a worksheet, in characters
_BOLD = Font(bold=True)


def bills_workbook(spec: Spec, assembly: Assembly, bills: Mapping[str, Rows]) -> bytes:
    """A workbook with the bills, a worksheet that identifies the design, and an inspection list for each made part in
    the language of its drawing.
    """
    keys = spec.drawing or DrawingKeys()
    say, number = Wording.of(keys), spec.drawing_number
    book = Workbook()
    book.remove(book.active)
    book.properties.creator, book.properties.created, book.properties.modified = "linkcad", _EPOCH, _EPOCH
    book.properties.title, book.properties.identifier = spec.title, number
    for title, rows in bills.items():
        headings = [with_unit(str(heading), BOM_UNITS.get(str(heading), "")) for heading in rows[0]]
        _add_sheet(book, title, [], [headings, *rows[1:]])
    about = {"name": spec.title, "number": number, "kind": spec.kind, "revision": keys.revision, "date": keys.date}
    _add_sheet(book, "design", [], [("key", "value"), *about.items()])
    for name in assembly.listed:
        if (part := assembly.parts[name]).has_drawing:
            head: Rows = [
                (say("Design"), spec.title),
                (say("Part"), say.made(part)),
                (say("Number"), part.number or spec.item_number(assembly.items[name])),
                (),
            ]
            _add_sheet(book, name[-_LONGEST_TITLE:], head, [tuple(map(say, HEADINGS)), *inspection_rows(part, say)])
    return _saved(book)


def _add_sheet(book: Workbook, title: str, head: Rows, rows: Rows) -> None:
    """Add a worksheet with the `head` rows above a table. The first of `rows` holds the column headings."""
    sheet = book.create_sheet(title)
    for row in (*head, *rows):
        sheet.append([None if value == "" else value for value in row])
    for number, cells in enumerate(sheet.columns, 1):
        cells[len(head)].font = _BOLD
        sheet.column_dimensions[get_column_letter(number)].width = min(
            60, 2 + max(len(str(cell.value)) for cell in cells)
        )
        for cell in cells:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # Text that starts with = is still text.
    sheet.freeze_panes = f"A{len(head) + 2}"


def _saved(book: Workbook) -> bytes:
    """The workbook's bytes, repacked without the time stamps of the zip archive."""
    dated = io.BytesIO()
    try:
        with zipfile.ZipFile(dated, "w") as archive:
            ExcelWriter(book, archive).save()
    except Exception as error:  # openpyxl passes each worksheet through a temporary file.
        if not (cause := error.strerror if isinstance(error, OSError) else lack_of_room(error)):
            raise
        raise OutputError(
            f"Cannot write the temporary files of bills.xlsx: {cause}. "
            "Make room in the temporary folder, or set TMPDIR to another. Earlier outputs are as they were."
        ) from None
    with zipfile.ZipFile(dated) as source:
        return zipped({name: source.read(name) for name in source.namelist()})

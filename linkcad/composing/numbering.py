"""The owner's part numbers in a finished design: that each table has its part, and the names of the parts' files."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from linkcad.bills.records import DataTable
from linkcad.design import Design
from linkcad.errors import SpecError
from linkcad.geometry.components.own_cuts import owned
from linkcad.geometry.part.part import Part
from linkcad.model.assembly import Assembly
from linkcad.spec.fields import nearest
from linkcad.spec.file_names import safe_name

# The ends of the names of the files that lie beside those of the parts.
_DOCUMENTS = ("assembly", "specification", "timing_chart", "all_pieces", "all_parts")


def with_numbers(design: Design) -> Design:
    """The design with its files named by number, if it asks for that. Raises SpecError if a table or a number is wrong."""
    spec, layout = design.spec, design.layout
    _require_known_parts(spec.part_tables, layout.parts)
    if spec.file_names == "number":
        made = {name: part for name, part in layout.parts.items() if part.has_drawing}
        numbers = {name: part.number or spec.item_number(layout.items[name]) for name, part in made.items()}
        made = {name: _filed_under(numbers[name], part) for name, part in made.items()}
        tables = tuple(_with_file_names(table, made) for table in design.solution.tables)
        design = replace(design, layout=layout.with_parts(made), solution=replace(design.solution, tables=tables))
    _require_distinct_numbers(design.layout, {spec.item_number(item): name for name, item in layout.items.items()})
    return design


def _filed_under(number: str, part: Part) -> Part:
    if (name := safe_name(number)).casefold().rstrip("_0123456789").endswith(_DOCUMENTS):
        raise SpecError(f'part.{part.name}.number = "{number}": one of the other files has that name.')
    return replace(part, owned=replace(owned(part), number=number, file_name=name))


def _with_file_names(table: DataTable, parts: Mapping[str, Part]) -> DataTable:
    """The table with the new names in its column of cut files, if it has one."""
    if "file" not in table.headings:
        return table
    rows = [dict(zip(table.headings, row, strict=True)) for row in table.rows]
    for row in rows:
        part = parts[str(row["part"])]
        row["file"] = str(row["file"]).replace(f"cut/{part.name}", f"cut/{part.file_name}", 1)
    return replace(table, rows=tuple(tuple(row.values()) for row in rows))


def _require_known_parts(named: Iterable[str], parts: Mapping[str, Part]) -> None:
    made = [name for name, part in parts.items() if part.has_drawing]
    for name in named:
        if name in parts and name not in made:
            raise SpecError(f"part.{name}: linkcad does not make it, so it has no sheet.")
        if name not in parts:
            guess = nearest(name, made)
            hint = f"Did you mean '{guess}'?" if guess else f"There are {', '.join(made)}."
            raise SpecError(f"part.{name}: the design has no such part. {hint}")


def _require_distinct_numbers(layout: Assembly, usual: Mapping[str, str]) -> None:
    """Refuse one number, or one name of files, for two parts that differ. `usual` has the parts by linkcad's numbers."""
    parts = layout.parts
    first = {
        safe_name(number).casefold(): name
        for number, name in usual.items()
        if parts[name].has_drawing and not parts[name].number
    }
    for name, part in parts.items():
        other = first.setdefault(safe_name(part.number).casefold(), name) if part.number else name
        if layout.originals[other] != layout.originals[name]:
            raise SpecError(
                f'part.{name}.number = "{part.number}": the {other} has a number that reads the same, and they differ.'
            )

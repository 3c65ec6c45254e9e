"""The sheets of a design, made by this process and its helper."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from linkcad.building.workers import Crew
from linkcad.export.drawing.marks import Sheet
from linkcad.export.drawing.page import Page, page_of
from linkcad.export.drawing.sheets import Office, part_names
from linkcad.export.drawing.to_dxf import sheet_document
from linkcad.export.drawing.to_svg import to_svg
from linkcad.export.dxf import to_bytes
from linkcad.geometry.part import Part
from linkcad.mechanisms.design import Design
from linkcad.progress import Progress


@dataclass(frozen=True)
class Printed:
    """`files` are by their suffix."""

    size: str
    page: Page
    files: dict[str, bytes]


def _printed(sheet: Sheet, files: bool) -> Printed:
    page = page_of(sheet)
    return Printed(sheet.size, page, {"dxf": to_bytes(sheet_document(sheet)), "svg": to_svg(page)} if files else {})


def _part_sheet(office: Office, part: Part, item: int, also: tuple[str, ...], files: bool) -> Printed:
    return _printed(office.part_sheet(part, item, also), files)


def printed_sheets(
    design: Design, hands: Crew, progress: Progress, *, files: bool = True
) -> Iterator[tuple[str, Printed]]:
    """The helper starts from the last part and this process from the first, so pages can be printed as they come."""
    layout, office = design.layout, Office(design.spec)
    names, jobs = part_names(design.spec, layout), {}
    for name in reversed(names):
        # A part with a profile holds a function that cannot be sent to another process.
        about = layout.parts[name], layout.items[name], layout.other_names(name), files
        key = design.spec.title, repr(office.keys), about
        jobs[name] = hands.start(partial(_part_sheet, office, *about), send=not about[0].profile, key=key)
    progress("Drawing the assembly")
    assembly = office.assembly_sheets(layout, design.solution)
    later = {
        name: hands.start(partial(_printed, sheet, files), send=name != "assembly") for name, sheet in assembly.items()
    }
    yield from ((name, job.take()) for name, job in later.items())
    sizes = {"assembly": ", ".join(dict.fromkeys(sheet.size for sheet in assembly.values()))}
    for number, name in enumerate(names):
        if number % 5 == 0 and not jobs[name].finished:
            progress(f"Drawing parts, {number} of {len(names)} done")
        sizes[name] = jobs[name].take().size
        yield name, jobs[name].take()
    # The specification comes last, as it lists the sizes of the others.
    for name, sheet in office.specification_sheets(layout, design.solution, sizes).items():
        yield name, _printed(sheet, files)

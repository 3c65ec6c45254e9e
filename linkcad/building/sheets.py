"""Rendering a design's drawing sheets, shared between this process and its helper process."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from linkcad.building.sheet_advice import overflow_refusal
from linkcad.building.stored_sheets import Layouts
from linkcad.building.workers import JobRunner
from linkcad.design import Design
from linkcad.export.drawing.backends.page import Page, page_of
from linkcad.export.drawing.backends.to_dxf import sheet_document
from linkcad.export.drawing.backends.to_json import from_json, to_json
from linkcad.export.drawing.backends.to_svg import to_svg
from linkcad.export.drawing.documents import drawings_of, specifications_of
from linkcad.export.drawing.sheet.layout import SheetOverflow
from linkcad.export.drawing.sheet.unframed import UnframedSheet
from linkcad.export.drawing.sheets import SheetBuilder, lone_part, part_names
from linkcad.export.dxf import to_bytes
from linkcad.geometry.part.part import Part
from linkcad.progress import Progress
from linkcad.spec.base import Spec


@dataclass(frozen=True)
class RenderedSheet:
    """One drawing sheet, ready to be written."""

    size: str  # such as A3
    page: Page
    files: dict[str, bytes]  # contents by file suffix, dxf and svg; empty if no files were asked for
    layout: bytes  # the unframed sheet as JSON; likewise


def _render_sheet(office: SheetBuilder, unframed: UnframedSheet, files: bool, layout: bytes = b"") -> RenderedSheet:
    sheet = office.framed(unframed)
    page = page_of(sheet)
    if not files:
        return RenderedSheet(sheet.size, page, {}, b"")
    contents = {"dxf": to_bytes(sheet_document(sheet)), "svg": to_svg(page)}
    return RenderedSheet(sheet.size, page, contents, layout or to_json(unframed))


def _part_sheet(office: SheetBuilder, part: Part, item: int, also: tuple[str, ...], files: bool) -> RenderedSheet:
    return _render_sheet(office, office.part_sheet(part, item, also), files)


def _stored_sheet(office: SheetBuilder, layout: bytes) -> RenderedSheet:
    return _render_sheet(office, from_json(layout), True, layout)


def reframed_sheets(spec: Spec, layouts: Layouts, hands: JobRunner) -> Iterator[tuple[str, RenderedSheet]]:
    """Start to frame the stored sheets with the spec's title blocks, which needs no design, and return them as they come.

    The helper process takes the first pages, which are the largest, while this process solves. The two then meet.
    """
    office = SheetBuilder(spec)
    jobs = {name: hands.start(partial(_stored_sheet, office, layout)) for name, layout in layouts.items()}

    def in_turn() -> Iterator[tuple[str, RenderedSheet]]:
        for job in reversed(jobs.values()):
            job.take()
        yield from ((name, job.wait()) for name, job in jobs.items())

    return in_turn()


def rendered_sheets(
    design: Design, hands: JobRunner, progress: Progress, *, files: bool = True
) -> Iterator[tuple[str, RenderedSheet]]:
    """Yield each sheet with its name: the assemblies and the timing chart, then the parts, then the specifications.

    If any does not fit, the refusal names all that do not.
    """
    try:
        yield from _in_turn(design, hands, progress, files)
    except SheetOverflow:
        raise overflow_refusal(design) from None


def _in_turn(design: Design, hands: JobRunner, progress: Progress, files: bool) -> Iterator[tuple[str, RenderedSheet]]:
    """The helper process starts from the last part and this process from the first, so pages can be used as they come."""
    layout = design.layout
    office = SheetBuilder(design.spec, is_lone=bool(lone_part(layout)))
    drawings = drawings_of(office, layout, design.solution)
    names, jobs = part_names(design.spec, layout, drawings), {}
    for name in reversed(names):
        # A part with a profile holds a function that cannot be sent to another process.
        about = office.as_drawn(layout, name), layout.items[name], layout.other_names(name), files
        key = design.spec.title, repr(office.keys), about
        jobs[name] = hands.start(partial(_part_sheet, office, *about), send=not about[0].profile, key=key)
    progress("Drawing the assembly")
    sizes = {}
    for drawing, lay_out in drawings.items():
        sheets = lay_out()
        later = {
            name: hands.start(partial(_render_sheet, office, sheet, files), send=name != drawing)
            for name, sheet in sheets.items()
        }
        yield from ((name, job.take()) for name, job in later.items())
        sizes[drawing] = ", ".join(dict.fromkeys(sheet.size for sheet in sheets.values()))
    for number, name in enumerate(names):
        if number % 5 == 0 and not jobs[name].finished:
            progress(f"Drawing parts, {number} of {len(names)} done")
        sizes[name] = jobs[name].take().size
        yield name, jobs[name].take()
    # The specification comes last, as it lists the sizes of the others.
    for name, sheet in specifications_of(office, layout, design.solution, sizes).items():
        yield name, _render_sheet(office, sheet, files)

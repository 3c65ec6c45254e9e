"""The refusal of drawings that do not fit on their sheets, with settings under which all of them do."""

from collections.abc import Iterable

from linkcad.building.sources import read_source
from linkcad.design import Design
from linkcad.errors import Overrides, SpecError
from linkcad.export.drawing.documents import drawings_of
from linkcad.export.drawing.sheet.layout import SheetOverflow
from linkcad.export.drawing.sheets import SheetBuilder, part_names


def overflow_refusal(design: Design) -> SpecError:
    """One refusal that names every sheet which overflows. Its suggestion changes only those, and has been laid out."""
    drawings = drawings_of(SheetBuilder(design.spec), design.layout, design.solution)
    overflows = _overflows(design, {}, (*drawings, *part_names(design.spec, design.layout, drawings)))
    refusal = SpecError("\n".join(each.cause for each in overflows.values()))
    remedy = {key: value for each in overflows.values() for hint in each.hints for key, value in hint.items()}
    if not _overflows(design, remedy, overflows):
        refusal.suggestion = remedy
    return refusal


def _overflows(design: Design, overrides: Overrides, names: Iterable[str]) -> dict[str, SheetOverflow]:
    """Lay out the sheets of these names under the overrides, and return the error of each that does not fit."""
    office, layout, found = SheetBuilder(read_source(design.spec, overrides)), design.layout, {}
    drawings = drawings_of(office, layout, design.solution)
    for name in names:
        try:
            if name in drawings:
                drawings[name]()
            else:
                office.part_sheet(office.as_drawn(layout, name), layout.items[name], layout.other_names(name))
        except SheetOverflow as overflow:
            found[name] = overflow
    return found

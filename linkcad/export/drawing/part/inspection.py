"""The inspection list of a made part: its toleranced dimensions as a form to fill in, numbered as on its drawing."""

from collections.abc import Iterator
from dataclasses import replace

from linkcad.bills.records import Value
from linkcad.export.drawing.annotate.dimension_scheme import (
    CalloutWriter,
    DimensionScheme,
    DrawingDimension,
    places_for,
)
from linkcad.export.drawing.part.bar_views import bar_scheme, is_drilled_bar
from linkcad.export.drawing.part.plate_dimensions import plate_scheme
from linkcad.export.drawing.part.turned_dimensions import turned_scheme
from linkcad.export.drawing.reworked import reworked_scheme
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.part import Part
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.standards.fits import Limits

HEADINGS = (
    Message("No."),
    Message("Feature"),
    Message("Class"),
    Message("Count"),
    Message("Nominal"),
    Message("Lower limit"),
    Message("Upper limit"),
    Message("Unit"),
    Message("Measured"),
)
_CONTROLS = {
    "RUN_OUT": Message("Run-out"),
    "POSITION": Message("Position"),
    "SYMMETRY": Message("Symmetry"),
    "PROFILE": Message("Profile"),
}
Row = tuple[Value, ...]


@memoised(128)
def dimension_scheme(part: Part) -> DimensionScheme:
    """The dimension scheme of any made part."""
    if part.supplied:
        return reworked_scheme(part)
    if is_drilled_bar(part):
        return bar_scheme(part)
    plan = turned_scheme(part.as_turned) if part.turned else plate_scheme(part)
    if part.process.machined:
        return plan
    # A 3D printer or a laser holds every size equally closely, so all get two decimals.
    return replace(plan, sizes=tuple(replace(size, chained=True) for size in plan.sizes))


def inspection_rows(part: Part, say: Wording) -> list[Row]:
    """The rows of a part's inspection list.

    Limits are computed from the nominal size as it is rounded on the drawing.
    """
    plan, rows = dimension_scheme(part), list[Row]()
    for size in plan.sizes:
        rows += _rows_of(size, CalloutWriter(plan, say))
    for datum, number in plan.data:
        if datum.deviations:
            nominal = round(float(datum.value), places_for(datum.deviations))
            rows.append(
                (number, say(datum.label), "", 1, *_limits(nominal, datum.deviations), datum.unit or say("mm"), "")
            )
    return sorted(rows, key=lambda row: int(row[0]))


def _limits(nominal: float, deviations: Limits) -> Row:
    return nominal, round(nominal + deviations[1], 4), round(nominal + deviations[0], 4)


def _rows_of(size: DrawingDimension, writer: CalloutWriter) -> Iterator[Row]:
    say = writer.say
    for each in (size, *(depth for _, depth in size.depths)):
        if each.deviations:
            limits, unit = (
                _limits(round(each.value, each.places), each.deviations),
                "°" if each.form == "angle" else say("mm"),
            )
            yield each.number, say(each.what), each.fit, size.count, *limits, unit, ""
    if control := size.control:
        of = f"{say(size.what)} {size.sign}{say.number(size.value)}" if size.value else say(size.what)
        datums = ", ".join(writer.frame_cells(control)[1:])
        yield (
            control.number,
            f"{say(_CONTROLS[control.symbol])}: {of}",
            datums,
            size.count,
            0,
            0,
            control.zone,
            say("mm"),
            "",
        )

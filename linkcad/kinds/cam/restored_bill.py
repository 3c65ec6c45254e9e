"""The bill's entries for a restored cam: its segments as a spec has them, and what they leave over of the table."""

import numpy as np

from linkcad.bills.bill import Bill
from linkcad.bills.records import Curves, DataTable, Plot
from linkcad.kinds.cam.solver.programme import Programme
from linkcad.kinds.cam.solver.restoring import Restoration
from linkcad.messages.text import Message, QuantityLabel, Verbatim, in_words
from linkcad.spec.fields import toml_value
from linkcad.spec.notes import InputNote


def write_restoration(bill: Bill, programme: Programme, found: Restoration) -> None:
    unit, source = programme.spec.lift_unit, Message("from the table")
    bill.echo("table_fit")
    bill.add("segment_start", found.start, "deg", Message("Cam angle at which the first segment starts"), source)
    what = Message("The greatest distance of a row from the restored motion")
    bill.add("table_deviation", round(found.worst[0], 4), unit, what, source)
    bill.headline("table_deviation")
    rows = tuple((n, each.law, each.angle, each.lift, each.blend) for n, each in enumerate(found.segments, 1))
    units = {"angle": "deg", "lift": unit, "blend": "deg"}
    bill.table(DataTable("segments", Message("Restored segments"), ("number", "law", *units), rows, units))
    bill.note(
        InputNote("table_fit", Message("In place of the table, a spec would have: {}", Verbatim(_as_keys(programme))))
    )
    degrees, residuals = found.angles % 360, found.residuals.round(5)
    dots: Curves = {Message("rows of the table"): (degrees[found.counted], residuals[found.counted])}
    if not found.counted.all():
        dots = {**dots, Message("ignored rows"): (degrees[~found.counted], residuals[~found.counted])}
    level: Curves = {Message("restored motion"): (np.array([0.0, 360.0]), np.zeros(2))}
    title = QuantityLabel(Message("Rows less the restored motion"), unit)
    bill.plot(Plot(title, QuantityLabel(in_words("angle"), "deg"), level, dots=dots))


def _as_keys(programme: Programme) -> str:
    """The lines of a design file that give the same cam without its table."""
    spec = programme.spec
    pairs = (
        (f"{name} = {toml_value(value)}" for name, value in row.model_dump(exclude_defaults=True).items())
        for row in spec.segment or ()
    )
    segments = "".join(f"    {{ {', '.join(each)} }},\n" for each in pairs)
    size = f"base_radius = {spec.base_radius:g}\n" if spec.base_radius else ""
    return f"\n{size}segment_start = {spec.segment_start:g}\nsegment = [\n{segments}]"

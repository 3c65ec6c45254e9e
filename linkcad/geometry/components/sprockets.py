"""Roller-chain sprockets: the sizing of hub and bore, the tooth outline, and the part with its data table."""

import cmath
import math
from dataclasses import dataclass

from linkcad.geometry.components.fixings import BoltCircle, SetScrews
from linkcad.geometry.components.holes import hub_bore
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import DataTableEntry, Gauging
from linkcad.geometry.part.features import Face, SideRelief, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline, Pen, circle, mirror_back, repeat
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.solver.arrays import round_down
from linkcad.solver.sprocket_teeth import Teeth, walk
from linkcad.standards.materials import Material

_ON_A_TOOTH = Message("The keyway is centred on a tooth.")


@dataclass(frozen=True, kw_only=True)
class Sprocket:
    """The sizes of a sprocket. The teeth start at z = 0, and the hub projects above them."""

    teeth: Teeth
    seat: Seat
    hub_diameter: float  # mm; 0 for a plate wheel
    hub_length: float  # overall, from z = 0, mm; for a plate wheel, the width of the teeth
    bolts: BoltCircle | None = None
    set_screws: SetScrews | None = None


def largest_hub(teeth: Teeth) -> float:
    """The largest hub diameter that clears the chain's plates, rounded down to 0.5 mm."""
    return round_down(teeth.largest_hub, 0.5)


def usual_hub_length(teeth: Teeth, seat: Seat, bore: float) -> float:
    """The default hub length: enough for the key, and projecting from the teeth by half the bore."""
    return max(seat.hub_length, round_down(teeth.overall_width + 0.5 * bore))


def on_shaft(teeth: Teeth, seat: Seat) -> Sprocket:
    """A sprocket with the usual hub for a seat that is known to fit."""
    return Sprocket(
        teeth=teeth,
        seat=seat,
        hub_diameter=min(seat.hub_diameter, largest_hub(teeth)),
        hub_length=usual_hub_length(teeth, seat, seat.diameter),
    )


@memoised(4)
def teeth_outline(teeth: Teeth) -> Outline:
    """The outline of all the teeth, with one centred on +x. It starts at the +y corner of that tooth's tip."""
    points = walk(teeth.root_diameter / 2, teeth.flank)
    rising = Pen(points[1])
    for piece, end in zip(teeth.flank[1:], points[2:], strict=True):
        rising.to(end, math.tan(piece.curvature * piece.length / 4))
    seat = teeth.flank[0]
    pen = Pen(points[-1].conjugate()).follow(mirror_back(rising.segments))
    pen.to(points[1], math.tan(seat.curvature * seat.length / 2)).follow(rising.segments)
    pen.around(0, points[-1].conjugate() * cmath.exp(1j * math.tau / teeth.count))
    return repeat(pen.segments, teeth.count).moved(turn=math.pi / teeth.count)


def _flank_data(teeth: Teeth) -> list[DataTableEntry]:
    """The data-table rows for a tooth flank, from the roller seat outward. Each segment is tangent to the last."""
    seat, *rest = teeth.flank
    data = [DataTableEntry(Message("Seat angle"), "α", math.degrees(-2 * seat.curvature * seat.length), "°")]
    for piece in rest:
        if piece.curvature < 0:
            data.append(DataTableEntry(Message("Concave arc radius"), "r1", -1 / piece.curvature))
            data.append(
                DataTableEntry(Message("Concave arc angle"), "β", math.degrees(-piece.curvature * piece.length), "°")
            )
        else:
            data.append(
                DataTableEntry(Message("Flank radius"), "re", 1 / piece.curvature)
                if piece.curvature
                else DataTableEntry(Message("Straight length"), "", piece.length)
            )
    return data


def standard_run_out(teeth: Teeth) -> float:
    """The radial run-out of the root circle that ISO 606 allows, in mm."""
    return round_down(min(0.76, max(0.15, 0.0008 * teeth.root_diameter + 0.08)), 0.01)


def _check_size(teeth: Teeth, run_out: float) -> list[DataTableEntry]:
    """The rows of the size that carries the root's tolerance: over pins, or across the roots where pins would lie sunk."""
    limits, root = (0.0, -0.25 if teeth.root_diameter <= 127 else -0.3), teeth.root_diameter / 2
    pin = teeth.chain.roller_diameter
    if root + pin <= teeth.tip_diameter / 2:
        across = teeth.root_diameter * (math.cos(math.pi / 2 / teeth.count) if teeth.count % 2 else 1)
        gauging = Gauging(contact=root, run_out=run_out)
        return [DataTableEntry(Message("Across the roots"), "Lx", across, deviations=limits, gauging=gauging)]
    gauging = Gauging(contact=root, pin=pin, pin_circle=root + pin / 2, run_out=run_out)
    return [
        DataTableEntry(Message("Pin diameter"), "dR", pin),
        DataTableEntry(Message("Over pins"), "MR", teeth.over_pins, deviations=limits, gauging=gauging),
    ]


def sprocket_part(name: str, sprocket: Sprocket, material: Material, run_out: float | None = None) -> Part:
    """The sprocket as a part, with its data table. The keyway points at the tooth on +x.

    The `run_out` of its roots is by default that of the standard.
    """
    teeth, chain = sprocket.teeth, sprocket.teeth.chain
    outline = teeth_outline(teeth)
    relief = SideRelief(teeth.count, teeth.tip_diameter / 2, teeth.side_radius, teeth.side_relief)
    slabs: list[Slab] = []
    for strand in range(chain.strands):
        bottom = strand * (chain.transverse_pitch or 0)
        if slabs:
            slabs.append(Slab(circle(largest_hub(teeth)), slabs[-1].top, bottom))
        slabs.append(Slab(outline, bottom, bottom + teeth.width, finish=3.2, relief=relief))
    if sprocket.hub_diameter:
        slabs.append(Slab(circle(sprocket.hub_diameter), slabs[-1].top, sprocket.hub_length))
    data = (
        DataTableEntry(Message("Chain"), "", chain.designation),
        DataTableEntry(Message("Number of teeth"), "z", teeth.count),
        DataTableEntry(
            Message("Tooth form"), "", Message("GOST 591") if chain.tooth_form == "gost" else teeth.standard
        ),
        DataTableEntry(Message("Pitch"), "t", chain.pitch),
        DataTableEntry(Message("Pitch diameter"), "d", teeth.pitch_diameter),
        DataTableEntry(Message("Root diameter"), "df", teeth.root_diameter),
        DataTableEntry(Message("Tip diameter"), "da", teeth.tip_diameter),
        DataTableEntry(Message("Seat radius"), "ri", -1 / teeth.flank[0].curvature),
        *_flank_data(teeth),
        *_check_size(teeth, run_out or standard_run_out(teeth)),
        DataTableEntry(Message("Side radius"), "rx", teeth.side_radius),
        DataTableEntry(Message("Side relief"), "ba", teeth.side_relief),
        *(sprocket.bolts.data if sprocket.bolts else ()),
    )
    notes = [_ON_A_TOOTH] if sprocket.seat.keyed else []
    cuts = [
        hub_bore(sprocket.seat),
        *(cut for each in (sprocket.bolts, sprocket.set_screws) if each for cut in each.cuts),
    ]
    if sprocket.set_screws and sprocket.set_screws.count > 1:
        notes.append(Message("The two tapped holes lie 90° apart."))
    return Part(
        name,
        tuple(slabs),
        tuple(cuts),
        material,
        plate=True,
        hardened=Message("Teeth"),
        faces=(Face("teeth", 0, teeth.overall_width),),
        data=data,
        notes=tuple(notes),
        largest_hub=largest_hub(teeth),
        off_keyway=((_ON_A_TOOTH, None),),
    )

"""The outline and the part of a sprocket."""

import cmath
import math
from functools import lru_cache

from linkcad.geometry.outline import Outline, Pen, circle, mirror_back, repeat
from linkcad.geometry.part import Datum, Part, SideRelief, Slab
from linkcad.geometry.shafts import fitted_hole, keyed_bore
from linkcad.solver.arrays import round_down
from linkcad.solver.sprocket import Sprocket
from linkcad.solver.sprocket_teeth import Teeth, walk
from linkcad.standards.materials import Material


@lru_cache(maxsize=4)
def teeth_outline(teeth: Teeth) -> Outline:
    """A tooth stands on +x. The outline starts where the flank of that tooth meets its tip, at +y."""
    points = walk(teeth.root_diameter / 2, teeth.flank)
    rising = Pen(points[1])
    for piece, end in zip(teeth.flank[1:], points[2:], strict=True):
        rising.to(end, math.tan(piece.curvature * piece.length / 4))
    seat = teeth.flank[0]
    pen = Pen(points[-1].conjugate()).follow(mirror_back(rising.segments))
    pen.to(points[1], math.tan(seat.curvature * seat.length / 2)).follow(rising.segments)
    pen.around(0, points[-1].conjugate() * cmath.exp(1j * math.tau / teeth.count))
    return repeat(pen.segments, teeth.count).moved(turn=math.pi / teeth.count)


def _flank_data(teeth: Teeth) -> list[Datum]:
    """From the seat outward. Each piece is tangent to the one before."""
    seat, *rest = teeth.flank
    data = [Datum("Seat angle", "α", math.degrees(-2 * seat.curvature * seat.length), "°")]
    for piece in rest:
        if piece.curvature < 0:
            data.append(Datum("Concave arc radius", "r1", -1 / piece.curvature))
            data.append(Datum("Concave arc angle", "β", math.degrees(-piece.curvature * piece.length), "°"))
        else:
            data.append(
                Datum("Flank radius", "re", 1 / piece.curvature)
                if piece.curvature
                else Datum("Straight length", "", piece.length)
            )
    return data


def sprocket_part(name: str, sprocket: Sprocket, material: Material) -> Part:
    """The keyway points at the tooth on +x."""
    teeth, chain = sprocket.teeth, sprocket.teeth.chain
    outline = teeth_outline(teeth)
    relief = SideRelief(teeth.count, teeth.tip_diameter / 2, teeth.side_radius, teeth.side_relief)
    slabs: list[Slab] = []
    for strand in range(chain.strands):
        bottom = strand * (chain.transverse_pitch or 0)
        if slabs:
            slabs.append(Slab(circle(round_down(teeth.largest_hub, 0.5)), slabs[-1].top, bottom))
        slabs.append(Slab(outline, bottom, bottom + teeth.width, finish=3.2, relief=relief))
    if sprocket.hub_diameter:
        slabs.append(Slab(circle(sprocket.hub_diameter), slabs[-1].top, sprocket.hub_length))
    root_tolerance = (0.0, -0.25 if teeth.root_diameter <= 127 else -0.3)
    data = (
        Datum("Chain", "", chain.designation),
        Datum("Number of teeth", "z", teeth.count),
        Datum("Tooth form", "", teeth.standard),
        Datum("Pitch", "t", chain.pitch),
        Datum("Pitch diameter", "d", teeth.pitch_diameter),
        Datum("Root diameter", "df", teeth.root_diameter, deviations=root_tolerance),
        Datum("Tip diameter", "da", teeth.tip_diameter),
        Datum("Seat radius", "ri", -1 / teeth.flank[0].curvature),
        *_flank_data(teeth),
        Datum("Pin diameter", "dR", chain.roller_diameter),
        Datum("Over pins", "MR", teeth.over_pins, deviations=root_tolerance),
        Datum("Side radius", "rx", teeth.side_radius),
        Datum("Side relief", "ba", teeth.side_relief),
    )
    bore = keyed_bore(sprocket.bore) if sprocket.keyed else fitted_hole(sprocket.bore)
    notes = ("The keyway is centred on a tooth.",) * sprocket.keyed
    return Part(name, tuple(slabs), (bore,), material, plate=True, hardened="Teeth", data=data, notes=notes)

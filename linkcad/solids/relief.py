"""The teeth of a wheel with side relief.

One Boolean on the whole wheel costs about 70 ms a tooth. So one tooth is relieved, and its faces are patterned.
"""

import cmath
import math

import cadquery as cq
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
from OCP.TopoDS import TopoDS_Wire

from linkcad.geometry.outline import Outline, Pen
from linkcad.geometry.part import SideRelief
from linkcad.solids.shapes import Wall, prism


def relieved_wall(outline: Outline, relief: SideRelief, bottom: float, top: float) -> Wall:
    segments = list(outline.segments())
    count = len(segments) // relief.teeth
    root = min(range(count), key=lambda n: abs(segments[n].middle))
    # The sector runs from the middle of one seat to the middle of the next, where the faces are not relieved.
    pitch = segments[root : root + count]
    first, second = pitch[0].middle, pitch[0].middle * cmath.exp(1j * math.tau / relief.teeth)
    half = math.tan(pitch[0].sweep / 8)
    sector = Pen(0).to(first).to(pitch[0].end, half).follow(pitch[1:]).to(second, half).close()
    tooth = prism(sector, bottom, top).intersect(_lens(relief, bottom, top, cmath.phase(first + second)))

    faces = [face for face in tooth.Faces() if all(math.hypot(vertex.X, vertex.Y) > 1e-6 for vertex in face.Vertices())]
    shell = cq.Compound.makeCompound(faces)
    sewing = BRepBuilderAPI_Sewing(1e-4)
    for n in range(relief.teeth):
        sewing.Add(shell.rotate((0, 0, 0), (0, 0, 1), 360 * n / relief.teeth).wrapped)
    sewing.Perform()
    sides = cq.Shape.cast(sewing.SewedShape()).Faces()
    free = {cq.Edge(sewing.FreeEdge(n + 1)) for n in range(sewing.NbFreeEdges())}
    # As the faces hold them, the edges of the lower rim run anticlockwise and those of the upper one clockwise.
    builder, rims = BRep_Builder(), (TopoDS_Wire(), TopoDS_Wire())
    for rim in rims:
        builder.MakeWire(rim)
    for edge in (edge for side in sides for edge in side.Edges() if edge in free):
        is_top = (bottom + top) / 2 < edge.Vertices()[0].Z
        builder.Add(rims[is_top], edge.wrapped.Reversed() if is_top else edge.wrapped)
    for rim in rims:
        rim.Closed(True)
    return Wall([side.wrapped for side in sides], rims)


def _lens(relief: SideRelief, bottom: float, top: float, towards: float) -> cq.Shape:
    """The turned blank, a little larger than the tips, with its seam opposite the direction `towards`."""
    start, rim = relief.start_radius, relief.tip_radius + 0.02 * (relief.tip_radius - relief.start_radius)
    middle = (start + rim) / 2
    profile = (
        cq.Workplane("XZ")
        .polyline([(0, bottom), (-start, bottom)])
        .threePointArc((-middle, bottom + relief.drop(middle)), (-rim, bottom + relief.drop(rim)))
        .lineTo(-rim, top - relief.drop(rim))
        .threePointArc((-middle, top - relief.drop(middle)), (-start, top))
        .lineTo(0, top)
        .close()
    )
    return (
        profile.revolve(360, (0, 0, 0), (0, 1, 0), clean=False)
        .findSolid()
        .rotate((0, 0, 0), (0, 0, 1), math.degrees(towards))
    )

"""A toothed wheel with side relief.

One Boolean on the whole wheel costs about 70 ms a tooth. So one tooth is relieved, and its faces are patterned.
"""

import cmath
import math

import cadquery as cq
from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing

from linkcad.geometry.outline import Pen
from linkcad.geometry.part import Slab
from linkcad.solids.shapes import prism


def relieved_wheel(slab: Slab) -> cq.Solid:
    relief = slab.relief
    assert relief
    segments = list(slab.outline.segments())
    count = len(segments) // relief.teeth
    root = min(range(count), key=lambda n: abs(segments[n].middle))
    # The sector runs from the middle of one seat to the middle of the next, where the faces are not relieved.
    pitch = segments[root : root + count]
    first, second = pitch[0].middle, pitch[0].middle * cmath.exp(1j * math.tau / relief.teeth)
    half = math.tan(pitch[0].sweep / 8)
    outline = Pen(0).to(first).to(pitch[0].end, half).follow(pitch[1:]).to(second, half).close()
    sector = prism(outline, slab.bottom, slab.top).intersect(_lens(slab))

    axis = (0, 0, 0), (0, 0, 1)
    turns = [cq.Location(*axis, 360 * n / relief.teeth) for n in range(relief.teeth)]
    faces = []
    for face in sector.Faces():
        if all(math.hypot(vertex.X, vertex.Y) > 1e-6 for vertex in face.Vertices()):
            faces += [face.moved(turn) for turn in turns]
        elif abs(face.normalAt().z) > 0.5:
            rim = [e for e in face.Edges() if all(math.hypot(v.X, v.Y) > 1e-6 for v in e.Vertices())]
            faces.append(cq.Face.makeFromWires(cq.Wire.assembleEdges([e.moved(turn) for turn in turns for e in rim])))
    sewing = BRepBuilderAPI_Sewing(1e-4)
    for face in faces:
        sewing.Add(face.wrapped)
    sewing.Perform()
    return cq.Solid.makeSolid(cq.Shape.cast(sewing.SewedShape()).Shells()[0])


def _lens(slab: Slab) -> cq.Solid:
    """The turned blank, a little larger than the tips, with its seam opposite the first tooth."""
    relief = slab.relief
    assert relief
    start, rim = relief.start_radius, relief.tip_radius + 0.02 * (relief.tip_radius - relief.start_radius)
    middle, bottom, top = (start + rim) / 2, slab.bottom, slab.top
    profile = (
        cq.Workplane("XZ")
        .polyline([(0, bottom), (-start, bottom)])
        .threePointArc((-middle, bottom + relief.drop(middle)), (-rim, bottom + relief.drop(rim)))
        .lineTo(-rim, top - relief.drop(rim))
        .threePointArc((-middle, top - relief.drop(middle)), (-start, top))
        .lineTo(0, top)
        .close()
    )
    return profile.revolve(360, (0, 0, 0), (0, 1, 0)).solids().val()  # type: ignore[return-value]

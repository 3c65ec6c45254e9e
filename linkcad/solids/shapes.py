"""Outlines as wires, faces and prisms."""

from dataclasses import dataclass

import cadquery as cq
from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeVertex
from OCP.gp import gp_Ax2, gp_Circ, gp_Dir, gp_Pnt
from OCP.TopoDS import TopoDS_Shape, TopoDS_Wire

from linkcad.geometry.outline import Outline


@dataclass(frozen=True)
class Wall:
    """Faces that look outward, and their lower and upper rim, which both run anticlockwise."""

    faces: list[TopoDS_Shape]
    rims: tuple[TopoDS_Shape, TopoDS_Shape]


def wire(outline: Outline, z: float) -> cq.Wire:
    if outline.is_circle:
        return cq.Wire.makeCircle(outline.diameter / 2, (outline.centre.real, outline.centre.imag, z), (0, 0, 1))
    builder, result = BRep_Builder(), TopoDS_Wire()
    builder.MakeWire(result)
    vertices = [BRepBuilderAPI_MakeVertex(gp_Pnt(point.real, point.imag, z)).Vertex() for point in outline.vertices]
    for segment, start, end in zip(outline.segments(), vertices, [*vertices[1:], vertices[0]], strict=True):
        if abs(segment.bulge) < 1e-9:
            builder.Add(result, BRepBuilderAPI_MakeEdge(start, end).Edge())
        else:
            centre, spoke = segment.centre, segment.start - segment.centre
            axes = gp_Ax2(
                gp_Pnt(centre.real, centre.imag, z), gp_Dir(0, 0, segment.bulge), gp_Dir(spoke.real, spoke.imag, 0)
            )
            builder.Add(result, BRepBuilderAPI_MakeEdge(gp_Circ(axes, abs(spoke)), start, end).Edge())
    result.Closed(True)
    return cq.Wire(result)


def prism(outline: Outline, bottom: float, top: float, island: Outline | None = None) -> cq.Solid:
    face = cq.Face.makeFromWires(wire(outline, bottom), [wire(island, bottom)] if island else [])
    return cq.Solid.extrudeLinear(face, cq.Vector(0, 0, top - bottom))


def key_prism(outline: Outline, bottom: float, top: float) -> cq.Solid:
    """The shape of a round-ended key that fills a rectangle between two heights."""
    left, low, right, high = outline.polygon.bounds
    plane = cq.Workplane("YZ", origin=(left, (low + high) / 2, (bottom + top) / 2))
    return plane.slot2D(top - bottom, high - low, 90).extrude(right - left).solids().val()  # type: ignore[return-value]


def rod(outline: Outline, bottom: float, top: float) -> cq.Solid:
    """The cylinder along x that fills a rectangle between two heights."""
    left, low, right, high = outline.polygon.bounds
    return cq.Solid.makeCylinder(
        (top - bottom) / 2, right - left, (left, (low + high) / 2, (bottom + top) / 2), (1, 0, 0)
    )

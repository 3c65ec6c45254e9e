"""Outlines as wires, faces and prisms."""

import cadquery as cq

from linkcad.geometry.outline import Outline, Segment


def vector(point: complex, z: float) -> cq.Vector:
    return cq.Vector(point.real, point.imag, z)


def edge(segment: Segment, z: float) -> cq.Edge:
    start, end = vector(segment.start, z), vector(segment.end, z)
    if abs(segment.bulge) < 1e-9:
        return cq.Edge.makeLine(start, end)
    return cq.Edge.makeThreePointArc(start, vector(segment.middle, z), end)


def wire(outline: Outline, z: float) -> cq.Wire:
    if outline.is_circle:
        return cq.Wire.makeCircle(outline.diameter / 2, vector(outline.centre, z), (0, 0, 1))
    return cq.Wire.assembleEdges([edge(segment, z) for segment in outline.segments()])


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

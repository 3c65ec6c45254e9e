"""The envelope of the solids in a user's STEP file: a stack of prisms along z, which the collision sweep can take."""

from itertools import pairwise
from pathlib import Path

import cadquery as cq
import numpy as np
import shapely
from numpy.typing import NDArray
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from shapely.geometry.base import BaseGeometry

from linkcad.solver.arrays import Floats, floats
from linkcad.spec.text import read_bytes

MOST_LAYERS = 8
_CHORD = 0.02  # the greatest distance of a facet from its face, and of an outline's chord from the facets, mm
_TURN = 0.3  # the greatest angle between neighbouring facets, radians
_LEAST_LAYER = 0.5  # mm
_SMALLEST_HOLE = 1.0  # mm²
_MOST_CORNERS = 400  # of one outline
_LARGEST = 10_000  # mm


def step_envelope(path: Path) -> dict[str, object]:
    """The keys of a STEP file's envelope, whose lowest point is at z = 0. Raises ValueError with the cause."""
    solids = _read_solids(path)
    whole = cq.Compound.makeCompound(solids)
    if whole.BoundingBox().DiagonalLength > _LARGEST:
        raise ValueError(f"its solids span over {_LARGEST} mm. Check the file's unit")
    BRepMesh_IncrementalMesh(whole.wrapped, _CHORD, False, _TURN, False)
    corners, indices = whole.tessellate(10 * _CHORD, _TURN)
    facets = np.array([corner.toTuple() for corner in corners])[np.array(indices)]
    lowest = float(facets[..., 2].min())
    facets = (facets - (0, 0, lowest)).round(4)
    levels = _levels(facets)
    shapes = [_silhouette(facets, bottom, top) for bottom, top in pairwise(levels)]
    if not _hang_together(shapes):
        shapes = [shapely.union_all(shapes).convex_hull] * len(shapes)
    layers = [
        {
            "bottom": bottom,
            "top": top,
            "outline": _corners(piece.exterior),
            "holes": list(map(_corners, piece.interiors)),
        }
        for (bottom, top), shape in zip(pairwise(levels), shapes, strict=True)
        for piece in shapely.get_parts(shape)
    ]
    return {"layers": layers, **_mass_properties(whole.translate(cq.Vector(0, 0, -lowest)))}


def _read_solids(path: Path) -> list[cq.Solid]:
    if b"ISO-10303-21" not in read_bytes(path)[:200]:
        raise ValueError("it is not a STEP file")
    try:
        found = cq.importers.importStep(str(path)).solids().vals()
    except Exception as error:  # A damaged file can raise anything.
        raise ValueError(f"it is not a readable STEP file ({str(error).strip().rstrip('.')[:80]})") from None
    if not (solids := [each for each in found if isinstance(each, cq.Solid) and each.Volume() > 1e-6]):
        raise ValueError("it holds no solid. Export the body, and not only its faces")
    return solids


def _mass_properties(whole: cq.Shape) -> dict[str, object]:
    """Those of unit mass and even density. The kernel's inertia tensor is about the centre, with negative products."""
    (x, y, z), volume = cq.Shape.centerOfMass(whole).toTuple(), sum(solid.Volume() for solid in whole.Solids())
    tensor = np.array(cq.Shape.matrixOfInertia(whole)) / volume
    polar, products = tensor[2, 2] + x**2 + y**2, (x * z - tensor[0, 2], y * z - tensor[1, 2])
    return {"centre": _plain((x, y, z)), "polar": round(float(polar), 4), "products": _plain(products)}


def _plain(values: tuple[float, ...]) -> list[float]:
    return [round(float(value), 4) + 0.0 for value in values]


def _levels(facets: Floats) -> list[float]:
    """The heights between the layers: those of the largest level faces, and then the middles of the thickest layers."""
    heights, areas = facets[..., 2], floats(shapely.area(shapely.polygons(facets[..., :2])))
    is_level = np.ptp(heights, axis=1) == 0
    faces, face_of = np.unique(heights[is_level, 0], return_inverse=True)
    levels = [0.0, float(heights.max())]
    for z in faces[np.argsort(-np.bincount(face_of, areas[is_level]), kind="stable")].tolist():
        if len(levels) <= MOST_LAYERS and min(abs(z - each) for each in levels) >= _LEAST_LAYER:
            levels = sorted([*levels, z])
    while len(levels) <= MOST_LAYERS and (areas[~is_level] > _CHORD).any():
        bottom, top = max(pairwise(levels), key=lambda layer: layer[1] - layer[0])
        if top - bottom < 2 * _LEAST_LAYER:
            break
        levels = sorted([*levels, round((bottom + top) / 2, 2)])
    return levels


def _silhouette(facets: Floats, bottom: float, top: float) -> BaseGeometry:
    """The outline of all that lies between two heights, seen along z."""
    within = facets[(facets[..., 2].max(axis=1) > bottom) & (facets[..., 2].min(axis=1) < top)]
    hulls = shapely.convex_hull(shapely.multipoints(within[..., :2]))
    walls = shapely.union_all(shapely.buffer(hulls, _CHORD / 4, quad_segs=1))
    # What the walls enclose is material if an odd number of facets lie over it.
    enclosed = [shapely.Polygon(ring) for piece in shapely.get_parts(walls) for ring in piece.interiors]
    spaces = (each for area in enclosed for each in shapely.get_parts(area.difference(walls)))
    filled = (each.buffer(_CHORD / 4) for each in spaces if each.area < _SMALLEST_HOLE or _is_solid(facets, each, top))
    pieces = list(shapely.get_parts(shapely.union_all([walls, *filled])))
    outers = shapely.union_all([shapely.Polygon(piece.exterior) for piece in pieces])
    holes = (shapely.Polygon(ring) for piece in pieces for ring in piece.interiors)
    # A hole is as wide as its true curve, so that a shaft of its own size passes. One with an island in it is filled.
    empty = [hole.buffer(3 * _CHORD) for hole in holes if not any(hole.contains(piece) for piece in pieces)]
    return outers.difference(shapely.union_all(empty) & outers.buffer(-2 * _CHORD)).simplify(_CHORD)


def _is_solid(facets: Floats, area: BaseGeometry, z: float) -> bool:
    """Whether there is material just under this height, in an area that no facet of the layer passes through."""
    x, y = np.array(area.representative_point().coords[0]) + np.array([1.3e-4, 0.7e-4])
    over = facets[facets[..., 2].min(axis=1) >= z, :, :2]
    covering: NDArray[np.bool_] = shapely.contains_xy(shapely.polygons(over), x, y)
    return bool(covering.sum() % 2)


def _hang_together(shapes: list[BaseGeometry]) -> bool:
    """Whether the prisms of these layers form one solid."""
    left = [(number, piece) for number, shape in enumerate(shapes) for piece in shapely.get_parts(shape)]
    reached = [left.pop(0)]
    for number, piece in reached:
        touching = [each for each in left if abs(each[0] - number) == 1 and (each[1] & piece).area > _SMALLEST_HOLE]
        reached += touching
        left = [each for each in left if each not in touching]
    return not left


def _corners(ring: shapely.LinearRing) -> list[list[float]]:
    coarse: BaseGeometry = ring
    tolerance = _CHORD
    while len(coarse.coords) > _MOST_CORNERS:
        coarse = ring.simplify(tolerance := 2 * tolerance)
    return [_plain(point) for point in coarse.coords[:-1]]

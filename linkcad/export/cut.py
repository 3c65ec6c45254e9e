"""Cut files: closed contours at 1:1, seen from +z, with the part's axis at the origin."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from linkcad.export.dxf import add_outline, new_document, to_bytes
from linkcad.export.packing import packed
from linkcad.geometry.layers import Layer, layers_of
from linkcad.geometry.outline import Outline
from linkcad.geometry.part import Part
from linkcad.geometry.tracing import traced

BETWEEN_PIECES = 3.0
Contours = list[tuple[Outline, str]]  # each with its layer, in the order of cutting


@dataclass(frozen=True, kw_only=True)
class Cutter:
    """What the machine wants. With a `tolerance`, it gets straight segments only."""

    version: str
    tolerance: float | None
    kerf: float


def cut_files(part: Part, cutter: Cutter) -> dict[str, bytes]:
    """By name. A part of sheet has one for each different layer."""
    if part.process.sheet:
        layers = {layer.name: layer for layer in layers_of(part)}
        return {name: _file(_beam_path(layer, cutter.kerf), cutter) for name, layer in layers.items()}
    return {part.name: _file(_milled(part), cutter)}


def all_pieces(parts: Sequence[Part], cutter: Cutter) -> bytes:
    """Every layer of each of these parts, laid out side by side."""
    layers = [layer for part in parts for layer in layers_of(part)]
    paths = {name: _beam_path(layer, cutter.kerf) for name, layer in {layer.name: layer for layer in layers}.items()}
    shifts = packed([_bounds(paths[layer.name]) for layer in layers], BETWEEN_PIECES)
    placed = zip(layers, shifts, strict=True)
    return _file([(outline.moved(shift), on) for layer, shift in placed for outline, on in paths[layer.name]], cutter)


def _beam_path(layer: Layer, kerf: float) -> Contours:
    """Half the kerf outside the material. Whatever lies inside a contour is cut before it."""
    shape = layer.shape.buffer(kerf / 2, join_style="mitre", mitre_limit=2)
    outlines = (traced(ring) for ring in shapely.get_rings(shapely.get_parts(shape)))
    return [(outline, "CUT") for outline in sorted(outlines, key=lambda outline: round(outline.area, 3))]


def _milled(part: Part) -> Contours:
    """A pocket in the back, and a hole across the part, are only on the sheet."""
    seen = (cut for cut in part.cuts if cut.upright and (cut.through or cut.bottom > part.bottom))
    inner = (
        (outline, "CUT" if cut.through else "POCKET")
        for cut in seen
        for outline in (cut.opening, cut.island)
        if outline
    )
    # A raised shape that cannot be turned is what a pocket over the whole blank leaves standing.
    web = next(slab for slab in part.slabs if slab.outline == part.blank)
    raised = (slab.outline for slab in part.slabs if slab.outline != part.blank and slab.top > web.bottom)
    islands = [outline for outline in raised if not outline.is_circle or outline.centre]
    around = [(outline, "POCKET") for outline in [part.blank, *islands]] if islands else []
    # The blank comes last, as the part must stay in the sheet while its holes are cut.
    return [*dict.fromkeys(inner), *around, (part.blank, "CUT")]


def _bounds(contours: Contours) -> tuple[float, float, float, float]:
    left, bottom, right, top = shapely.total_bounds([outline.polygon for outline, _ in contours]).tolist()
    return left, bottom, right, top


def _in_segments(outline: Outline, tolerance: float) -> Outline:
    """Chords, with their ends on the contour."""
    vertices = tuple(outline.points_by_segment(tolerance).tolist())
    return Outline(vertices, (0.0,) * len(vertices))


def _file(contours: Contours, cutter: Cutter) -> bytes:
    document = new_document(cutter.version)
    document.layers.add("CUT", color=7)
    document.layers.add("POCKET", color=1)
    space = document.modelspace()
    for outline, layer in contours:
        add_outline(space, _in_segments(outline, cutter.tolerance) if cutter.tolerance else outline, layer)
    left, bottom, right, top = _bounds(contours)
    space.reset_extents((left, bottom, 0), (right, top, 0))
    document.set_modelspace_vport(
        1.2 * max(top - bottom, (right - left) / 1.5), ((left + right) / 2, (bottom + top) / 2)
    )
    return to_bytes(document)

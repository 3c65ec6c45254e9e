"""Laminated parts: a part as a stack of layers cut from one sheet, and the pins that hold the layers together."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.checks import Misfit
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.sections import Section
from linkcad.geometry.planar.outline import Outline, coordinates
from linkcad.memo import memoised

PIN_SIZES = (3, 2, 1.5, 1)
_FINE = 2e-4  # the greatest distance of a layer's polygons from its true arcs, mm
_GRID = 0.1  # the pitch of the grid on which pins lie, mm
_LEAST_SPREAD = 3.0  # the least distance between the two pins of one piece, in pin diameters


@dataclass(frozen=True, kw_only=True)
class Layer:
    """One sheet-thick layer of a laminated part."""

    number: int  # counted upward from 1
    bottom: float
    top: float
    name: str  # of its cut file, which identical layers share; the largest layer has the part's name
    section: Section

    @property
    def shape(self) -> BaseGeometry:
        def polygon(outline: Outline) -> BaseGeometry:
            return shapely.Polygon(coordinates(outline.points(_FINE)))

        cuts = (cut for cut in self.section.cuts if cut.upright)
        holes = [
            polygon(cut.outline).difference(polygon(cut.island)) if cut.island else polygon(cut.outline) for cut in cuts
        ]
        return shapely.union_all([polygon(outline) for outline in self.section.outlines]).difference(
            shapely.union_all(holes)
        )


@dataclass(frozen=True, kw_only=True)
class LayerPin:
    """A pin along z that aligns and joins the layers of a part."""

    centre: complex
    diameter: float
    bottom: float
    top: float


def layers_of(part: Part) -> list[Layer]:
    """Slice a part into layers, from the bottom up. A step that is no whole number of sheets raises `Misfit`."""
    sheet, layers = part.process.sheet, list[Layer]()
    main = max(part.sections, key=lambda section: section.area)
    names = {(main.outlines, main.cuts): part.file_name}
    for section in part.sections:
        count = (section.top - section.bottom) / sheet
        if abs(count - round(count)) > 1e-6:
            raise Misfit(
                f"{part.name}: a step of {section.top - section.bottom:g} mm is no whole number of sheets of {sheet:g} mm."
            )
        name = names.setdefault((section.outlines, section.cuts), f"{part.file_name}_layer_{len(layers) + 1}")
        for n in range(round(count)):
            bottom, top = (round(section.bottom + k * sheet, 6) for k in (n, n + 1))
            layers.append(Layer(number=len(layers) + 1, bottom=bottom, top=top, name=name, section=section))
    return layers


def layer_pins(part: Part) -> tuple[LayerPin, ...]:
    """The pins that join a part's layers: two through each piece of each layer, reaching into the largest layer."""
    part.require_whole()
    if len(layers_of(part)) == 1:
        return ()
    if (pins := _pins(part.sections, part.process.least_wall)) is None:
        raise Misfit(f"{part.name}: a piece of it is too small for the two pins that would hold it to the next layer.")
    return pins


@memoised(128)
def _pins(sections: tuple[Section, ...], wall: float) -> tuple[LayerPin, ...] | None:
    """Place the pins, or return None if a piece has no room for two.

    The pieces farthest from the largest layer come first, as their pins then also serve the layers between.
    """
    main = max(range(len(sections)), key=lambda n: sections[n].area)
    pins: list[LayerPin] = []
    for n in sorted(range(len(sections)), key=lambda n: -abs(n - main)):
        between = sections[min(n, main) : max(n, main) + 1]
        for piece in shapely.get_parts(sections[n].shape):
            inside = [pin for pin in pins if piece.contains(_point(pin.centre))]
            if sum(pin.bottom <= sections[n].bottom < pin.top for pin in inside) >= 2:
                continue
            common = shapely.intersection_all([piece, *(section.shape for section in between)])
            for diameter in PIN_SIZES:
                if centres := _farthest_pair(_room(common, sections, pins, diameter / 2 + wall), diameter):
                    pins += [_pin_at(centre, diameter, sections) for centre in centres]
                    break
            else:
                return None
    return tuple(pins)


def _point(at: complex) -> shapely.Point:
    return shapely.Point(at.real, at.imag)


def _room(common: BaseGeometry, sections: tuple[Section, ...], pins: list[LayerPin], reach: float) -> BaseGeometry:
    """The region of `common` that is at least `reach` from every edge of every layer, and from the other pins."""
    edges = [section.shape.simplify(_GRID / 5).boundary for section in sections]
    others = [_point(pin.centre).buffer(pin.diameter / 2) for pin in pins]
    return common.difference(shapely.union_all(shapely.buffer([*edges, *others], reach + 2 * _GRID, quad_segs=4)))


def _farthest_pair(room: BaseGeometry, diameter: float) -> list[complex]:
    """The two pin centres that lie farthest apart in `room`, or none if they would be too close together.

    Where the room is wide they are kept well inside it, since a hole near a working edge weakens that edge.
    """
    if room.is_empty:
        return []
    widest = max(shapely.maximum_inscribed_circle(piece, _GRID).length for piece in shapely.get_parts(room))
    inner = room.buffer(-widest / 2)
    for region in (inner, room):
        points = shapely.get_coordinates(region.convex_hull) @ np.array([1, 1j])
        apart = np.abs(points[:, None] - points)
        if apart.max(initial=0) >= _LEAST_SPREAD * diameter + 1:
            pair = points[list(np.unravel_index(apart.round(3).argmax(), apart.shape))]
            return [complex(round(point.real, 1), round(point.imag, 1)) for point in pair]
    return []


def _pin_at(centre: complex, diameter: float, sections: tuple[Section, ...]) -> LayerPin:
    """A pin through all the layers that have material at `centre`."""
    through = [section for section in sections if section.shape.contains(_point(centre))]
    return LayerPin(centre=centre, diameter=diameter, bottom=through[0].bottom, top=through[-1].top)

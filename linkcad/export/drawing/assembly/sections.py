"""The drawing of an assembly's section views: hatching, bearings, fits, shaft ends and end play."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.annotate import dimensions as draw
from linkcad.export.drawing.annotate.balloons import put_balloons
from linkcad.export.drawing.annotate.callouts import Callout
from linkcad.export.drawing.annotate.canvas import Canvas
from linkcad.export.drawing.assembly.break_lines import ON_BORDER, break_lines
from linkcad.export.drawing.assembly.section_background import edges_beyond
from linkcad.export.drawing.assembly.slicing import CuttingPlane, SectionedInstance, is_bearing, is_drive_unit
from linkcad.export.drawing.sheet.marks import Arrow, Contour, Hatch, Label, Line, Mark, Panel, lines_of, text_width
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.features import Cut, Slab
from linkcad.geometry.part.part import PartCategory
from linkcad.geometry.planar.outline import circle
from linkcad.model.assembly import Instance
from linkcad.standards.keys import Key

Hatching = tuple[float, float]  # the angle in radians, and the spacing in mm of paper
_HATCHINGS = [(side * math.pi / 4, spacing) for spacing in (2.0, 1.2, 3.0, 1.6, 2.5) for side in (1, -1)]
_NARROW, _FILLED = 1.0, 0.3  # mm of paper: a cut narrower than _NARROW is hatched at _FILLED, to look solid
_OFF_PLANE = 0.2  # a fit is marked if its axis is no farther from the plane than this, in radii
_BALL_GAP = 0.22  # half the gap between a bearing's rings, in ball diameters
_TURNED_SIGN, _ROOM_FOR_SIGN = 5.0, " " * 7  # the sign's diameter in mm, and the blanks that keep its place in a title


@dataclass(frozen=True, eq=False, kw_only=True)
class SectionView:
    """One section view of an assembly: through shafts, or through one item that no other view shows."""

    plane: CuttingPlane
    slices: list[SectionedInstance]
    item: int = 0  # the item that a local section is for; 0 for a section through shafts

    @property
    def lying(self) -> bool:
        """Whether the view is drawn with z to the right, because it is much longer along z than it is wide."""
        return self.plane.heights[1] - self.plane.heights[0] > 1.2 * (self.plane.ends[1] - self.plane.ends[0])

    @property
    def turn(self) -> complex:
        """The rotation from section coordinates to the paper, as a unit complex number."""
        return 1j if self.lying else 1

    @property
    def is_rotated(self) -> bool:
        """Whether the view is rotated from its projected orientation."""
        return abs(self.turn / self.plane.along - 1) > 1e-6

    @property
    def extent(self) -> complex:
        """The view's width and height at full size, as it lies on the paper."""
        size = complex(self.plane.ends[1] - self.plane.ends[0], self.plane.heights[1] - self.plane.heights[0])
        return complex(size.imag, size.real) if self.lying else size


def hatchings(sections: Sequence[SectionView], items: Mapping[str, int]) -> dict[int, Hatching]:
    """The hatching of each item, so that a part looks the same in every view and differs from the parts that it touches."""
    neighbours: dict[int, set[int]] = {}
    for section in sections:
        cut = [each for each in section.slices if each.cut]
        numbers, shapes = [items[each.instance.part.name] for each in cut], [each.shape for each in cut]
        for first, second in shapely.STRtree(shapes).query(shapes, "dwithin", 0.6).T if cut else ():
            neighbours.setdefault(numbers[first], set()).add(numbers[second])
    chosen: dict[int, Hatching] = {}
    for item in sorted(neighbours):
        taken = [chosen[other] for other in neighbours[item] if other in chosen]
        chosen[item] = min(
            _HATCHINGS, key=lambda each: (taken.count(each), sum(each[0] == other[0] for other in taken))
        )
    return chosen


@dataclass(frozen=True, kw_only=True)
class SectionDrawer:
    """The drawer of an assembly's section views at one scale."""

    items: Mapping[str, int]  # the item number of each part, by name
    hatchings: Mapping[int, Hatching]
    scale: float
    say: Wording

    def panel(
        self,
        section: SectionView,
        spots: Mapping[int, Sequence[complex]],
        *,
        name: str,
        title: str,
        captions: Sequence[str],
    ) -> Panel:
        """Draw one annotated section view.

        `spots` holds the candidate leader points of each item that is numbered in it.
        """
        to_paper = section.turn * self.scale

        def on_paper(shape: BaseGeometry) -> BaseGeometry:
            return affinity.affine_transform(shape, [to_paper.real, -to_paper.imag, to_paper.imag, to_paper.real, 0, 0])

        marks: list[Mark] = []
        edges, window = list[BaseGeometry](), on_paper(section.plane.window)
        for each in section.slices:
            shape, item = on_paper(each.shape), self.items[each.instance.part.name]
            balls = [(centre * to_paper, size * self.scale) for centre, size in each.balls]
            hatched = _between_rings(shape, balls, section.turn, sealed=each.instance.part.turned)
            if each.teeth:
                hatched = hatched.difference(on_paper(shapely.union_all(each.teeth)))
                edges += [hatched.boundary, *(on_paper(tooth.boundary) for tooth in _teeth_in_sight(each, section))]
            marks += [Contour(circle(size, centre)) for centre, size in balls]
            if each.cut and hatched.area > 1e-3 and not is_drive_unit(each.instance.part):
                angle, spacing = self.hatchings[item]
                marks.append(
                    Hatch(hatched, angle, _FILLED if each.spots[0] * 2 * self.scale < _NARROW else spacing, item)
                )
            steps = (on_paper(step).boundary.intersection(shape) for step in each.steps)
            edges += [shape.boundary, *steps, *([hatched.boundary.difference(_discs(balls, 1.02))] if balls else [])]
        edges.append(on_paper(edges_beyond(section.slices, section.plane)))
        lines, border = shapely.union_all(edges, grid_size=1e-3), window.boundary.buffer(ON_BORDER)
        marks += lines_of(shapely.line_merge(lines.difference(border)), "OUTLINE")
        marks += break_lines(lines, window)
        for x, low, high in _axes(section):
            marks.append(Line((complex(x, -low) * to_paper, complex(x, -high) * to_paper), "CENTER"))
        body = on_paper(shapely.union_all([each.shape.envelope for each in section.slices])).buffer(
            1.5, join_style="mitre"
        )
        canvas = Canvas(marks, body, self.scale, solid=True)
        self._put_shaft_ends(canvas, section)
        for text, rays in self._fits(section).items():
            draw.leader(canvas, [(at * to_paper, normal * section.turn) for at, normal in rays], text)
        put_balloons(
            canvas, {item: [at * to_paper for at in each] for item, each in spots.items()}, shelves=self.say.eskd
        )
        if not (section.is_rotated and self.say.eskd):
            return canvas.panel(
                self.say("{}, turned", title) if section.is_rotated else title, name=name, captions=captions
            )
        return _with_turned_sign(canvas.panel(title + _ROOM_FOR_SIGN, name=name, captions=captions))

    def _put_shaft_ends(self, canvas: Canvas, section: SectionView) -> None:
        say, to_paper = self.say, section.turn * self.scale
        for shaft, slab, key in _free_ends(section):
            x, radius = section.plane.place_of(shaft.place.at).real, slab.outline.diameter / 2
            low, high = map(shaft.place.height, (slab.bottom, slab.top))
            sides = ((side, low + share * (high - low)) for share in (0.2, 0.5, 0.8) for side in (1, -1))
            rays = [(complex(x + side * radius, -z), side) for side, z in sides]
            rays = [(at, side) for at, side in rays if _marks_a_fit(section, at)]
            if not rays:
                continue
            ends = complex(x - radius, -low) * to_paper, complex(x - radius, -high) * to_paper
            draw.linear(canvas, *ends, Callout((say.assembly_reference(say.number(abs(high - low), 1)),)))
            text = say("Ø{} {}, key {}×{}", say.number(2 * radius), slab.fit, *map(say.number, (key.width, key.height)))
            draw.leader(canvas, [(at * to_paper, side * section.turn) for at, side in rays], text)

    def _fits(self, section: SectionView) -> dict[str, list[tuple[complex, complex]]]:
        """The callout of each distinct fit, with the points and normals at which it may be marked.

        A ball bearing has no tolerance class of its own.
        """
        found: dict[str, list[tuple[complex, complex]]] = {}
        for inner in (each.instance for each in (_on_axes(section) if section.item else section.slices)):
            for slab in (slab for slab in inner.part.slabs if slab.outline.is_circle):
                # The spigot of an eccentric lies a little off the plane.
                centre, radius = (
                    section.plane.place_of(inner.place.point(slab.outline.centre)),
                    slab.outline.diameter / 2,
                )
                if abs(centre.imag) > _OFF_PLANE * radius:
                    continue
                x, half = centre.real, math.sqrt(radius**2 - centre.imag**2)
                for outer, hole, z in _around(inner, slab, section):
                    by_bearing = is_bearing(inner.part) or is_bearing(outer.part)
                    if (hole.fit and slab.fit) or (by_bearing and (hole.fit or slab.fit)):
                        fit = "/".join(filter(None, (hole.fit, slab.fit)))
                        text = f"Ø{self.say.number(hole.diameter)}{'' if self.say.eskd else ' '}{fit}"
                        rays = [(complex(x + side * half, -z), complex(side)) for side in (1, -1)]
                        found.setdefault(text, []).extend(ray for ray in rays if _marks_a_fit(section, ray[0]))
        return {text: rays for text, rays in found.items() if rays}


def _with_turned_sign(panel: Panel) -> Panel:
    """Fill the room after a view's title with the sign of GOST 2.305 for a turned view: a circle with an arrowhead."""
    title = next(mark for mark in panel.marks if isinstance(mark, Label) and mark.text.endswith(_ROOM_FOR_SIGN))
    words = replace(title, text=title.text.rstrip())
    centre = words.at + complex(text_width(words.text, words.height) + 2 + _TURNED_SIGN / 2, words.height / 2)
    sign = Contour(circle(_TURNED_SIGN, centre), "TEXT"), Arrow(centre + complex(-1, _TURNED_SIGN / 2), -1, 2, 0.45)
    high = complex(max(panel.high.real, centre.real + _TURNED_SIGN / 2), max(panel.high.imag, centre.imag + 3.5))
    return replace(panel, marks=(*(words if mark is title else mark for mark in panel.marks), *sign), high=high)


def _free_ends(section: SectionView) -> Iterator[tuple[Instance, Slab, Key]]:
    """The keyed steps that carry no hub, and so take the user's coupling."""
    for shaft in (each.instance for each in _on_axes(section) if each.instance.part.turned):
        for slab in shaft.part.slabs:
            seats = (cut.keyway for cut in shaft.part.cuts if cut.keyway and slab.bottom < cut.bottom < slab.top)
            inside = all(
                section.plane.heights[0] < shaft.place.height(z) < section.plane.heights[1]
                for z in (slab.bottom, slab.top)
            )
            if (seat := next(seats, None)) and inside and not any(_around(shaft, slab, section)):
                yield shaft, slab, seat.key


def _teeth_in_sight(wheel: SectionedInstance, section: SectionView) -> Iterator[BaseGeometry]:
    """The outlines of a wheel's teeth that are drawn.

    Where the plane passes through a tooth space, the tooth behind it shows, unless another part fills the space.
    """
    others = [each.shape for each in section.slices if each is not wheel]
    for tooth in wheel.teeth:
        if section.plane.window.contains(tooth) and not shapely.intersects(tooth, others).any():
            yield tooth


def _marks_a_fit(section: SectionView, at: complex) -> bool:
    """Whether a fit may be marked at this point: within the section, and not on a key."""
    keys = (each.shape for each in section.slices if each.instance.part.sort is PartCategory.KEY)
    point = shapely.Point(at.real, at.imag)
    return section.plane.window.contains(point) and not any(key.intersects(point) for key in keys)


def _discs(balls: list[tuple[complex, float]], share: float = 1.0) -> BaseGeometry:
    return shapely.union_all(
        [shapely.Point(at.real, at.imag).buffer(share * size / 2, quad_segs=6) for at, size in balls]
    )


def _between_rings(
    shape: BaseGeometry, balls: list[tuple[complex, float]], turn: complex, *, sealed: bool
) -> BaseGeometry:
    """The area of a bearing's section that is hatched: all but the balls.

    If `sealed`, the gap between the rings is also left out, from face to face.
    """
    if not balls:
        return shape
    gaps = []
    for at, size in balls if sealed else ():
        corners = [at + turn * size * complex(x * _BALL_GAP, y * 5) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        gaps.append(shapely.Polygon([(corner.real, corner.imag) for corner in corners]))
    return shape.difference(shapely.union_all([_discs(balls), *gaps]))


def _on_axes(section: SectionView) -> Iterator[SectionedInstance]:
    """The sectioned instances whose axes lie in the cutting plane.

    A local section counts only its own axis; a section through shafts includes the pins between them.
    """
    for each in section.slices:
        at = section.plane.place_of(each.instance.place.at)
        if (
            abs(at.imag) < 1e-4
            and section.plane.ends[0] < at.real < section.plane.ends[1]
            and (not section.item or abs(at.real) < 1e-4)
        ):
            yield each


def _around(inner: Instance, slab: Slab, section: SectionView) -> Iterator[tuple[Instance, Cut, float]]:
    """The holes of the same diameter in which a step sits, each with its instance and the z midway along the engaged length."""
    low, high = sorted(map(inner.place.height, (slab.bottom, slab.top)))
    for outer in (each.instance for each in section.slices if each.instance is not inner):
        for cut in (
            cut for cut in outer.part.cuts if cut.is_round and abs(cut.diameter - slab.outline.diameter) < 1e-6
        ):
            ends = sorted(
                map(outer.place.height, cut.span or (max(cut.bottom, outer.part.bottom), min(cut.top, outer.part.top)))
            )
            bottom, top = max(low, ends[0], section.plane.heights[0]), min(high, ends[1], section.plane.heights[1])
            if top - bottom > 1 and abs(outer.place.point(cut.centre) - inner.place.point(slab.outline.centre)) < 1e-4:
                yield outer, cut, (bottom + top) / 2


def _axes(section: SectionView) -> Iterator[tuple[float, float, float]]:
    """The centre lines of the round parts in the plane, each as its position along the plane and the z of its two ends."""
    spans: dict[float, list[float]] = {}
    for each in (each for each in section.slices if section.plane.holds(each.instance.place.at)):
        x = round(section.plane.place_of(each.instance.place.at).real, 3)
        if each.instance.part.turned or x in section.plane.axes:
            spans.setdefault(x, []).extend((-each.shape.bounds[1], -each.shape.bounds[3]))
    return (
        (x, min(heights) - 2, max(heights) + 2)
        for x, heights in spans.items()
        if section.plane.ends[0] < x < section.plane.ends[1]
    )

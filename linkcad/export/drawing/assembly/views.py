"""The views and sections of an assembly drawing, the choice of a view for each item number, and the main dimensions."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.export.drawing.annotate import dimensions as draw
from linkcad.export.drawing.annotate.balloons import put_balloons
from linkcad.export.drawing.annotate.callouts import Callout
from linkcad.export.drawing.annotate.canvas import Canvas, path
from linkcad.export.drawing.assembly.connections import hole_in_pillars, hole_size, output_height
from linkcad.export.drawing.assembly.cutting_planes import (
    is_keyed,
    local_plane,
    right_across,
    shaft_planes,
    shafts_among,
)
from linkcad.export.drawing.assembly.directions import INPUT, OUTPUT, arrow_line, arrow_marks, movement_of, name_arrow
from linkcad.export.drawing.assembly.hidden_lines import ABOVE, FRONT, ISOMETRIC, HiddenLineView
from linkcad.export.drawing.assembly.sections import SectionDrawer, SectionView, hatchings
from linkcad.export.drawing.assembly.slicing import CuttingPlane, SectionedInstance, slices
from linkcad.export.drawing.assembly.stations import Span, run_marks, run_spans
from linkcad.export.drawing.part.views import cross_hair, on_paper
from linkcad.export.drawing.sheet.layout import scales_for
from linkcad.export.drawing.sheet.marks import Contour, Mark, Panel, lines_of
from linkcad.export.drawing.sheet.wording import Wording
from linkcad.geometry.part.part import PartCategory
from linkcad.geometry.planar.outline import circle, coordinates
from linkcad.model.assembly import Assembly, Instance, placed
from linkcad.model.front_plates import covering_rails, front_plates
from linkcad.solver.arrays import Points, unit
from linkcad.solver.motion import FRAME
from linkcad.standards.sheets import SCALES

_SEEN = 1 / 900  # the least visible margin around a leader's dot, as a fraction of the view's diagonal
_LEAST_REACH = 0.15  # the same margin in a section, mm
_STILL = 1e-3  # a movement below this counts as none, mm or radians
_SMALL_SECTION = 110  # mm of paper; a smaller section is enlarged up to this size
_MARGIN = 10.0  # between a section's outermost part and its end, mm
_MOST_TRACES = 4  # with more sections, the front view has the traces of the main ones alone


@dataclass(frozen=True, kw_only=True)
class ExtremePositions:
    """A moving plate at both ends of its travel, which the front view shows in phantom lines."""

    outlines: tuple[Points, Points]
    marks: tuple[complex, complex]  # one point of the plate in both positions, for dimensioning the travel
    pivot: complex | None  # None if the plate slides


class AssemblyViews:
    """The views of an assembly at its rest angle, computed once and then drawn at any scale."""

    def __init__(self, assembly: Assembly, say: Wording) -> None:
        self.assembly, self.say, self.instances = assembly, say, assembly.at(assembly.rest_angle)
        self.rails = covering_rails(assembly)
        self.omitted = front_plates(assembly) | self.rails
        shown = [each for each in self.instances if each.part.name not in self.omitted]
        self.front, self.above, self.isometric = (
            HiddenLineView(shown, FRONT),
            HiddenLineView(self.instances, ABOVE),
            HiddenLineView(shown, ISOMETRIC),
        )
        self.drive, self.output = movement_of(assembly, INPUT), movement_of(assembly, OUTPUT)
        axes = [each.at for each in (self.drive, self.output) if each and each.sense]
        planes = shaft_planes(assembly, self.instances, axes)
        main = list(dict.fromkeys(plane for axis in axes for plane in planes if plane.has_axis(axis))) or planes[:1]
        others = [plane for plane in planes if plane not in main]
        main = [right_across(main[0], self.instances)] if len(main) == 1 else main
        self.sections = [_trimmed(plane, self.instances) for plane in (*main, *others)]
        self.main_sections = self.sections[: len(main)]  # through the input and the output
        self.in_front: dict[int, list[complex]] = {}
        self.in_above: dict[int, list[complex]] = {}
        self.in_sections: dict[SectionView, dict[int, list[complex]]] = defaultdict(dict)
        self._find_every_item()

    @property
    def main_in_line(self) -> bool:
        """Whether one main section can stand in line with the front view, where the view from above would."""
        return len(self.main_sections) == 1 and all(
            not (each.is_rotated or each.lying) and abs(each.plane.origin.real) < 1e-6 for each in self.main_sections
        )

    @property
    def traced_apart(self) -> list[SectionView]:
        """The sections whose traces would crowd the front view, and so have a view of their own."""
        return self.sections[len(self.main_sections) :] if len(self.sections) > _MOST_TRACES else []

    def size_of(self, sight: HiddenLineView) -> complex:
        return complex(np.ptp(sight.corners.real), np.ptp(sight.corners.imag))

    def _find_every_item(self) -> None:
        """Choose the view in which each item is numbered.

        Plates are best recognised in the front view, and other parts in section. A fastener that no section has
        may show from above. An item that shows nowhere gets a section of its own.
        """
        items, least = self.assembly.items, _SEEN * abs(self.size_of(self.front))
        # Larger parts first, since their sections show the small ones on them.
        firsts = {items[each.part.name]: each for each in reversed(self.instances)}
        for item, first in sorted(firsts.items(), key=lambda each: (-round(each[1].part.volume), each[0])):
            names = {name for name, number in items.items() if number == item}
            reach, spots = self.front.spots(names)
            cut = [
                (each.spots, section)
                for section in self.sections
                for each in section.slices
                if each.instance.part.name in names and _is_recognisable(each, section.plane)
            ]
            cut = [each for each in cut if each[0][0] >= _LEAST_REACH]
            flat = first.part.plate or first.part.sort is PartCategory.FLEXIBLE
            if reach >= least and (flat or (not cut and reach >= 2 * least)):
                self.in_front[item] = spots
                continue
            if not cut and first.part.bought and (seen := self.above.spots(names))[0] >= 0.8 * least:
                self.in_above[item] = seen[1]
                continue
            if not cut:
                plane = local_plane(first, self.instances)
                self.sections.append(
                    section := SectionView(plane=plane, slices=slices(self.instances, plane), item=item)
                )
                cut = [(each.spots, section) for each in section.slices if each.instance is first]
            widest = max(each[0][0] for each in cut)
            section = next(section for (reach, _), section in cut if reach > 0.7 * widest)
            self.in_sections[section][item] = [
                at for (reach, spots), other in cut if other is section and reach > 0.7 * widest for at in spots
            ][:6]

    def front_view(self, scale: float) -> Panel:
        mounting = [
            (complex(each.place.points(cut.centre)), cut)
            for each in self.front.instances
            for cut in each.part.cuts
            if cut.mounting
        ]
        axes, extremes = self._fixed_axes(), list(self._extremes())
        marks: list[Mark] = [
            Contour(circle(cut.diameter * scale, centre * scale), "HIDDEN") for centre, cut in mounting
        ]
        for centre in dict.fromkeys([*axes, *(centre for centre, _ in mounting)]):
            marks += cross_hair(centre * scale, 5, 5)
        for outline in (outline for each in extremes for outline in each.outlines):
            marks += lines_of(on_paper(shapely.LinearRing(coordinates(outline)), scale), "PHANTOM")
        for rail in {each.part.name: each for each in self.instances if each.part.name in self.rails}.values():
            marks += lines_of(on_paper(placed(rail.part.blank.polygon, rail).boundary, scale), "PHANTOM")
        for contour in _inside_dishes(self.instances):
            marks += lines_of(on_paper(contour, scale), "HIDDEN")
        marks += run_marks(self.assembly, scale, self.say, highest=self.front.edges.bounds[3])
        arrows: dict[str, Points] = {}
        for words, movement in ((self.say("Input"), self.drive), (self.say("Output"), self.output)):
            if movement:
                taken = shapely.union_all([path(line) for line in arrows.values()])
                arrows[words] = arrow_line(movement, scale, on_paper(self.front.edges, scale), taken)
                marks += arrow_marks(arrows[words], one_way=movement.one_way)
        canvas = self._canvas(self.front, scale, marks)
        for words, line in arrows.items():
            name_arrow(canvas, line, words)
        self._put_traces(canvas, [each for each in self.sections if each not in self.traced_apart])
        for each in (each for each in extremes if each.pivot is not None):
            assert each.pivot is not None
            swing = math.degrees(cmath.phase((each.marks[1] - each.pivot) / (each.marks[0] - each.pivot))) % 360
            text = Callout((self.say.assembly_reference(self.say.angle(swing, 1)),))
            draw.angular(canvas, each.pivot * scale, each.marks[0] * scale, each.marks[1] * scale, text)
        spans: list[Span] = [(*each.marks, None) for each in extremes if each.pivot is None]
        spans += [*_from_first(axes), *_mounting_sizes([centre for centre, _ in mounting], axes[0])]
        spans += run_spans(self.assembly, axes[0])
        self._put_spans(canvas, [*spans, *(_overall(self.front, along) for along in (1, 1j))], exact=_from_first(axes))
        if mounting:
            hole = hole_in_pillars(self.assembly) or mounting[0][1]
            self._put_holes(canvas, [centre for centre, _ in mounting], hole.diameter, hole_size(hole, self.say))
        self._put_balloons(canvas, self.in_front)
        return canvas.panel(name="front")

    def view_of_traces(self, scale: float, title: str) -> Panel:
        """The bare front view, with the traces that the main one has no room for."""
        canvas = self._canvas(self.front, scale, [])
        self._put_traces(canvas, self.traced_apart)
        return canvas.panel(title, name="traces")

    def _put_traces(self, canvas: Canvas, sections: Sequence[SectionView]) -> None:
        for section in sections:
            plane, letter = section.plane, self.say.letter(self.sections.index(section))
            ends = [(plane.origin + end * plane.along) * canvas.scale for end in plane.ends]
            draw.cutting_plane_line(canvas, ends, -1j * plane.along, letter)

    def _put_balloons(self, canvas: Canvas, spots: Mapping[int, Sequence[complex]]) -> None:
        on_sheet = {item: [at * canvas.scale for at in each] for item, each in spots.items()}
        put_balloons(canvas, {**on_sheet}, shelves=self.say.eskd)

    def view_from_above(self, scale: float, title: str = "") -> Panel:
        """The view from above, with the anchor holes of the feet, which run along y."""
        feet = [(each.place, cut) for each in self.instances for cut in each.part.cuts if cut.anchor]
        centres = [
            complex(place.point(1j * cut.outline.polygon.centroid.y).real, -place.height((cut.bottom + cut.top) / 2))
            for place, cut in feet
        ]
        marks: list[Mark] = [mark for at in centres for mark in cross_hair(at * scale, 3, 3)]
        marks += [
            Contour(circle((cut.top - cut.bottom) * scale, at * scale))
            for at, (_, cut) in zip(centres, feet, strict=True)
        ]
        canvas = self._canvas(self.above, scale, marks)
        ordered = sorted(centres, key=lambda centre: (centre.real, centre.imag))
        height: list[Span] = [(*ends, 1j)] if (ends := output_height(self.assembly)) else []
        self._put_spans(canvas, [*_from_first(ordered), *height, _overall(self.above, 1j)])
        sizes = [round(cut.top - cut.bottom, 6) for _, cut in feet]
        for size in dict.fromkeys(sizes):
            alike = [at for at, own in zip(centres, sizes, strict=True) if own == size]
            self._put_holes(canvas, alike, size, f"Ø{self.say.number(size)}")
        self._put_balloons(canvas, self.in_above)
        return canvas.panel(title, name="above")

    def isometric_view(self, scale: float, title: str) -> Panel:
        return self._canvas(self.isometric, scale, []).panel(title, name="isometric")

    def section_views(
        self, sections: Sequence[SectionView], scale: str, end_plays: Mapping[str, str], *, stated: bool
    ) -> Iterator[Panel]:
        """Draw some of the section views.

        `stated` puts the scale in each title, for when it is not the sheet's. `end_plays` holds the end-play notes, by
        part name.
        """
        items = self.assembly.items
        drawer = SectionDrawer(
            items=items, hatchings=hatchings(self.sections, items), scale=SCALES[scale], say=self.say
        )
        for section in sections:
            letter = self.say.letter(n := self.sections.index(section))
            pivots = (
                each.instance for each in section.slices if not each.cut and section.plane.holds(each.instance.place.at)
            )
            names = dict.fromkeys(self.assembly.originals[each.part.name] for each in pivots)
            captions = [end_plays[name] for name in names if name in end_plays]
            own = max([scale, *scales_for(section.extent, _SMALL_SECTION)[:1]], key=SCALES.__getitem__)
            title = f"{letter}-{letter}" + (f" ({own})" if stated or own != scale else "")
            yield replace(drawer, scale=SCALES[own]).panel(
                section,
                self.in_sections[section],
                name=f"section {n + 1}",
                title=title,
                captions=captions,
            )

    def _canvas(self, sight: HiddenLineView, scale: float, marks: list[Mark]) -> Canvas:
        body = shapely.MultiPoint(coordinates(sight.corners * scale)).envelope
        return Canvas([*lines_of(on_paper(sight.edges, scale), "OUTLINE"), *marks], body, scale, solid=True)

    def _put_holes(self, canvas: Canvas, centres: Sequence[complex], size: float, callout: str) -> None:
        text = self.say.times(len(centres), holes=True) + self.say.assembly_reference(callout)
        draw.diameter(canvas, [centre * canvas.scale for centre in centres], size * canvas.scale, Callout((text,)))

    def _put_spans(self, canvas: Canvas, spans: Sequence[Span], exact: Sequence[Span] = ()) -> None:
        """Dimension each distinct span once. The `exact` spans are centre distances, and get two decimals."""
        sizes: dict[tuple[object, ...], tuple[float, Span]] = {}
        for span in spans:
            start, end, along = span
            value = abs(((end - start) / along).real if along else end - start)
            sizes[round(value, 2), along, round((start / (along or 1)).real + (end / (along or 1)).real, 2)] = (
                value,
                span,
            )
        for value, span in sorted(sizes.values(), key=lambda each: round(each[0], 2)):
            text = Callout((self.say.assembly_reference(self.say.number(value, 2 if span in exact else 1)),))
            draw.linear(canvas, span[0] * canvas.scale, span[1] * canvas.scale, text, span[2])

    def _fixed_axes(self) -> list[complex]:
        """The positions of the shafts whose axes are fixed in the frame, the main axis first."""
        poses = self.assembly.poses(np.linspace(*self.assembly.input_range, 13), bodies=())
        own = {each.name: each.place for each in self.assembly.instances}
        places = [
            *(own[each.name] for each in shafts_among(self.instances)),
            *(place for _, place in self.assembly.bores),
        ]
        courses = (poses[place.body][0] + unit(poses[place.body][1]) * place.at for place in places)
        fixed = (complex(np.round(course[0], 6)) for course in courses if np.abs(course - course[0]).max() < _STILL)
        return list(dict.fromkeys([complex(np.round(self.assembly.origin, 6)), *fixed]))

    def _extremes(self) -> Iterator[ExtremePositions]:
        """The extreme positions of the heaviest plate of each body that oscillates about a fixed pivot, or slides."""
        poses = self.assembly.poses(np.linspace(*self.assembly.input_range, 1441), bodies=())
        plates = sorted(
            (each for each in self.assembly.without_riders if each.part.plate), key=lambda each: each.part.mass
        )
        for body, plate in {each.place.body: each for each in plates if each.place.body != FRAME}.items():
            origin, turn = poses[body][0], np.unwrap(poses[body][1])
            outline, moves = (
                plate.place.points(plate.part.blank.points(0.05)),
                np.abs(origin - origin[0]).max() > _STILL,
            )
            rocks = not moves and _STILL < np.ptp(turn) < math.pi and np.ptp(np.sign(np.diff(turn).round(9))) == 2
            rocks = rocks and (
                self.assembly.input_range[1] - self.assembly.input_range[0] < math.tau
                or abs(turn[-1] - turn[0]) < _STILL
            )
            if not (rocks or (moves and np.ptp(turn) < 1e-6)):
                continue
            travel = turn if rocks else (origin / unit(turn)).real
            ends, holes = (
                (travel.argmin(), travel.argmax()),
                plate.place.points([cut.centre for cut in plate.part.cuts]),
            )
            mark = max(holes if rocks and np.abs(holes).max() > 1 else outline if rocks else [0j], key=abs)
            first, second = (origin[n] + unit(turn[n]) * outline for n in ends)
            low, high = (complex(origin[n] + unit(turn[n]) * mark) for n in ends)
            yield ExtremePositions(
                outlines=(first, second), marks=(low, high), pivot=complex(origin[0]) if rocks else None
            )

    def timing(self) -> list[tuple[str, float]]:
        """The name and key direction, in degrees, of each keyed shaft, or of each keyed part where the shafts are the
        user's own. One alone has nothing to be timed to.
        """
        keyed = [each for each in self.instances if any(cut.keyway for cut in each.part.cuts)]
        found = (
            (each.part.name, round(math.degrees(_key_direction(each)), 1) % 360)
            for each in (keyed if self.assembly.bores else filter(is_keyed, shafts_among(self.instances)))
        )
        turns = list(dict.fromkeys(found))
        # Identical shafts whose keys point different ways are idlers: a chain sets their angles.
        timed = [(name, turn) for name, turn in turns if sum(other == name for other, _ in turns) == 1]
        return timed if len(timed) > 1 else []


def _key_direction(instance: Instance) -> float:
    angle = next((cut.keyway.angle for cut in instance.part.cuts if cut.keyway), 0.0)
    return instance.place.turn + (-angle if instance.place.flipped else angle)


def _trimmed(plane: CuttingPlane, instances: Sequence[Instance]) -> SectionView:
    """The section on a plane. One that is not along x ends with its parts, so that its trace stays near them."""
    found = slices(instances, plane)
    if abs(plane.along - 1) > 1e-6:
        left, _, right, _ = shapely.total_bounds([each.shape for each in found]).tolist()
        plane = replace(plane, ends=(max(plane.ends[0], left - _MARGIN), min(plane.ends[1], right + _MARGIN)))
    return SectionView(plane=plane, slices=found)


def _inside_dishes(instances: Sequence[Instance]) -> Iterator[BaseGeometry]:
    """The contours to draw in hidden lines behind a plate whose pockets face away from the viewer: the pockets, and the
    parts that run in them.
    """
    for dish in (each for each in instances if each.part.plate and each.place.flipped):
        pockets = [cut for cut in dish.part.cuts if cut.upright and not (cut.is_round or cut.through)]
        if not pockets:
            continue
        yield from (placed(cut.polygon, dish).boundary for cut in pockets)
        floor, rim = dish.place.height(min(cut.bottom for cut in pockets)), dish.heights[0]
        for other in (each for each in instances if each is not dish):
            inside = [
                slab for slab in other.part.slabs if rim < other.place.height((slab.bottom + slab.top) / 2) < floor
            ]
            if inside:
                yield placed(shapely.union_all([slab.outline.polygon for slab in inside]), other).boundary


def _is_recognisable(each: SectionedInstance, plane: CuttingPlane) -> bool:
    """Whether a part can be recognised in a section.

    For a round part, the section must contain its axis, both its sides and half its length; otherwise only a sliver
    shows.
    """
    part, at = each.instance.part, each.instance.place.at
    if not (part.turned or part.sort is PartCategory.NUT):
        return True
    radius, (low, high) = part.blank.polygon.bounds[2], each.instance.heights
    shown = min(high, plane.heights[1]) - max(low, plane.heights[0])
    within = plane.ends[0] + radius < plane.place_of(at).real < plane.ends[1] - radius
    return plane.holds(at) and within and shown >= (high - low) / 2


def _overall(sight: HiddenLineView, along: complex) -> Span:
    """The span of a view's overall dimension in one direction, between the outermost points of its edges."""
    reach, drawn = (sight.corners / along).real, shapely.get_coordinates(sight.edges) @ [1, 1j] / along
    start, end = (
        complex(each, drawn[np.abs(drawn.real - each).round(3).argmin()].imag) for each in (reach.min(), reach.max())
    )
    return start * along, end * along, along


def _mounting_sizes(centres: list[complex], axis: complex) -> list[Span]:
    """The spans that locate the mounting holes: the first hole from the main axis, and the others from the first."""
    if not centres:
        return []
    first = min(centres, key=lambda centre: (centre.real, centre.imag))
    return _from_first([first, axis, *centres])


def _from_first(centres: list[complex]) -> list[Span]:
    """Baseline dimensions from the first centre, one for each distinct x and y."""
    ends = {(along, round(((centre - centres[0]) / along).real, 3)): centre for along in (1, 1j) for centre in centres}
    return [(centres[0], centre, along) for (along, distance), centre in ends.items() if distance]

"""Manufacturability checks of single parts: thin walls, and tolerances tighter than an ordinary workshop holds.

A horn is a slender, pointed projection of a contour.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from string import ascii_letters

import numpy as np
import shapely

from linkcad.analysis.stackup.fits import rule_check
from linkcad.checks import Check
from linkcad.geometry.components.holes import LEAST_WALL
from linkcad.geometry.part.dimensions import AngleDimension, Distance, FormTolerance, tightest_ordinary_tolerance
from linkcad.geometry.part.drawing_limits import drawing_lengths, rows_of_holes
from linkcad.geometry.part.features import Cut
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline, coordinates
from linkcad.geometry.planar.profile import Profile
from linkcad.memo import memoised
from linkcad.messages.text import Figure, Listing, Message, Name, Text, sentences
from linkcad.standards.fits import grade_width, limits_of
from linkcad.standards.processes import MACHINED, Process

FINEST_DIAMETER, FINEST_DISTANCE = 6, 8  # the finest IT grades of ISO 286 that count as ordinary
HORN_DEPTH = 0.8  # mm from its tip at which a horn must be as wide as the least wall; that rules out corners under 58°
_SLACK = 0.02  # allowance for approximating arcs by polygons, mm


@memoised(256)
def _thin_place(profile: Profile, least: float, *, horns: bool) -> str:
    """Describe a wall or a horn of the profile that is thinner than `least`, or return an empty string."""
    [outline, *others], holes = profile.outlines, [cut.outline for cut in profile.cuts]
    if not others and outline.is_circle and all(hole.is_circle and hole.centre == outline.centre for hole in holes):
        wall = (outline.diameter - max((hole.diameter for hole in holes), default=-np.inf)) / 2
        return Message("a wall of {}", Figure(f"{wall:.2g}", "mm")) if wall < least - _SLACK else ""
    if _has_only_bores(profile) and _holes_are_far_apart(profile, least):
        horned = horns and not _is_blunt(outline, least / 2) and _has_horn(outline.polygon, least)
        return Message("a thin horn") if horned else ""
    for shape in shapely.get_parts(profile.shape):
        rings = shapely.get_rings(shape)
        first, second = shapely.STRtree(rings).query(rings, "dwithin", least - _SLACK)
        if (near := first < second).any():
            return Message(
                "a wall of {}", Figure(f"{shapely.distance(rings[first[near]], rings[second[near]]).min():.2g}", "mm")
            )
        if horns and _has_horn(_without_convex_holes(rings), least):
            return Message("a thin horn")
    return ""


def _has_only_bores(profile: Profile) -> bool:
    """Whether all cuts are separate round bores. These leave no horn, since the corners of a keyway are blunt."""
    return profile.separate_holes is not None and all(cut.is_round for cut in profile.cuts)


def _holes_are_far_apart(profile: Profile, least: float) -> bool:
    """Whether even the holes' bounding circles leave walls of thickness `least`, to each other and to the edge."""
    circles = [hole.circle_around for hole in profile.separate_holes or ()]
    if any(abs(at - other_at) < radius + other + least for (at, radius), (other_at, other) in combinations(circles, 2)):
        return False
    centres = shapely.points(coordinates(np.array([centre for centre, _ in circles])))
    to_edge = shapely.distance(profile.outlines[0].polygon.exterior, centres)
    return bool((to_edge >= [radius + least for _, radius in circles]).all())


def _is_blunt(outline: Outline, radius: float) -> bool:
    """Whether a disc of this radius can roll all round the inside of the outline, which then has no horn.

    The disc can do so in any convex contour whose curvature nowhere exceeds its own (W. Blaschke).
    """
    segments = list(outline.segments())
    return all(
        abs(segment.corner_to(following)) < 1e-6
        and (not segment.bulge or (segment.bulge > 0 and segment.radius >= radius))
        for segment, following in pairwise([*segments, segments[0]])
    )


def _without_convex_holes(rings: np.typing.NDArray[np.object_]) -> shapely.Polygon:
    """The polygon of these rings with its convex holes filled, since they leave no horn."""
    holes = shapely.polygons(rings[1:])
    concave = shapely.area(holes) <= 0.999 * shapely.area(shapely.convex_hull(holes))
    return shapely.Polygon(rings[0], rings[1:][concave].tolist())


@memoised(256)
def _has_horn(contour: shapely.Polygon, least: float) -> bool:
    """Whether the contour has a horn or a thin neck.

    The contour is offset inwards by half the least wall. It has one if the core that is left falls apart, or if
    material lies far from that core.
    """
    shape = contour.simplify(2 * _SLACK, preserve_topology=False)
    core = shape.buffer(3 * _SLACK - least / 2, quad_segs=2)
    return len(shapely.get_parts(core)) > 1 or not core.buffer(least / 2 + HORN_DEPTH).covers(shape)


def _breaks_through(part: Part, cut: Cut) -> bool:
    """Whether a cut is a cross hole, or the slit of a clamp."""
    return cut.radial or (cut.tabled and cut not in part.own_cuts)


def thin_places(part: Part) -> Iterator[Text]:
    """Describe each wall, horn or floor of a part that is too thin for its process.

    Teeth are exempt, having a standard form. So are oil holes and key seats, which break through by design.
    """
    least, horns = part.process.least_wall, not part.turned and all(face.name != "teeth" for face in part.faces)
    for section in (
        section for section in part.sections if not any(_breaks_through(part, cut) for cut in section.cuts)
    ):
        if place := _thin_place(section.profile, least, horns=horns):
            yield Message("{} has {}", Name(part.name), place)
    web = next(slab for slab in part.slabs if slab.outline == part.blank)
    for cut in part.cuts if part.plate else ():
        if (
            cut.top == math.inf
            and not _breaks_through(part, cut)
            and 0 < (floor := cut.bottom - web.bottom) < least - _SLACK
        ):
            yield Message("{} has a floor of {}", Name(part.name), Figure(f"{floor:.2g}", "mm"))


def _has_walls_to_check(part: Part) -> bool:
    return bool(part.own_cuts) or (part.material.is_steel and not part.bought)


def walls_check(parts: Iterable[Part], process: Process = MACHINED) -> Check:
    """Warn of thin walls, horns and floors in the parts to be made.

    With machining, only steel parts and those with the owner's cuts are checked.
    """
    if not process.machined:
        return rule_check(
            "thin_walls",
            [place for part in parts if not part.bought for place in thin_places(part)],
            met=Message("No horn or wall is under {}.", Figure(f"{process.least_wall:g}", "mm")),
            missed=lambda places: Message(
                "What is under {} may not come out whole, and breaks easily: {}.",
                Figure(f"{process.least_wall:g}", "mm"),
                places,
            ),
            fails=False,
        )
    return rule_check(
        "thin_walls",
        [place for part in parts if _has_walls_to_check(part) for place in thin_places(part)],
        met=Message("No horn or wall of steel is under {}.", Figure(f"{LEAST_WALL:g}", "mm")),
        missed=lambda places: Message(
            "Steel under {} bends in the vice and cracks when it is hardened: {}.",
            Figure(f"{LEAST_WALL:g}", "mm"),
            places,
        ),
        fails=False,
    )


def precision_sizes(part: Part) -> list[float]:
    """The sizes on a part's drawing whose tolerance is finer than an ordinary workshop holds.

    A contour is listed as 0.
    """
    distances = [(length.value, length.deviations) for length in drawing_lengths(part)]
    distances += [(abs(row.distance), (row.tolerance, -row.tolerance)) for row in rows_of_holes(part) if row.tolerance]
    distances += [(s.value, limits_of(s.value, s.fit)) for s in part.dimensions if isinstance(s, Distance) and s.fit]
    found = [size for size, (upper, lower) in distances if upper - lower < grade_width(size, FINEST_DISTANCE) - 1e-9]
    for size in part.dimensions:
        if 0 < size.tolerance < tightest_ordinary_tolerance(size) - 1e-9:
            found.append(
                0.0
                if isinstance(size, FormTolerance)
                else size.degrees
                if isinstance(size, AngleDimension)
                else size.value
            )
    fits = [(slab.outline.diameter, slab.fit) for slab in part.slabs] + [(cut.diameter, cut.fit) for cut in part.cuts]
    return found + [size for size, fit in fits if fit and int(fit.lstrip(ascii_letters)) < FINEST_DIAMETER]


def precision_check(parts: Iterable[Part]) -> Check:
    """Warn of sizes that need grinding or jig boring."""
    faults = [
        sentences(Name(part.name), Listing(Figure(f"{size:.5g}") if size else Name("contour") for size in sizes))
        for part in parts
        if not part.bought and (sizes := precision_sizes(part))
    ]
    return rule_check(
        "ordinary_precision",
        faults,
        met=Message(
            "No diameter is closer than IT{}, and no distance closer than IT{}.", FINEST_DIAMETER, FINEST_DISTANCE
        ),
        missed=lambda _: Message(
            "These sizes need grinding or jig boring: {}. A larger tolerance_budget spares that.", Listing(faults, "; ")
        ),
        fails=False,
    )

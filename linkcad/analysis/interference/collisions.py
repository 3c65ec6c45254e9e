"""Collision detection over the whole cycle, on the outlines of every pair of parts that share a range of heights."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.analysis.interference.chain_attachments import gaps_to_riders
from linkcad.analysis.interference.slices import SKIN, Slice, hits, meeting_boxes, posed_copies, slices_of
from linkcad.checks import ANY_SIZE, Check, show
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import SAG, coordinates, corners_of
from linkcad.messages.text import Figure, Listing, Message, Name
from linkcad.model.assembly import Assembly, Flexible, Instance
from linkcad.solver.arrays import Floats, Points, cross, wrap
from linkcad.solver.motion import FRAME, Trajectory

SAMPLES = 721  # standard samples of the input range
_FIRST_STRIDE = 10  # a coarse pass takes every tenth sample
_FINEST_MOVE = 0.05  # relative movement below which an interval is not halved again, mm
_MOST_SAMPLES = 20_000
_FIRST_REACH = 8.0  # twice the distance within which pairs are first looked for, mm
_FAR = 1e9


@dataclass(frozen=True)
class ClosestApproach:
    """The position in the cycle at which two instances come closest or overlap."""

    first: str
    second: str
    angle: float  # of the input, radians
    distance: float  # mm; 0 for an overlap


@dataclass(frozen=True)
class Sweep:
    """The result of a collision check: all collisions, and the least clearance."""

    collisions: tuple[ClosestApproach, ...]
    closest: (
        ClosestApproach | None
    )  # leaves out joints and designed contacts; None if no other parts move past each other


def sweep(assembly: Assembly) -> Sweep:
    """Move an assembly through its cycle, and find its collisions and its least clearance."""
    return _Sweeper(assembly).run()


def sweep_among(assembly: Assembly, names: Collection[str]) -> Sweep:
    """Check only the named instances for collisions, which is much quicker than checking all."""
    instances = tuple(instance for instance in assembly.instances if instance.name in names)
    parts = {instance.part.name for instance in instances}
    limp = {each: {each.name, *(each.riders.names if each.riders else ())} for each in assembly.flexible}
    flexible, rigid = tuple(each for each in limp if limp[each] & parts), parts.difference(*limp.values())
    rooms = tuple(room for room in assembly.rooms if room.name in names)
    return sweep(replace(assembly, instances=instances, flexible=flexible, rooms=rooms)) if rigid else Sweep((), None)


def clearance_checks(result: Sweep) -> tuple[Check, ...]:
    """The `min_clearance` check of a sweep, or no check if no parts move past each other."""
    if result.collisions:
        first, *others = result.collisions
        pair = Name(first.first), Name(first.second), Figure(f"{math.degrees(first.angle):.1f}", "deg")
        message = Message("{} and {} collide at {} of the input shaft.", *pair)
        if others:
            also = Listing((Message("{} and {}", Name(each.first), Name(each.second)) for each in others[:3]), "; ")
            message = Message("{} and {} collide at {} of the input shaft (also {}).", *pair, also)
        # The depth of an overlap is not measured, so the utilisation counts the colliding pairs.
        return (Check("min_clearance", 0.0, 0.0, "failed", message, 1.0 + len(result.collisions), (ANY_SIZE,)),)
    if closest := result.closest:
        message = Message(
            "The least clearance is {}, between {} and {} at {}.",
            Figure(show(round(closest.distance, 2)), "mm"),
            Name(closest.first),
            Name(closest.second),
            Figure(f"{math.degrees(closest.angle):.1f}", "deg"),
        )
        return (Check("min_clearance", closest.distance, 0.0, "ok", message),)
    return ()


class _PointPath:
    """The path of a point at the standard samples."""

    def __init__(self, points: Points) -> None:
        self.points, self.step = points, float(np.abs(np.diff(points)).max())
        self.stays = bool(np.abs(points - points[0]).max() < 1e-6)

    @cached_property
    def line(self) -> BaseGeometry:
        """The path as a simplified polyline, in which a dwell or a straight run keeps only its ends."""
        return shapely.LineString(coordinates(self.points)).simplify(1e-6, preserve_topology=False)


class _Sweeper:
    """One run of the collision check, with the collisions and the least clearance found so far."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly = assembly
        self.angles: Floats = np.linspace(*assembly.input_range, SAMPLES)
        self.poses = assembly.poses(self.angles, {each.place.body for each in assembly.without_riders})
        self.relative_poses: dict[tuple[str, str], Trajectory] = {}
        # The coaxial slices of a pin and its hardware share these paths.
        self.box_of_path, self.track_of = cache(self._box_of_path), cache(self._track_of)
        self.collisions: dict[frozenset[str], ClosestApproach] = {}
        self.closest: ClosestApproach | None = None
        self.spinning: list[tuple[Slice, Slice]] = []  # still slices, each with one that spins clear of it

    @property
    def least(self) -> float:
        """The least distance so far between shrunk shapes. Pairs that stay farther apart need no closer look."""
        return self.closest.distance + 2 * SKIN if self.closest else math.inf

    def run(self) -> Sweep:
        bands = {each.name for each in self.assembly.flexible}
        slices = slices_of(
            each for each in (*self.assembly.without_riders, *self.assembly.rooms) if each.part.name not in bands
        )
        for first, second, distance in self.nearest_first(slices):
            if (
                first.instance is second.instance
                or frozenset((first.instance.name, second.instance.name)) in self.collisions
            ):
                continue
            if first.instance.place.body != second.instance.place.body:
                self.examine(first, second)
            elif distance < 0 and first.meets(second):
                self.note(first, second, self.angles[0], 0)
        if self.closest:  # The two parts that are named may be closer still at a height where they passed for a joint.
            named = {self.closest.first, self.closest.second}
            for still, mover in self.spinning:
                if {still.instance.name, mover.instance.name} == named:
                    self.search(still, mover)
        for flexible in self.assembly.flexible:
            self.follow(flexible, slices)
            riding = (
                each
                for each in self.assembly.instances
                if flexible.riders and each.part.name == flexible.riders.part.name
            )
            if slat := next(riding, None):
                self.follow_riders(
                    flexible, slat, [each for each in slices if each.instance not in self.assembly.rooms]
                )
        return Sweep(tuple(self.collisions.values()), self.closest)

    def nearest_first(self, slices: list[Slice]) -> Iterator[tuple[Slice, Slice, float]]:
        """The pairs of slices that share a range of heights, with the distance between their bounding boxes.

        A small clearance is thus found early, and the pairs beyond it are never formed.
        """
        bottoms, tops = np.array([[s.bottom, s.top] for s in slices]).T
        boxes = np.array([self.reach(each) for each in slices])
        middles, sizes = boxes[:, :2] + boxes[:, 2:], boxes[:, 2:] - boxes[:, :2]
        done, reach = -math.inf, _FIRST_REACH
        while done < min(self.least, float(np.ptp(boxes)) + 1):
            i, j = meeting_boxes(boxes + reach * np.array([-1, -1, 1, 1]), boxes)
            apart = (np.abs(middles[i] - middles[j]) - (sizes[i] + sizes[j])).max(axis=1) / 2
            shared = np.minimum(tops[i], tops[j]) - np.maximum(bottoms[i], bottoms[j]) > 1e-6
            new = np.flatnonzero((i < j) & shared & (apart >= done) & (apart < reach / 2))
            for n in new[np.argsort(apart[new], kind="stable")].tolist():
                if apart[n] >= self.least:
                    return
                yield slices[i[n]], slices[j[n]], float(apart[n])
            done, reach = reach / 2, 8 * reach

    def reach(self, piece: Slice) -> tuple[float, float, float, float]:
        """A bounding box of the slice over the whole cycle: least x and y, then greatest x and y."""
        if piece.instance.place.body == FRAME:
            x, y, radius = piece.centre.real, piece.centre.imag, piece.radius
            return (x - radius, y - radius, x + radius, y + radius) if piece.ring else piece.shape.bounds
        low, high = self.box_of_path(piece.instance.place.body, piece.centre)
        return low.real - piece.radius, low.imag - piece.radius, high.real + piece.radius, high.imag + piece.radius

    def _box_of_path(self, body: str, point: complex) -> tuple[complex, complex]:
        """Two corners of the bounding box of a point's path, widened by the longest step between two samples."""
        path = self.poses[body].of(point)
        step = np.abs(np.diff(path)).max() * (1 + 1j)
        return complex(path.real.min(), path.imag.min()) - step, complex(path.real.max(), path.imag.max()) + step

    def note(self, first: Slice, second: Slice, angle: float, distance: float) -> None:
        self.record(first.instance.name, second.instance.name, angle, distance)

    def record(self, first: str, second: str, angle: float, distance: float) -> None:
        if distance <= 0:
            self.collisions.setdefault(frozenset((first, second)), ClosestApproach(first, second, float(angle), 0.0))
        elif distance < self.least:
            self.closest = ClosestApproach(first, second, float(angle), max(0.0, float(distance) - 2 * SKIN))

    def follow(self, flexible: Flexible, slices: list[Slice]) -> None:
        """Check a belt or a chain against itself and the slices.

        It moves along its own path, which changes only slowly, so every tenth sample is enough.
        """
        angles, paths = self.angles[::_FIRST_STRIDE], flexible.path(self.angles[::_FIRST_STRIDE])
        courses = np.asarray(shapely.simplify(shapely.linearrings(coordinates(paths)), SAG))
        if not (simple := shapely.is_simple(courses)).all():
            self.record(flexible.name, "itself", angles[simple.argmin()], 0)
        edges = shapely.buffer(courses[:: len(courses) // 6], flexible.width / 2, join_style="mitre")
        if (touching := shapely.get_num_interior_rings(edges) != 1).any():
            self.record(flexible.name, "itself", angles[:: len(courses) // 6][touching.argmax()], 0)
        for band in (instance for instance in self.assembly.instances if instance.part.name == flexible.name):
            bottom, top = band.heights
            for other in slices:
                if (
                    min(top, other.top) - max(bottom, other.bottom) < 1e-6
                    or frozenset((flexible.name, other.instance.part.name)) in self.assembly.contacts
                ):
                    continue
                poses = self.poses[other.instance.place.body].only(slice(None, None, _FIRST_STRIDE))
                centres = shapely.points(coordinates(poses.of(other.centre)))
                gaps = shapely.distance(courses, centres) - other.radius - flexible.width / 2
                if gaps.min() < self.least:
                    gaps = shapely.distance(courses, posed_copies(other.shape, poses)) - flexible.width / 2
                    self.record(band.name, other.instance.name, angles[gaps.argmin()], gaps.min() + SKIN)

    def follow_riders(self, band: Flexible, slat: Instance, slices: list[Slice]) -> None:
        """Check a chain's slats against the slices. Results are recorded under the name of the one `slat` given."""
        some = slice(None, None, _FIRST_STRIDE)
        poses = {body: course.only(some) for body, course in self.poses.items()}
        for other, angle, gap in gaps_to_riders(band, self.angles[some], poses, slices, slat.heights):
            self.record(slat.name, other.instance.name, angle, gap + SKIN)

    def relative(self, still: Slice, mover: Slice, angles: Floats | None = None) -> Trajectory:
        """The poses of the mover's body relative to the still slice's body, at the standard samples or at `angles`."""
        return self._seen((still.instance.place.body, mover.instance.place.body), angles)

    def _seen(self, bodies: tuple[str, str], angles: Floats | None = None) -> Trajectory:
        if angles is None and bodies in self.relative_poses:
            return self.relative_poses[bodies]
        poses = self.poses if angles is None else self.assembly.poses(angles, bodies)
        relative = poses[bodies[1]].seen_from(poses[bodies[0]])
        return relative if angles is not None else self.relative_poses.setdefault(bodies, relative)

    def _track_of(self, bodies: tuple[str, str], point: complex) -> _PointPath:
        return _PointPath(self._seen(bodies).of(point))

    def track(self, still: Slice, mover: Slice) -> _PointPath:
        return self.track_of((still.instance.place.body, mover.instance.place.body), mover.centre)

    def examine(self, first: Slice, second: Slice) -> None:
        """Check two slices of different bodies, trying cheap bounds before their exact outlines."""
        designed = frozenset((first.instance.part.name, second.instance.part.name)) in self.assembly.contacts
        by_size = sorted((first, second), key=lambda s: s.radius)
        for mover, still in (by_size, by_size[::-1]):
            track = self.track(still, mover)
            if track.stays:  # A joint: the mover only spins where it is.
                at = complex(track.points[0])
                if abs(at - still.centre) - first.radius - second.radius >= self.least:
                    return
                if (ring := still.ring) and abs(at - still.centre) + mover.radius < ring[0]:
                    return
                if still.shape.distance(shapely.Point(at.real, at.imag)) > mover.radius:
                    self.spinning.append((still, mover))
                    return
            elif np.abs(track.points - still.centre).min() - track.step - first.radius - second.radius >= self.least:
                return
            elif not still.shape.intersects(line := track.line):
                if not shapely.dwithin(still.edge, line, mover.radius + (0 if designed else min(self.least, _FAR))):
                    return
                nearest = shapely.shortest_line(still.edge, line)
                gap = nearest.length - mover.radius
                if gap > 0 and mover.shape.convex_hull.area > 0.99 * math.pi * mover.radius**2:
                    there = np.abs(track.points - complex(*nearest.coords[1])).argmin()
                    self.note(first, second, self.angles[there], gap)
                    return
        mover, still = sorted((first, second), key=lambda s: int(shapely.get_num_coordinates(s.shape)))
        if not designed:
            self.search(still, mover)
            return
        if self.slides_clear(still, mover):
            return
        if (hit := hits(still, mover, self.relative(still, mover))).any():
            self.note(first, second, self.angles[hit.argmax()], 0)

    def slides_clear(self, still: Slice, mover: Slice) -> bool:
        """Whether the mover translates along a straight line and never overlaps the still slice.

        The swept area is the mover's shape at one end of the stroke, plus the area that each of its edges sweeps from
        there.
        """
        origin, turn = self.relative(still, mover)
        start = origin[np.abs(origin - origin[0]).argmax()]
        stroke = origin[np.abs(origin - start).argmax()] - start
        strays = np.abs(cross(stroke, origin - start)).max() > 1e-6 * abs(stroke)
        if strays or np.abs(wrap(turn - turn[0])).max() > 1e-9:
            return False
        first = Place(at=complex(start), turn=float(turn[0])).shape(mover.shape)
        if still.shape.intersects(first):
            return False
        rings = map(corners_of, shapely.get_rings(shapely.get_parts(first)))
        edges = np.concatenate([np.column_stack([ring[:-1], ring[1:]]) for ring in rings])
        passed_over = shapely.polygons(coordinates(np.hstack([edges, edges[:, ::-1] + stroke])))
        return not shapely.intersects(still.shape, passed_over).any()

    def distances(self, still: Slice, mover: Slice, angles: Floats) -> Floats:
        moved = posed_copies(mover.shape, self.relative(still, mover, angles))
        apart = shapely.length(shapely.shortest_line(still.edge, moved))
        return np.where(shapely.intersects(still.shape, moved), 0.0, apart)

    def search(self, still: Slice, mover: Slice) -> None:
        """Find two slices' closest approach, by halving each interval in which they could touch or set a new least clearance."""
        spin = np.abs(wrap(np.diff(self.relative(still, mover)[1])))
        steps = np.minimum(
            np.abs(np.diff(self.track(still, mover).points)) + mover.radius * spin,
            np.abs(np.diff(self.track(mover, still).points)) + still.radius * spin,
        )
        moved = np.concatenate([[0], np.cumsum(1.05 * steps)])
        angles = self.angles[::_FIRST_STRIDE]
        distances = self.distances(still, mover, angles)
        while distances.min() > 0 and len(angles) < _MOST_SAMPLES:
            move = np.diff(np.interp(angles, self.angles, moved))
            bound = (distances[1:] + distances[:-1] - move) / 2
            best = min(self.least, distances.min())
            at_best = np.arange(len(move)) - distances.argmin()
            could_beat = (bound < 0.7 * best) & (np.diff(angles) > self.angles[1] - self.angles[0])
            open_ = (move > _FINEST_MOVE) & (
                (bound <= 0) | could_beat | ((bound < best) & (at_best >= -1) & (at_best <= 0))
            )
            if not open_.any():
                break
            after = np.flatnonzero(open_) + 1
            middles = (angles[after - 1] + angles[after]) / 2
            angles = np.insert(angles, after, middles)
            distances = np.insert(distances, after, self.distances(still, mover, middles))
        self.note(still, mover, angles[distances.argmin()], distances.min())

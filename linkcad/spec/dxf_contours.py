"""The closed contours that the lines and curves of a drawing form."""

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

JOIN = 0.01  # mm; ends that are this near each other meet
_LEAST_BORE = math.pi  # radians of a contour that lie on one circle, if it is a bore
_KEYWAY = 1.6  # the greatest radius of a keyed bore over its least


@dataclass(frozen=True, eq=False, kw_only=True)
class Edge:
    """A line or a curve of a drawing, in millimetres."""

    points: tuple[complex, ...]  # the two ends of a line, or many exact points of a curve
    entity: int  # the number of the entity that it is part of
    layer: str
    centre: complex | None = None  # of an arc

    @property
    def straight(self) -> bool:
        return len(self.points) == 2

    @cached_property
    def length(self) -> float:
        return sum(abs(after - before) for before, after in pairwise(self.points))

    def backwards(self) -> "Edge":
        return Edge(points=self.points[::-1], entity=self.entity, layer=self.layer, centre=self.centre)


@dataclass(frozen=True, eq=False)
class EdgeLoop:
    """A closed chain of edges."""

    edges: tuple[Edge, ...]

    @cached_property
    def points(self) -> list[complex]:
        return [point for edge in self.edges for point in edge.points[:-1]]

    @cached_property
    def area(self) -> float:
        return abs(sum((a.conjugate() * b).imag for a, b in pairwise([*self.points, self.points[0]]))) / 2

    def encloses(self, point: complex) -> bool:
        rays = [each - point for each in (*self.points, self.points[0])]
        return abs(sum(cmath.phase(after * before.conjugate()) for before, after in pairwise(rays))) > math.pi

    def radii(self, axis: complex) -> tuple[float, float]:
        """The least and the greatest distance of its points from the axis."""
        distances = [abs(point - axis) for point in self.points]
        return min(distances), max(distances)

    @cached_property
    def bore_centre(self) -> complex | None:
        """The centre of the contour if it is a circle, perhaps with a keyway or a flat."""
        arcs = [(edge.centre, edge) for edge in self.edges if edge.centre is not None]
        if not arcs or not all(edge.straight or edge.centre is not None for edge in self.edges):
            return None
        centre = max(arcs, key=lambda arc: arc[1].length)[0]
        turn = sum(edge.length / abs(edge.points[0] - centre) for at, edge in arcs if abs(at - centre) < JOIN)
        least, greatest = self.radii(centre)
        return centre if turn > _LEAST_BORE and greatest < _KEYWAY * least else None

    def is_round_about(self, axis: complex) -> bool:
        least, greatest = self.radii(axis)
        return greatest - least < JOIN and not all(edge.straight for edge in self.edges)

    @property
    def is_frame(self) -> bool:
        """Whether it is made only of horizontal and vertical lines, as the frame of a sheet is."""
        runs = (edge.points[-1] - edge.points[0] for edge in self.edges)
        return all(edge.straight for edge in self.edges) and all(
            min(abs(run.real), abs(run.imag)) < JOIN for run in runs
        )


def closed_contours(edges: Sequence[Edge]) -> tuple[list[EdgeLoop], list[complex]]:
    """The contours that the edges form, and the loose ends of the others. At a fork, a contour goes straightest on."""
    nodes: dict[tuple[int, int], complex] = {}

    def node(point: complex) -> complex:
        x, y = round(point.real / JOIN), round(point.imag / JOIN)
        near = (nodes.get((x + dx, y + dy)) for dx, dy in product((0, -1, 1), repeat=2))
        found = next((each for each in near if each is not None and abs(each - point) <= JOIN), None)
        return nodes.setdefault((x, y), point) if found is None else found

    # For each node and each edge that leaves it: that edge, turned to start there, and the node at its other end.
    leaving: dict[complex, dict[int, tuple[Edge, complex]]] = defaultdict(dict)
    contours, seen = [], set()
    for n, edge in enumerate(edges):
        start, end = node(edge.points[0]), node(edge.points[-1])
        middle = sum(edge.points) / len(edge.points)
        identity = frozenset((start, end)), round(edge.length, 2), round(middle.real, 1), round(middle.imag, 1)
        if identity not in seen and start != end:
            leaving[start][n], leaving[end][n] = (edge, end), (edge.backwards(), start)
        elif identity not in seen and edge.length > 10 * JOIN:
            contours.append(EdgeLoop((edge,)))
        seen.add(identity)
    loose = [at for at, ways in leaving.items() if len(ways) == 1]

    def prune(ends: list[complex]) -> None:
        while ends:
            if len(ways := leaving[ends.pop()]) == 1:
                n, (_, other) = ways.popitem()
                del leaving[other][n]
                ends.append(other)

    prune(list(loose))
    for start in sorted(leaving, key=lambda at: len(leaving[at])):
        chain, here, visited = list[Edge](), start, [start]
        while ways := leaving[here]:
            n = min(ways, key=lambda n: _turn(chain[-1], ways[n][0]) if chain else ways[n][0].straight)
            edge, here = ways.pop(n)
            del leaving[here][n]
            chain.append(edge)
            visited.append(here)
            if here == start:
                contours.append(EdgeLoop(tuple(chain)))
                break
        prune(visited)
    return [contour for contour in contours if contour.area > JOIN], loose


def _turn(before: Edge, after: Edge) -> float:
    return abs(cmath.phase((after.points[1] - after.points[0]) * (before.points[-1] - before.points[-2]).conjugate()))

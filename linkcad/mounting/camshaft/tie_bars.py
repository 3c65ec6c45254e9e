"""The places of a camshaft's four tie bars, clear of all that its stations sweep."""

import math
from collections.abc import Iterable

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from linkcad.errors import DesignError
from linkcad.geometry.components.plates import sleeve_diameter
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.outline import coordinates
from linkcad.model.assembly import Assembly
from linkcad.mounting.camshaft.station import TIE_BARS
from linkcad.solver.arrays import TURN, Points, unit
from linkcad.solver.motion import FRAME
from linkcad.standards.flange_units import FLANGE_UNITS

_PASSING = 4.0  # between a sleeve and any other part, mm
_GRID, _REACH = 5, 400  # the spacing of the places that are tried, and the farthest of them, mm
_MOST_OFF_DIAGONAL = math.radians(44)


def _swept(station: Assembly, place: Place) -> Iterable[BaseGeometry]:
    """The convex area that each part of a station sweeps, but for its plate."""
    poses = station.poses(np.linspace(0, TURN, 73))
    for each in (each for each in station.instances if not each.part.is_base):
        pose = poses[each.place.body].only(slice(1 if each.place.body == FRAME else None))
        points = pose.origin[:, None] + pose.heading[:, None] * each.place.points(each.part.solid.hull)
        yield shapely.LineString(coordinates(place.points(points.ravel()))).convex_hull


def _flange(diameter: float) -> BaseGeometry:
    bearing = FLANGE_UNITS[diameter]
    return shapely.box(-bearing.length / 2, -bearing.width / 2, bearing.length / 2, bearing.width / 2)


def clears_bearings(diameter: float, at: complex, bar: float) -> bool:
    """Whether a bar of the diameter `bar` passes the flange bearings of a camshaft."""
    return not shapely.dwithin(shapely.Point(at.real, at.imag), _flange(diameter), bar / 2 + _PASSING)


def tie_bar_places(diameter: float, stations: Iterable[tuple[Assembly, Place]]) -> tuple[complex, ...]:
    """The free place nearest the camshaft in each quadrant, and near its diagonal if that can be had."""
    obstacles = [_flange(diameter), *(shape for station, place in stations for shape in _swept(station, place))]
    clear = sleeve_diameter(TIE_BARS[round(diameter)]) / 2 + _PASSING
    steps, found = np.arange(_GRID, _REACH, _GRID), []
    for quadrant in (1, 1j, -1, -1j):
        places: Points = (quadrant * np.add.outer(steps, 1j * steps)).ravel()
        off_diagonal = np.abs(np.angle(places / (quadrant * unit(math.pi / 4))))
        order = np.argsort((np.abs(places) * (1 + off_diagonal**2)).round(6), kind="stable")
        candidates = places[order[off_diagonal[order] <= _MOST_OFF_DIAGONAL]].tolist()
        free = (at for at in candidates if not shapely.dwithin(shapely.Point(at.real, at.imag), obstacles, clear).any())
        if (place := next(free, None)) is None:
            raise DesignError(f"The tie bars find no room within {_REACH} mm of the shaft.")
        found.append(place)
    return tuple(found)

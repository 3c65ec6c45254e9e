"""Two plate cams that turn as one, with room for their follower between them.

The upper cam has a hub that reaches down to the lower one, which is screwed and dowelled to it. So no key lies between
the two, and each is drawn as it is seen from the front.

The bore and a phasing hole are the datums of each profile. The fitter rocks the cams against a loose pin in both holes
and sets them midway, so neither the pin's clearance nor the holes' distances from the axis enter the phase.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from linkcad.checks import Misfit, Remedy
from linkcad.geometry.components.fixings import BoltCircle
from linkcad.geometry.components.holes import LEAST_WALL, clearance_hole, dowel_hole, fitted_hole, hub_bore, tapped_hole
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import JIG_GROUND, FormTolerance, FunctionalRole
from linkcad.geometry.part.drawing_limits import rows_of_holes
from linkcad.geometry.part.features import Cut, Face, Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.planar.outline import Outline, circle, corners_of
from linkcad.messages.text import Figure, Message
from linkcad.solver.arrays import round_down, round_up
from linkcad.standards.fasteners import Screw, screw_near
from linkcad.standards.materials import Material

LINING_UP = 0.01  # how closely the two bores are lined up on a plug, mm
MIDWAY = 0.01  # how closely the cams are set to the middle of their play on the pin, mm
PHASING = MIDWAY + LINING_UP  # the error of phase at the pin, mm; an offset of the bores turns one cam about the pin
SCREWS, DOWELS = 4, 2
WALL, PHASING_HOLE = "wall", "phasing hole"  # the names of features
_HOLE = 5.0  # the diameter of the phasing hole, mm
_TO_PROFILE = 3.0  # the least wall between that hole and a working face, mm
_HOLE_CALLOUT = Figure(f"Ø{_HOLE:g}")
_PIN_STEP = 0.05  # between the diameters of common gauge pins, mm
_INSIDE, _OUTSIDE = 3.0, 2.0  # the walls from a counterbore to the bore and to the hub's outside, mm
_AFTER_PHASING = Message("Drill and ream the dowel holes only after phasing, as the order of assembly says.")


def _screw(seat: Seat) -> Screw:
    return screw_near(max(4, 0.25 * seat.diameter))


def _counterbore(seat: Seat) -> float:
    return _screw(seat).head_diameter + 1.5


def _bolt_circle(seat: Seat) -> BoltCircle:
    keyway = 2 * seat.key.hub_depth if seat.keyed else 0
    diameter = round_up(seat.hub_bore + keyway + 2 * _INSIDE + _counterbore(seat))
    return BoltCircle(diameter=diameter, count=SCREWS, hole=_screw(seat).clearance_hole)


def pair_hub_radius(seat: Seat) -> float:
    """The radius of the hub between the two cams."""
    return round_up(_bolt_circle(seat).diameter + _counterbore(seat) + 2 * _OUTSIDE) / 2


def least_pair_width(seat: Seat) -> float:
    """The thickness that the lower cam needs for the screws' threads."""
    return round_up(_screw(seat).diameter + 1)


def phasing_pin(part: Part) -> float:
    """The diameter of a pin that passes through the phasing holes of two such cams, at any of their drawing limits."""
    hole = next(cut for cut in part.cuts if cut.name == PHASING_HOLE)
    off_place = max(row.tolerance for row in rows_of_holes(part) if hole.centre in row.centres)
    return round_down(hole.diameter - 2 * off_place - LINING_UP, _PIN_STEP)


@dataclass(frozen=True, kw_only=True)
class CamPair:
    """The sizes of two cams. Each pair of values has that of the lower cam first."""

    names: tuple[str, str]
    outlines: tuple[Outline, Outline]
    width: float  # of each plate, mm
    gap: float  # between the plates, mm
    seat: Seat
    material: Material
    remedies: tuple[Remedy, ...]  # that give more room outside the hub

    @property
    def parts(self) -> tuple[Part, Part]:
        """The lower cam, and the upper one, whose z = 0 is the face of its hub that lies on that."""
        seat, screw, width, top = self.seat, _screw(self.seat), self.width, self.gap + self.width
        bolts = _bolt_circle(seat)
        at_dowel = round(bolts.diameter / math.sqrt(8), 1) * (1 + 1j)
        at_pin = self._phasing_hole(taken=(bolts.diameter / 2, at_dowel.real, pair_hub_radius(seat)))
        pin = replace(fitted_hole(_HOLE, at_pin, PHASING_HOLE), orients=True)
        dowels = [dowel_hole(screw.diameter, way * at_dowel, f"dowel {n}") for n, way in enumerate((1, -1), 1)]
        engaged = min(width - 1, 2 * screw.diameter)
        floors = (length - engaged for length in screw.lengths if length - engaged <= top - screw.diameter - 0.5)
        floor = max(each for each in floors if not 0 < each - self.gap < LEAST_WALL)
        tapped, passing = list[Cut](), list[Cut]()
        for n, centre in enumerate((cut.centre for cut in bolts.cuts), 1):
            tapped.append(tapped_hole(screw, centre, f"screw {n}"))
            passing.append(replace(clearance_hole(screw, centre), name=f"screw {n}", span=(0, floor)))
            passing.append(Cut(circle(_counterbore(seat), centre), floor))
        lower = self._plate(
            0,
            (Slab(self.outlines[0], 0, width, finish=0.8),),
            (fitted_hole(seat.hub_bore), *tapped, *dowels, pin),
            Message("Finish the profile, the bore and the phasing hole {} in one setting.", _HOLE_CALLOUT),
        )
        bore = hub_bore(seat, span=(max(0.0, top - seat.bush.length), top) if seat.bush else None)
        upper = self._plate(
            1,
            (Slab(self.outlines[1], self.gap, top, finish=0.8), Slab(circle(2 * pair_hub_radius(seat)), 0, self.gap)),
            (bore, *passing, *dowels, replace(pin, span=(self.gap, top))),
            Message(
                "Finish the profile, the bore, the hub's face and the phasing hole {} in one setting.", _HOLE_CALLOUT
            ),
        )
        # All the lower cam's holes go through, so it could be phased with the wrong face to the hub.
        return replace(lower, marked=True), upper

    def _plate(self, index: int, slabs: tuple[Slab, ...], cuts: tuple[Cut, ...], one_setting: Message) -> Part:
        role = FunctionalRole(
            f"{self.names[index]} profile".replace("_", " "), (WALL,), FormTolerance().tolerance, JIG_GROUND
        )
        return Part(
            self.names[index],
            slabs,
            cuts,
            material=self.material,
            plate=True,
            hardened=Message("Working face"),
            faces=(Face(WALL, slabs[0].bottom, slabs[0].top),),
            dimensions=(FormTolerance(role=role),),
            notes=(one_setting, _AFTER_PHASING),
            timing_mark=pair_hub_radius(self.seat),
        )

    def _phasing_hole(self, taken: tuple[float, ...]) -> complex:
        """The place farthest from the axis at which both cams have room for the hole, in whole millimetres.

        The hole shares no coordinate with those that are `taken`, so that its dimensions and their tolerance are its own.
        """
        common = self.outlines[0].polygon.intersection(self.outlines[1].polygon).buffer(-_HOLE / 2 - _TO_PROFILE)
        places = np.unique(np.add.outer((corners_of(common) - 0.5 - 0.5j).round(), [0, 1, 1j, 1 + 1j]))
        is_free = ~np.isin(np.abs([places.real, places.imag]), taken).any(axis=0)
        places = places[is_free & shapely.contains_xy(common, places.real, places.imag)]
        least = pair_hub_radius(self.seat) + _HOLE / 2 + 0.5
        if (reach := float(np.abs(places).max(initial=0))) < least:
            raise Misfit(
                f"{self.names[0]}: the two cams lack {least - reach:.1f} mm for a phasing hole outside their hub.",
                utilisation=least / max(reach, least / 2),
                remedies=self.remedies,
            )
        on_centre_line = places.real * places.imag == 0  # Such a hole needs only one dimension.
        return complex(places[(np.abs(places) + on_centre_line).argmax()]) + 0

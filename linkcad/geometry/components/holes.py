"""Standard holes in working parts: keyed bores, fitted, running and tapped holes, and bearing pockets."""

import math
from dataclasses import replace

from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import DataTableEntry
from linkcad.geometry.part.features import Cut, Keyway
from linkcad.geometry.planar.outline import Pen, circle
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.solver.arrays import round_down
from linkcad.standards.bearings import Bearing
from linkcad.standards.fasteners import Screw
from linkcad.standards.fits import limits_of
from linkcad.standards.keys import Key, key_for

FLOAT = 0.2  # the axial play left beside a bearing or a bushing, mm
BORE = "bore"  # the name of the feature by which a hub sits on its shaft
RUNNING_GAP = 2.0  # axial, between parts that pass each other, mm; end play and tolerances take most of it
CARRIED_PLAY = 1.0  # added to that gap beside a shaft whose bearings are in a part on another shaft, mm
LEAST_WALL = 1.5  # in steel, mm; a thinner wall bends in the vice, and cracks when it is hardened
BLOCK_WALL = 3.5  # the wall around a bearing in a sliding block, mm
LIP = 0.22  # the fraction of a ball bearing's radial section that a housing shoulder may cover, clear of the seal


@memoised(128)
def keyed_bore(diameter: float, key: Key | None = None) -> Cut:
    """An H7 bore at the origin, with its keyway along +x. The default key is the standard metric one."""
    key = key or key_for(diameter)
    corner = complex(math.sqrt(diameter**2 - key.width**2) / 2, key.width / 2)
    floor = complex(diameter / 2 + key.hub_depth, key.width / 2)
    pen = Pen(corner).around(0, -diameter / 2).around(0, corner.conjugate()).to(floor.conjugate()).to(floor)
    return Cut(pen.close(), fit="H7", finish=1.6, keyway=Keyway(diameter, key))


def fitted_hole(diameter: float, centre: complex = 0j, name: str = "") -> Cut:
    """An H7 hole, for a locating or a press fit."""
    return Cut(circle(diameter, centre), fit="H7", finish=1.6, name=name)


def free_hole(diameter: float, centre: complex, name: str = "") -> Cut:
    """An H7 hole that needs no exact position: for a spring's post, or for something that the user attaches."""
    return replace(fitted_hole(diameter, centre, name), free=True)


def dowel_hole(diameter: float, centre: complex, name: str = "") -> Cut:
    """A match-drilled M7 hole. An m6 dowel holds in M7 even at its least size, which it would not in H7."""
    return Cut(circle(diameter, centre), fit="M7", finish=1.6, name=name, together=True)


def clearance_hole(screw: Screw, centre: complex) -> Cut:
    return Cut(circle(screw.clearance_hole, centre), fit="H13")


def tapped_hole(screw: Screw, centre: complex = 0j, name: str = "") -> Cut:
    return Cut(circle(screw.diameter, centre), thread=screw.thread, name=name)


def running_hole(diameter: float, centre: complex = 0j, name: str = "") -> Cut:
    """An H8 hole with a fine finish, in which a pin or a shaft turns."""
    return Cut(circle(diameter, centre), fit="H8", finish=0.8, name=name)


@memoised(128)
def hub_bore(seat: Seat, span: tuple[float, float] | None = None) -> Cut:
    """The bore of a hub, keyed or not, as the feature "bore" on the main axis."""
    plain = fitted_hole(seat.hub_bore)
    return replace(keyed_bore(seat.diameter, seat.key) if seat.keyed else plain, name=BORE, span=span)


def bearing_pocket(bearing: Bearing, centre: complex, top: float, name: str = "") -> tuple[Cut, Cut]:
    """A bearing seat in a plate's upper face, and the through hole that leaves a shoulder under the outer ring."""
    lip = round_down(bearing.diameter - LIP * (bearing.diameter - bearing.bore))
    seat = Cut(circle(bearing.diameter, centre), round(top - bearing.width - FLOAT, 6), fit="H7", finish=1.6)
    return seat, Cut(circle(lip, centre), name=name)


def own_bearing_hole(seat: Seat, diameter: float | None, centre: complex, name: str) -> Cut:
    """The hole that carries the user's shaft: a seat of `diameter` for their bearing, or else a running fit."""
    return fitted_hole(diameter, centre, name) if diameter else running_hole(seat.diameter, centre, name)


def groove_data(width: float) -> DataTableEntry:
    """The data-table row for a cam groove's width. The form tolerance then applies to the groove's centre line."""
    return DataTableEntry(Message("Groove width"), "", width, deviations=limits_of(width, "H8"))

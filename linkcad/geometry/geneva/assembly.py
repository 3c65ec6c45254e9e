"""A Geneva drive, upward from the base: the cam if there is one, the driver's plate, then pin, lock and cross.

Both shafts are overhung, since the cross passes over the driver's axis.
"""

import cmath
import math

import numpy as np

from linkcad.errors import DesignError
from linkcad.geometry.assembly import Assembly, Layout, Place
from linkcad.geometry.frames import Box, base_plate
from linkcad.geometry.geneva.cross import cross_part, internal_depths, locking_sector
from linkcad.geometry.geneva.guided import Slideway, put_cam
from linkcad.geometry.outline import Outline, Pen, circle, star
from linkcad.geometry.part import Cut, Dimension, Distance, Part, Radius, Slab, position_tolerance
from linkcad.geometry.rollers import put_roller
from linkcad.geometry.shafts import fitted_hole, housing_diameter, housing_reach, keyed_bore, overhung_shaft
from linkcad.solver.arrays import round_up
from linkcad.solver.geneva.machine import Geneva
from linkcad.solver.geneva.motion import CamGuided

GAP = 1.5


def geneva_assembly(geneva: Geneva) -> Assembly:
    layout, drive, shaft = Layout(), geneva.drive, geneva.driver_shaft
    cross, cuts, floor, cam_side = cross_part(geneva), list[Cut](), 0.0, 0.0
    slideway = Slideway(geneva, geneva.cam_roller) if geneva.cam_roller else None
    if slideway and isinstance(drive, CamGuided):
        cuts, cam_side, floor = put_cam(layout, geneva, drive, slideway.cam_roller)
    plate = max(shaft.hub_length, slideway.depth + slideway.ledge + 1 if slideway else 0)
    arm = floor + 2, floor + 2 + round_up(plate)
    above = max(shaft.ring.end_length, slideway.strip + slideway.screw.diameter if slideway else 0)
    cross_bottom = arm[1] + round_up(above + GAP)

    if drive.internal:
        shallow, deep = internal_depths(geneva)
        lock_top, pin_top = cross_bottom + shallow - 1, cross_bottom + shallow + geneva.thickness
        hub = cross_bottom + deep, cross_bottom + cross.top
        layout.add(cross, Place("cross", z=hub[1], flipped=True))
    else:
        lock_top = pin_top = cross_bottom + geneva.thickness
        hub = cross_bottom, cross_bottom + cross.top
        layout.add(cross, Place("cross", z=cross_bottom))
    driver = _driver_part(geneva, slideway, arm[1] - arm[0], lock_top - arm[0])
    _require_room(geneva, max(float(np.abs(driver.blank.points()).max()), cam_side))
    layout.add(driver, Place("driver", z=arm[0]))
    if slideway:
        slideway.put(layout, arm, floor - geneva.thickness, pin_top)
    else:
        stud, seat = Place("driver", complex(drive.crank_radius), arm[1]), (geneva.pin.seat, arm[1] - arm[0])
        put_roller(layout, "pin_roller", geneva.pin, geneva.material, stud, seat, pin_top - arm[1])
    layout.contact("cross", "pin_roller")
    layout.contact("cross", "driver")

    materials, under, axis = (geneva.material, geneva.frame_material), geneva.frame_thickness, complex(drive.distance)
    cuts += overhung_shaft(layout, "driver", shaft, materials, Place(), Place("driver"), under, arm)
    cuts += overhung_shaft(layout, "cross", geneva.cross_shaft, materials, Place(at=axis), Place("cross"), under, hub)
    screw = max(shaft.screw, geneva.cross_shaft.screw, key=lambda screw: screw.diameter)
    box = Box.around((0j, max(housing_reach(shaft), cam_side)), (axis, housing_reach(geneva.cross_shaft))).grown(
        2 * screw.diameter
    )
    layout.add(base_plate(box, screw, under, cuts, geneva.frame_material), Place(z=-under))

    return layout.close(drive.poses)


def _require_room(geneva: Geneva, driver_reach: float) -> None:
    distance, crank = geneva.drive.distance, geneva.pin_travel[1]
    housings = (housing_diameter(geneva.driver_shaft) + housing_diameter(geneva.cross_shaft)) / 2 + 5
    beyond_pin = driver_reach - crank + geneva.cross_shaft.collar / 2 + 0.5
    needed = max(housings, beyond_pin / (1 - crank / distance))
    if needed > distance:
        cause = (
            "the two bearing housings do not fit" if needed == housings else "the driver cannot pass the cross's shaft"
        )
        raise DesignError(
            f"center_distance = {distance:g}: {cause}. Use center_distance = {round_up(needed + 1):g} with "
            f"pin_diameter = {geneva.pin.diameter:g}, cross_bore = {geneva.cross_shaft.seat:g} and "
            f"driver_bore = {geneva.driver_shaft.seat:g}, or make those smaller."
        )


def _driver_part(geneva: Geneva, slideway: Slideway | None, plate: float, top: float) -> Part:
    """The pin and the keyway lie on +x."""
    shaft, disc = geneva.driver_shaft, geneva.lock_radius + 1
    sector, dimensions = locking_sector(geneva)
    dimensions.append(Radius(0j, cmath.rect(disc, 2.4)))
    if slideway:
        outline, sizes = _arm_outline(disc, slideway)
        cuts, more = slideway.arm_features(plate)
        dimensions += [*sizes, *more]
    else:
        pin, eye = (
            complex(geneva.drive.crank_radius),
            round_up(max(geneva.pin.diameter / 2, geneva.pin.seat / 2 + 2.5), 0.5),
        )
        outline, cuts = star(disc, [(pin, eye)]), [fitted_hole(geneva.pin.seat, pin)]
        dimensions += [Distance(0j, pin, tolerance=position_tolerance(pin.real)), Radius(pin, pin + eye)]
    cuts += [keyed_bore(shaft.seat), Cut(circle(round_up(shaft.ring.diameter + 1.5)), plate)]
    slabs = Slab(outline, 0, plate), Slab(sector, plate, top, finish=0.8)
    return Part(
        "driver", slabs, tuple(cuts), geneva.material, plate=True, hardened="Locking arc", dimensions=tuple(dimensions)
    )


def _arm_outline(disc: float, slideway: Slideway) -> tuple[Outline, list[Dimension]]:
    """A disc with a parallel arm, whose end is an arc about the axis."""
    half = slideway.half_arm
    reach = round_up(abs(complex(slideway.ends[1] + 1, slideway.width / 2)) + 2)
    reach = max(reach, round_up(abs(slideway.screws[1]) + slideway.screw.diameter))
    root = complex(math.sqrt(max(disc**2 - half**2, 0)), half)
    end = complex(math.sqrt(reach**2 - half**2), half)
    outline = Pen(root).around(0, -abs(root)).around(0, root.conjugate()).to(end.conjugate()).around(0, end).close()
    return outline, [Distance(end.conjugate(), end), Radius(0j, cmath.rect(reach, cmath.phase(end) / 2))]

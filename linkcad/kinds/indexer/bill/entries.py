"""The bill's entries for an indexer."""

import math

import numpy as np

from linkcad.analysis.loads.joint_forces import Loads
from linkcad.bills.bill import Bill
from linkcad.bills.machine import write_eccentric
from linkcad.bills.pitch_curve import write_pitch_curve
from linkcad.bills.technical_data import PRELOAD, WORKING_TORQUE
from linkcad.kinds.indexer.parts import plate_outline
from linkcad.kinds.indexer.sizes.machine import IndexerSizes
from linkcad.kinds.indexer.sizes.motion import CONTACTS
from linkcad.kinds.indexer.sizes.plates import STEPS
from linkcad.kinds.indexer.solver import Indexing
from linkcad.kinds.indexer.spec import IndexerSpec
from linkcad.messages.text import Message
from linkcad.solver.arrays import Floats, floats

_MOTION, _PLATES = Message("from the motion"), Message("from the plates")


def write_turret(bill: Bill, indexer: IndexerSizes) -> None:
    """Write the figures of the turret and the plates, and the columns of their pressure angles."""
    plates, turret, chosen = indexer.plates, indexer.plates.turret, Message("for the pressure angle")
    bill.key("turret_rollers", turret.rollers, chosen)
    bill.key("turret_radius", turret.radius, chosen)
    for seat in (indexer.turret_seat, indexer.cam_seat):
        write_eccentric(bill, seat)
    radii, dwell_radius = np.abs(plate_outline(plates, 0).points()), turret.dwell_distance - turret.roller_radius
    bill.add("dwell_radius", dwell_radius, "mm", Message("Dwell radius"), "d − r")
    for name, value, unit, what in (
        ("root_radius", round(radii.min(), 2), "mm", Message("Least radius of the cam's surface")),
        ("tip_radius", round(radii.max(), 2), "mm", Message("Greatest radius of the cams, with their tips relieved")),
        ("hand_over", plates.least_overlap, "deg", Message("Least input angle in which two rollers share the work")),
    ):
        bill.add(name, value, unit, what, _PLATES)
    write_pitch_curve(bill, steepest=round(plates.steepest, 2), least_radius=round(plates.least_radius, 2))
    bill.headline("turret_rollers", "turret_radius", "roller_diameter", "max_pressure_angle")
    driving, holding = plates.pressure_angles[:, :: STEPS // 360]
    bill.column("pressure_angle", "deg", driving)
    bill.column("holding_pressure_angle", "deg", holding, beside="pressure_angle")


def write_indexer(bill: Bill, spec: IndexerSpec, indexing: Indexing, indexer: IndexerSizes) -> None:
    bill.echo("stops", "center_distance", "law", "inertia", "load_torque", "preload")
    bill.key("motion_angle", spec.index_angle)
    bill.add("indexes", indexing.indexes, "", Message("Indexes in one turn of the input"), Message("from the turret"))
    bill.headline("stops", "center_distance", "motion_angle", "indexes")
    bill.input_column("cam_angle")
    bill.motion("deg", *(indexing.advance(bill.angles, order) for order in range(3)))
    write_turret(bill, indexer)
    speed, acceleration = indexing.peak(1), indexing.peak(2)
    dwell = math.tau / indexing.indexes - indexing.angle
    for name, value, unit, what in (
        ("motion_time", indexing.angle / bill.rate, "s", Message("Time of one index")),
        ("dwell_time", dwell / bill.rate, "s", Message("Time at rest")),
        ("peak_speed_ratio", speed, "", Message("Greatest turret speed over input speed")),
        ("peak_acceleration_ratio", acceleration, "", Message("Greatest turret acceleration over input speed squared")),
        (
            "peak_inertia_torque",
            spec.inertia * acceleration * bill.rate**2,
            "N·m",
            Message("Greatest torque to accelerate the inertia that the turret turns"),
        ),
    ):
        bill.add(name, value, unit, what, _MOTION)


def indexer_forces(loads: Loads) -> dict[str, Floats]:
    """The motion table's force columns, in N: the greatest on a roller that drives, and on one that holds back."""
    return {
        f"{work}_force": floats(np.max([loads[name].size for name in CONTACTS if name.endswith(work)], axis=0))
        for work in ("driving", "holding")
    }


def technical_data(spec: IndexerSpec) -> dict[str, Message]:
    """The sentences for the assembly drawing, by parameter."""
    return {
        "stops": Message("Stops in one turn of the turret: {}."),
        "indexes": Message("Indexes in one turn of the input: {}."),
        "motion_angle": Message("Angle of the input shaft during a step: {}°."),
        "preload": PRELOAD,
        "load_torque": WORKING_TORQUE,
    }

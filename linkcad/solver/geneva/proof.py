"""A Geneva drive's loads and tolerances."""

import math

import numpy as np

from linkcad.solver import dynamics
from linkcad.solver.arrays import Floats, unit, wrap
from linkcad.solver.dynamics import FRAME, Built, Inertia, Push, Response, Rig
from linkcad.solver.geneva.machine import Geneva
from linkcad.solver.geneva.motion import CamGuided, Classical
from linkcad.solver.results import Bill
from linkcad.solver.strength import Strength
from linkcad.solver.tolerances import Play, Size, Tolerance, analyse, running_play
from linkcad.spec.geneva import GenevaSpec


def _respond(spec: GenevaSpec, geneva: Geneva, drive: Classical, built: Built, angles: Floats) -> tuple[Rig, Response]:
    """The load's torque opposes the cross only while it moves; at rest the lock takes it."""
    guided = isinstance(drive, CamGuided)
    inertias = {name: built.inertias[name] for name in ("driver", "cross", *(("slider",) if guided else ()))}
    inertias["cross"] += Inertia(moment=1e6 * (spec.inertia or 0))
    rig = Rig(drive.poses, inertias, angles, spec.speed)
    rig.pin("driver", "driver")
    rig.pin("cross", "cross")
    moving = np.abs(wrap(angles)) < drive.half_motion - 1e-6
    pin = rig.at("slider")
    across = 1j * unit(np.angle(pin - drive.distance)) * moving
    rig.tie(
        "slot",
        Push("cross", pin, across, ~moving * drive.distance),
        Push("slider" if guided else "driver", pin, -across),
    )
    if guided:
        radius, slope, _ = drive.radius(angles)
        rig.slide("guide", "slider", "driver")
        rig.touch("groove", "slider", FRAME, pin, unit(angles + np.angle(radius - 1j * slope)))
    return rig, rig.solve(
        "driver", Push("cross", moment=1000 * spec.load_torque * moving * (-1 if drive.internal else 1))
    )


def check_loads(spec: GenevaSpec, bill: Bill, geneva: Geneva, built: Built) -> None:
    """The checks take the worst of all the laws that the parts must suit."""
    bill.echo("load_torque")
    angles = dynamics.sample_angles(bill)
    results = {drive: _respond(spec, geneva, drive, built, angles) for drive in geneva.family}
    rig, own = results[geneva.drive]
    dynamics.report(bill, own, {f"{name}_force": own.size(name) for name in ("slot", "groove") if name in own.forces})

    def every(joint: str) -> Floats:
        return np.concatenate([found.size(joint) for _, found in results.values()])

    check = Strength(spec, bill, built)
    check.contact("slot", every("slot"), geneva.thickness, 2 / geneva.pin.diameter, ("pin_diameter",))
    check.roller("pin_roller", geneva.pin, float(every("slot").max()), geneva.thickness, ("pin_diameter",))
    if geneva.cam_roller:
        grow = ("cam_roller_diameter" if spec.cam_roller_diameter else "pin_diameter",)
        radius = geneva.cam_roller.diameter / 2
        bending = np.concatenate(
            [np.abs(drive.pitch_curve.curvature(angles)) for drive in results if isinstance(drive, CamGuided)]
        )
        check.contact(
            "groove", every("groove"), geneva.thickness, 1 / (radius * np.maximum(0.02, 1 - radius * bending)), grow
        )
        check.roller("cam_roller", geneva.cam_roller, float(every("groove").max()), geneva.thickness, grow)
    torque = np.concatenate([found.input_torque for _, found in results.values()])
    check.overhung("driver", "driver_bore", geneva.driver_shaft, "cross", every("driver"), torque, rig.rate)
    motions = [drive.advance(angles) for drive in results]
    output = np.concatenate(
        [(spec.inertia or 0) * np.abs(motion[2]) * rig.rate**2 + spec.load_torque for motion in motions]
    )
    check.overhung(
        "cross",
        "cross_bore",
        geneva.cross_shaft,
        "cross",
        every("cross"),
        output,
        np.concatenate([motion[1] for motion in motions]) * rig.rate,
    )


def tolerate(bill: Bill, geneva: Geneva) -> list[Tolerance]:
    """The figure is the cross's error in degrees, as the pin lets go and as the lock holds it at rest."""
    drive, per_mm = geneva.drive, 180 / math.pi
    at_pin = per_mm / drive.mouth_radius
    # The arc holds the cross by its ends, which lie this far to the side of the line of centres.
    at_lock = per_mm / (drive.distance * math.cos(drive.half_pitch))
    # Four errors add up in the lock's gap, and together they must not close it.
    tight = geneva.lock_clearance / 4
    crank = (
        Size("cam profile", ("cam",), 0, [at_pin, 0], most=0.01)
        if geneva.cam_roller
        else Size("crank_radius", ("driver",), drive.crank_radius, [at_pin, 0], most=0.05)
    )
    sizes = [
        Size("slot pitch", ("cross",), math.degrees(drive.half_pitch), [1, 1], "deg", 0.02),
        crank,
        Size(
            "center_distance",
            ("base", "cross"),
            drive.distance,
            [at_pin * math.sin(drive.half_pitch), at_lock],
            most=tight,
        ),
        Size("lock_radius", ("driver",), geneva.lock_radius, [0, at_lock], most=tight),
        Size("locking arcs", ("cross",), geneva.lock_radius + geneva.lock_clearance, [0, at_lock], most=tight),
    ]
    plays = [
        Play(
            "play of the pin",
            (geneva.slot_width - geneva.pin.diameter) / 2 + running_play(geneva.pin.journal),
            [at_pin, 0],
        ),
        Play("lock_clearance", geneva.lock_clearance, [0, at_lock]),
    ]
    return analyse(bill, "indexing_error", "deg", np.zeros(2), max(0.03, 4 / drive.distance), sizes, plays)

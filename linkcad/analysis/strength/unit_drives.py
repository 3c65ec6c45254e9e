"""The checks, the losses and the errors of phase of a coupling, a bevel gearbox or a belt between two shafts."""

import math
from dataclasses import dataclass
from typing import assert_never

import numpy as np

from linkcad.analysis.accuracy.stiffness import POISSON
from linkcad.analysis.joints.gearing import BELT_FAILS
from linkcad.analysis.loads.losses import BELT_LOSS, BEVEL_LOSS
from linkcad.analysis.stackup.runouts import key_backlash
from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import KEY_SHARE, SAFETY, SLIP_SAFETY
from linkcad.checks import Check, Rule, worst_of_each
from linkcad.messages.text import Message, Text
from linkcad.model.combining import input_shaft
from linkcad.mounting.drives.unit_drives import BeltDrive, CouplingDrive, GearboxDrive, KeyedEnd, UnitDrive
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import MM_PER_METRE
from linkcad.standards.belts import MOST_TEETH_IN_MESH
from linkcad.standards.designations import BoughtKind
from linkcad.standards.keys import key_for
from linkcad.standards.materials import MATERIALS
from linkcad.standards.transmissions import BEVEL_BACKLASH, BEVEL_DERATING

GEARBOX_FACTOR = 1.5  # the service factor of a gearbox under a torque that reverses in every cycle
COUPLING_FACTOR = 2.5  # the same for a coupling, whose spider then also winds up by no more than a degree
_HUB_STRENGTH = MATERIALS["EN AW-6082"].yield_strength(0)


@dataclass(frozen=True, kw_only=True)
class DriveVerdict:
    """The findings on one transmission under its greatest torque. Its angles are those of its driven side."""

    checks: tuple[Check, ...]
    loss: float  # the fraction of the torque that friction adds
    backlash: float  # the whole play from one flank to the other, degrees
    wind_up: float  # under the greatest torque, degrees


def judge_drive(drive: UnitDrive, torque: float, speed: float) -> DriveVerdict:
    """Judge a transmission whose driven side takes a greatest `torque` in N·m, at a `speed` in rev/min."""
    match drive:
        case CouplingDrive():
            return _coupling(drive, torque)
        case GearboxDrive():
            rated = drive.surroundings.strength(BoughtKind.GEARBOX, drive.gearbox.torque) * float(
                np.interp(speed, *BEVEL_DERATING)
            )
            check = _within_rating(
                "gearbox_torque", Message("The torque through the gearbox"), torque, rated, GEARBOX_FACTOR
            )
            return DriveVerdict(checks=(check,), loss=BEVEL_LOSS, backlash=BEVEL_BACKLASH, wind_up=0.0)
        case BeltDrive():
            return _belt(drive, torque, speed)
    assert_never(drive)


def input_shaft_error(machine: Machine, torque: float) -> float:
    """The backlash and the twist in degrees from the end of a unit's input shaft to its hub, under a `torque` in N·m.

    The whole length counts as being as thin as the end.
    """
    joint = input_shaft(machine.module)
    shaft = machine.shafts[joint.name]
    assert shaft.end
    tip = next(each.heights[0] for each in machine.assembly.instances if each.role == joint.name)
    length = max(machine.module.locate(hub).level for hub in joint.hubs) + machine.lift - tip
    rigidity = shaft.part.material.modulus / (1 + POISSON) * math.pi * shaft.end.diameter**4 / 64
    has_key = any(hub not in joint.clamped for hub in joint.hubs)
    return has_key * key_backlash(joint.seat.diameter) + math.degrees(MM_PER_METRE * torque * length / rigidity)


def _rule(name: str, what: Text, unit: str) -> Rule:
    return Rule(name=name, what=what, unit=unit, advice=Message("Use less speed or load."))


def _within_rating(name: str, what: Text, torque: float, rated: float, factor: float) -> Check:
    return _rule(name, what, "N·m").at_most(round(torque, 3), round(rated / factor, 3), fails=torque > rated)


def _key_in_hub(name: str, what: Text, torque: float, end: KeyedEnd, engaged: float, strength: float) -> Check:
    """Check the flank of the keyway in a hub of this yield `strength` that covers the length `engaged` of a shaft end."""
    key = key_for(end.diameter).length_in(end.length)
    length, limit = min(key, engaged - (end.length - key) / 2), KEY_SHARE * strength
    pressure = formulas.key_pressure(torque=MM_PER_METRE * torque, diameter=end.diameter, length=length)
    return _rule(name, what, "MPa").at_most(round(pressure, 3), limit, fails=pressure > SAFETY * limit)


def _coupling(drive: CouplingDrive, torque: float) -> DriveVerdict:
    name = "gearbox_coupling" if drive.keyed else "coupling"
    what = Message("The torque through the coupling"), Message("The pressure on the coupling's key")
    keyed = [drive.end, *([drive.keyed_on] if drive.keyed_on else [])]
    strength = drive.surroundings.yield_strength(BoughtKind.COUPLING, _HUB_STRENGTH)
    keys = (
        _key_in_hub(f"{name}_key_pressure", what[1], torque, end, drive.depth(end.length), strength) for end in keyed
    )
    return DriveVerdict(
        checks=(
            _within_rating(f"{name}_torque", what[0], torque, drive.coupling.torque, COUPLING_FACTOR),
            *worst_of_each(keys),
        ),
        loss=0.0,
        backlash=sum(key_backlash(end.diameter) for end in keyed),
        wind_up=math.degrees(torque / drive.coupling.stiffness),
    )


def _belt(drive: BeltDrive, torque: float, speed: float) -> DriveVerdict:
    belt, radius = drive.belt, drive.driven_radius
    pull, span = MM_PER_METRE * torque / radius, drive.distance * math.cos(drive.slant)
    on_a_tooth = float(np.interp(drive.ratio * speed, (0, 100, 1000), belt.profile.tooth_loads)) * belt.width / 10
    on_teeth = on_a_tooth * min(MOST_TEETH_IN_MESH, drive.teeth_in_mesh)
    limits = (
        ("timing_belt_pull", Message("The pull of the timing belt"), pull, on_teeth),
        (
            "timing_belt_tight_side",
            Message("The tension of the timing belt's tight side"),
            drive.tension + pull / 2,
            drive.surroundings.strength(BoughtKind.TOOTHED_BELT, belt.allowed_tension),
        ),
        (
            "timing_belt_slack_side",
            Message("The tension that the timing belt's slack side loses"),
            pull / 2,
            drive.tension,
        ),
    )
    return DriveVerdict(
        checks=(
            *(
                _rule(name, what, "N").at_most(round(force, 2), round(limit), fails=force > BELT_FAILS * limit)
                for name, what, force, limit in limits
            ),
            _within_rating(
                "pulley_bush_torque",
                Message("The torque on the driving pulley's bush"),
                torque / drive.ratio,
                drive.surroundings.strength(BoughtKind.LOCKING_BUSH, drive.bush.torque),
                SLIP_SAFETY,
            ),
            _key_in_hub(
                "pulley_key_pressure",
                Message("The pressure on the driven pulley's key"),
                torque,
                drive.end,
                drive.end.length,
                drive.surroundings.yield_strength(BoughtKind.PULLEY, _HUB_STRENGTH),
            ),
        ),
        loss=BELT_LOSS,
        backlash=math.degrees(2 * belt.profile.backlash / radius) + key_backlash(drive.end.diameter),
        wind_up=math.degrees(pull * span / (2 * belt.stiffness) / radius),
    )

"""Radial offsets between a hub and the frame, from fits, run-outs and play.

Error budgets and stack-ups both use them.
"""

import math

from linkcad.analysis.stackup.fits import FITTER, StackUpTerm, iso_term, symmetric_term
from linkcad.geometry.components.bought import locking_bush
from linkcad.geometry.components.rollers import Roller
from linkcad.geometry.components.shaft_seats import BUSH_RUN_OUT
from linkcad.geometry.part.dimensions import KEYWAY_SYMMETRY, RUN_OUT, SETTING
from linkcad.model.joint_base import Feature
from linkcad.model.joints import Shaft
from linkcad.model.module import Module
from linkcad.mounting.machine import Machine
from linkcad.standards.bearings import Bearing
from linkcad.standards.fits import greatest_clearance, limits_of
from linkcad.standards.followers import RING_TOLERANCE
from linkcad.standards.keys import key_for

_NEEDLE_PLAY = 0.015  # radial play inside a bought cam follower, ± mm


def eccentricity_terms(hole: str, shaft: str, diameter: float, fits: tuple[str, str]) -> list[StackUpTerm]:
    """The terms for the eccentricity in a fit, where one part may lie off the other's axis by half their clearance."""
    return [
        iso_term(part, "diameter", diameter, fit, 0.5, either_way=True)
        for part, fit in zip((hole, shaft), fits, strict=True)
    ]


def part_name(module: Module, feature: Feature) -> str:
    piece = module.locate(feature).piece
    assert piece
    return piece.part.name


def turning_offsets(machine: Machine, joint: Shaft, hub: Feature) -> list[StackUpTerm]:
    """The terms that may put a machined hub off the axis of its shaft's journals. The user's own shaft is taken as h6."""
    shaft, seat, piece = machine.shafts.get(joint.name), joint.seat, machine.module.locate(hub).piece
    assert piece
    terms = eccentricity_terms(piece.part.name, shaft.part.name if shaft else FITTER, seat.diameter, ("H7", "h6"))
    if joint.is_pressed(hub):
        terms = []
    elif seat.bush and hub in joint.clamped and not piece.part.clamps_itself:
        terms = [symmetric_term(locking_bush(seat.bush).name, "run-out", 0, BUSH_RUN_OUT, 0.5)]
    return [*terms, symmetric_term(shaft.part.name, "run-out", 0, RUN_OUT, 0.5)] if shaft else terms


def run_outs(machine: Machine, joint: Shaft, hub: Feature) -> list[StackUpTerm]:
    """The terms that may put a hub off its axis of rotation. Set screws push a shaft to one side of a flange bearing's bore."""
    shaft, terms = machine.shafts.get(joint.name), turning_offsets(machine, joint, hub)
    if shaft and shaft.flanged:
        terms += eccentricity_terms(f"bearing_{shaft.bearing.name}", shaft.part.name, shaft.bearing.bore, ("H7", "h6"))
    return terms


def roller_plays(roller: Roller) -> dict[str, float]:
    """How far a roller's rim may fall short of its place, in mm, by cause."""
    undersize = RING_TOLERANCE if roller.bought else -limits_of(roller.diameter, "h6")[1]
    if roller.solid:
        return {"radius": undersize / 2}
    return {
        "radius": undersize / 2,
        "running clearance": _NEEDLE_PLAY if roller.bought else running_play(roller.journal),
        "seat": greatest_clearance(roller.seat, "H7", "h7") / 2,
    }


def setting_term(machine: Machine) -> StackUpTerm:
    """The position error of a working part or a guide that is set on the frame before its holes are made."""
    return symmetric_term(FITTER, "setting", 0, machine.process.tolerance or SETTING)


def greatest_offset(terms: list[StackUpTerm]) -> float:
    """The worst-case sum of these terms, in mm."""
    return math.fsum(term.changes[1] for term in terms)


def bearing_play(bearing: Bearing) -> float:
    """A bearing's radial play either way, in mm: its internal clearance plus that of its outer ring in an H7 bore."""
    return (bearing.radial_clearance + limits_of(bearing.diameter, "H7")[0] + bearing.diameter_tolerance) / 2


def running_play(size: float, fit: str = "f7") -> float:
    """The greatest play either way, in mm, of a journal or slider of class `fit` in an H8 bore or channel."""
    return greatest_clearance(size, "H8", fit) / 2


def key_play(diameter: float) -> float:
    """A keyed hub's greatest angular play either way, in degrees.

    The h9 key sits in an N9 key seat and a JS9 keyway, each off centre by half the symmetry tolerance.
    """
    return math.degrees((_key_clearance(diameter) / 2 + KEYWAY_SYMMETRY) / (diameter / 2))


def key_backlash(diameter: float) -> float:
    """The greatest angle in degrees through which a keyed hub rocks from flank to flank. A keyway off centre adds none."""
    return math.degrees(_key_clearance(diameter) / (diameter / 2))


def _key_clearance(diameter: float) -> float:
    return sum(greatest_clearance(key_for(diameter).width, slot, "h9") for slot in ("N9", "JS9"))

"""A shaft's sources of error: its position in the frame, its fits, run-outs and bearings, and its keys."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from linkcad.analysis.accuracy.error_sources import ErrorGroup, ErrorSource, UnitLoad
from linkcad.analysis.loads.shaft_loads import LoadDistribution, lever_rule, sum_of
from linkcad.analysis.stackup.fits import FITTER, StackUpTerm, symmetric_term
from linkcad.analysis.stackup.runouts import (
    bearing_play,
    eccentricity_terms,
    key_play,
    part_name,
    run_outs,
    turning_offsets,
)
from linkcad.geometry.part.dimensions import CAM_SETTING, CENTRING, LEVELLING, RUN_OUT, position_tolerance
from linkcad.messages.text import Message, Name, in_words
from linkcad.model.joint_base import Feature
from linkcad.model.joints import Pivot, Shaft, Support
from linkcad.mounting.camshaft.station import TIE_BARS
from linkcad.mounting.machine import Machine
from linkcad.mounting.shafts.shafts import MountedShaft, axis_of
from linkcad.solver.arrays import dot
from linkcad.standards.fits import greatest_clearance, ordinary_tolerance
from linkcad.standards.flange_units import FLANGE_UNITS

_WIDEST_AXIS = 0.1  # ± mm on an axis's position; any more and the screws of a housing might miss their holes


def shaft_offsets(machine: Machine, joint: Shaft, hub: Feature) -> list[StackUpTerm]:
    """The terms that may put a hub off the axis that its bearings' holder defines.

    The user's own shaft is taken as h6.
    """
    shaft, seat = machine.shafts.get(joint.name), joint.seat
    if not machine.process.machined:
        return [symmetric_term(part_name(machine.module, hub), "bore", seat.diameter, machine.process.tolerance / 2)]
    terms = turning_offsets(machine, joint, hub)
    if shaft is None:
        return terms
    if shaft.housing and machine.site:
        terms.append(symmetric_term(shaft.housing.name, "run-out", 0, RUN_OUT, 0.5))
        terms += eccentricity_terms(
            machine.site.plate_of(joint), shaft.housing.name, seat.housing_diameter, ("H7", "h6")
        )
    if joint.support is Support.ABOVE and machine.site:
        # The cover may shift on its spacers, and they in the base.
        for plate in machine.site.plates:
            terms += eccentricity_terms(plate, "spacer", machine.site.spigot, ("H7", "h7"))
    if joint.support is Support.BEHIND and machine.site:
        for plate in (machine.site.plates[0], machine.site.plate_of(joint)):
            terms += eccentricity_terms(plate, "input_spacer", machine.site.input_spacer[2], ("H7", "h7"))
    if shaft.flanged:
        # The set screws push the shaft to one side of the insert's bore.
        in_bore = eccentricity_terms(f"bearing_{shaft.bearing.name}", shaft.part.name, shaft.bearing.bore, ("H7", "h6"))
        overhang = _overhang_factor(shaft, machine.module.locate(hub).level)
        terms += [replace(term, factor=term.factor * overhang) for term in in_bore]
    return terms


def _overhang_factor(shaft: MountedShaft, level: float) -> float:
    """The offset at this height if both bearings are off by one unit, each in its worse direction. It is 1 between them."""
    lower, upper = shaft.levels
    return (abs(level - lower) + abs(level - upper)) / (upper - lower)


def clamp_errors(unit: UnitLoad, joint: Shaft) -> Iterator[ErrorSource]:
    """The error source of the angle at which each hub is clamped on an input shaft."""
    for hub, load in zip(joint.hubs, unit.statics.hubs(joint), strict=True):
        if hub in joint.clamped:
            name, effect = Message("setting of the {}", in_words(hub.piece)), load.torque * math.pi / 180
            yield ErrorSource(group=ErrorGroup.KEYS, name=name, effect=effect, amount=CAM_SETTING, unit="deg")


def position_errors(statics: LoadDistribution, joint: Pivot) -> Iterator[ErrorSource]:
    """The error sources of a shaft's position in the frame, which is dimensioned by x and y from the main axis."""
    axis, force = axis_of(statics.machine.module, joint), statics.reactions[joint.name].force
    distances = {n: distance for n, distance in enumerate((axis.real, axis.imag)) if abs(distance) > 1e-6}
    for n, distance in distances.items():
        name = Name(joint.spacing or joint.label)
        widest = min(joint.widest, _WIDEST_AXIS) if joint.spacing else position_tolerance(abs(distance))
        yield ErrorSource(
            group=ErrorGroup.AXES,
            name=name
            if joint.spacing and len(distances) == 1
            else Message("{} {}", name, "xy"[n], context="coordinate"),
            effect=dot(force, 1j**n),
            amount=statics.machine.process.tolerance or widest,
            ordinary=statics.machine.process.tolerance or ordinary_tolerance(abs(distance)),
            size=abs(distance),
            toleranced=True,
            hole=(joint.name, n),
        )


def teeth_errors(unit: UnitLoad, joint: Pivot) -> Iterator[ErrorSource]:
    """The error sources of the run-out of a pair of sprockets about their bores."""
    if joint.teeth_run_out:
        statics, name = unit.statics, Message("run-out of the teeth on the {}", in_words(joint.name))
        heading = statics.kinetostatics.bodies[unit.machine.module.locate(joint.hubs[0]).body].heading
        force = statics.reactions[joint.name].force
        yield from unit.offset(ErrorGroup.BEARINGS, name, force, heading, joint.teeth_run_out / 2)


def bearing_errors(unit: UnitLoad, joint: Shaft) -> Iterator[ErrorSource]:
    """The error sources of the fits, run-outs and bearings between a shaft's hubs and the part that holds it."""
    statics, machine, module, group = unit.statics, unit.machine, unit.machine.module, ErrorGroup.BEARINGS
    words, force = in_words(joint.name), statics.reactions[joint.name].force
    heading = statics.kinetostatics.bodies[module.locate(joint.hubs[0]).body].heading
    terms = shaft_offsets(machine, joint, joint.hubs[0])
    yield from unit.offsets(group, Message("fits and run-outs of the {}", words), joint, force, heading, terms)
    if shaft := machine.shafts.get(joint.name):
        if shaft.flanged:
            name, terms = Message("centring of the {}", words), [symmetric_term(FITTER, "centring", 0, CENTRING)]
            yield from unit.offsets(group, name, joint, force, np.ones(1, complex), terms)
        hubs = statics.hubs(joint)
        on_bearings = lever_rule(sum_of(hub.force for hub in hubs), sum_of(hub.tilt for hub in hubs), shaft.levels)
        effect = np.abs(on_bearings).sum(axis=0)
        if unit.accuracy.peak_to_peak:
            effect = unit.along_real_force(joint.name, force * effect / np.maximum(np.abs(force), 1e-12))
        yield ErrorSource(
            group=group,
            name=Message("play in the bearings of the {}", words),
            effect=effect,
            amount=bearing_play(shaft.bearing),
            play=True,
        )


def run_out_errors(unit: UnitLoad, joint: Shaft) -> Iterator[ErrorSource]:
    """The error sources of what turns with a shaft and puts its hubs off centre."""
    for hub, load in zip(joint.hubs, unit.statics.hubs(joint), strict=True):
        name = Message("fits and run-outs of the {}", in_words(hub.piece if joint.pressed else joint.name))
        heading, terms = unit.statics.kinetostatics.bodies[load.hub.body].heading, run_outs(unit.machine, joint, hub)
        yield from unit.offsets(ErrorGroup.BEARINGS, name, joint, load.force, heading, terms)


def camshaft_errors(unit: UnitLoad, joint: Shaft) -> Iterator[ErrorSource]:
    """The error sources between a hub on a larger machine's camshaft and the mechanism's own plate."""
    statics, group, diameter = unit.statics, ErrorGroup.BEARINGS, joint.seat.diameter
    force, in_holes = statics.reactions[joint.name].force, greatest_clearance(TIE_BARS[round(diameter)], "H7", "h7")
    heading = statics.kinetostatics.bodies[unit.machine.module.locate(joint.hubs[0]).body].heading
    # The set screws of the bearings push the shaft to one side of their bores.
    turning = greatest_clearance(diameter, "H7", "h9") / 2 + RUN_OUT
    yield from unit.offset(group, Message("run-outs of the camshaft and the locking bush"), force, heading, turning)
    yield from unit.offset(
        group, Message("place of the plate about the camshaft"), force, np.ones(1, complex), CENTRING + in_holes
    )
    yield ErrorSource(
        group=group,
        name=Message("play in the bearings of the camshaft"),
        effect=np.abs(force),
        amount=bearing_play(FLANGE_UNITS[diameter].insert),
        play=True,
    )
    yield from clamp_errors(unit, joint)


def key_errors(statics: LoadDistribution, joint: Shaft) -> Iterator[ErrorSource]:
    """The error sources of the angular play of a shaft's keys.

    An arm that is levelled and then clamped cancels the play of the other arm's key, and adds its own setting error
    instead.
    """
    arms = [hub for hub in joint.clamped if hub not in joint.outboard]
    for hub, load in zip(joint.hubs, statics.hubs(joint), strict=True):
        words, effect = in_words(hub.piece), load.torque * math.pi / 180
        if hub in arms and load.hub.piece:
            reach = max(abs(cut.centre) for cut in load.hub.piece.part.designed_cuts)
            yield ErrorSource(
                group=ErrorGroup.KEYS,
                name=Message("setting of the {}", words),
                effect=effect,
                amount=math.degrees(LEVELLING / reach),
                unit="deg",
            )
        elif not arms and hub not in joint.clamped:
            diameter = joint.diameter_at(hub)
            amount = key_play(diameter) + math.degrees(2 * statics.machine.process.tolerance / (diameter / 2))
            yield ErrorSource(
                group=ErrorGroup.KEYS, name=Message("key of the {}", words), effect=effect, amount=amount, unit="deg"
            )

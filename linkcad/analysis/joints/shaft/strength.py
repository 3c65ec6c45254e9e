"""Strength and life checks of a shaft, its keys, locking bushes and bearings."""

import math
from collections.abc import Iterator

import numpy as np

from linkcad.analysis.loads.end_loads import thrust_on
from linkcad.analysis.loads.open_sides import open_sides
from linkcad.analysis.loads.shaft_loads import HubLoad, lever_rule
from linkcad.analysis.strength import formulas
from linkcad.analysis.strength.allowables import KEY_SHARE, SLIP_SAFETY, Allowables, part_of, stress_in
from linkcad.analysis.strength.own_shafts import bearing_offset, own_shaft_check, straddled_moment
from linkcad.analysis.strength.owners_features import owners_checks
from linkcad.checks import Check, Remedy, Rule
from linkcad.geometry.components.shaft_seats import HUB_TO_BORE, PRESS_FIT, Seat
from linkcad.geometry.part.part import Part
from linkcad.messages.text import Message, Name, Text, in_words
from linkcad.model.combining import input_shaft
from linkcad.model.joints import Shaft, Support
from linkcad.mounting.shafts.shafts import RELIEF, MountedShaft
from linkcad.solver.arrays import MM_PER_METRE, TURN, Floats, Points, floats
from linkcad.standards.designations import BoughtKind
from linkcad.standards.fits import limits_of
from linkcad.standards.keys import Key, key_for
from linkcad.standards.locking_bushes import LockingBush, locking_bush_within
from linkcad.standards.materials import GRAVITY

THRUST_SHARE = 0.25  # of its static rating, up to which a light ball bearing takes an axial load
_STICKING = 0.1  # the coefficient of friction in an oiled press fit
_SMOOTHING = 0.004  # the interference that pressing takes off a reamed bore and a ground seat, mm
_NO_TORQUE = 1e-3  # N·mm; an idler's keys carry nothing


def shaft_checks(case: Allowables, joint: Shaft, hubs: list[HubLoad]) -> Iterator[Check]:
    """Check a shaft with its keys, locking bushes and bearings.

    For the user's own shaft, the check is whether any steel would do. A larger machine checks its own camshaft.
    """
    seat, name, shaft = joint.seat, joint.part_name.removesuffix("_shaft"), case.machine.shafts.get(joint.name)
    for hub, load in zip(joint.hubs, hubs, strict=True) if seat.keyed or seat.bush else ():
        if part_of(load.hub).clamps_itself or hub in joint.pressed:
            continue
        if hub in joint.clamped:
            yield _bush(case, name, load.torque, locking_bush_within(joint.diameter_at(hub)), seat.size)
            continue
        parts = [part_of(load.hub), *([shaft.part] if shaft else [])]
        remedies = Remedy(seat.size, 2.5), Remedy(f"{seat.label}_hub")
        yield from _key(
            case,
            name,
            load.torque,
            joint.diameter_at(hub),
            load.hub.length,
            parts,
            remedies,
            seat.key if seat.inch or seat.own_key else None,
        )
    for hub, load in zip(joint.hubs, hubs, strict=True):
        if joint.is_pressed(hub):
            yield _press_fit(case, name, load, seat)
        yield from owners_checks(case, load, keyed=seat.keyed and hub not in joint.pressed)
    if joint.support is Support.CAMSHAFT:
        return
    if shaft is None:
        yield _own_shaft(case, name, joint, hubs)
        return
    by_journal = Remedy(seat.size, 2.5), Remedy(f"{seat.label}_bearing")
    if shaft.end:
        yield from _key(
            case, name, _in_end(case, joint, hubs), shaft.end.diameter, shaft.end.length, [shaft.part], by_journal
        )
    if shaft.flange:
        yield _bush(case, "flange", _in_end(case, joint, hubs), shaft.flange.bush, seat.size)
    force, tilt = (np.asarray(sum(getattr(load, kind) for load in hubs)) for kind in ("force", "tilt"))
    on_bearings = lever_rule(force, tilt, shaft.levels)
    yield from _bending(case, name, joint, shaft, hubs, on_bearings)
    pulled = case.on_end_of(joint).on_bearings(shaft.levels)
    yield from _bearings(
        case, name, joint, shaft, [np.abs(own) + more for own, more in zip(on_bearings, pulled, strict=True)]
    )


def _bush(case: Allowables, name: str, torque: Floats, bush: LockingBush, size: str) -> Check:
    """Check that a locking bush does not slip under a torque in N·mm."""
    peak, what = case.loads.peak(torque) / 1000, Message("The {} bush torque", in_words(name))
    rule = case.rule(f"{name}_bush_torque", what, "N·m", (Remedy(size, 2),))
    rated = case.rated(BoughtKind.LOCKING_BUSH, bush.torque)
    return rule.at_most(round(peak, 3), rated / SLIP_SAFETY, fails=peak > rated)


def _press_fit(case: Allowables, name: str, load: HubLoad, seat: Seat) -> Check:
    """Check that a pressed hub does not slip at its least interference, by Lamé's formula as in DIN 7190."""
    part, diameter = part_of(load.hub), seat.diameter
    interference = limits_of(diameter, PRESS_FIT)[1] - limits_of(diameter, "H7")[0] - _SMOOTHING
    pressure = formulas.fit_pressure(
        interference=max(0.0, interference),
        diameter=diameter,
        hub=HUB_TO_BORE * diameter,
        modulus=part.material.modulus,
    )
    holds = _STICKING * pressure * math.pi * diameter**2 * load.hub.length / 2 / MM_PER_METRE
    peak, what = (
        case.loads.peak(load.torque) / MM_PER_METRE,
        Message("The torque on the {}'s press fit", in_words(name)),
    )
    rule = case.rule(f"{name}_fit_torque", what, "N·m", (Remedy(seat.size, 2),))
    return rule.at_most(round(peak, 3), round(holds / SLIP_SAFETY, 3), fails=peak > holds)


def _own_shaft(case: Allowables, name: str, joint: Shaft, hubs: list[HubLoad]) -> Check:
    """Check the user's shaft under its worst hub, with that part's weight across it in the worst direction.

    A hub has a bearing at either face, unless it is the only one and another part passes over one end of the shaft.
    """
    machine, diameter, moments = case.machine, joint.seat.diameter, []
    for load in hubs:
        hub, weight = load.hub, part_of(load.hub).mass * GRAVITY
        heights = hub.bottom + machine.lift, hub.top + machine.lift
        sides = open_sides(machine, joint, *heights, machine.module.poses) if len(hubs) == 1 else []
        if len(sides) == 1:
            bearing = hub.bottom - bearing_offset(diameter) if sides == ["back"] else hub.top + bearing_offset(diameter)
            moments.append(np.abs(load.tilt - load.force * bearing) + weight * abs(hub.level - bearing))
        else:
            bending = straddled_moment(force=np.abs(load.force) + weight, hub_length=hub.length, diameter=diameter)
            moments.append(bending + np.abs(load.tilt - load.force * hub.level) / 2)
    torques = [np.maximum(np.abs(load.torque), np.abs(_in_end(case, joint, hubs))) for load in hubs]
    counted = case.loads.counted
    return own_shaft_check(
        name,
        moment=floats(moments)[:, counted],
        torque=floats(torques)[:, counted],
        diameter=diameter,
        size=joint.seat.size,
    )


def _in_end(case: Allowables, joint: Shaft, hubs: list[HubLoad]) -> Floats:
    """The torque in a shaft's keyed end, in N·mm.

    At speed a balancer cancels the input torque, but at a start the input shaft's end carries all the torque of the
    balancer's spring.
    """
    running = floats(sum(load.torque for load in hubs))
    if joint != input_shaft(case.machine.module):
        return running
    return floats(np.maximum(np.abs(running), 1000 * np.abs(case.loads.torque_at(0))))


def _key(
    case: Allowables,
    name: str,
    torque: Floats,
    diameter: float,
    hub: float,
    parts: list[Part],
    remedies: tuple[Remedy, ...],
    key: Key | None = None,
) -> Iterator[Check]:
    """Check the flank pressure on a key, by default the metric one. A short hub bears on only part of the key."""
    if (greatest := case.loads.peak(torque)) > _NO_TORQUE:
        key = key or key_for(diameter)
        length = min(key.length_in(hub), hub + key.width)
        pressure = formulas.key_pressure(torque=greatest, diameter=diameter, length=length, key=key)
        weakest = min(part.yield_strength for part in parts)
        limit = KEY_SHARE * case.machine.surroundings.yield_strength(BoughtKind.KEY, weakest)
        yield case.stress(
            f"{name}_key_pressure", Message("The {} key pressure", in_words(name)), pressure, limit, remedies
        )


def _bending(
    case: Allowables,
    name: str,
    joint: Shaft,
    shaft: MountedShaft,
    hubs: list[HubLoad],
    on_bearings: tuple[Points, Points],
) -> Iterator[Check]:
    """Check a shaft's von Mises stress at its bearings and reliefs, at both faces of each hub, and in its keyed end."""
    seat = joint.seat
    loads = [(load.hub.level, load.force, load.tilt) for load in hubs]
    loads += [(level, -force, -force * level) for level, force in zip(shaft.levels, on_bearings, strict=True)]

    on_end = case.on_end_of(joint)

    def moment(z: float) -> Floats:
        below = (force * z - tilt for level, force, tilt in loads if level < z)
        return np.abs(sum(below, np.zeros_like(on_bearings[0]))) + on_end.bending(z, shaft.levels)

    in_end = _in_end(case, joint, hubs)
    inboard = [load for hub, load in zip(joint.hubs, hubs, strict=True) if hub not in joint.outboard]
    through = floats(sum(load.torque for load in inboard)) if joint.outboard else in_end
    in_seat = np.abs([in_end, through, *(load.torque for load in hubs)]).max(axis=0)
    by_seat: tuple[Remedy, ...] = (Remedy(seat.size, 2.5),)
    by_journal = (*by_seat, Remedy(f"{seat.label}_bearing"), Remedy("belt_pulley", 0.7))
    sections = [(moment(z), through, shaft.bearing.bore, by_journal) for z in shaft.levels]
    sections += [
        (moment(z), in_seat, joint.diameter_at(hub), by_journal if hub in joint.outboard else by_seat)
        for hub, load in zip(joint.hubs, hubs, strict=True)
        for z in (load.hub.bottom, load.hub.top)
    ]
    if joint.support is Support.BOTH_ENDS and joint.outboard and not shaft.flanged:
        sections.append((moment(shaft.levels[0]), through, shaft.bearing.bore - RELIEF, by_journal))
    if joint.support is not Support.BOTH_ENDS and not shaft.flanged:
        reliefs = shaft.levels[0] + shaft.bearing.width / 2, shaft.levels[1] - shaft.bearing.width / 2
        sections += [(moment(z), through, shaft.bearing.bore - RELIEF, by_journal) for z in reliefs]
    if shaft.end:
        sections.append((np.full_like(in_end, on_end.at_shoulder), in_end, shaft.end.diameter, by_journal))
    if shaft.flange:
        sections.append((np.full_like(in_end, on_end.at_shoulder), in_end, shaft.flange.bush.bore, by_journal))
    stresses = [
        (case.loads.peak(formulas.shaft_stress(moment=bending, torque=torque, diameter=diameter)), remedies)
        for bending, torque, diameter, remedies in sections
    ]
    stress, remedies = max(stresses, key=lambda each: each[0])
    yield case.in_section(*stress_in(f"{name}_shaft"), stress, shaft.part, remedies)


def _bearings(
    case: Allowables, name: str, joint: Shaft, shaft: MountedShaft, on_bearings: list[Floats]
) -> Iterator[Check]:
    """Check the bearings' rating life and static load. The static rating governs a bearing that hardly turns."""
    body, holder = (case.loads.kinetostatics.bodies[case.machine.module.locate(side[0]).body] for side in joint.sides)
    counted, seat = case.loads.counted, joint.seat
    speed = (body.spin - holder.spin)[counted] * case.loads.rate * 60 / TURN
    kind = BoughtKind.FLANGE_BEARING if shaft.flanged else BoughtKind.BEARING
    rating = case.machine.surroundings.dynamic_rating(kind, shaft.bearing.dynamic_rating)
    static, thrust = case.rated(kind, shaft.bearing.static_rating), thrust_on(case.machine, joint)
    # Either bearing may be the one that takes the thrust.
    running = (
        formulas.equivalent_bearing_load(radial=each, axial=thrust, static_rating=static) for each in on_bearings
    )
    hours = min(formulas.bearing_hours(rating=rating, load=force[counted], speed=speed) for force in running)

    def rule(figure: str, what: Text, unit: str, power: float) -> Rule:
        sizes = (f"{seat.label}_bearing", 0.5), (f"{seat.label}_span", 0.5), (seat.size, 1.3)
        remedies = tuple(Remedy(size, power * rate) for size, rate in sizes)
        return Rule(name=f"{name}_{figure}", what=what, unit=unit, advice=case.advice(remedies), remedies=remedies)

    called = Name(f"{name} shaft")
    life = rule("bearing_life", Message("The life of the {}'s bearings", called), "h", power=3)
    yield life.at_least(round(hours), case.spec.bearing_life)
    load = rule("bearing_load", Message("The load on the {}'s bearing", called), "N", power=1)
    radial = max(map(case.loads.peak, on_bearings))
    yield load.at_most(round(max(radial, 0.6 * radial + 0.5 * thrust), 2), static)  # the equivalent load of ISO 76
    if thrust:
        axial = rule("bearing_thrust", Message("The axial load on the {}'s bearing", called), "N", power=1)
        yield axial.at_most(round(thrust, 2), THRUST_SHARE * static)

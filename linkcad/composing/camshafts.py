"""Designing one camshaft: its tie bars, its middle bearings, the units on its front end, and the analysis of its assembly."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from linkcad.analysis.assembly.assembly_checks import AssemblyAnalysis
from linkcad.analysis.interference.collisions import clearance_checks, sweep
from linkcad.analysis.interference.units import swept_boxes, together
from linkcad.analysis.strength.camshaft import MOST_DEFLECTION
from linkcad.checks import Check
from linkcad.composing import placing
from linkcad.composing.gearmotor import MainDrive
from linkcad.composing.groups import Group, Joined, shaft_instances
from linkcad.composing.lever_shafts import side_by_side
from linkcad.composing.mechanisms import Mechanism, MechanismSizer
from linkcad.composing.stations import slot_of
from linkcad.composing.train import Branch, ShaftLine, flow_through, loaded_camshaft
from linkcad.detailing.finishing import finish_assembly
from linkcad.detailing.unit_drives import choose_coupling
from linkcad.errors import DesignError
from linkcad.geometry.components.belts import RIM
from linkcad.geometry.part.place import Place
from linkcad.kinds.machine.spec import DIAMETER_KEY
from linkcad.messages.text import NamePath
from linkcad.model.assembly import Assembly
from linkcad.model.attachments import apart
from linkcad.model.members import Member, in_plane_of, merged
from linkcad.model.stance import Stance
from linkcad.mounting.camshaft.frame import SHAFT, CamshaftSizes, mount_camshaft
from linkcad.mounting.camshaft.lever_shaft import LeverShaft
from linkcad.mounting.camshaft.stack import ROOM_FOR_KEY, Stack, stack_up
from linkcad.mounting.camshaft.tie_bars import tie_bar_places
from linkcad.mounting.drives.unit_drives import BeltDrive
from linkcad.mounting.machine import Machine, kinematic_chain
from linkcad.mounting.places import with_places
from linkcad.solver.motion import FRAME
from linkcad.spec.construction import TradePart
from linkcad.standards.materials import MATERIALS

_COAXIAL = 1e-4  # mm
_MOST_OVERHANG_DEFLECTION = 0.1  # at a pulley, mm; as much as a coupling beyond it may be out of line
_OFF_BEARING = 6.0  # from the last bearing to what follows on the shaft, mm


@dataclass(frozen=True, eq=False, kw_only=True)
class Camshaft:
    """A camshaft with all that it carries and drives, in its own coordinates."""

    line: ShaftLine
    machine: Machine
    members: tuple[Member, ...]  # its own first, then its stations, and then the transmissions and the units
    joined: tuple[Joined, ...]
    shafts: tuple[str, ...]  # the instances that transmissions sit on


@dataclass(frozen=True, eq=False, kw_only=True)
class FinishedCamshaft:
    """A camshaft's parts with their toleranced lengths, and the analysis of its assembly."""

    members: tuple[Member, ...]  # its own, and then its stations
    drawn: Assembly  # its own parts under their own names, with the plates and hubs of the stations
    analysis: AssemblyAnalysis
    checks: tuple[Check, ...]


def design_camshaft(
    sizer: MechanismSizer,
    line: ShaftLine,
    diameter: float,
    end: Group | None,
    belted: Sequence[tuple[Group, BeltDrive]],
    drive: MainDrive | None = None,
) -> Camshaft:
    """Design the camshaft of a `line` that so far has only its stations. It drives one group at its `end`, and others by belts."""
    line = replace(line, stations=tuple(side_by_side(line.stations)))
    spec, slots = sizer.machine, [slot_of(each, line.sense) for each in line.stations]
    bars = tie_bar_places(
        diameter, ((each.machine.assembly, slot.place_at(0)) for each, slot in zip(line.stations, slots, strict=True))
    )
    stations = tuple(
        _on_tie_bars(sizer, each, slot.place_at(0), bars) for each, slot in zip(line.stations, slots, strict=True)
    )
    sizes = CamshaftSizes(
        diameter=diameter,
        key=DIAMETER_KEY,
        sense=line.sense,
        tie_bars=bars,
        material=spec.working_material,
        frame_material=MATERIALS[spec.frame_material],
        given_thickness=spec.frame_thickness,
        surroundings=spec.surroundings,
    )
    sizes = drive.on(sizes) if drive else sizes
    line = replace(line, stations=stations, sizes=sizes, bearing_life=spec.bearing_life)
    line, overhang = _with_middle_bearings(line, belted, spec.speed, pillow=False)
    if overhang > _MOST_OVERHANG_DEFLECTION and spec.buys(TradePart.SHAFTS):
        line, _ = _with_middle_bearings(line, belted, spec.speed, pillow=True)
    placed = [each.member.within(Stance.of(line.stack.places[each.name])) for each in stations]
    levels = _pulley_levels(sizes, line.stack, belted)
    free = levels[-1] + (0 if line.pillow_level is None else sizes.pillow_block.width + _OFF_BEARING)
    machine, own = _mounted(line, placed, free)
    obstacles = [together(map(swept_boxes, [own, *placed])).without(shaft_instances(own, SHAFT))]
    pulleys = placing.keep_out(
        max([diameter, *(belt.radius + RIM + 1 for _, belt in belted)]), levels[0], levels[-1] - ROOM_FOR_KEY
    )
    if line.pillow_level is not None:
        obstacles.append(placing.room_for_pedestal(sizes.pillow_block, line.pillow_level, obstacles[0]))
    members, branches, joined = list[Member](), list[Branch](), list[Joined]()
    if end:
        coupling = choose_coupling(
            diameter, end.end, flow_through(end.branch, spec.speed).peak, spec.speed, spec.surroundings
        )
        tip = placing.in_line(end, free + coupling.reach, together([*obstacles, *[pulleys] * bool(belted)]))
        start = tip - coupling.reach
        link = coupling.member(end.name, line.sense, end.key).within(Stance.of(Place(z=start)))
        machine, own = _mounted(line, placed, start + coupling.coupling.hub)
        members += [link, *end.within(Stance.of(Place(z=tip)))]
        branches.append(replace(end.branch, drives=(coupling, *end.branch.drives), level=start))
        joined += [*end.joined, (link.name, own.name), (link.name, end.members[0].name)]
        obstacles.append(together(map(swept_boxes, members)))
    obstacles.append(
        placing.room_for_motor(next(each.heights[0] for each in own.assembly.instances if each.role == SHAFT))
    )
    for (group, belt), level in zip(belted, levels, strict=False):
        laid, link, stance = placing.by_belt(group, belt, level, line.sense, obstacles, pulleys)
        members += [link, *group.within(stance)]
        branches.append(replace(group.branch, drives=(laid, *group.branch.drives), level=level + belt.belt.width / 2))
        joined += [*group.joined, (link.name, own.name), (link.name, group.members[0].name)]
        obstacles += [swept_boxes(link), group.boxes.within(stance)]
    groups = [*([end] if end else []), *(group for group, _ in belted)]
    return Camshaft(
        line=replace(line, branches=tuple(branches)),
        machine=machine,
        members=(own, *placed, *members),
        joined=tuple(joined),
        shafts=(*shaft_instances(own, SHAFT), *(name for group in groups for name in group.shafts)),
    )


def _on_tie_bars(sizer: MechanismSizer, station: Mechanism, place: Place, bars: tuple[complex, ...]) -> Mechanism:
    own = tuple((place.local(bars).round(6) + 0.0).tolist())
    return sizer.refitted(station, lambda module: replace(module, tie_bars=own))


def _pulley_levels(sizes: CamshaftSizes, stack: Stack, belted: Sequence[tuple[Group, BeltDrive]]) -> list[float]:
    """The z at which each pulley starts on the front end, and last that at which the shaft is free again."""
    taken = [belt.on_shaft + ROOM_FOR_KEY for _, belt in belted]
    return (sizes.front(stack) + _OFF_BEARING + np.cumsum([0, *taken])).tolist()  # type: ignore[no-any-return]


def _with_middle_bearings(
    line: ShaftLine, belted: Sequence[tuple[Group, BeltDrive]], speed: float, *, pillow: bool
) -> tuple[ShaftLine, float]:
    """The line with its stations stacked, and with the fewest evenly spread bearings between them that limit its deflection.

    With `pillow`, a pillow block follows its pulleys. Also returns the deflection of those that are overhung, in mm.
    """
    sizes, slots = line.sizes, [slot_of(each, line.sense) for each in line.stations]
    assert sizes
    order, tried = list(stack_up(slots, sizes.past_disc).places), list[tuple[float, ShaftLine, float]]()
    for count in range(max(1, len(order))):
        after = {order[round(len(order) * n / (count + 1)) - 1] for n in range(1, count + 1)}
        try:
            stack = stack_up(slots, sizes.past_disc, after, sizes.middle_bearing)
        except DesignError:  # The user's positions leave no room for these bearings.
            continue
        levels = _pulley_levels(sizes, stack, belted)
        branches = [
            replace(group.branch, drives=(belt, *group.branch.drives), level=level + belt.belt.width / 2)
            for (group, belt), level in zip(belted, levels, strict=False)
        ]
        stacked = replace(line, stack=stack, pillow_level=levels[-1] + sizes.pillow_block.width / 2 if pillow else None)
        loaded = loaded_camshaft(replace(stacked, branches=tuple(branches)), speed)
        tried.append((max(loaded.deflections.values(), default=0), stacked, loaded.overhang_deflection))
        if tried[-1][0] <= MOST_DEFLECTION:
            break
    return min(tried, key=lambda each: each[0])[1:]


def _mounted(line: ShaftLine, stations: Sequence[Member], end: float) -> tuple[Machine, Member]:
    """The camshaft's own parts, with a shaft that runs to the z of `end`."""
    assert line.sizes
    plates = [
        (min(faces), max(faces))
        for member in stations
        for each in member.assembly.instances
        if each.part.is_base
        for faces in [[member.stance.within(Stance()).height(z) for z in each.heights]]
    ]
    lowest = min((swept_boxes(member).low[:, 1].min() for member in stations), default=0.0)
    machine = mount_camshaft(
        line.sizes,
        line.stack,
        line.lever_shafts,
        station_plates=plates,
        lowest=float(lowest),
        end=round(end, 6),
        pillow_level=line.pillow_level,
    )
    assembly = with_places(machine.assembly, machine)
    return machine, Member(name=line.name, owner=line.name, assembly=assembly, kinematics=kinematic_chain(machine))


def _threaded_on(bars: Sequence[LeverShaft], member: Member, station: Assembly) -> Assembly:
    """The instances of a station that go on the camshaft, its tie bars and its lever shafts. A lever is held at rest."""
    threaded, station = [], apart(station)[0]
    for each, at_rest in zip(station.instances, station.at(0.0), strict=True):
        if each.part.is_base or each.place.body == member.body_name(member.kinematics.input):
            threaded.append(each)
        elif any(abs(at_rest.place.at - bar.at) < _COAXIAL for bar in bars if member.name in bar.stations):
            threaded.append(replace(each, place=at_rest.place))
    return replace(station, instances=tuple(threaded), contacts=frozenset(), rooms=(), places=())


def _hub_and_plate(carried: Assembly) -> tuple[str, str]:
    """The names of a station's hub and of its plate, among those of its instances that the camshaft carries."""
    hub = next(each for each in carried.instances if each.place.body != FRAME and not each.part.bought)
    return hub.name, next(each.name for each in carried.instances if each.part.is_base)


def finish_camshaft(camshaft: Camshaft) -> FinishedCamshaft:
    """Check that the camshaft goes together with its stations' plates, hubs and levers, and sweep it with all their parts."""
    own, *stations = camshaft.members[: 1 + len(camshaft.line.stations)]
    planar = [in_plane_of(own, member) for member in stations]
    bars = camshaft.line.lever_shafts
    carried = [_threaded_on(bars, member, assembly) for member, assembly in zip(stations, planar, strict=True)]
    whole = replace(camshaft.machine, assembly=merged(own.assembly, *carried))
    drawn, analysis = finish_assembly(whole, (), map(_hub_and_plate, carried))

    def with_lengths(member: Member) -> Member:
        names = {name: name if member is own else NamePath(member.owner, name) for name in member.assembly.parts}
        parts = {name: drawn.parts[there].called(name) for name, there in names.items() if there in drawn.parts}
        return replace(member, assembly=member.assembly.with_parts(parts))

    return FinishedCamshaft(
        members=tuple(map(with_lengths, (own, *stations))),
        drawn=drawn,
        analysis=analysis,
        checks=(*analysis.checks, *clearance_checks(sweep(merged(own.named, *planar)))),
    )

"""Arranging a whole machine: sizing its mechanisms, timing them, and joining them to the main shaft."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from linkcad.analysis.interference.units import swept_boxes, together
from linkcad.analysis.loads.motor import SummedLoads
from linkcad.composing import placing
from linkcad.composing.camshafts import Camshaft, design_camshaft
from linkcad.composing.gearmotor import MainDrive
from linkcad.composing.groups import Group, Joined, grouped, on_gearbox, standing_up, unit_group
from linkcad.composing.interlocks import MachineTiming, SettlingAngles, time_mechanisms
from linkcad.composing.mechanisms import Brief, Mechanism, MechanismSizer, brief_for, with_belt_pull
from linkcad.composing.orientation import on_edge
from linkcad.composing.shafts import ShaftPlan, plan_shafts
from linkcad.composing.stations import size_on_own_shaft, size_stations, slot_of
from linkcad.composing.train import Branch, Flow, PhaseErrors, ShaftLine, duty_of_input, flow_of, summed_loads
from linkcad.detailing.unit_drives import choose_belt
from linkcad.geometry.part.place import Place
from linkcad.kinds import auxiliary_of
from linkcad.kinds.kind import Auxiliary
from linkcad.kinds.machine.spec import MAIN, MechanismKeys
from linkcad.model.combining import input_shaft
from linkcad.model.members import Member
from linkcad.model.stance import IN_PLACE, Stance
from linkcad.mounting.camshaft.stack import Stack, stack_up
from linkcad.mounting.drives.unit_drives import BeltDrive
from linkcad.spec.construction import TradePart
from linkcad.spec.notes import InputNote

_NO_STACK = Stack(places={}, positions={}, bearings=(), end=0.0)
_FOR_OWN_BEARINGS = 40.0  # left between working parts and the end of the user's own shaft, mm


@dataclass(frozen=True, eq=False, kw_only=True)
class Arrangement:
    """A machine as it has been laid out, in the coordinates of its main shaft."""

    main: ShaftLine
    speed: float  # for which it is designed, rev/min
    members: tuple[Member, ...]
    timing: MachineTiming
    plans: tuple[ShaftPlan, ...]
    camshafts: tuple[Camshaft, ...] = ()  # each in its own coordinates
    joined: tuple[Joined, ...] = ()
    shafts: tuple[str, ...] = ()  # the instances that transmissions sit on
    auxiliary: Auxiliary | None = None  # its mechanism is the last station of the main shaft
    notes: tuple[InputNote, ...] = ()

    def host_loads(self, speed: float) -> SummedLoads:
        """The summed torque of all mechanisms but the auxiliary one, at a `speed` in rev/min."""
        added = self.auxiliary and self.auxiliary.name
        return summed_loads((each for each in self.main.mechanisms if each.name != added), speed)

    @cached_property
    def flow(self) -> Flow:
        """The flow of torque into the main shaft at the design speed."""
        return flow_of(self.main, self.speed)


@dataclass(kw_only=True)
class Arranger:
    """One attempt to lay out a machine, with camshafts of at least the diameters that `least` has by name."""

    sizer: MechanismSizer
    least: Mapping[str, float]
    drive: MainDrive | None = None
    errors: PhaseErrors | None = None  # of an earlier attempt, for which the phases are to allow
    settling: SettlingAngles = field(default_factory=dict)  # likewise
    _mechanisms: dict[str, Mechanism] = field(default_factory=dict)
    _diameters: dict[str, float] = field(default_factory=dict)
    _camshafts: list[Camshaft] = field(default_factory=list)

    def arrange(self) -> Arrangement:
        spec = self.sizer.machine
        briefs = {name: brief_for(spec, name) for name in spec.mechanism}
        (main, *others), notes = plan_shafts(briefs)
        for plan in (main, *others):
            self._size(
                plan, {name: briefs[name].with_weight(station=name in plan.stations) for name in plan.mechanisms}
            )
        # A unit that faces forward needs the shortest belt, so the main shaft turns as the first horizontal one does.
        leading = [main.end, *(plan.end for plan in others if not plan.vertical), *main.stations]
        sense = next((self._mechanisms[name].member.sense for name in leading if name), 1)
        for line in (self._line(main, sense), *(self._line(plan) for plan in others)):
            self._weigh_flipped(line)
        cycles = {name: each.cycle for name, each in self._mechanisms.items()}
        timing = time_mechanisms(spec, cycles, self.errors, self.settling)
        self._mechanisms = {name: replace(each, phase=timing.phases[name]) for name, each in self._mechanisms.items()}
        if auxiliary := auxiliary_of(spec):
            self._size_auxiliary(auxiliary, sense)
            main = replace(main, stations=(*main.stations, auxiliary.name))
        arrange = self._mounted if spec.mounted else self._working_parts
        return replace(arrange(main, others, sense, timing), auxiliary=auxiliary, notes=tuple(notes))

    def _size(self, plan: ShaftPlan, briefs: Mapping[str, Brief]) -> None:
        sizer = self.sizer
        if not sizer.machine.mounted:
            found = size_on_own_shaft(sizer, [briefs[name] for name in plan.mechanisms])
            self._diameters[plan.name] = max(
                (input_shaft(each.machine.module).seat.diameter for each in found), default=0
            )
        else:
            found = [sizer.accepted(sizer.attempt(briefs[plan.end].as_unit()))] if plan.end else []
            if plan.is_camshaft:
                stations = [briefs[name] for name in plan.stations]
                self._diameters[plan.name], sized = size_stations(sizer, stations, self.least.get(plan.name, 0))
                found += sized
        self._mechanisms |= {each.name: each for each in found}

    def _weigh_flipped(self, line: ShaftLine) -> None:
        """Correct the direction of the weight for each station that turns the other way, and so faces the rear."""
        for each in line.stations:
            if each.member.sense != line.sense and each.brief.stands_on_edge:
                flip = partial(on_edge, direction=each.brief.station_direction, flipped=True)
                self._mechanisms[each.name] = self.sizer.refitted(each, flip)

    def _size_auxiliary(self, auxiliary: Auxiliary, sense: int) -> None:
        """Size an auxiliary mechanism as one more station of the main shaft, for the torque of all the others."""
        spec, diameter = self.sizer.machine, self._diameters[MAIN]
        own = auxiliary.spec_for(spec, summed_loads(self._mechanisms.values(), spec.speed).mean_cycle, sense)
        brief = Brief(name=auxiliary.name, keys=MechanismKeys(), spec=own, kind=auxiliary.kind)
        if spec.mounted:
            brief = brief.on_camshaft(diameter)
        elif diameter:
            brief = replace(brief, spec=brief.spec.model_copy(update={brief.kind.input_bore: diameter}))
        variant = *self._diameters.values(), *(each.phase for each in self._mechanisms.values())
        self._mechanisms[brief.name] = self.sizer.accepted(self.sizer.attempt(brief, variant))

    def _line(self, plan: ShaftPlan, sense: int | None = None) -> ShaftLine:
        """A shaft with its stations. It turns as the mechanism at its end does, or else as its first."""
        stations = tuple(self._mechanisms[name] for name in plan.stations)
        sense = sense or self._mechanisms[plan.end or plan.stations[0]].member.sense
        return ShaftLine(name=plan.name, sense=sense, vertical=plan.vertical, stations=stations, stack=_NO_STACK)

    def _mounted(self, main: ShaftPlan, others: list[ShaftPlan], sense: int, timing: MachineTiming) -> Arrangement:
        """Couple one unit to the main shaft's front end: the one that sits on it, or else the first vertical one.

        A coupling cannot change the speed, so a unit whose input turns more slowly always has a belt.
        """
        speed, groups = self.sizer.machine.speed, {plan: self._group(plan) for plan in others}
        groups = {
            plan: on_gearbox(group, sense, speed, self.sizer.machine.surroundings) if plan.vertical else group
            for plan, group in groups.items()
        }
        vertical = next((plan for plan in others if plan.vertical and groups[plan].branch.cycles == 1), None)
        end = unit_group(self._mechanisms[main.end]) if main.end else groups.pop(vertical) if vertical else None
        belted = [self._belted(group) for group in groups.values()]
        camshaft = design_camshaft(self.sizer, self._line(main, sense), self._diameters[MAIN], end, belted, self.drive)
        return Arrangement(
            main=camshaft.line,
            speed=speed,
            members=camshaft.members,
            timing=timing,
            plans=(main, *others),
            camshafts=(camshaft, *self._camshafts),
            joined=camshaft.joined,
            shafts=camshaft.shafts,
        )

    def _group(self, plan: ShaftPlan) -> Group:
        end = unit_group(self._mechanisms[plan.end]) if plan.end else None
        if end and not plan.is_camshaft:
            return end
        self._camshafts.append(
            camshaft := design_camshaft(self.sizer, self._line(plan), self._diameters[plan.name], end, ())
        )
        return grouped(Branch(driven=camshaft.line), camshaft.members, 0.0, camshaft.shafts, camshaft.joined)

    def _belted(self, group: Group) -> tuple[Group, BeltDrive]:
        """Choose a group's belt, and put its pull on the shaft that it drives."""
        (torque, speed), driven = duty_of_input(group.branch, self.sizer.machine.speed), group.branch.driven
        room, stock = placing.room_for_pulley(group), self.sizer.machine.buys(TradePart.BELTS)
        belt = choose_belt(
            self._diameters[MAIN],
            group.end,
            torque,
            speed,
            surroundings=self.sizer.machine.surroundings,
            room=room,
            stock=stock,
            ratio=group.branch.cycles,
        )
        if group.branch.drives:  # The belt drives a gearbox.
            return group, belt
        if isinstance(driven, ShaftLine):
            return replace(group, branch=replace(group.branch, driven=replace(driven, pull=2 * belt.tension))), belt
        group = unit_group(self.sizer.refitted(driven, partial(with_belt_pull, pull=2 * belt.tension)))
        return group, replace(belt, end=group.end)

    def _working_parts(
        self, main: ShaftPlan, others: list[ShaftPlan], sense: int, timing: MachineTiming
    ) -> Arrangement:
        """Put the working parts of each shaft side by side along it, and the shafts beside each other."""
        line, members = self._on_own_shaft(main, sense)
        branches = []
        for plan in others:
            if plan.stations:
                own, stacked = self._on_own_shaft(plan)
                group = grouped(Branch(driven=own), stacked, 0.0, ())
            else:
                group = unit_group(self._mechanisms[str(plan.end)])
            upright = standing_up(0.0) if plan.vertical else IN_PLACE
            members += group.within(
                placing.beside(group, upright, together(map(swept_boxes, members))) if members else upright
            )
            branches.append(group.branch)
        main_line, speed = replace(line, branches=(*line.branches, *branches)), self.sizer.machine.speed
        return Arrangement(main=main_line, speed=speed, members=tuple(members), timing=timing, plans=(main, *others))

    def _on_own_shaft(self, plan: ShaftPlan, sense: int | None = None) -> tuple[ShaftLine, list[Member]]:
        line = self._line(plan, sense)
        line = replace(line, stack=stack_up([slot_of(each, line.sense) for each in line.stations], 0.0))
        members = [each.member.within(Stance.of(line.stack.places[each.name])) for each in line.stations]
        if not plan.end:
            return line, members
        group, least = unit_group(self._mechanisms[plan.end]), line.stack.end + _FOR_OWN_BEARINGS
        tip = placing.in_line(group, least, together([placing.keep_out(0, 0, 0), *map(swept_boxes, members)]))
        return replace(line, branches=(group.branch,)), [*members, *group.within(Stance.of(Place(z=tip)))]

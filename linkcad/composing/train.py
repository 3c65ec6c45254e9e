"""The drive train as a tree of shafts, transmissions and mechanisms, and the flow of torque through it at any speed."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from linkcad.analysis.loads.motor import IN_STEP, Drive, SummedLoads, at_machine_angles, summed_drive
from linkcad.analysis.strength.camshaft import LoadedCamshaft, ShaftLoad
from linkcad.analysis.strength.lever_shaft import lever_shaft_checks
from linkcad.analysis.strength.unit_drives import input_shaft_error, judge_drive
from linkcad.checks import Check
from linkcad.composing.gearmotor import gearmotor_on_shaft, main_drive_checks
from linkcad.composing.lever_shafts import lever_shafts_of, pivot_of
from linkcad.composing.mechanisms import Mechanism
from linkcad.composing.stations import station_load
from linkcad.geometry.part.dimensions import CAM_SETTING
from linkcad.mounting.camshaft.frame import CamshaftSizes
from linkcad.mounting.camshaft.lever_shaft import LeverShaft
from linkcad.mounting.camshaft.stack import Stack
from linkcad.mounting.drives.unit_drives import BeltDrive, UnitDrive
from linkcad.solver.motion import radians_per_second

UNIT_SETTING = 0.5  # how closely a unit is timed through its coupling or its pulley, in degrees of its own input
OwnedCheck = tuple[str, Check]  # with the name of the mechanism or the shaft that it is about
PhaseErrors = dict[str, dict[tuple[str, str], float]]  # for each mechanism, the ± degrees from each owner's cause


@dataclass(frozen=True, eq=False, kw_only=True)
class Branch:
    """A unit or a further camshaft, with the transmissions from the shaft that drives it."""

    driven: "Mechanism | ShaftLine"
    drives: tuple[UnitDrive, ...] = ()  # from the driving shaft onward; none on the user's own shafts
    level: float = 0.0  # the z on the driving shaft at which its torque is taken off, mm

    @property
    def cycles(self) -> int:
        """The number of machine cycles in one turn of the driven input. Only the first transmission changes the speed."""
        return self.driven.brief.cycles if isinstance(self.driven, Mechanism) else 1

    @property
    def setting(self) -> float:
        """The error with which the branch is timed, in ± degrees of the machine angle."""
        return self.cycles * UNIT_SETTING


@dataclass(frozen=True, eq=False, kw_only=True)
class ShaftLine:
    """A shaft with its stations and all that it drives. The user's own shaft has no `sizes`."""

    name: str
    sense: int  # 1 if it turns anticlockwise as seen from its front
    vertical: bool
    stations: tuple[Mechanism, ...]
    stack: Stack
    branches: tuple[Branch, ...] = ()
    sizes: CamshaftSizes | None = None
    pull: float = 0.0  # of a belt on its rear end, N
    bearing_life: float = 0.0  # that is wanted, hours
    pillow_level: float | None = None  # the z of a pillow block beyond its pulleys, mm

    @property
    def bearings(self) -> list[float]:
        """The z of each bearing of a camshaft, from the rear."""
        assert self.sizes
        return [*self.sizes.levels(self.stack), *([] if self.pillow_level is None else [self.pillow_level])]

    @property
    def lever_shafts(self) -> tuple[LeverShaft, ...]:
        return lever_shafts_of(self.stations, self.stack)

    @property
    def mechanisms(self) -> Iterator[Mechanism]:
        yield from self.stations
        for branch in self.branches:
            yield from branch.driven.mechanisms if isinstance(branch.driven, ShaftLine) else [branch.driven]

    @property
    def lines(self) -> Iterator["ShaftLine"]:
        """This shaft, and all the others that it drives."""
        yield self
        yield from (
            line for branch in self.branches if isinstance(branch.driven, ShaftLine) for line in branch.driven.lines
        )


class Slack(NamedTuple):
    """The play and the elasticity of shafts and transmissions in series."""

    backlash: float = 0.0  # from one flank to the other, radians
    compliance: float = 0.0  # rad/(N·m)


@dataclass(frozen=True, eq=False, kw_only=True)
class Flow:
    """The torque that one part of the train takes from its driving shaft, and the findings on that part.

    Its torques, angles and compliances are referred to a shaft that turns once in each cycle.
    """

    drive: Drive
    of_mechanisms: tuple[OwnedCheck, ...]  # those of their checks that depend on the speed
    of_train: tuple[OwnedCheck, ...]  # the checks of shafts and transmissions
    errors: PhaseErrors
    slack: Mapping[str, Slack]  # of the train as far as each mechanism

    @property
    def peak(self) -> float:
        """The greatest torque in N·m, in running or at a start."""
        return max(self.drive.peak, self.drive.starting)

    def behind(self, backlash: float, compliance: float) -> "Flow":
        """The flow through one more shaft or transmission."""
        slack = {name: Slack(own.backlash + backlash, own.compliance + compliance) for name, own in self.slack.items()}
        return replace(self, slack=slack)

    def later_by(self, owner: str, cause: str, degrees: float) -> "Flow":
        """The flow with one more error of phase that all its mechanisms share."""
        return replace(self, errors={name: own | {(owner, cause): degrees} for name, own in self.errors.items()})


def flow_of(node: Mechanism | ShaftLine, speed: float) -> Flow:
    """The flow into a mechanism or a shaft, at a `speed` in cycles a minute."""
    if isinstance(node, ShaftLine):
        return _into_line(node, speed)[0]
    running = node.running(speed)
    return Flow(
        drive=summed_drive([(running.drive, node.timing)], radians_per_second(speed)),
        of_mechanisms=tuple((node.name, check) for check in running.checks),
        of_train=(),
        errors={node.name: {}},
        slack={node.name: Slack()},
    )


def summed_loads(mechanisms: Iterable[Mechanism], speed: float) -> SummedLoads:
    """The torque that these mechanisms ask for together at a `speed` in rev/min, without friction."""
    loads = summed_drive(
        ((each.running(speed).drive, each.timing) for each in mechanisms), radians_per_second(speed)
    ).loads
    assert isinstance(loads, SummedLoads)
    return loads


def flow_through(branch: Branch, speed: float) -> Flow:
    """The flow into a branch. Its backlash counts in full either way, since a mechanism may drive its shaft at times."""
    name, flow, cycles = branch.driven.name, flow_of(branch.driven, speed), branch.cycles
    if branch.drives and isinstance(branch.driven, Mechanism):
        flow = flow.later_by(name, "input shaft", cycles * input_shaft_error(branch.driven.machine, cycles * flow.peak))
    for number, drive in enumerate(reversed(branch.drives)):
        verdict = judge_drive(drive, cycles * flow.peak, speed / cycles)
        backlash, wind_up = cycles * verdict.backlash, cycles * verdict.wind_up
        lost = verdict.loss * abs(flow.drive.loads.input_torque + flow.drive.friction)
        flow = flow.behind(math.radians(backlash), math.radians(wind_up) / flow.peak)
        flow = replace(
            flow.later_by(name, f"transmission {number}", backlash + wind_up),
            drive=replace(flow.drive, friction=flow.drive.friction + lost),
            of_train=(*flow.of_train, *((name, check) for check in verdict.checks)),
        )
    return flow.later_by(name, "setting", branch.setting)


def duty_of_input(branch: Branch, speed: float) -> tuple[float, float]:
    """The greatest torque in N·m and the speed in rev/min that a branch asks of the transmission that is to drive it."""
    return branch.cycles * flow_through(branch, speed).peak, speed / branch.cycles


def loaded_camshaft(line: ShaftLine, speed: float) -> LoadedCamshaft:
    loaded = _into_line(line, speed)[1]
    assert loaded
    return loaded


def _into_line(line: ShaftLine, speed: float) -> tuple[Flow, LoadedCamshaft | None]:
    of_stations = [flow_of(each, speed).later_by(each.name, "setting", CAM_SETTING) for each in line.stations]
    of_branches = [flow_through(branch, speed) for branch in line.branches]
    flows = [*of_stations, *of_branches]
    drive, loaded = summed_drive(((each.drive, IN_STEP) for each in flows), radians_per_second(speed)), None
    loads = [
        station_load(each, each.running(speed), line.stack.places[each.name], drive.cycles)
        for each in (line.stations if line.sizes else ())
    ]
    for branch, flow in zip(line.branches, of_branches, strict=True):
        pull = 2 * sum(each.tension for each in branch.drives[:1] if isinstance(each, BeltDrive))
        own_torque = flow.drive.loads.input_torque + flow.drive.friction
        torque = at_machine_angles(flow.drive.loads.angles, own_torque, IN_STEP, drive.cycles)
        loads.append(ShaftLoad(name=branch.driven.name, level=branch.level, torque=torque, pull=pull))
    if sizes := line.sizes:
        driving = [
            ShaftLoad(name="", level=sizes.shoulder - sizes.end.length, torque=0 * drive.friction, pull=line.pull)
        ]
        driving += gearmotor_on_shaft(sizes.gearmotor, drive) if sizes.gearmotor else []
        loaded = LoadedCamshaft(
            sizes=sizes, bearings=line.bearings, loads=[*loads, *driving], vertical=line.vertical, speed=speed
        )
        drive = replace(drive, friction=drive.friction + loaded.friction)
        flows = [
            each.later_by(load.name, "twist", loaded.twist(load.level)).behind(0, loaded.compliance(load.level))
            for each, load in zip(flows, loads, strict=True)
        ]
    whole = Flow(
        drive=drive,
        of_mechanisms=tuple(check for each in flows for check in each.of_mechanisms),
        of_train=tuple(check for each in flows for check in each.of_train),
        errors={name: own for each in flows for name, own in each.errors.items()},
        slack={name: own for each in flows for name, own in each.slack.items()},
    )
    own = (*loaded.checks(line.bearing_life, whole.peak), *_on_lever_shafts(line, speed)) if loaded else ()
    own += tuple(main_drive_checks(sizes.gearmotor, drive)) if sizes and sizes.gearmotor else ()
    return replace(whole, of_train=(*((line.name, check) for check in own), *whole.of_train)), loaded


def _on_lever_shafts(line: ShaftLine, speed: float) -> Iterator[Check]:
    assert line.sizes
    for bar in line.lever_shafts:
        loads = [
            station_load(each, each.running(speed), line.stack.places[each.name], 1, pivot_of(each))
            for each in line.stations
            if each.name in bar.stations
        ]
        yield from lever_shaft_checks(bar, loads, line.sizes)


def error_between(errors: PhaseErrors, first: str, second: str) -> float:
    """The greatest error of phase between two mechanisms, in degrees. What they share does not count."""
    both = errors[first] | errors[second]
    return sum(both[cause] for cause in sorted(errors[first].keys() ^ errors[second].keys()))

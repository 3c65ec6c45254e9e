"""The mechanisms of a machine. Each is sized by itself, for what the machine puts on it, and then run at any speed."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from linkcad.analysis.accuracy.output_error import output_accuracy
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.motor import Drive, InputTiming, drive_of
from linkcad.analysis.machine import analyse
from linkcad.checks import Check, Misfit, Remedy
from linkcad.composing.orientation import UPWARD, on_edge
from linkcad.design import Design
from linkcad.detailing.preloads import at_speed, preloaded
from linkcad.errors import DesignError, LinkcadError, Overrides
from linkcad.kinds import kind_of
from linkcad.kinds.kind import AnyKind
from linkcad.kinds.machine.spec import DIAMETER_KEY, MechanismKeys, TimedMachineSpec, in_mechanism
from linkcad.memo import memoised
from linkcad.model.combining import input_shaft
from linkcad.model.members import Member
from linkcad.model.module import Module
from linkcad.mounting.camshaft.lever_shaft import lever_seat
from linkcad.mounting.camshaft.station import as_station, camshaft_seat
from linkcad.mounting.machine import Machine
from linkcad.progress import report
from linkcad.sizing.mechanism import size_mechanism
from linkcad.sizing.refusals import mechanism_outcome, outcome_with
from linkcad.sizing.solving import Sized
from linkcad.sizing.stages import CheckStage, checked_to
from linkcad.sizing.trial import try_sizes
from linkcad.solver.arrays import TURN
from linkcad.solver.cycle import OutputCycle
from linkcad.spec.base import MachineSpec

LEAST_JOURNAL = 12.0  # mm; the end of a thinner shaft has a retaining ring, over which no coupling goes


@dataclass(frozen=True, eq=False, kw_only=True)
class Running:
    """A mechanism at one speed: its loads, the torque that it asks for, and the checks that depend on those."""

    loads: Loads
    drive: Drive
    checks: tuple[Check, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Brief:
    """The machine's demands on one mechanism. The `kind` may be a variant, such as that for a station on a camshaft."""

    name: str
    keys: MechanismKeys
    spec: MachineSpec  # with the speed of the mechanism's own input
    kind: AnyKind
    shared: tuple[str, ...] = ()  # the keys of the spec that the user left out, and that a shared lever shaft has set

    def changing(self, change: Callable[[Module], Module]) -> "Brief":
        """The brief for the same mechanism, with a change to its module."""
        kind = self.kind
        return replace(self, kind=replace(kind, module=lambda *arguments: change(kind.module(*arguments))))

    @property
    def cycles(self) -> int:
        """The number of machine cycles in one turn of the input."""
        return self.kind.cycles_per_turn(self.spec)

    @property
    def station_direction(self) -> float:
        """The direction of the mechanism if it is a station, in degrees."""
        return UPWARD if self.keys.direction is None else self.keys.direction

    @property
    def stands_on_edge(self) -> bool:
        """Whether the machine sets it up so that weight acts in its plane."""
        is_placed = self.spec.mounted or self.keys.direction is not None or self.kind.stands_alone
        return is_placed and self.keys.axis == "horizontal"

    def with_weight(self, *, station: bool) -> "Brief":
        """The brief for the mechanism with the weight of its moving parts. On edge, it is taken to face the front."""
        if self.keys.axis == "vertical":  # Its input shaft ends underneath.
            return self.changing(lambda module: replace(module, down_z=-1))
        direction = self.station_direction if station else self.keys.direction
        return self.changing(lambda module: on_edge(module, direction)) if self.stands_on_edge else self

    def on_camshaft(self, diameter: float) -> "Brief":
        """The brief for the mechanism as a station on a camshaft of this diameter, as yet without tie bars."""
        seat, sizes = camshaft_seat(diameter, DIAMETER_KEY), self.kind.sizes_on_camshaft
        assert sizes
        kind = replace(self.kind, sizes=lambda spec, solved, picker: sizes(spec, solved, picker, seat))
        return replace(self, kind=kind).changing(lambda module: as_station(module, ()))

    def on_lever_shaft(self, camshaft: float, spacing: dict[str, float]) -> "Brief":
        """The brief for a station whose lever turns on a shared shaft. `spacing` sets its distance from the camshaft."""
        seats = camshaft_seat(camshaft, DIAMETER_KEY), lever_seat(camshaft, DIAMETER_KEY)
        sizes = self.kind.sizes_on_lever_shaft
        assert sizes
        kind = replace(self.kind, sizes=lambda spec, solved, picker: sizes(spec, solved, picker, *seats))
        shared = tuple(name for name in spacing if not self.spec.given(name))
        return replace(self, kind=kind, spec=self.spec.model_copy(update=spacing), shared=shared)

    def as_unit(self) -> "Brief":
        """The brief for the mechanism on its own base, with a shaft end that a coupling or a pulley fits."""
        return self.changing(_requiring_a_stout_end)


def brief_for(machine: TimedMachineSpec, name: str) -> Brief:
    spec = machine.spec_of(name)
    kind = replace(kind_of(spec.kind), has_motor=False)
    if (cycles := kind.cycles_per_turn(spec)) > 1:
        spec = spec.model_copy(update={"speed": machine.speed / cycles})
    return Brief(name=name, keys=machine.mechanism[name], spec=spec, kind=kind)


def _requiring_a_stout_end(module: Module) -> Module:
    seat = input_shaft(module).seat
    if seat.bearing and seat.bearing.bore < LEAST_JOURNAL:
        raise Misfit(
            f"{seat.size} = {seat.diameter:g}: its shaft is too thin for a coupling. It must be {LEAST_JOURNAL:g} mm or more.",
            utilisation=LEAST_JOURNAL / seat.bearing.bore,
            remedies=(Remedy(seat.size), Remedy(f"{seat.label}_bearing")),
            hints=[{seat.size: LEAST_JOURNAL}],
        )
    return module


def with_belt_pull(module: Module, pull: float) -> Module:
    """The module with a belt that pulls on the end of its input shaft with so many newtons."""
    own = input_shaft(module)
    return replace(module, joints=tuple(replace(own, pull=pull) if each is own else each for each in module.joints))


@dataclass(frozen=True, eq=False, kw_only=True)
class Mechanism:
    """One sized mechanism of a machine."""

    brief: Brief
    sized: Sized
    phase: float = 0.0  # the machine angle at which its cycle starts, degrees

    @property
    def name(self) -> str:
        return self.brief.name

    @property
    def machine(self) -> Machine:
        assert self.sized.trial.machine
        return self.sized.trial.machine

    @cached_property
    def own_cycle(self) -> OutputCycle:
        """The output's motion over one turn of the input, in degrees of that."""
        assert self.brief.kind.cycle
        return self.brief.kind.cycle(self.brief.spec, self.sized.solved, self.sized.trial.sizes)

    @cached_property
    def cycle(self) -> OutputCycle:
        """The output's motion over one cycle of the machine, in degrees of the machine angle."""
        return self.own_cycle.first_of(self.brief.cycles)

    @property
    def timing(self) -> InputTiming:
        cycles = self.brief.cycles
        return InputTiming(lead=math.radians((self.cycle.start - self.phase / cycles) % 360), cycles=cycles)

    @cached_property
    def design(self) -> Design:
        """The mechanism's own design, in which any failed check has been forced."""
        return outcome_with(self.brief.kind, self.sized, force=True).working()

    @cached_property
    def member(self) -> Member:
        layout, chain, (lead, cycles) = self.design.layout, self.design.kinematics, self.timing
        return Member(name=self.name, owner=self.name, assembly=layout, kinematics=chain, lead=lead, cycles=cycles)

    @cached_property
    def _as_designed(self) -> Running:
        loads = self.sized.trial.analysis.loads
        assert loads
        service = (check for each in self.sized.trial.accuracies if each.service for check in each.checks)
        return Running(
            loads=loads,
            drive=drive_of(self.machine, loads),
            checks=(*self.sized.trial.analysis.checks, *service, *self.limits_at(loads.rate)),
        )

    def limits_at(self, rate: float) -> Iterable[Check]:
        """The kind's own checks that depend on the speed, at a `rate` in rad/s."""
        return self.brief.kind.limits_at(self.sized.trial.sizes, rate)

    def running(self, speed: float) -> Running:
        """The mechanism in a machine that makes `speed` cycles a minute, with the parts and springs that it was given."""
        own = speed / self.brief.cycles
        return self._as_designed if own == self.brief.spec.speed else _at_another_speed(self, own)


@memoised(32)
def _at_another_speed(mechanism: Mechanism, speed: float) -> Running:
    spec, machine = mechanism.brief.spec, mechanism.machine
    loads = at_speed(machine, mechanism._as_designed.loads, speed)
    others = (preloaded(machine, motion, speed) for motion in machine.module.other_motions)
    spec = spec.model_copy(update={"speed": speed})
    checks = analyse(machine, spec, [loads, *others]).checks
    in_service = (each.budget for each in mechanism.sized.trial.accuracies if each.service)
    service = (
        check for each in in_service for check in output_accuracy(machine, loads, each, spec.max_output_error).checks
    )
    checks = (*checks, *service, *mechanism.limits_at(loads.rate))
    return Running(loads=loads, drive=drive_of(machine, loads), checks=checks)


@dataclass(frozen=True, kw_only=True)
class MechanismSizer:
    """The search for the sizes of a machine's mechanisms, which refuses the machine in the name of one that has none."""

    machine: TimedMachineSpec
    force: bool  # whether to go on in spite of failed checks
    advise: bool  # whether a refusal is worth the search for advice
    _known: dict[object, Mechanism] = field(default_factory=dict)

    def attempt(self, brief: Brief, variant: object = None) -> Mechanism:
        """The mechanism with its best sizes, which need not work. Each `variant` of one name is searched only once."""
        if (brief.name, variant) not in self._known:
            report(f"Sizing {brief.name}")
            try:
                sized = size_mechanism(brief.kind, brief.spec, brief.name)
            except LinkcadError as error:
                refusal = mechanism_outcome(brief.kind, brief.spec).refusal if self.advise else None
                raise self._named(brief, refusal or error) from None
            self._known[brief.name, variant] = Mechanism(brief=brief, sized=sized)
        return self._known[brief.name, variant]

    def accepted(self, mechanism: Mechanism) -> Mechanism:
        """The mechanism, unless it cannot be part of the machine."""
        brief, trial = mechanism.brief, mechanism.sized.trial
        if trial.machine and np.ptp(trial.machine.module.motion.input_range) < TURN:
            raise self._named(brief, DesignError("its input only rocks, and a machine's shafts turn fully."))
        if trial.works or (self.force and trial.machine):
            return mechanism
        # The offer of the working parts alone would have been solved only for this mechanism, not for the machine.
        explain = partial(outcome_with, brief.kind, force=False, offer_parts=False)
        refusal = explain(mechanism.sized).refusal if self.advise else None
        raise self._named(brief, refusal or DesignError("\n".join(_failures(trial.misses))))

    def refitted(self, mechanism: Mechanism, change: Callable[[Module], Module]) -> Mechanism:
        """The mechanism with a change to its plate or its loads. Its sizes are searched anew only if it then misses more."""
        brief, old = mechanism.brief.changing(change), mechanism.sized
        trial = try_sizes(brief.kind, old.spec, old.solved, old.trial.picks)
        trial = replace(
            checked_to(CheckStage.ASSEMBLY, trial, old.spec), clearance=old.trial.clearance, notes=old.trial.notes
        )
        sized = (
            replace(old, trial=trial)
            if trial.rank[:2] <= old.trial.rank[:2]
            else size_mechanism(brief.kind, brief.spec, brief.name)
        )
        return self.accepted(Mechanism(brief=brief, sized=sized, phase=mechanism.phase))

    def _named(self, brief: Brief, error: LinkcadError) -> LinkcadError:
        """The error in the machine's terms. The advice on the mechanism alone is only a hint for the machine."""
        if brief.name == self.machine.auxiliary:
            return in_mechanism(brief.name, error, (self.machine.without_auxiliary,))
        hints = (error.suggestion,) if error.suggestion else error.hints
        overrides = (self.machine.overrides_for(brief.name, _at_machine_speed(hint, brief.cycles)) for hint in hints)
        return in_mechanism(brief.name, error, tuple(overrides))


def _at_machine_speed(hint: Overrides, cycles: int) -> Overrides:
    """A hint for a mechanism whose input turns once in so many cycles, with any speed in it changed to the machine's."""
    speed = hint.get("speed")
    return {**hint, "speed": cycles * speed} if isinstance(speed, int | float) else hint


def _failures(checks: Iterable[Check]) -> list[str]:
    return [check.message for check in checks if check.status == "failed"]

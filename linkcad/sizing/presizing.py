"""The usual sizes of a design with a gearmotor, from the torque of that design without one.

The torque is known only once a machine is laid out. Finding it once, ahead of the search, lets the first trial have
the right gearmotor and a shaft that is thick enough for it, and refuses a hopeless job without any search.
"""

from dataclasses import dataclass, field

from linkcad.analysis.loads.motor import drive_of
from linkcad.analysis.strength.gearmotor import duty_of
from linkcad.checks import Misfit
from linkcad.detailing.gearmotors import choose_gearmotor, with_post
from linkcad.detailing.preloads import preloaded
from linkcad.kinds import auxiliary_of
from linkcad.kinds.kind import AnyKind
from linkcad.memo import memoised
from linkcad.model.combining import input_shaft
from linkcad.model.design_variables import Picker, Picks
from linkcad.mounting.drives.gearmotor import POST
from linkcad.mounting.drives.input_gearmotor import (
    BOX_SIZE,
    MOTOR_SIZE,
    behind_plate,
    boxes_for,
    takes_gearmotor,
    without_gearmotor,
)
from linkcad.mounting.machine import mount
from linkcad.sizing.annexing import annex_to
from linkcad.spec.base import MachineSpec, Spec
from linkcad.spec.construction import TradePart


@dataclass(frozen=True)
class _Job:
    """The arguments that all trials of one search share, which are compared by identity."""

    identities: tuple[int, ...]
    kind: AnyKind = field(compare=False)
    spec: MachineSpec = field(compare=False)
    solved: object = field(compare=False)


def least_usual_sizes(kind: AnyKind, spec: Spec, solved: object) -> Picks:
    """The values to which the usual ones of some design variables are raised. Raises Misfit if no gearmotor will do."""
    if not (isinstance(spec, MachineSpec) and spec.mounted and spec.buys(TradePart.GEARMOTOR)):
        return {}
    return _for_gearmotor(_Job((id(kind), id(spec), id(solved)), kind, spec, solved))


@memoised(16)
def _for_gearmotor(job: _Job) -> Picks:
    kind, spec, bare = job.kind, job.spec, without_gearmotor(job.spec)
    picker = Picker(bare)
    try:
        module = kind.module(bare, job.solved, kind.sizes(bare, job.solved, picker))
    except Misfit:  # The search has to find sizes that can be laid out.
        return {}
    if not takes_gearmotor(module, spec):
        return {}
    seat, smallest = input_shaft(module).seat.size, boxes_for(spec.speed)[0]
    try:
        machine = mount(module, bare, picker)
        if auxiliary := auxiliary_of(bare):
            machine = mount(module, bare, picker, annex_to(machine, bare, auxiliary, picker).annex)
    except Misfit:
        return {seat: smallest.bore}
    site, annex = machine.site, machine.annex
    assert site
    duty = duty_of(drive_of(machine, preloaded(machine, machine.module.motion, spec.speed))).with_reserve()
    mounted = with_post(behind_plate(site, choose_gearmotor(spec, duty), annex), duty)
    box, motor = mounted.gearmotor.box, mounted.gearmotor.motor
    return {seat: box.bore, BOX_SIZE: box.size, MOTOR_SIZE: motor.power, POST: mounted.post}

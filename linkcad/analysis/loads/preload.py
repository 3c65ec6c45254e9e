"""The forces of a preload on rollers, and the contacts that the loads leave closed."""

from dataclasses import replace

import numpy as np

from linkcad.analysis.accuracy.stiffness import ShaftBeam
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Kinetostatics
from linkcad.analysis.loads.shaft_loads import HubLoad, lever_rule
from linkcad.analysis.running.elasticity import pin_compliance
from linkcad.analysis.stackup.preload import probable_variation
from linkcad.model.joints import Shaft
from linkcad.model.preload import contacts_over_turn, preloaded_rollers, shafts_under_preload
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import TURN, Floats, floats
from linkcad.solver.preload import OpposedContacts

# The radial stiffness of a light ball bearing under some hundred newtons, in N/mm for each millimetre of its bore. It
# follows from Palmgren's formula.
BEARING_STIFFNESS = 2500.0


def _shaft_compliance(machine: Machine, joint: Shaft, level: float) -> float:
    """The yield of a shaft and its bearings under a force at this height, in mm/N. The user's own has none."""
    if not (shaft := machine.shafts.get(joint.name)):
        return 0.0
    force, tilt = np.ones(1, complex), np.full(1, level, complex)
    hub = replace(machine.module.locate(joint.hubs[0]), bottom=level, top=level)
    unit = [HubLoad(hub=hub, force=force, tilt=tilt, torque=np.zeros(1))]
    on_bearings = np.abs(lever_rule(force, tilt, shaft.levels))
    in_bearings = (on_bearings**2).sum() / (BEARING_STIFFNESS * shaft.bearing.bore)
    return float(ShaftBeam(machine, joint).by_bending(unit, unit)[0] + in_bearings)


def roller_stiffness(machine: Machine) -> float:
    """The force on each of two opposed rollers for each millimetre of their interference, in N/mm.

    Each stud yields under its own force. The shafts yield under the resultant of both, at the middle of the follower.
    """
    module, rollers = machine.module, preloaded_rollers(machine.module)
    own = min(pin_compliance(machine, each, module.locate(each.stud), module.locate(each.track)) for each in rollers)
    level = sum(machine.pins[each.name].level for each in rollers) / len(rollers)
    of_shafts = sum(_shaft_compliance(machine, joint, level) for joint in shafts_under_preload(module))
    return 1 / (own + 2 * contacts_over_turn(module.motion).by_offset ** 2 * of_shafts)


def greatest_preloads(machine: Machine, contacts: OpposedContacts) -> Floats:
    """The preload of each contact in N, if it is set where the errors open it most and they now close it most."""
    variation = probable_variation(machine)
    setting = (preloaded_rollers(machine.module)[0].preload + variation) / contacts.least_closing
    return floats((setting * contacts.closings + variation) * roller_stiffness(machine))


def with_closed_contacts(machine: Machine, loads: Loads, at: Kinetostatics) -> Kinetostatics:
    """The equations `at` any input angles, with the contacts closed that these loads leave so under the least preload."""
    if not (at.opposed and (real := loads.kinetostatics.opposed)):
        return at
    module, load = machine.module, real.load_of({name: loads[name].along for name in real.names})
    least = preloaded_rollers(module)[0].preload * roller_stiffness(machine)
    forces = at.opposed.forces(floats(np.interp(at.angles % TURN, loads.angles, load)), least * at.opposed.reach)
    return Kinetostatics(module.motion, at.constraints, module.input, at.angles, floats(forces > 0))

"""The error from stop to stop of a run that a preloaded turret drives."""

from dataclasses import replace

import numpy as np

from linkcad.analysis.accuracy.dwell import DwellLoads
from linkcad.analysis.accuracy.error_budget import error_budget, under_unit_load
from linkcad.analysis.joints.dispatch import analyses_of
from linkcad.analysis.loads.equilibrium import distribution_of
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.model.module import Accuracy
from linkcad.mounting.machine import Machine

_CREEPING = 1e-6  # of the run's greatest speed; at rest, the keys bear only rounding errors


def stop_error(machine: Machine, loads: Loads, wander: Accuracy) -> float:
    """How far a stop may lie from the place to which the user's tools are set, in 95 % of machines, in mm.

    The machine's parts must have their final tolerances. The figure has all that differs from one stop of the turret to
    the next, all through the window of the `wander`. To that comes the backlash of each key whose load changes sign
    in a step, as the run may then stop anywhere in it, and the play of the slats.
    """
    budget = error_budget(machine, loads, replace(wander, peak_to_peak=False), None)
    parts = machine.assembly.parts.values()
    drawn = {size.role.name: size.tolerance for part in parts for size in part.dimensions if size.role}
    sources = (replace(each, amount=drawn[each.name]) if each.toleranced else each for each in budget.sources)
    angles, run = loads.kinetostatics.angles, loads.kinetostatics.bodies[machine.module.locate(wander.output).body]
    in_step = DwellLoads(
        unit=under_unit_load(machine, wander, loads.kinetostatics),
        real=distribution_of(machine, loads),
        steadying=np.zeros(len(angles)),
        angles=angles[np.abs(run.velocity) > _CREEPING * np.abs(run.velocity).max()],
    )
    backlash = sum(each for joint in analyses_of(machine.module) for each in joint.backlash(in_step))
    slats = sum(band.riders.play for band in machine.module.flexible if band.riders)
    return float(replace(budget, sources=tuple(sources)).as_made + (backlash + slats) / 2)

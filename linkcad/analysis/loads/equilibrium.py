"""The equilibrium equations of a module, and the distribution of their solution, as its joints define them."""

import numpy as np

from linkcad.analysis.joints.dispatch import analyses_of
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.kinetostatics import Constraint, Kinetostatics
from linkcad.analysis.loads.shaft_loads import LoadDistribution, LoadPath
from linkcad.memo import memoised
from linkcad.model.module import Module
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats
from linkcad.solver.motion import Motion


def constraints_of(module: Module) -> tuple[Constraint, ...]:
    """The constraints of a module's joints. Springs and fixed joints have none."""
    return tuple(constraint for each in analyses_of(module) if (constraint := each.constraint(module)))


def kinetostatics_for(module: Module, motion: Motion, angles: Floats) -> Kinetostatics:
    """The module's equilibrium equations for this motion at these input angles, cached."""
    return _cached_kinetostatics(motion, constraints_of(module), module.input, angles.tobytes())


@memoised(24)
def _cached_kinetostatics(
    motion: Motion, constraints: tuple[Constraint, ...], driver: str, angles: bytes
) -> Kinetostatics:
    """Cache the equations. Most design variables change only masses and heights, so one set serves many trials."""
    return Kinetostatics(motion, constraints, driver, np.frombuffer(angles))


def load_paths(machine: Machine) -> dict[str, LoadPath]:
    """The load path of each joint that has one, by name of joint."""
    return {each.joint.name: path for each in analyses_of(machine.module) if (path := each.load_path(machine))}


def distribution_of(machine: Machine, loads: Loads) -> LoadDistribution:
    """The distribution of a machine's real loads over its hubs and sliders."""
    return LoadDistribution(
        machine, load_paths(machine), loads.kinetostatics, loads.reactions, loads.rate, weighed=True
    )

"""Designing an auxiliary mechanism for one laid-out host, as an annex behind it. One search picks the sizes of both."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from linkcad.analysis.loads.joint_forces import Loads
from linkcad.checks import Check, Misfit
from linkcad.detailing.preloads import preloaded
from linkcad.errors import DesignError
from linkcad.kinds.kind import Auxiliary
from linkcad.model.combining import input_shaft
from linkcad.model.design_variables import Picker
from linkcad.mounting.frames.annex import Annex
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import TURN
from linkcad.spec.base import MachineSpec


@dataclass(frozen=True, eq=False, kw_only=True)
class Annexed:
    """An auxiliary mechanism that is sized and placed for one host."""

    auxiliary: Auxiliary
    annex: Annex
    without: Loads  # the host's loads without it
    limits: tuple[Check, ...]  # its kind's own checks

    def checks(self, machine: Machine, loads: Loads) -> Iterator[Check]:
        """The checks that need the loads of the combined machine."""
        yield from self.auxiliary.effects(self.without, loads)
        yield from self.auxiliary.annex_checks(machine, loads)


def annex_to(host: Machine, spec: MachineSpec, auxiliary: Auxiliary, picker: Picker) -> Annexed:
    """Take the auxiliary's kind through its steps, on the rear seat of the host's input shaft."""
    name, kind, module = auxiliary.name, auxiliary.kind, host.module
    if np.ptp(module.motion.input_range) < TURN:
        raise _needless(spec, f"{name} = true: the input only rocks, and a {name} needs it to turn fully.")
    without = preloaded(host, module.motion, spec.speed)
    own = auxiliary.spec_for(spec, without, -1 if without.kinetostatics.bodies[module.input].spin[0] < 0 else 1)
    try:
        solved = kind.solve(own)
    except DesignError as error:
        raise _needless(spec, error.cause) from None
    assert kind.sizes_on_camshaft
    sizes = kind.sizes_on_camshaft(own, solved, picker.within(own, name), input_shaft(module).seat.behind)
    limits = tuple(map(auxiliary.reworded, kind.limits(own, solved, sizes)))
    annex = auxiliary.place(host, kind.module(own, solved, sizes), name)
    return Annexed(auxiliary=auxiliary, annex=annex, without=without, limits=limits)


def _needless(spec: MachineSpec, cause: str) -> Misfit:
    """The misfit of an auxiliary mechanism that no sizes would make useful."""
    return Misfit(cause, remedies=(), hints=[spec.without_auxiliary])

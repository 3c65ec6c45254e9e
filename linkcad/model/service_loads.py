"""The keys of the loads in service, applied to a module: gravity, the forces by angle, and a table's weight."""

from dataclasses import replace
from typing import NoReturn

import numpy as np

from linkcad.checks import Misfit
from linkcad.errors import SpecError
from linkcad.model.joints import Shaft
from linkcad.model.module import CarriedTable, Load, Module
from linkcad.solver.arrays import TURN, Floats
from linkcad.spec.base import MachineSpec
from linkcad.spec.force import Rows
from linkcad.spec.output import BasePlateSpec

_IN_PLANE = {"+x": 1 + 0j, "-x": -1 + 0j, "+y": 1j, "-y": -1j}
_ALONG_AXES = {"+z": 1, "-z": -1}


def _refuse(cause: str, *keys: str) -> NoReturn:
    raise Misfit(cause, remedies=(), hints=[dict.fromkeys(keys)], error=SpecError, self_evident=True)


def with_service_loads(module: Module, spec: MachineSpec, output_shaft: Shaft | None) -> Module:
    if spec.gravity:
        module = replace(module, down=_IN_PLANE.get(spec.gravity, 0j), down_z=_ALONG_AXES.get(spec.gravity, 0))
    if spec.force:
        module = replace(module, forces=tuple(_rows(module, spec, number) for number in range(len(spec.force))))
    if isinstance(spec, BasePlateSpec) and spec.table_mass:
        module = _with_table(module, spec, output_shaft)
    return module


def _rows(module: Module, spec: MachineSpec, index: int) -> Rows:
    assert spec.force
    if not module.output:
        _refuse("force: this kind names no output for it to act on.", "force")
    try:
        rows = spec.force[index].rows(module.output.unit)
    except ValueError as error:
        way = "turns, and takes a torque" if module.output.turns else "slides, and takes a force"
        _refuse(f"force.{index + 1}: {error}. The output {way}.", "force")
    low, high = np.degrees(module.motion.input_range)
    if np.ptp(module.motion.input_range) < TURN and not acts_at(rows, np.linspace(low, high, 721)).any():
        _refuse(f"force.{index + 1}: it never acts, as the input only rocks from {low:.0f}° to {high:.0f}°.", "force")
    return rows


def _with_table(module: Module, spec: BasePlateSpec, shaft: Shaft | None) -> Module:
    assert spec.table_mass
    given = [name for name in ("table_mass", "table_offset", "table_eccentricity") if spec.given(name)]
    if not shaft:
        _refuse("table_mass: the output is no shaft of its own. Leave it out.", *given)
    if not (module.down or module.down_z):
        cause = 'table_mass: a table weighs only with gravity. Give its direction, such as "-z" for upright shafts.'
        raise Misfit(cause, remedies=(), hints=[{"gravity": "-z"}], error=SpecError, self_evident=True)
    offset, eccentricity = spec.table_offset or 0.0, spec.table_eccentricity or 0.0
    table = CarriedTable(shaft=shaft.name, mass=spec.table_mass, offset=offset, eccentricity=eccentricity)
    return replace(
        module,
        table=table if spec.mounted else None,
        loads=(*module.loads, Load(body=module.locate(shaft.hubs[0]).body, mass=spec.table_mass, at=eccentricity)),
    )


def acts_at(rows: Rows, degrees: Floats) -> Floats:
    """A force at these input angles: linear between its rows, and zero outside them.

    Evenly spaced rows that lack only their last step to a whole turn are closed to the first.
    """
    angles, values = np.array(rows).T
    steps = np.diff([*angles, angles[0] + 360])
    if len(rows) > 2 and np.ptp(steps) < 0.01 * steps[0]:
        angles, values = np.append(angles, angles[0] + 360), np.append(values, values[0])
    within = angles[0] + np.round(degrees - angles[0], 9) % 360
    return np.where(within < angles[-1], np.interp(within, angles, values), 0.0)

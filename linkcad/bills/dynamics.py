"""The bill's entries for the loads in service and for the dynamics, with their table and plots against speed."""

import math
from dataclasses import replace

import numpy as np

from linkcad.analysis.accuracy.stiffness import ShaftBeam
from linkcad.analysis.dynamics.motor_drive import MotorDrive
from linkcad.analysis.dynamics.response import DriveTrain, Response
from linkcad.analysis.loads.end_loads import table_loads, thrust_on
from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.load_case import working_force
from linkcad.analysis.loads.motor import Drive
from linkcad.bills.bill import Bill
from linkcad.bills.records import DataTable, Plot
from linkcad.messages.text import Listing, Message, Text, in_words
from linkcad.model.joints import Shaft
from linkcad.mounting.machine import Machine
from linkcad.solver.arrays import Floats, floats
from linkcad.solver.cycle import FULL_TURN
from linkcad.spec.base import MachineSpec
from linkcad.spec.notes import unused_keys

SHARES = np.arange(0.5, 2.01, 0.125)  # the speeds of the table, over the design speed
PERIODS_FOR_A_MOVEMENT = 5  # with fewer natural periods than this in it, a movement leaves much vibration
LUMPED = Message("lumped model, good to a factor of about 2")
IN_SERVICE = {
    "gravity": Message("It is designed for weight along {}, with x to the right and y up in the front view."),
    "table_mass": Message("Table on the output shaft: {} kg."),
    "peak_working_force": Message("Greatest working force over the cycle: {} N."),
    "peak_working_torque": Message("Greatest working torque over the cycle: {} N·m."),
    "flywheel": Message("Your flywheel, referred to the input shaft: {} kg·m²."),
}
_KEYS = "gravity", "table_mass", "table_offset", "table_eccentricity", "size_for", "shock_factor"


def _digits(value: float) -> float:
    """Round to three digits, which is more than the model warrants."""
    return float(f"{value:.3g}")


def write_service_loads(bill: Bill, spec: MachineSpec, machine: Machine, loads: Loads) -> None:
    module = machine.module
    bill.echo(*(name for name in _KEYS if vars(spec).get(name) is not None))
    if module.forces and module.output:
        name, unit = "working_torque" if module.output.turns else "working_force", module.output.unit
        bill.column(name, unit, working_force(module, bill.angles))
        peak, what = loads.peak(working_force(module, loads.angles)), Message("Greatest sum of the forces by angle")
        bill.add(f"peak_{name}", round(peak, 4), unit, what, "input")
    if table := module.table:
        shaft = next(each for each in module.each(Shaft) if each.name == table.shaft)
        on_end, source = table_loads(machine, shaft, loads), Message("from the table's weight")
        slope = math.degrees(ShaftBeam(machine, shaft).slope_under(on_end))
        bill.add("table_tilt", _digits(slope), "deg", Message("Tilt of the table as its shaft bends"), source)
        thrust = round(thrust_on(machine, shaft), 2)
        bill.add("output_thrust", thrust, "N", Message("Axial load on the output shaft's bearing"), source)


def note_no_dynamics(bill: Bill, spec: MachineSpec) -> None:
    why = Message("the dynamics are calculated only where a standard motor turns the input fully")
    bill.note(*unused_keys(spec, why, "flywheel", "output_stiffness", "settling_band", "size_for"))


def write_motor_response(
    bill: Bill, spec: MachineSpec, motor: MotorDrive, drive: Drive, responses: list[Response]
) -> None:
    """Write the speed fluctuation and the flywheel with the motor, and the extremes of the input torque."""
    source, own = Message("with the motor's rotor and slip"), spec.flywheel or 0.0
    bill.echo(*["flywheel"] * (spec.flywheel is not None))
    what = Message("Range of the input's speed over its mean, with any flywheel of yours")
    bill.add("speed_variation", round(motor.speed_variation(drive), 4), "", what, source)
    needed = replace(motor, turning=motor.turning - own).flywheel_for(drive, spec.speed_fluctuation)
    what = Message("Flywheel on the input shaft that this motor needs for the allowed speed fluctuation")
    bill.add("flywheel_needed", _digits(needed), "kg·m²", what, source)
    least, greatest = min(each.torques[0] for each in responses), max(each.torques[1] for each in responses)
    bill.add("dynamic_peak_torque", _digits(greatest), "N·m", Message("Peak input torque, with vibration"), LUMPED)
    what = Message("Greatest torque with which the machine drives its gearbox, with vibration")
    bill.add("reverse_torque", _digits(max(0.0, -least)), "N·m", what, LUMPED)


def write_dynamics(bill: Bill, spec: MachineSpec, train: DriveTrain, owner: str = "") -> None:
    """Write one mechanism's figures, and their table and plots against speed. In a machine, it has the name `owner`."""

    def titled(text: Text) -> Text:
        return Listing((owner, text), ": ") if owner else text

    def add(name: str, value: float, unit: str, what: Text, source: str = LUMPED) -> None:
        bill.add(f"{owner}.{name}" if owner else name, _digits(value), unit, titled(what), source)

    response, output, unit = train.response, train.machine.module.output, train.cycle.unit
    assert output
    add(
        "dynamic_factor",
        response.factor,
        "",
        Message("Greatest force that drives the output, over that of rigid parts"),
    )
    add("dynamic_load", response.force, output.unit, Message("Greatest load that drives the output, with vibration"))
    # A run whose error is given in service has a frequency of its own, that of its chains and shafts.
    name = "drive_frequency" if train.machine.module.accuracies[0].service else "natural_frequency"
    add(name, train.natural_frequency, "Hz", Message("Lowest natural frequency of the drive train, with its gearbox"))
    if spec.output_stiffness:
        what = Message("Stiffness of your own parts between the output and its load")
        add("output_stiffness", spec.output_stiffness, "N·m/rad" if output.turns else "N/mm", what, "input")
    if response.dwells:
        what = Message("Half the range through which the output still moves in its dwell")
        add("residual_vibration", round(response.residual, 4), unit, what)
        what = Message("Amplitude of vibration under which the output counts as settled")
        add("settling_band", train.band, unit, what, "input" if spec.settling_band else "default")
        add(
            "settling_time", response.settling_time, "s", Message("Time from the start of a dwell until it has settled")
        )
        add("unsettled_share", 100 * response.unsettled_share, "%", Message("Share of the dwell that this takes"))
    elif not owner:
        bill.note(*unused_keys(spec, Message("the output has no dwell"), "settling_band"))
    if spec.size_for and not owner:
        bill.headline("dynamic_load", "dynamic_factor", *["settling_time"] * bool(response.dwells))
    table = _against_speed(
        spec, train, f"{owner}_dynamics" if owner else "dynamics", titled(Message("Dynamics against speed"))
    )
    bill.table(table)
    for plot in _plots(spec, train, table):
        bill.plot(replace(plot, title=titled(plot.title)))


def _against_speed(spec: MachineSpec, train: DriveTrain, name: str, title: Text) -> DataTable:
    def row(share: float) -> dict[str, float]:
        response = train.response if share == 1 else train.at(share)
        figures = {"dynamic_factor": response.factor, "dynamic_load": response.force}
        if response.dwells:
            figures |= {"residual_vibration": round(response.residual, 4), "settling_time": response.settling_time}
            figures["dwell_time"] = min(each.dwell.length for each in response.dwells) / (6 * share * spec.speed)
        return {"speed": round(share * spec.speed, 6)} | {name: _digits(value) for name, value in figures.items()}

    rows, output = [row(share) for share in SHARES.tolist()], train.machine.module.output
    assert output
    units = {"speed": "rev/min", "dynamic_load": output.unit, "residual_vibration": train.cycle.unit}
    units |= {"settling_time": "s", "dwell_time": "s"}
    return DataTable(name, title, tuple(rows[0]), tuple(tuple(each.values()) for each in rows), units, in_report=False)


def _plots(spec: MachineSpec, train: DriveTrain, table: DataTable) -> list[Plot]:
    def plot(title: Text, *names: str) -> Plot:
        curves: dict[Text, tuple[Floats, Floats]] = {in_words(name): table.curve("speed", name) for name in names}
        own = float(np.interp(spec.speed, *table.curve("speed", names[0])))
        return Plot(title, x_label, curves, (spec.speed, own), of_dynamics=True)

    x_label = Message("speed, rev/min")
    of_load = Message("Dynamic load, N") if table.units["dynamic_load"] == "N" else Message("Dynamic load, N·m")
    plots = [plot(Message("Dynamic factor"), "dynamic_factor"), plot(of_load, "dynamic_load")]
    if train.response.dwells:
        in_degrees = train.cycle.unit == "deg"
        title = Message("Residual vibration, deg") if in_degrees else Message("Residual vibration, mm")
        plots += [plot(title, "residual_vibration"), plot(Message("Settling time, s"), "settling_time", "dwell_time")]
    speeds, shortest = SHARES * spec.speed, min(each.length for each in train.cycle.movements)
    wanted = PERIODS_FOR_A_MOVEMENT * speeds / 60 * FULL_TURN / shortest
    curves: dict[Text, tuple[Floats, Floats]] = {
        Message("lowest natural frequency"): (speeds, np.full(len(speeds), train.natural_frequency)),
        Message("five periods in a movement"): (speeds, floats(wanted)),
    }
    point = spec.speed, train.natural_frequency
    return [*plots, Plot(Message("Natural frequency, Hz"), x_label, curves, point, of_dynamics=True)]

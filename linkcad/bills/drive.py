"""The bill's entries for choosing the motor and flywheel."""

import numpy as np

from linkcad.analysis.loads.motor import Drive
from linkcad.bills.bill import Bill
from linkcad.messages.text import Message
from linkcad.spec.base import MachineSpec
from linkcad.spec.notes import unused_keys

WITH_FRICTION = Message("Newton–Euler, and the joints' friction")


def write_drive(bill: Bill, spec: MachineSpec, drive: Drive, rows: slice) -> None:
    """Write the torques, powers, flywheel and motor.

    `rows` selects the motion table's angles from those of the loads.
    """
    bill.column("friction_torque", "N·m", np.round(drive.friction[rows], 7))
    for name, torque, of_torque, of_power in (
        ("mean", drive.mean, Message("Mean input torque, with friction"), Message("Mean input power, with friction")),
        ("rms", drive.rms, Message("RMS input torque, with friction"), Message("RMS input power, with friction")),
        ("peak", drive.peak, Message("Peak input torque, with friction"), Message("Peak input power, with friction")),
    ):
        bill.add(f"{name}_torque", round(torque, 6), "N·m", of_torque, WITH_FRICTION)
        bill.add(f"{name}_power", round(torque * bill.rate, 6), "W", of_power, "T ω")
    lost = round(drive.mean_friction * bill.rate, 6)
    bill.add("friction_power", lost, "W", Message("Mean power lost in the joints"), Message("rules of thumb"))
    bill.add(
        "torque_reverses", drive.reverses, "", Message("Whether the machine drives the motor at times"), WITH_FRICTION
    )
    if drive.turns:
        bill.echo("speed_fluctuation")
        inertia = float(f"{drive.flywheel(spec.speed_fluctuation):.6g}")
        bill.add(
            "flywheel_inertia",
            inertia,
            "kg·m²",
            Message("Flywheel inertia on the input shaft for the allowed speed fluctuation"),
            "ΔU / δ ω²",
        )
    else:
        bill.note(*unused_keys(spec, Message("the input only rocks, so it has no flywheel"), "speed_fluctuation"))
    if drive.turns and drive.motor:
        bill.add(
            "motor_power",
            drive.motor,
            "kW",
            Message("Power of the next standard motor, with no flywheel"),
            "IEC 60072-1",
        )
        bill.headline("motor_power")

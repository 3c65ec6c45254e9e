"""The balancer's entries in the bill of parameters."""

import numpy as np

from linkcad.analysis.loads.joint_forces import Loads
from linkcad.analysis.loads.motor import Drive, SummedLoads
from linkcad.bills.bill import Bill
from linkcad.bills.drive import WITH_FRICTION
from linkcad.bills.records import DataTable
from linkcad.kinds.balancer.checks import Balance
from linkcad.messages.text import Message
from linkcad.spec.base import MachineSpec

TECHNICAL_DATA = {
    "starting_torque": Message("Torque to start from rest: {} N·m."),
    "balancer_energy": Message("Energy of the balancer: {} J, right at this speed only."),
}
_SPEEDS = (0, 0.25, 0.5, 0.75, 0.9, 1, 1.1, 1.25)  # as fractions of the design speed


def write_balance(bill: Bill, spec: MachineSpec, without: Loads | SummedLoads, drive: Drive, rows: slice) -> None:
    """Write the balancer's energy and spring force, and the torque fluctuation with and without it."""
    balanced, source = drive.loads, Message("force model")
    balance = Balance(without=without, balanced=balanced)
    bill.echo("balancer")
    bill.column("unbalanced_input_torque", "N·m", np.round(balance.unbalanced_torque[rows], 7), beside="input_torque")
    peak = round(without.peak(without.input_torque), 4)
    bill.add("peak_unbalanced_input_torque", peak, "N·m", Message("Greatest input torque without the balancer"), source)
    energy = round(balance.energy, 6)
    bill.add(
        "balancer_energy", energy, "J", Message("Energy that the balancer takes up and gives back"), "∫ (T̄ − T) dθ"
    )
    bill.add(
        "balancer_residual",
        round(balance.residual, 3),
        "%",
        Message("Residual peak-to-peak input torque, as a share of that without the balancer"),
        source,
    )
    bill.add(
        "balancer_rms_residual",
        round(balance.rms_residual, 3),
        "%",
        Message("Residual RMS fluctuation of the input torque, as a share of that without the balancer"),
        source,
    )
    if isinstance(balanced, Loads):  # In a machine of several mechanisms, the balancer has a bill of its own.
        force = balanced.springs["balancer_spring"].force
        bill.add("balancer_spring_force", force, "N", Message("Least force of the spring"), Message("from the energy"))
    from_rest = round(drive.starting, 4)
    bill.add(
        "starting_torque", from_rest, "N·m", Message("Torque to start from rest at the worst angle"), WITH_FRICTION
    )
    bill.headline("balancer_energy", "balancer_residual", "peak_unbalanced_input_torque", "starting_torque")
    swings = tuple(
        (
            round(share * spec.speed, 6),
            *(round(float(np.ptp(each.torque_at(share))), 6) for each in (without, balanced)),
        )
        for share in _SPEEDS
    )
    units = {"speed": "rev/min", "unbalanced": "N·m", "balanced": "N·m"}
    bill.table(DataTable("balancer_speeds", Message("The torque's swing at other speeds"), tuple(units), swings, units))

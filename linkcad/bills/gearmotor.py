"""The bill's entries for a gearmotor, and the parts that the mass and the overall size of a machine leave out for it."""

from dataclasses import replace

from linkcad.analysis.loads.end_loads import arm_force
from linkcad.analysis.strength.gearmotor import MotorDuty
from linkcad.bills.bill import Bill
from linkcad.messages.text import Message
from linkcad.model.assembly import Assembly
from linkcad.mounting.drives.gearmotor import MountedGearmotor
from linkcad.standards.designations import BoughtKind

OF_THE_GEARMOTOR = {
    "motor_power": Message("Motor: {} kW."),
    "gearmotor_mass": Message("The mass in the title block includes the gearmotor's {} kg."),
    "inverter_frequency": Message("Frequency of the inverter for that speed: {} Hz."),
    "mains_speed": Message("Speed at 50 Hz: {} rev/min."),
    "output_room": Message("A part on the output shaft's end clears the gearmotor within a radius of {} mm."),
}


def less_gearmotor(assembly: Assembly) -> Assembly:
    """The assembly without its gearmotor, so that its mass and size compare with those of a machine that has none."""
    kept = (
        each
        for each in assembly.instances
        if not (each.part.designation and each.part.designation.kind is BoughtKind.GEARMOTOR)
    )
    return replace(assembly, instances=tuple(kept))


def write_gearmotor(bill: Bill, mounted: MountedGearmotor, duty: MotorDuty) -> None:
    """Write the gearmotor, its speeds and its load on the post. Its power replaces that of the next standard motor."""
    gearmotor, chosen = mounted.gearmotor, Message("from the loads")
    mains, frequency = gearmotor.mains_speed(duty.mean), gearmotor.frequency(duty.mean, duty.speed)
    with_slip = Message("with the slip under the mean torque")
    bill.add("gearbox", gearmotor.box.name, "", Message("Worm gearbox on the input shaft"), chosen)
    bill.add("gearbox_ratio", gearmotor.ratio, "", Message("Ratio of the worm gearbox"), Message("from the speed"))
    bill.add("motor_power", gearmotor.motor.power, "kW", Message("Power of the gearmotor"), chosen)
    bill.add("mains_speed", round(mains, 1), "rev/min", Message("Speed of the input shaft at 50 Hz"), with_slip)
    what = Message("Frequency of the inverter for the design speed")
    bill.add("inverter_frequency", round(frequency, 1), "Hz", what, with_slip)
    force, what = arm_force(mounted, duty.greatest), Message("Greatest force on the post of the torque arm")
    bill.add("torque_arm_force", round(force, 1), "N", what, Message("from the torque and the gearmotor's weight"))
    what = Message("Mass of the gearmotor, which the total mass and the overall size leave out")
    bill.add("gearmotor_mass", round(gearmotor.mass, 1), "kg", what, Message("catalogue"))
    if mounted.room is not None:
        what = Message("Greatest radius of a part on the output shaft's end that clears the gearmotor")
        bill.add("output_room", mounted.room, "mm", what, Message("from the layout"))
    bill.headline("gearbox", "gearbox_ratio", "inverter_frequency")

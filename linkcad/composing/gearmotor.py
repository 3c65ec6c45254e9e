"""The gearmotor on a machine's main shaft: its choice for the summed torque, and its loads and checks at any speed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from linkcad.analysis.loads.end_loads import arm_force
from linkcad.analysis.loads.motor import Drive
from linkcad.analysis.strength.camshaft import ShaftLoad
from linkcad.analysis.strength.gearmotor import MotorDuty, duty_of, gearmotor_checks, worm_speed_check
from linkcad.checks import Check
from linkcad.detailing.gearmotors import choose_gearmotor, with_post
from linkcad.kinds.machine.spec import CAMSHAFT_DIAMETERS, DIAMETER_KEY, TimedMachineSpec
from linkcad.mounting.camshaft.frame import CamshaftSizes
from linkcad.mounting.drives.gearmotor import MountedGearmotor, highest_top
from linkcad.mounting.drives.input_gearmotor import NoGearmotor
from linkcad.standards.gearmotors import Gearmotor


@dataclass(frozen=True, kw_only=True)
class MainDrive:
    """The gearmotor of the main shaft, with the duty that it was chosen for."""

    gearmotor: Gearmotor
    duty: MotorDuty

    @property
    def least_diameter(self) -> float:
        """The diameter of the thinnest camshaft that it goes on, in mm."""
        return float(min(size for size in CAMSHAFT_DIAMETERS if size >= self.gearmotor.box.bore))

    def on(self, sizes: CamshaftSizes) -> CamshaftSizes:
        """The camshaft's sizes with the gearmotor behind its rear plate."""
        back = -sizes.thickness
        mounted = MountedGearmotor(
            gearmotor=self.gearmotor,
            journal=sizes.diameter,
            top=highest_top(self.gearmotor, sizes.diameter, back=back, free=sizes.shoulder),
            back=back,
            thickness=sizes.thickness,
            post_material=sizes.material,
            plate_material=sizes.frame_material,
        )
        return replace(sizes, gearmotor=with_post(mounted, self.duty))


def main_drive_for(spec: TimedMachineSpec, drive: Drive) -> MainDrive:
    """The gearmotor for a machine that takes this `drive` without one. Raises NoGearmotor if none suits."""
    duty = duty_of(drive).with_reserve()
    chosen = MainDrive(gearmotor=choose_gearmotor(spec, duty), duty=duty)
    if spec.camshaft_diameter and spec.camshaft_diameter < chosen.least_diameter:
        box = chosen.gearmotor.box
        raise NoGearmotor(
            f"{DIAMETER_KEY} = {spec.camshaft_diameter:g}: the main shaft is too thin for the Ø{box.bore:g} bore of an {box.name}."
        )
    return chosen


def gearmotor_on_shaft(mounted: MountedGearmotor, drive: Drive) -> list[ShaftLoad]:
    """The weight of the gearmotor, and the reaction of its torque arm, as loads on the level main shaft."""
    nothing, reaction = 0 * drive.friction, arm_force(mounted, duty_of(drive).greatest)
    return [
        ShaftLoad(name="", level=mounted.middle, torque=nothing, mass=mounted.gearmotor.mass),
        ShaftLoad(name="", level=mounted.arm_level, torque=nothing, pull=reaction),
    ]


def main_drive_checks(mounted: MountedGearmotor, drive: Drive) -> Iterator[Check]:
    """The gearmotor's checks at the speed of the `drive`, which an inverter sets."""
    duty = duty_of(drive)
    yield from gearmotor_checks(mounted, duty)
    yield worm_speed_check(mounted.gearmotor, duty.speed)

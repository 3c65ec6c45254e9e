"""The loads from a belt or a gearmotor on a shaft's keyed end. Their directions are open, so each adds to the others in full."""

from dataclasses import dataclass

from linkcad.geometry.components.belts import face_width
from linkcad.model.joints import Shaft
from linkcad.mounting.drives.gearmotor import MountedGearmotor
from linkcad.mounting.machine import Machine
from linkcad.standards.belts import BELTS
from linkcad.standards.materials import GRAVITY


@dataclass(frozen=True, kw_only=True)
class EndLoads:
    """The magnitudes of the loads on a shaft's end, which lies below both bearings."""

    forces: tuple[tuple[float, float], ...] = ()  # the z of each in mm, and the force in N
    couple: float = 0.0  # that tilts the end, N·mm
    at_shoulder: float = 0.0  # the bending moment at the shoulder of the end, N·mm

    def about(self, z: float) -> float:
        """The moment about a point of the axis beyond the end, in N·mm."""
        return self.couple + sum(force * abs(z - level) for level, force in self.forces)

    def on_bearings(self, levels: tuple[float, float]) -> tuple[float, float]:
        """The load on each of the two bearings at these heights, in N."""
        lower, upper = levels
        return self.about(upper) / (upper - lower), self.about(lower) / (upper - lower)

    def bending(self, z: float, levels: tuple[float, float]) -> float:
        """The bending moment at a height beyond the end, in N·mm. It falls to nothing between the bearings."""
        lower, upper = levels
        return self.about(min(z, lower)) * min(1.0, max(0.0, (upper - z) / (upper - lower)))


def belt_loads(machine: Machine, joint: Shaft) -> EndLoads:
    """The pull of a belt, at worst in the middle of the widest pulley that lies against the end's shoulder, or at the tip."""
    if not joint.pull:
        return EndLoads()
    end, instance = machine.shafts[joint.name].end, next(i for i in machine.assembly.instances if i.role == joint.name)
    assert end
    level = instance.place.height(instance.part.bottom + min(0, end.length - face_width(BELTS[-1]) / 2)) - machine.lift
    return EndLoads(forces=((level, joint.pull),), at_shoulder=joint.pull * end.length / 2)


def weight_moment(mounted: MountedGearmotor) -> float:
    """The moment of the gearmotor's weight about a line through the shaft, in its worst position, in N·mm."""
    return GRAVITY * mounted.gearmotor.mass * mounted.gearmotor.off_axis


def arm_force(mounted: MountedGearmotor, torque: float) -> float:
    """The force in N on the post and, the other way, on the shaft, for a `torque` in N·m. On a level shaft the weight adds."""
    return (1000 * torque + weight_moment(mounted)) / mounted.gearmotor.box.arm.length


def gearmotor_loads(mounted: MountedGearmotor, torque: float) -> EndLoads:
    """The reaction of the arm to a `torque` in N·m, and the weight: across a level shaft, and tilting an upright one."""
    forces = (mounted.arm_level, arm_force(mounted, torque)), (mounted.middle, GRAVITY * mounted.gearmotor.mass)
    at_shoulder = EndLoads(forces=forces, couple=weight_moment(mounted)).about(mounted.shoulder)
    return EndLoads(forces=forces, couple=weight_moment(mounted), at_shoulder=at_shoulder)

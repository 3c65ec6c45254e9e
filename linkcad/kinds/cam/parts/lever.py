"""The parts and joints of a cam that drives a tool through a linkage. The lowest disc's upper face is z = 0."""

from dataclasses import replace

from linkcad.checks import Remedy
from linkcad.geometry.components.holes import BORE, CARRIED_PLAY
from linkcad.kinds.cam.parts.discs import Discs, discs_of
from linkcad.kinds.cam.parts.followers import second_stud
from linkcad.kinds.cam.parts.module import return_spring, roller_joints
from linkcad.kinds.cam.sizes import Cam, require_room_for_hub
from linkcad.kinds.cam.solver.motion import tool_motion
from linkcad.kinds.cam.spec import CamSpec
from linkcad.model.joints import AnyJoint, Shaft
from linkcad.model.linkage.module import OutputLoad, linkage_module
from linkcad.model.linkage.occupants import LinkageRoom
from linkcad.model.linkage.plans import CamSide, SecondRoller
from linkcad.model.module import Module


def tool_module(spec: CamSpec, cam: Cam, *, tooled: bool) -> Module:
    """The module, with its load, its spring and its accuracy at the tool. The spring then takes up all play one way."""
    require_room_for_hub(cam)
    programme, linkage, of_cam = cam.follower.programme, cam.linkage, discs_of(cam)
    assert programme.tool and linkage and cam.links and cam.roller
    room = LinkageRoom(linkage=linkage, sizes=cam.links, tooled=tooled, cam=_cam_side(cam, of_cam))
    motion = tool_motion(
        cam.lift, cam.path, programme.tool.lift, linkage, sense=programme.sense, conjugate=spec.is_conjugate
    )
    load = OutputLoad(force=spec.load, mass=spec.load_mass, torque=spec.load_torque, inertia=spec.inertia, steady=True)
    module = linkage_module(room, motion, load)
    pieces = {piece.name: piece for piece in module.pieces}
    arm = pieces[linkage.driver]
    discs = of_cam.pieces(arm, bottom=-of_cam.thickness)
    joints: list[AnyJoint] = [Shaft(name="cam_shaft", hubs=(discs[0][BORE],), seat=cam.seat), *module.joints]
    joints += roller_joints(spec, cam, arm, discs, CARRIED_PLAY)
    if cam.spring:
        spring = return_spring(spec, cam, pieces[linkage.output_body]["post"], room.spring_line[0])
        joints.append(replace(spring, underslung=True))
    accuracy = replace(module.accuracies[0], timed=True, remedies=(Remedy("base_radius", 0.2),))
    return replace(module, pieces=(*discs, *module.pieces), joints=tuple(joints), input="cam", accuracies=(accuracy,))


def _cam_side(cam: Cam, discs: Discs) -> CamSide:
    """The room that the discs take, and the rollers that run on them."""
    tool, second = cam.follower.programme.tool, None
    assert tool and cam.roller
    if cam.spec.is_conjugate:
        hole, remedies = (
            second_stud(cam)[0] / (cam.spec.arm_length or 1),
            (Remedy("base_radius"), Remedy("pivot_distance")),
        )
        second = SecondRoller(hole=hole, width=cam.width, remedies=remedies)
    return CamSide(
        point=tool.roller,
        roller=cam.roller,
        eye=cam.follower_width / 2,
        radius=discs.reach,
        hub=max(discs.hub_radius, cam.seat.end_diameter / 2),
        hub_top=discs.hub_top + cam.seat.end_length,
        spring=cam.spring,
        pull=-1 if tool.rises else 1,
        second=second,
    )

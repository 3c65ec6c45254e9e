"""The pieces and joints of a cam with its follower. The lower face of the lowest disc is z = 0."""

from dataclasses import replace

from linkcad.checks import Remedy
from linkcad.geometry.components.cam_pair import WALL
from linkcad.geometry.components.holes import RUNNING_GAP
from linkcad.geometry.components.rollers import SECOND_STUD
from linkcad.kinds.cam.parts.discs import discs_of
from linkcad.kinds.cam.parts.followers import arm_follower, bar_follower, second_stud
from linkcad.kinds.cam.sizes import Cam, require_room_for_hub
from linkcad.kinds.cam.solver import follower as paths
from linkcad.kinds.cam.solver.motion import SECOND_CAM, cam_motion
from linkcad.kinds.cam.spec import CamSpec
from linkcad.messages.text import Message
from linkcad.model.cam_pair import pair_joint
from linkcad.model.joint_base import Feature, Spot
from linkcad.model.joints import AnyJoint, Contact, Rolling, Shaft, Spring
from linkcad.model.module import Accuracy, Load, Module, Output, Piece

SPRING_RISE = 0.3  # rise of the spring's force over its stroke, as a fraction of its least force
LEAST_SPRING = 10.0  # N, for the friction and weight that the loads leave out
# The default limit of the follower's error: millimetres for the play in its joints, and a share of its travel.
USUAL_ERROR, USUAL_ERROR_OF_TRAVEL = 0.3, 0.02


def cam_module(spec: CamSpec, cam: Cam) -> Module:
    require_room_for_hub(cam)
    tooled, room = spec.has_flange, discs_of(cam)
    level = room.thickness + RUNNING_GAP
    if isinstance(cam.path, paths.OscillatingPath):
        follower = arm_follower(cam, cam.path, level=level, tooled=tooled)
    else:
        follower = bar_follower(cam, cam.path, reach=room.reach, level=level, tooled=tooled)
    piece = follower.piece
    discs = room.pieces(piece, bottom=0.0)
    joints: list[AnyJoint] = [Shaft(name="cam_shaft", hubs=(discs[0]["bore"],), seat=cam.seat), follower.joint]
    if cam.roller:
        joints += roller_joints(spec, cam, piece, discs)
    else:
        joints.append(Contact(name="cam", face=piece["face"], track=discs[0]["wall"], sizes=("width", "base_radius")))
    if cam.spring:
        joints.append(return_spring(spec, cam, piece["post"], follower.anchor))
    # The working load pushes the follower towards the cam.
    programme = cam.follower.programme
    torque = -programme.arm_sense * spec.load_torque
    load = Load(
        body="follower", force=-spec.load, torque=torque, mass=spec.load_mass, at=follower.load_at, inertia=spec.inertia
    )
    return Module(
        pieces=(*discs, piece),
        joints=tuple(joints),
        motion=cam_motion(
            cam.lift, cam.path, follower=spec.follower, sense=programme.sense, conjugate=spec.is_conjugate
        ),
        input="cam",
        output=Output("follower", turns=bool(spec.arm_length), sense=programme.arm_sense if spec.arm_length else 1),
        loads=(load,),
        tool_face=tooled,
        accuracies=(
            Accuracy(
                figure="follower_error",
                label=Message("Error of the follower"),
                unit="mm",
                output=piece["stud" if cam.roller else "face"],
                turns=spec.arm_length is not None,
                scale=spec.arm_length or 1,
                timed=True,
                remedies=(Remedy("base_radius", 0.2),),
                budget=max(0.03, 0.002 * programme.travel),
                making_limit=USUAL_ERROR + USUAL_ERROR_OF_TRAVEL * programme.travel,
            ),
        ),
    )


def roller_joints(
    spec: CamSpec, cam: Cam, follower: Piece, discs: tuple[Piece, ...], end_play: float = 0.0
) -> list[AnyJoint]:
    """The joint of each roller with its disc, and that between the two discs of a conjugate cam."""
    assert cam.roller
    first = Rolling(
        name="cam",
        stud=follower["stud"],
        track=discs[0]["wall"],
        roller=cam.roller,
        clearance=cam.groove_clearance or 0,
        width="width",
        given_as="groove_clearance" if spec.given("groove_clearance") else "",
        end_play=end_play,
        preload=spec.preload if spec.is_conjugate else 0.0,
    )
    if not spec.is_conjugate:
        return [first]
    hole, throw = second_stud(cam)
    at = next(cut.centre for cut in follower.part.cuts if cut.name == SECOND_STUD)
    throw *= follower.place.point(at) / hole  # A lever is turned on its body.
    second = replace(
        first, name=SECOND_CAM, stud=follower[SECOND_STUD], track=discs[1][WALL], part="eccentric_roller", throw=throw
    )
    return [first, second, pair_joint(discs[1], discs[0], cam.seat)]


def return_spring(spec: CamSpec, cam: Cam, hook: Feature, anchor: complex) -> Spring:
    """The spring that keeps the follower on a disc cam."""
    assert cam.spring
    return Spring(
        name="spring",
        hook=hook,
        anchor=Spot(at=anchor),
        holds=("cam",),
        post=cam.post,
        force=spec.spring_force,
        rate=spec.spring_rate,
        rise=SPRING_RISE,
        coils_to_post=cam.spring.coils_to_post,
        sizes=cam.spring.sizes,
        least=LEAST_SPRING,
        underslung=cam.rail is not None,
    )

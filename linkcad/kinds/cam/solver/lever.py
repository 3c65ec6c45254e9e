"""The programme of a cam whose segments are the motion of a tool: behind a `[lever]`, or behind any linkage."""

import cmath
import math
from dataclasses import dataclass
from functools import partial

from linkcad.errors import DesignError, Overrides
from linkcad.kinds.cam.solver.follower import Lift, OscillatingPath
from linkcad.kinds.cam.solver.programme import Programme
from linkcad.kinds.cam.solver.segment_lift import segment_lift
from linkcad.kinds.cam.solver.tool import ToolDrive, arm_lift, fixed_drive, tool_linkage
from linkcad.kinds.cam.spec import CamSpec
from linkcad.memo import memoised
from linkcad.solver.arrays import cross, dot, floats, round_up
from linkcad.solver.linkage.chain import Guideway, LinkChain, Sketch, chain_of
from linkcad.solver.linkage.nearness import least_distances
from linkcad.solver.linkage.output import PlanarLinkage
from linkcad.solver.motion import FRAME, posed

ARM, ROD = "follower", "rod"  # the names of a lever's links
PIVOT, ROLLER, ARM_END, TOOL = "pivot", "roller", "arm", "tool"  # and of its points
_USUAL_RATIO = 2.0
_ARM_TO_STROKE = 2.9  # An arm of so many strokes swings through 20°.
_BEYOND_ROLLER = 45.0  # the room for the rod's pin on the roller's own arm, mm
_SHORTEST_ARM, _SHORTEST_ROD, _ROD_TO_ARM = 70.0, 160.0, 1.2
_LONGER_ARMS = 1.3, 1.7, 2.2  # over the usual one


@dataclass(frozen=True, kw_only=True)
class _Layout:
    """A lever, its rod and its slide, seen from the pivot, with the tool at its least position. Lengths are in mm."""

    arm_end: complex
    tool: complex
    direction: complex
    stroke: float

    def turned(self, turn: complex) -> "_Layout":
        return _Layout(
            arm_end=self.arm_end * turn, tool=self.tool * turn, direction=self.direction * turn, stroke=self.stroke
        )


def _tool_lift(spec: CamSpec, scale: float) -> tuple[Lift, float]:
    """The tool's lift in the cam's own angle, and how far it stands above its lowest at the start of the first segment."""
    lift = segment_lift(spec, scale)
    start = float(lift.at(floats([math.radians(spec.segment_start)]), 0)[0])
    return lift if spec.rotation == "clockwise" else lift.backwards(), start


def _programme(
    spec: CamSpec, linkage: PlanarLinkage, drive: ToolDrive, *, arm_length: float, arm_sense: int
) -> Programme:
    keys = {"arm_length": arm_length, "arm": "trailing" if arm_sense == Programme(spec, None).sense else "leading"}
    keys |= {"pivot_distance": round(abs(drive.path.pivot), 9)} if drive.path else {}
    return Programme(spec.model_copy(update=keys), arm_lift(linkage, drive.lift, rises=drive.rises), tool=drive)


def _fixed(spec: CamSpec, linkage: PlanarLinkage, lift: Lift, roller: str) -> Programme:
    drive = fixed_drive(linkage, lift, roller)
    assert drive.path
    return _programme(spec, linkage, drive, arm_length=round(abs(drive.path.arm), 9), arm_sense=drive.path.sense)


def cam_for_linkage(spec: CamSpec, chain: LinkChain, *, axis: str, roller: str, output: str) -> Programme:
    """The programme of the cam that turns about the point `axis` of a chain, under the point `roller`."""
    lift, below = _tool_lift(spec, math.pi / 180 if output in chain.shapes else 1)
    arm, at = chain.holders[roller][0], chain.shapes[FRAME][axis]
    return _fixed(
        spec, tool_linkage(chain, arm=arm, output=output, axis=at, below=below, stroke=lift.stroke), lift, roller
    )


@memoised(16)
def _lever_linkage(layout: _Layout, pivot: complex, roller: complex | None) -> PlanarLinkage:
    """The linkage of a layout, with the roller at this place from the pivot."""
    points = {
        PIVOT: 0j,
        ARM_END: layout.arm_end,
        TOOL: layout.tool,
        "g1": layout.tool,
        "g2": layout.tool + layout.stroke * layout.direction,
    }
    points |= {} if roller is None else {ROLLER: roller}
    sketch = Sketch(
        points={name: pivot + at for name, at in points.items()},
        links={FRAME: (PIVOT, "g1", "g2"), ARM: (PIVOT, ARM_END, *[ROLLER] * (ROLLER in points)), ROD: (ARM_END, TOOL)},
        slides=(Guideway(TOOL, FRAME, ("g1", "g2")),),
    )
    return tool_linkage(chain_of(sketch), arm=ARM, output=TOOL, axis=0j, below=0.0, stroke=layout.stroke)


def _arm_lengths(spec: CamSpec, stroke: float, to_line: float | None) -> tuple[float, float]:
    """The lengths of the roller's arm and the output arm. `to_line` is the distance of a given slide from the pivot."""
    assert spec.lever
    ratio, arm, output = spec.lever.ratio or _USUAL_RATIO, spec.arm_length, spec.lever.output_arm
    if not output and to_line and not (arm and spec.lever.ratio):
        output = round(
            to_line + stroke**2 / (16 * to_line), 1
        )  # Its end then swings equally to both sides of the line.
    arm = arm or (
        round(output / ratio, 1) if output else round_up(max(_SHORTEST_ARM, _ARM_TO_STROKE * stroke / ratio), 5)
    )
    return arm, output or round(ratio * arm, 3)


def _closed(output_arm: float, rod: float, middle: complex, direction: complex, stroke: float) -> _Layout:
    """The layout whose tool passes `middle` at mid-stroke, on the branch on which the rod lies nearer to the slide's line."""

    def arm_end(tool: complex, branch: int) -> complex:
        cosine = (output_arm**2 + abs(tool) ** 2 - rod**2) / (2 * output_arm * abs(tool) or 1e-9)
        if abs(cosine) >= 1:
            raise DesignError(
                f"lever: an output arm of {output_arm:g} mm and a rod of {rod:g} mm do not reach the tool, {abs(tool):.1f} mm "
                "from the pivot. Leave output_arm and rod out, and they are chosen."
            )
        return cmath.rect(output_arm, cmath.phase(tool) + branch * math.acos(cosine))

    branch = min((1, -1), key=lambda each: abs(float(cross(direction, middle - arm_end(middle, each)))))
    lowest = middle - stroke / 2 * direction
    return _Layout(arm_end=arm_end(lowest, branch), tool=lowest, direction=direction, stroke=stroke)


def _layout(spec: CamSpec, stroke: float, below: float) -> tuple[_Layout, float]:
    """The layout from the keys of the `[lever]`, and the length of the roller's arm."""
    keys = spec.lever
    assert keys
    direction = cmath.rect(1, math.radians(keys.tool_direction or 0))
    if keys.tool:
        middle = complex(*keys.tool) - (spec.pivot_distance or 0) + (stroke / 2 - below) * direction
        arm, output_arm = _arm_lengths(spec, stroke, abs(float(cross(direction, middle))))
        square = 1j * direction * math.copysign(output_arm, float(cross(direction, middle)))
        return _closed(output_arm, keys.rod or round(abs(middle - square), 1), middle, direction, stroke), arm
    arm, output_arm = _arm_lengths(spec, stroke, None)
    if stroke > 1.4 * output_arm:
        raise DesignError(f"lever: an output arm of {output_arm:g} mm is too short for a stroke of {stroke:g} mm.")
    heading = direction / (1j * Programme(spec, None).arm_sense)  # of the output arm at mid-stroke
    if keys.fixes_the_cam and (heading * cmath.rect(1, math.radians(keys.bend or 0))).real > 0:
        heading = -heading  # The roller's arm must point back at the cam.
    rod = keys.rod or round_up(max(_SHORTEST_ROD, _ROD_TO_ARM * output_arm), 10)
    to_line = (output_arm + math.sqrt(output_arm**2 - stroke**2 / 4)) / 2
    return _closed(output_arm, rod, to_line * heading + rod * direction, direction, stroke), arm


def _on_path(layout: _Layout, bend: complex | None, path: OscillatingPath) -> PlanarLinkage:
    """The linkage for a roller on this path. Given a `bend`, the slide turns with the roller's arm to keep that."""
    if bend:
        layout = layout.turned(cmath.rect(1, cmath.phase(path.arm / bend / layout.arm_end)))
    return _lever_linkage(layout, path.pivot, path.arm)


def cam_for_lever(spec: CamSpec) -> Programme:
    """The programme of a cam with a `[lever]`. Unless the keys fix the roller's path, the cam is sized as for any arm."""
    assert spec.lever
    lift, below = _tool_lift(spec, 1)
    (layout, arm), bend = _layout(spec, lift.stroke, below), cmath.rect(1, math.radians(spec.lever.bend or 0))
    bare = _lever_linkage(layout, 0j, None)
    first, middle, last = bare.path.rotation(ARM, bare.path.samples(2)).tolist()
    if spec.lever.fixes_the_cam:
        # By default the roller's arm is tangent to the cam at mid-stroke.
        pivot = spec.pivot_distance or round(arm / max(0.1, -float(dot(1, cmath.rect(1, middle) * bend))), 1)
        return _fixed(spec, _lever_linkage(layout, complex(pivot), cmath.rect(arm, first) * bend), lift, ROLLER)
    if spec.lever.bend is None and (spec.is_conjugate or abs(layout.arm_end) - arm < _BEYOND_ROLLER):
        bend = -1 + 0j  # The rod's pin has no room beyond the roller, or between two discs, so it lies opposite.
    placed = partial(_on_path, layout, bend if spec.lever.tool_direction is None else None)
    drive = ToolDrive(lift=lift, turns=False, roller=ROLLER, rises=True, linkage_for=placed)
    return _programme(spec, bare, drive, arm_length=arm, arm_sense=1 if last > first else -1)


def longer_arms(spec: CamSpec) -> list[Overrides]:
    """The roller's arms to try if the keys leave it open. A longer one takes its shaft and the slide away from the cam."""
    if not spec.lever or spec.arm_length or (spec.lever.ratio and spec.lever.output_arm):
        return []
    lift, below = _tool_lift(spec, 1)
    try:
        usual = _layout(spec, lift.stroke, below)[1]
    except DesignError:
        return []
    return [{"arm_length": round_up(factor * usual, 5)} for factor in _LONGER_ARMS]


def output_arm_to_axis(linkage: PlanarLinkage) -> float:
    """The least distance from the cam's axis to the centre line of a lever's output arm, over the whole stroke."""
    end = linkage.path.chain.shapes[ARM][ARM_END]
    poses = posed(linkage.poses, linkage.path.samples(90))
    return float(least_distances(poses, [(ARM, 0j, end), (FRAME, 0j, 0j)])[0, 1])

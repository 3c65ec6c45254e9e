"""Synthesis of a four-bar from its spec, and its motion through the whole range of its crank."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from linkcad.errors import DesignError
from linkcad.kinds.fourbar.solver import crank_rocker, family, function
from linkcad.kinds.fourbar.solver.free_start import with_free_start
from linkcad.kinds.fourbar.solver.guidance.synthesis import Guidance, guide
from linkcad.kinds.fourbar.spec import BOUND_KEYS, FourBarSpec
from linkcad.memo import memoised
from linkcad.messages.text import Message
from linkcad.solver import fourbar_mobility
from linkcad.solver.arrays import TURN, Floats, Points, floats, peak, unit, wrap
from linkcad.solver.cycle import WHOLE_CYCLE, OutputCycle
from linkcad.solver.fourbar import TRANSMISSION_ANGLE, FourBar, FourBarMotion
from linkcad.solver.laws import LAWS, Law
from linkcad.solver.motion import LineOfAction, Mask, Motion

Range = tuple[float, float]
NEAR_LIMIT = math.radians(20)  # a transmission angle under which a rocking crank is about to turn back
ALL_BUT_JAMS = math.radians(5)  # a transmission angle under which the linkage nearly jams
SYNTHESIS_KEYS = (
    *(
        "task",
        "ground",
        "crank",
        "coupler",
        "rocker",
        "branch",
        "pairs",
        "free_start",
        "swing",
        "time_ratio",
        "law",
        "method",
    ),
    *("max_pressure_angle", "max_length_ratio", "square_at", "poses", "points", "max_miss", "candidate", *BOUND_KEYS),
)


@dataclass(frozen=True)
class Slider:
    """A slider that the rocker drives through a slot, along the chord of the rocker's swing."""

    bisector: float  # the direction of the middle of the rocker's swing, to which the slider's path is square
    distance: float  # from the rocker's pivot to the slider's path, mm
    stroke: float
    error: float  # the greatest departure from the motion law, as a fraction of the stroke

    def position(self, rocker_angle: Floats) -> Floats:
        """The slider's position from mid-stroke, positive towards the folded dead centre."""
        return self.distance * np.tan(rocker_angle - self.bisector)

    def travel(self, motion: FourBarMotion) -> tuple[Floats, Floats, Floats]:
        """The slider's travel from the stretched dead centre, and its first two derivatives by the crank angle."""
        tangent = np.tan(motion.rocker_angle - self.bisector)
        slope = self.distance * (1 + tangent**2)
        return (
            self.distance * tangent + self.stroke / 2,
            slope * motion.rocker_speed,
            slope * (motion.rocker_acceleration + 2 * tangent * motion.rocker_speed**2),
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class FourBarSolution:
    """A synthesised four-bar, with its placement, its range of motion and the results of its task."""

    linkage: FourBar
    crank_range: Range  # the crank angles that can be reached, from the ground line
    working_range: Range  # the crank angles that the task uses, from the ground line
    slider: Slider | None = None
    generator: function.FunctionGenerator | None = None
    guidance: Guidance | None = None
    turn: float = 0.0  # the direction of the ground line
    phase: float = 0.0  # the crank's angle from the ground line at input angle 0
    way: int = 1  # 1 if the crank turns anticlockwise as the input angle rises, −1 if clockwise

    @property
    def rocks(self) -> bool:
        """Whether the crank is unable to make a full turn."""
        return self.crank_range[1] - self.crank_range[0] < TURN

    def crank_angle(self, angle: Floats) -> Floats:
        """The crank's angles from the ground line, at these input angles."""
        return self.phase + self.way * angle

    @property
    def input_range(self) -> Range:
        low, high = sorted(self.way * (limit - self.phase) for limit in self.crank_range)
        return (low, high) if self.rocks else (0.0, TURN)

    @property
    def passing_angles(self) -> Floats:
        """The input angles at which the poses or points are met."""
        assert self.guidance
        angles, low = self.way * (self.guidance.chosen.angles[0] - self.phase), self.input_range[0]
        return floats(low + (angles - low + 1e-11) % TURN - 1e-11)

    @property
    def origin(self) -> complex:
        """The crank's pivot, in the user's coordinates."""
        return complex(self.guidance.chosen.origin[0]) if self.guidance else 0j

    @property
    def grashof_class(self) -> str:
        return fourbar_mobility.grashof_class(self.linkage)

    @cached_property
    def swing(self) -> float:
        return fourbar_mobility.swing(self.linkage, *self.crank_range)

    @property
    def least_transmission(self) -> float:
        return fourbar_mobility.least_transmission(self.linkage, *self.working_range)

    @property
    def where_it_works(self) -> str:
        """Words that qualify a message by the working range, such as " between the pairs"; or an empty string."""
        if self.guidance and self.rocks:
            return Message("between the points") if self.guidance.job.tilts is None else Message("between the poses")
        return Message("between the pairs") if self.generator else ""

    @cached_property
    def motion(self) -> Motion:
        """The motion of the bodies. Keyways lie on +x, so the bodies of crank and rocker point away from their pins."""
        return Motion(poses=self._poses, touches=self._touches, input_range=self.input_range, counted=self._counted)

    @property
    def cycle(self) -> OutputCycle:
        """The cycle of the slider, or else of the rocker, from the start of its slower stroke, along which it counts.

        A rocker that turns fully has no strokes, and starts at input angle 0.
        """

        def travel(degrees: Floats) -> Floats:
            rocker_angle = self.linkage.rocker_angle(self.crank_angle(np.radians(degrees)))
            if self.slider:
                return self.slider.position(rocker_angle)
            return np.degrees(np.interp(degrees, grid, turned) + wrap(rocker_angle - np.interp(degrees, grid, turned)))

        grid = np.arange(-360.0, 1081)
        turned = np.unwrap(self.linkage.rocker_angle(self.crank_angle(np.radians(grid))))
        start, way = 0.0, float(np.sign(turned[360] - turned[0]))
        if abs(turned[360] - turned[0]) < math.pi:
            lowest, highest = peak(lambda angle: -travel(angle), 0, 360)[0], peak(travel, 0, 360)[0]
            start, way = (lowest, 1.0) if (highest - lowest) % 360 > 180 - 1e-3 else (highest, -1.0)
        origin = float(travel(floats([start]))[0])
        return OutputCycle(
            start=start,
            unit="mm" if self.slider else "deg",
            position=lambda angle: way * (travel(start + angle) - origin),
            movements=WHOLE_CYCLE,
        )

    def _slider_centre(self, slider: Slider, rocker_angle: Floats) -> Points:
        along = slider.distance + 1j * slider.position(rocker_angle)
        return np.asarray(self.linkage.ground + along * unit(slider.bisector))

    def _poses(self, angle: Floats) -> dict[str, tuple[ArrayLike, ArrayLike]]:
        motion, heading = self.linkage.motion(self.crank_angle(angle)), unit(self.turn)
        bodies: dict[str, tuple[ArrayLike, ArrayLike]] = {
            "crank": (0, self.crank_angle(angle) + self.turn + math.pi),
            "coupler": (motion.crank_pin * heading, motion.coupler_angle + self.turn),
            "rocker": (self.linkage.ground * heading, motion.rocker_angle + self.turn + math.pi),
        }
        if slider := self.slider:
            bodies["slider"] = self._slider_centre(slider, motion.rocker_angle), slider.bisector - math.pi / 2
        return bodies

    def _touches(self, angle: Floats) -> dict[str, LineOfAction]:
        if not self.slider:
            return {}
        rocker_angle = self.linkage.rocker_angle(angle)
        return {
            "slot": LineOfAction(point=self._slider_centre(self.slider, rocker_angle), normal=1j * unit(rocker_angle))
        }

    def _counted(self, angle: Floats) -> Mask:
        """A mask of the input angles at which forces and errors are checked.

        Both are unbounded where a rocking crank turns back, so the ends of its range are left out. Angles in the
        working range are kept, unless the linkage nearly jams there.
        """
        sine = np.sin(self.linkage.transmission_angle(self.crank_angle(angle)))
        least = min(math.sin(NEAR_LIMIT), 0.7 * sine.max()) if self.rocks else 0
        if self.working_range != self.crank_range:
            least = min(least, math.sin(max(self.least_transmission, ALL_BUT_JAMS)))
        return np.asarray(sine >= least)


def solve_fourbar(spec: FourBarSpec) -> FourBarSolution:
    """Synthesise the linkage. Specs that differ only in loads, sizes or making share one solution, with its motion."""
    return _synthesised(tuple((name, getattr(spec, name)) for name in SYNTHESIS_KEYS if spec.given(name)))


@memoised(32)
def _synthesised(keys: tuple[tuple[str, Any], ...]) -> FourBarSolution:
    spec = FourBarSpec.model_construct(**dict(keys))
    if spec.poses or spec.points:
        return guided_solution(guide(spec))
    if spec.pairs:
        ground, wanted = spec.ground or 0.0, math.radians(spec.min_transmission_angle or TRANSMISSION_ANGLE)
        if spec.free_start:
            found = with_free_start(ground, spec.pairs, wanted, spec.max_length_ratio)
        else:
            found = function.synthesise(ground, spec.pairs)
        return FourBarSolution(
            linkage=found.linkage, crank_range=found.input_range, working_range=found.working, generator=found
        )
    linkage = _for_swing(spec, math.radians(spec.swing)) if spec.swing else _from_lengths(spec)
    limits = fourbar_mobility.input_range(linkage)
    work = FourBarSolution(linkage=linkage, crank_range=limits, working_range=limits)
    if spec.swing and (work.grashof_class != "crank-rocker" or abs(math.degrees(work.swing) - spec.swing) > 1e-4):
        raise DesignError(
            f"swing = {spec.swing:g}: no crank-rocker replays it. Use less swing.",
            hints=[{"swing": round(share * spec.swing)} for share in (0.9, 0.7, 0.5)],
        )
    return replace(work, slider=_slider(linkage, LAWS[spec.law])) if spec.task == "law" else work


def guided_solution(guidance: Guidance) -> FourBarSolution:
    """The solution for a task of poses or points.

    The input angle rises in the crank's direction of rotation. It is measured from +x, or like the points' own crank
    angles if they have any.
    """
    chosen, timing = guidance.chosen, guidance.job.timing
    (crank, coupler, rocker, ground), [angles] = chosen.links[0].tolist(), chosen.angles
    linkage, way = FourBar(ground, crank, coupler, rocker, int(chosen.branch[0])), int(chosen.way[0])
    low, high = fourbar_mobility.input_range(linkage, angles[0])
    turn, first = float(chosen.turn[0]), low + float(angles[0] - low) % TURN
    input_at_first = way * (first + turn) % TURN if timing is None else float(timing[0])
    ends = first, first + float(angles[-1] - angles[0])
    return FourBarSolution(
        linkage=linkage,
        crank_range=(low, high),
        working_range=(min(ends), max(ends)) if high - low < TURN else (low, high),
        guidance=guidance,
        turn=turn,
        phase=first - way * input_at_first,
        way=way,
    )


def _for_swing(spec: FourBarSpec, swing: float) -> FourBar:
    if spec.time_ratio:
        shape = crank_rocker.for_time_ratio(swing, spec.time_ratio, spec.max_length_ratio)
    else:
        shape = crank_rocker.for_law(
            swing,
            LAWS[spec.law],
            math.radians(spec.max_pressure_angle),
            spec.max_length_ratio,
            interpolate=spec.method == "interpolation",
        )
    [(name, length)] = [(name, length) for name, length in fourbar_mobility.lengths(shape).items() if spec.given(name)]
    given = getattr(spec, name)
    return replace(crank_rocker.scaled(shape, given / length), **{name: given})


def _from_lengths(spec: FourBarSpec) -> FourBar:
    linkage = _given(spec) if spec.square_at is None else _of_family(spec, family.Family(spec.square_at))
    return replace(linkage, branch=1 if spec.branch == "open" else -1)


def _given(spec: FourBarSpec) -> FourBar:
    linkage = FourBar(spec.ground or 0.0, spec.crank or 0.0, spec.coupler or 0.0, spec.rocker or 0.0)
    links = fourbar_mobility.lengths(linkage)
    longest = max(links, key=links.__getitem__)
    others = math.fsum(links.values()) - links[longest]
    if links[longest] >= others * (1 - 1e-6):
        raise DesignError(
            f"{longest} = {links[longest]:g}: the other three links cannot close the loop. Use less than {others:g} mm.",
            hints=[{longest: round(share * others, 1)} for share in (0.9, 0.75, 0.5)],
        )
    return linkage


def _of_family(spec: FourBarSpec, members: family.Family) -> FourBar:
    if members.longest_crank() < 0.002:
        raise DesignError(
            f"square_at = {members.square_at}: this family has no crank that turns.", hints=[{"square_at": 30}]
        )
    ground, known = spec.ground or 0.0, {name: getattr(spec, name) for name in family.LINKS if spec.given(name)}
    if len(known) == 2:
        return family.from_two_lengths(members, ground, known)
    [(name, length)] = known.items()
    return family.with_longest_crank(members, ground, name, length, math.radians(spec.min_transmission_angle or 0))


def _slider(linkage: FourBar, law: Law) -> Slider:
    first, last = linkage.rocker_angle([float(angle) for angle in fourbar_mobility.dead_centres(linkage)])
    half, rocker = (last - first) / 2, float(linkage.rocker)
    return Slider(
        bisector=float(first + half),
        distance=rocker * math.cos(half),
        stroke=2 * rocker * math.sin(half),
        error=float(np.abs(crank_rocker.slider_errors(linkage, law, np.linspace(0, 1, 2001))).max()),
    )

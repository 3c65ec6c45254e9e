"""All the parts of a linkage as plans, with the room that each takes in its planes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from linkcad.checks import Misfit
from linkcad.geometry.components.holes import RUNNING_GAP
from linkcad.model.linkage.plans import POST, CamSide, LinkPlan, link_plans
from linkcad.model.linkage.sizes import LinkageSizes
from linkcad.model.linkage.sliders import BarPlan, bar_plan, spring_length
from linkcad.model.linkage.stacking import Occupant, Stadium, tapered
from linkcad.solver.arrays import floats
from linkcad.solver.linkage.chain import named
from linkcad.solver.linkage.output import PlanarLinkage
from linkcad.solver.motion import FRAME, Trajectory

_BESIDE_HOUSING = 3.0  # the room round a bearing housing, for its flange, mm


def _disc(body: str, at: complex, radius: float) -> tuple[Stadium, ...]:
    return (((body, at, at), radius),)


@dataclass(frozen=True, eq=False, kw_only=True)
class LinkageRoom:
    """The plans of a linkage's links and sliders at one set of sizes."""

    linkage: PlanarLinkage
    sizes: LinkageSizes
    tooled: bool  # whether an output slider has a face for the user's tool
    cam: CamSide | None = None

    @cached_property
    def plans(self) -> dict[str, LinkPlan]:
        return link_plans(self.linkage, self.sizes, self.cam)

    @cached_property
    def bars(self) -> dict[str, BarPlan]:
        """The plan of each slider that runs in the frame."""
        found = {}
        for name, slide in self.linkage.sliders.items():
            if slide.on == FRAME:
                (least, most), is_output = self.linkage.travels[name], slide == self.linkage.slide
                spring = self.cam.spring if self.cam and is_output else None
                pulls_in = bool(self.cam and self.cam.pull * self.linkage.slider_ways[name] < 0)
                found[name] = bar_plan(
                    self.sizes,
                    round(most - least, 6),
                    tooled=self.tooled and is_output,
                    spring=spring,
                    pulls_in=pulls_in,
                )
        return found

    @cached_property
    def hinges(self) -> dict[str, list[str]]:
        """The bodies that meet at each pin, by the name of its point."""
        chain, found = self.linkage.path.chain, {}
        for point, links in chain.holders.items():
            bodies = [*links, *(name for name, slide in self.linkage.sliders.items() if slide.point == point)]
            if FRAME not in links and len(bodies) > 3:
                cause = f"{named([point])}: one pin carries three parts at most, and there are {', '.join(bodies)}."
                raise Misfit(f"{cause} Hinge one of them at a point of its own.", remedies=(), self_evident=True)
            if FRAME not in links and len(bodies) > 1:
                found[point] = bodies
        return found

    @property
    def post(self) -> float:
        """The diameter of the spring's posts; 0 without a spring."""
        return self.cam.spring.post if self.cam and self.cam.spring else 0.0

    def layer_of(self, body: str) -> str:
        """The link or the slider in whose plane a body lies. That is itself, but for a block."""
        slide = self.linkage.sliders.get(body)
        return slide.on if slide and slide.on != FRAME else body

    def _at(self, body: str, value: float) -> Trajectory:
        return self.linkage.poses(floats([value]))[body]

    def _retracted(self, bar: str) -> Trajectory:
        """The pose of a slider at the least x of its stroke."""
        least, most = self.linkage.travels[bar]
        start, direction = self.linkage.path.chain.line_of(self.linkage.sliders[bar])
        at = start + direction * (least if self.linkage.slider_ways[bar] > 0 else most) - self.linkage.axis
        return Trajectory(
            at + 0 * self._at(bar, self.linkage.path.low).origin, self._at(bar, self.linkage.path.low).turn
        )

    @cached_property
    def spring_line(self) -> tuple[complex, complex]:
        """The anchor of the output's spring on the frame, and the place of its hook when the spring is longest."""
        assert self.cam and self.cam.spring
        linkage, pull, body = self.linkage, self.cam.pull, self.linkage.output_body
        lug = self.bars[body].tail.lug if linkage.slide else None
        hook = lug.centre if lug else self.plans[body].eyes[POST][0]
        values = [value for value, _ in linkage.extremes][::pull]
        longest, shortest = (complex(self._at(body, value).of(hook)[0]) for value in values)
        length = spring_length(self.cam.spring, abs(shortest - longest))
        anchor = shortest + length * (shortest - longest) / abs(shortest - longest)
        return complex(round(anchor.real, 1), round(anchor.imag, 1)), longest

    @cached_property
    def occupants(self) -> list[Occupant]:
        links = [
            Occupant(name=name, links=(name,), room=tapered(name, plan.edges), is_link=True)
            for name, plan in self.plans.items()
        ]
        return [*links, *self._sliders(), *self._shafts(), *self._pins(), *self._of_the_cam()]

    def _sliders(self) -> Iterator[Occupant]:
        for name, bar in self.bars.items():
            tail, half = bar.tail, bar.tail.neck / 2
            room = [
                ((name, 0j, complex(tail.end - half)), half),
                ((name, complex(tail.output), complex(tail.output)), 0.75 * tail.width),
            ]
            lug = _disc(name, tail.lug.centre, tail.lug.radius) if tail.lug else ()
            yield Occupant(name=name, links=(name,), room=(*room, *lug), is_link=True)
            (first, last, width), pose = bar.bed, self._retracted(name)
            third = width / 3  # Three stadiums side by side cover a rectangle, but for the tips of its corners.
            strips = ((complex(first + third, y), complex(last - third, y)) for y in (-2 * third, 0, 2 * third))
            bed = tuple(((FRAME, complex(pose.of(start)[0]), complex(pose.of(end)[0])), third) for start, end in strips)
            yield Occupant(name=f"{name}_guide", links=(name,), room=bed, support=True, above=bar.headroom)

    def _shafts(self) -> Iterator[Occupant]:
        for body, seat in self.sizes.seats.items():
            radius = max(seat.hub_diameter, seat.end_diameter) / 2
            yield Occupant(
                name=f"{body}_shaft",
                links=(self.layer_of(body),),
                room=_disc(body, 0j, radius),
                support=True,
                may_hang=body != self.linkage.driver,
                above=seat.end_length,
                below=seat.end_length,
                foot=max(0, seat.housing_diameter / 2 + _BESIDE_HOUSING - radius) if seat.bearing else 0,
            )

    def _pins(self) -> Iterator[Occupant]:
        pin, chain = self.sizes.pin, self.linkage.path.chain
        for point, bodies in self.hinges.items():
            link = chain.holders[point][0]
            yield Occupant(
                name=f"pin {named([point])}",
                links=tuple(map(self.layer_of, bodies)),
                room=_disc(link, chain.shapes[link][point], max(pin.collar, pin.end_diameter) / 2),
                outer=frozenset(self.layer_of(body) for body in bodies if self.layer_of(body) != body),
                above=pin.end_length,
                below=pin.end_length,
            )

    def _of_the_cam(self) -> Iterator[Occupant]:
        """The roller's nut over the driver, the cam with its face at z = 0, and the spring under the output."""
        if not (cam := self.cam):
            return
        driver = self.linkage.driver
        if not cam.roller.solid:  # A solid pin ends in its hole.
            nut = cam.roller.nut
            stud = _disc(driver, self.plans[driver].eyes[cam.point][0], nut.socket / 2)
            yield Occupant(name="roller", links=(driver,), room=stud, above=nut.height + nut.diameter / 2)
        yield Occupant(name="cam", links=(), room=_disc(FRAME, 0j, cam.radius))
        if cam.second:  # The upper disc lies over the driver, with its locking bush on it.
            over = RUNNING_GAP + cam.second.width
            yield Occupant(name="upper cam", links=(driver,), room=_disc(FRAME, 0j, cam.radius), above=over)
            yield Occupant(name="cam_shaft", links=(driver,), room=_disc(FRAME, 0j, cam.hub), above=over + cam.hub_top)
            return
        yield Occupant(name="cam_shaft", links=(), room=_disc(FRAME, 0j, cam.hub), above=cam.hub_top)
        if cam.spring:
            coils = ((FRAME, *self.spring_line), cam.spring.coils_to_post * self.post / 2)
            yield Occupant(name="spring", links=(self.linkage.output_body,), room=(coils,), support=True)

"""The keys of `kind = "linkage"`."""

import math
import re
from collections.abc import Iterable
from itertools import combinations
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from linkcad.errors import SpecError
from linkcad.kinds.cam.spec import CamSpec, segments_in_numbers
from linkcad.kinds.linkage.cam_keys import CamKeys
from linkcad.kinds.linkage.crank_keys import RockerKeys, SlideKeys
from linkcad.messages.text import Message
from linkcad.spec.attachment import OwnName
from linkcad.spec.base import MachineSpec
from linkcad.spec.fields import AcuteAngle, Size, Table, key, nearest, normalise_key
from linkcad.spec.outlines import Point
from linkcad.spec.output import OutputForm
from linkcad.spec.part import OneOrMore
from linkcad.spec.reading import validate

FRAME = "frame"
MOST_LINKS, MOST_POINTS = 12, 60
_NEAREST = 1.0  # the least distance between two points of a link, mm
_LOADS = "load", "load_mass", "load_torque", "inertia"
# The names that linkcad gives to the parts that it adds: by their first word, by their last, and with a trade size.
_TAKEN = re.compile(
    r"(base|cover|guide|riser|spacer|pillar|foot|cam|roller|spring|gearmotor|balancer|output)(_.*)?"
    r"|.*_(shaft|housing|pin|bushing|washer|cap|guide|cover|riser|block|slider|end|post)"
    r"|(bearing|collar|dowel|key|washer|retaining_ring|locking_bush|layer_pin)_\d.*"
)
_FEATURES = "bore", "stud", "post", "sides"  # A link's holes take the names of their points, beside these.


def _two_points(value: object) -> object:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError('it must be two points, such as ["A", "B"]')
    return value


class GuidewayKeys(Table):
    """A slide. linkcad adds a block and a slot on a moving link, and a slider and its guide on the frame."""

    point: OwnName = key("Point that slides", example="R")
    on: OwnName = key("Link in which it slides", default=FRAME)
    along: Annotated[tuple[OwnName, OwnName], BeforeValidator(_two_points)] = key(
        "Two points of that link on the slide's line; a positive movement runs from the first to the second",
        example=["G1", "G2"],
    )


class LinkageSpec(RockerKeys, SlideKeys):
    """Any planar linkage of hinges and slides with one freedom, from its points in one pose."""

    product = Message("Linkage")
    form_key = "output_form"

    kind: Literal["linkage"] = key("Kind of mechanism", default="linkage")
    points: dict[OwnName, Point] = key(
        "The points in one pose, as a [points] table; one that links share is a hinge",
        example={"O": [0, 0], "A": [40, 0]},
    )
    links: dict[OwnName, tuple[OwnName, ...]] = key(
        "The points of each link, as a [links] table; the link called frame stands still", example={"crank": ["O", "A"]}
    )
    lengths: dict[str, Size] | None = key(
        "Exact distances between two points of a link, as a [lengths] table", auto="as sketched", example={"A-B": 130}
    )
    slide: Annotated[tuple[GuidewayKeys, ...], OneOrMore] | None = key(
        "The slides, each as a [[slide]] table", auto="none"
    )
    input: OwnName | None = key("Link that is turned", auto="required without a [cam]", example="crank")
    cam: CamKeys | None = key("A cam that drives the linkage in place of a crank, as a [cam] table", auto="none")
    output: OwnName = key("Point or link whose motion is reported, and which bears the load", example="R")  # type: ignore[assignment]
    output_form: OutputForm = key(
        "Form of the output: a keyed shaft end or a plain hole, or else a flange or a face with holes for your tool",
        default="shaft",
    )
    rods: Annotated[tuple[OwnName, ...], OneOrMore] | None = key(
        "Links that are rods with bought ends, whose length can be set",
        auto="none; with a [cam], all that can be",
        example=["link"],
    )
    min_transmission_angle: AcuteAngle | None = key("Least transmission angle wanted", "μ", auto="40°", example=45)

    @property
    def output_turns(self) -> bool:
        """Whether the output is a link, and not a point."""
        return self.output in self.links

    @property
    def pairs(self) -> dict[frozenset[str], float]:
        """The exact lengths, by their two points."""
        return {self._pair(name): length for name, length in (self.lengths or {}).items()}

    @property
    def cam_spec(self) -> CamSpec:
        """The spec of the cam, but for the place of its follower, with the keys that it shares with the linkage."""
        assert self.cam
        own = self.cam.model_dump(exclude_unset=True, exclude={"axis", "roller"})
        follower: dict[str, object] = {"arm_length": 100} if self.output_turns else {"lever": {}}
        shared = {name: getattr(self, name) for name in (*MachineSpec.model_fields, *_LOADS) if name != "kind"}
        shared["sheet_thickness"] = self.making.sheet or None
        if self.process != "machined" and not self.cam.given("groove_clearance"):
            shared["groove_clearance"] = self.making.running_gap
        cam = validate(
            CamSpec, own | follower | {"follower": "swinging", "rotation": self.rotation, "speed": self.speed}
        )
        return cam.model_copy(update=shared).giving_up(self.given_up)

    def _holders(self, point: str) -> list[str]:
        return [link for link, points in self.links.items() if point in points]

    def _pair(self, name: str) -> frozenset[str]:
        words = name.replace("–", "_").split("_")
        splits = (("_".join(words[:n]), "_".join(words[n:])) for n in range(1, len(words)))
        found = [frozenset(each) for each in splits if set(each) <= set(self.points) and len(set(each)) == 2]
        if len(found) != 1:
            raise ValueError(f'lengths.{name}: it must name two of the points, as "A-B" does.')
        return found[0]

    @model_validator(mode="before")
    @classmethod
    def _cam_segments_in_numbers(cls, data: object) -> object:
        if not (
            isinstance(data, dict) and isinstance(cam := data.get("cam"), dict) and isinstance(data.get("links"), dict)
        ):
            return data
        try:
            return data | {
                "cam": segments_in_numbers(
                    cam, "deg" if normalise_key(str(data.get("output"))) in data["links"] else "mm"
                )
            }
        except ValueError as error:
            raise ValueError(f"cam.{error}") from None

    @model_validator(mode="after")
    def _links_are_rigid_bodies(self) -> Self:
        if FRAME not in self.links:
            raise ValueError('links: one must be called frame, which stands still. For example: frame = ["O", "C"].')
        if len(self.links) > MOST_LINKS or len(self.points) > MOST_POINTS:
            raise ValueError(
                f"links: more than the limit of {MOST_LINKS} links with the frame, or of {MOST_POINTS} points."
            )
        for link, points in self.links.items():
            if _TAKEN.fullmatch(link):
                raise ValueError(f"links.{link}: linkcad gives such names to the parts that it adds. Choose another.")
            for point in points:
                _require_among(f"links.{link}", point, self.points, "point")
            if len(set(points)) < max(2, len(points)):
                raise ValueError(f"links.{link}: it must have two or more different points.")
            for one, other in combinations(points, 2):
                if math.dist(self.points[one], self.points[other]) < _NEAREST:
                    raise ValueError(
                        f"links.{link}: its points {one} and {other} lie in one place. Use one name for both."
                    )
        if taken := [
            point for point in self.points if point in (*_FEATURES, *(f"{each}_rear" for each in self.points))
        ]:
            raise ValueError(f"points.{taken[0]}: linkcad gives that name to a feature that it adds. Choose another.")
        if lone := [point for point in self.points if not self._holders(point)]:
            raise ValueError(f"points.{lone[0]}: it belongs to no link. Add it to one, or leave it out.")
        if len(self.pairs) < len(self.lengths or ()):
            raise ValueError("lengths: one is given twice, from either end. Keep one.")
        for name in self.lengths or ():
            if not any(self._pair(name) <= set(points) for points in self.links.values()):
                raise ValueError(f"lengths.{name}: no link has both points, so their distance changes.")
        return self

    @model_validator(mode="after")
    def _slides_join_two_links(self) -> Self:
        for number, slide in enumerate(self.slide or (), 1):
            _require_among(f"slide.{number}.point", slide.point, self.points, "point")
            _require_among(f"slide.{number}.on", slide.on, self.links, "link")
            for point in slide.along:
                _require_among(f"slide.{number}.along", point, self.links[slide.on], f"point of the {slide.on}")
            if slide.along[0] == slide.along[1]:
                raise ValueError(f"slide.{number}.along: it must be two different points.")
            if slide.point in self.links[slide.on]:
                raise ValueError(
                    f"slide.{number}.point: {slide.point} belongs to the {slide.on}, so it cannot slide in it."
                )
        used = {point for slide in self.slide or () for point in (slide.point, *slide.along)} | {
            self.cam and self.cam.axis
        }
        if idle := [point for point in self.links[FRAME] if point not in used and len(self._holders(point)) == 1]:
            raise ValueError(
                f"links.frame: nothing turns or slides at {idle[0]}. Add it to another link, or leave it out."
            )
        return self

    @model_validator(mode="after")
    def _has_input_and_output(self) -> Self:
        pivoted = [
            link for link, points in self.links.items() if link != FRAME and set(points) & set(self.links[FRAME])
        ]
        moving = [*(set(self.points) - set(self.links[FRAME])), *(set(self.links) - {FRAME, self.input})]
        _require_among("output", self.output, sorted(moving), "driven point or link")
        if self.output in self.points and self.output_turns:
            raise ValueError(f'output = "{self.output}": both a point and a link have that name. Rename one.')
        slides = any(each.point == self.output and each.on == FRAME for each in self.slide or ())
        on_lever = self.output in pivoted or bool(set(self._holders(self.output)) & set(pivoted))
        if self.output_turns:
            self.forbid("with a link as the output. Use load_torque and inertia, or name a point", "load", "load_mass")
        else:
            self.forbid("with a point as the output", "load_torque", "inertia")
        if not (self.output_turns or slides):
            self.forbid("with an output point that runs on a curve", "force", *() if on_lever else ["load"])
        if not self.cam:
            self.require("without a [cam]", "input")
            _require_among("input", self.input or "", pivoted, "link that turns in the frame")
            return self
        self.forbid("with a [cam], which drives the link that has its roller", "input", "crank_bore", "dwell_band")
        _require_among("cam.axis", self.cam.axis, self.links[FRAME], "point of the frame")
        on_arms = (point for link in pivoted for point in self.links[link] if self._holders(point) == [link])
        sliding = {each.point for each in self.slide or ()}
        _require_among(
            "cam.roller", self.cam.roller, set(on_arms) - sliding, "free point of a link that turns in the frame"
        )
        if not (slides or self.output in pivoted):
            raise ValueError(
                "output: with a [cam], it must be a point that slides on the frame, or a link that turns in it."
            )
        try:
            _ = self.cam_spec
        except SpecError as error:
            raise ValueError(f"cam.{error}") from None
        return self


def _require_among(name: str, value: str, known: Iterable[str], what: str) -> None:
    if value not in (known := sorted(known)):
        guess = nearest(value, known)
        hint = f"Did you mean '{guess}'?" if guess else f"There are: {', '.join(known)}." if known else "There is none."
        raise ValueError(f"{name}: '{value}' is no {what}. {hint}")


SPEC = LinkageSpec

"""The parts and joints of an indexer. From the bottom up come the first cam, the turret and the second cam."""

import cmath
import math
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from linkcad.checks import Remedy, smaller
from linkcad.geometry.components.cam_pair import WALL, CamPair
from linkcad.geometry.components.holes import BORE, RUNNING_GAP, hub_bore
from linkcad.geometry.components.rollers import tapped_stud_hole
from linkcad.geometry.components.shaft_seats import PRESS_FIT
from linkcad.geometry.part.dimensions import (
    CLOSEST,
    JIG_GROUND,
    AngleDimension,
    DataTableEntry,
    Dimension,
    Distance,
    FunctionalRole,
    ordinary_angle,
)
from linkcad.geometry.part.features import Slab
from linkcad.geometry.part.part import Part
from linkcad.geometry.part.place import Place
from linkcad.geometry.planar.arcfit import fit_arcs
from linkcad.geometry.planar.outline import Outline, Segment, circle, closed
from linkcad.kinds.indexer.sizes.machine import IndexerSizes, rim_of
from linkcad.kinds.indexer.sizes.motion import CAMS, CONTACTS, indexer_motion
from linkcad.kinds.indexer.sizes.plates import ANGLES, EASING, Plates
from linkcad.kinds.indexer.spec import IndexerSpec
from linkcad.memo import memoised
from linkcad.messages.text import Figure, Message
from linkcad.model.cam_pair import pair_joint
from linkcad.model.joints import Dowelled, Rolling, Shaft
from linkcad.model.module import Accuracy, Load, Module, Output, Piece
from linkcad.standards.fits import ordinary_tolerance

RINGS = "stud a", "stud b"  # the first hole for the rollers of each cam
USUAL_ERROR, USUAL_ERROR_AT_ROLLERS = 0.1, 0.1  # the default limit is the greater: degrees, and mm at the rollers
_BUDGET = 0.03  # mm that the tolerances may add at the rollers
_DWELL_ANGLES = 13
_MARKING = 0.2  # ± on the angle of a scribed line, degrees


@dataclass(frozen=True, kw_only=True)
class IndexerParts:
    """The two cams and the turret, with the joints between them. The first cam's rear face is z = 0."""

    lower: Piece
    upper: Piece
    turret: Piece
    cam_shaft: Shaft
    contacts: tuple[Dowelled | Rolling, ...]

    @property
    def pieces(self) -> tuple[Piece, ...]:
        return self.lower, self.upper, self.turret


def indexer_parts(indexer: IndexerSizes, preload: float, *, on_body: str = "") -> IndexerParts:
    """The parts. A turret that shares a shaft with others, `on_body`, has a mark along that body's x to set it by."""
    plates, width, gap = indexer.plates, indexer.width, indexer.turret_thickness + 2 * RUNNING_GAP
    pair = CamPair(
        names=CAMS,
        outlines=(plate_outline(plates, 0), plate_outline(plates, 1)),
        width=width,
        gap=gap,
        seat=indexer.cam_seat,
        material=indexer.material,
        remedies=smaller(indexer.cam_seat.size),
    )
    lower, upper = (
        Piece(_with_data(part, indexer), Place("cam", z=z)) for part, z in zip(pair.parts, (0, width), strict=True)
    )
    first, level = _first_roller(plates), width + RUNNING_GAP
    if on_body:
        turret = Piece(_with_mark(_turret_part(indexer, first), indexer), Place(on_body, z=level))
    else:
        turret = Piece(_turret_part(indexer, 0.0), Place("turret", z=level, turn=first))
    rollers = (
        Rolling(
            name=name,
            stud=turret[RINGS[side]],
            track=(lower, upper)[side][WALL],
            roller=indexer.roller,
            width=indexer.width_key,
            preload=preload,
            count=plates.turret.rollers // 2,
        )
        for name, (side, _) in CONTACTS.items()
    )
    return IndexerParts(
        lower=lower,
        upper=upper,
        turret=turret,
        cam_shaft=Shaft(name="cam_shaft", hubs=(upper[BORE],), seat=indexer.cam_seat),
        contacts=(pair_joint(lower, upper, indexer.cam_seat), *rollers),
    )


def indexer_module(spec: IndexerSpec, indexer: IndexerSizes) -> Module:
    parts = indexer_parts(indexer, spec.preload)
    output = Shaft(name="turret_shaft", hubs=(parts.turret[BORE],), seat=indexer.turret_seat, spacing="center_distance")
    return Module(
        pieces=parts.pieces,
        joints=(parts.cam_shaft, output, *parts.contacts),
        motion=indexer_motion(indexer.plates),
        input="cam",
        output=Output("turret", turns=True, sense=-1),
        loads=(Load(body="turret", drag_torque=spec.load_torque, inertia=spec.inertia),),
        accuracies=(_accuracy(indexer, parts.turret),),
    )


def _first_roller(plates: Plates) -> float:
    return cmath.phase(complex(plates.turret.on_turret(0)))


@memoised(32)
def plate_outline(plates: Plates, side: int) -> Outline:
    """The outline of the first or the second cam. Arcs about the axis lead from each flank to the next."""
    flanks = []
    for flank in plates.flanks_of(side):
        ends = ANGLES[[flank.first, flank.start, flank.end, flank.last]].tolist()
        between = (joint for joint in plates.turret.indexing.joints if ends[1] + 1e-6 < joint < ends[2] - 1e-6)
        flanks.append(fit_arcs(partial(plates.surface, flank), sorted({*ends, *between})))
    segments = list[Segment]()
    for own, following in pairwise([*flanks, flanks[0]]):
        start, end = own[-1].end, following[0].start
        segments += [*own, Segment(start, end, math.tan(cmath.phase(end / start) / 4))]
    return closed(segments)


def _with_data(cam: Part, indexer: IndexerSizes) -> Part:
    turret = indexer.plates.turret
    data = (
        DataTableEntry(Message("Dwell radius"), "", round(turret.dwell_distance - turret.roller_radius, 3)),
        DataTableEntry(Message("Roller diameter"), "", indexer.roller.diameter),
    )
    eased = Message(
        "Towards each tip the profile is eased by {} already. Round the tips' edges.", Figure(f"{EASING:g}", "mm")
    )
    return replace(cam, data=(*data, *cam.data), notes=(*cam.notes, eased))


def _turret_part(indexer: IndexerSizes, first: float) -> Part:
    """The turret, with the first cam's first roller at the angle `first`. The studs of that cam enter from below."""
    turret, roller, thickness = indexer.plates.turret, indexer.roller, indexer.turret_thickness
    radius, count = turret.radius, turret.rollers
    centres = [cmath.rect(radius, first + math.tau * n / count) for n in range(count)]
    cuts = [hub_bore(indexer.turret_seat)]
    for n, centre in enumerate(centres):
        mouth, name = thickness * (n % 2), RINGS[n] if n < 2 else ""
        holes = tapped_stud_hole(roller, centre, mouth=mouth, end=thickness - mouth, name=name)
        cuts += (replace(hole, on_circle=True) for hole in holes)
    dimensions = list[Dimension]()
    for side, hole in enumerate(RINGS):
        letter = hole[-1]
        at_radius, at_angle = (
            FunctionalRole(f"{name}_{letter}", (hole,), CLOSEST, JIG_GROUND)
            for name in ("turret_radius", "roller_angle")
        )
        dimensions += [
            Distance(0j, centres[side], tolerance=ordinary_tolerance(radius), count=count // 2, role=at_radius),
            AngleDimension(0j, centres[side - 1], centres[side], ordinary_angle(radius), count // 2, at_angle),
        ]
    return Part(
        "turret",
        (Slab(circle(2 * (radius + rim_of(roller))), 0, thickness),),
        tuple(cuts),
        indexer.material,
        plate=True,
        dimensions=tuple(dimensions),
        data=(DataTableEntry(Message("Rollers, evenly spaced"), "Z", count),),
        notes=(
            Message(
                "The seats of the studs open to the two faces in turn. The errors of their angles must not add up."
            ),
            Message("The bore is pressed on a shaft of class {}.", PRESS_FIT),
        ),
    )


def _with_mark(turret: Part, indexer: IndexerSizes) -> Part:
    """The turret with a timing mark along +x, midway between two rollers."""
    radius, count = indexer.plates.turret.radius, indexer.plates.turret.rollers
    to_roller = AngleDimension(0j, cmath.rect(radius, -math.pi / count), complex(radius), _MARKING)
    return replace(turret, timing_mark=indexer.turret_seat.diameter / 2, dimensions=(*turret.dimensions, to_roller))


def _accuracy(indexer: IndexerSizes, turret: Piece) -> Accuracy:
    """The accuracy requirement for the turret's angle all through each dwell, once the user's table has been set to it."""
    indexing, radius = indexer.plates.turret.indexing, indexer.plates.turret.radius
    period = math.tau / indexing.indexes
    in_dwell = np.linspace(indexing.angle, period, _DWELL_ANGLES)
    return Accuracy(
        figure="indexing_error",
        label=Message("Indexing error"),
        unit="deg",
        output=turret[BORE],
        turns=True,
        scale=math.degrees(1),
        angles=np.concatenate([in_dwell + n * period for n in range(indexing.indexes)]),
        zeroed=True,
        budget=math.degrees(_BUDGET / radius),
        making_limit=max(USUAL_ERROR, math.degrees(USUAL_ERROR_AT_ROLLERS / radius)),
        remedies=(Remedy(indexer.roller.size, -0.2),),
    )

"""The sizes of a conveyor with a cam indexer on its drive shaft."""

import math
from dataclasses import dataclass, replace

from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.part.dimensions import CENTRING
from linkcad.kinds.conveyor.sizes.chains import ChainSizes, idling_sprocket
from linkcad.kinds.conveyor.sizes.runs import indexed_run
from linkcad.kinds.conveyor.sizes.shafts import chain_width, flange_unit, require_hub, require_run, shaft_seat
from linkcad.kinds.conveyor.sizes.take_up import take_up_sizes
from linkcad.kinds.conveyor.sizes.trade_parts import chain_guide, keyed_sprocket, require_attachments, stock_idler
from linkcad.kinds.conveyor.solver.indexed import IndexedFeed
from linkcad.kinds.conveyor.solver.indexed_chain import IndexedChain
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.kinds.indexer.sizes.machine import (
    IndexerSizes,
    eccentric_throw,
    roller_and_cam_seat,
    usual_distance,
    with_plates,
)
from linkcad.kinds.indexer.solver import Indexing
from linkcad.model.design_variables import Picker
from linkcad.model.element_selection import ElementSelector
from linkcad.solver.sprocket_teeth import size_teeth
from linkcad.spec.construction import TradePart
from linkcad.standards.chain_parts import idler_for

_AS_IF_STORED = 2  # pitches; the take-up stores none, but its springs need the length to follow the chain's wear
_UNDER_TURRET = 20.0  # the usual drive shaft is at least so thick, as a thinner press fit has little interference, mm


@dataclass(frozen=True, kw_only=True)
class IndexedConveyor(ChainSizes):
    """The chosen sizes of a conveyor with an indexer. The cams' housing is the eccentric that sets the preload."""

    chainway: IndexedChain
    indexer: IndexerSizes


def indexer_on_drive(spec: ConveyorSpec, feed: IndexedFeed, picker: Picker) -> tuple[IndexerSizes, Seat]:
    """The sizes of the indexer, and the seat of the sprockets. The centre distance follows the roller and the shafts."""
    elements, own = ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway), feed.indexer()
    seat = shaft_seat(spec, feed.teeth, elements, _UNDER_TURRET)
    roller, cam_seat = roller_and_cam_seat(own, elements, is_free=not spec.center_distance)
    if not spec.center_distance:
        own = feed.indexer(max(own.center_distance, usual_distance(roller, cam_seat, seat)))
    indexing = Indexing(
        stops=feed.stops, indexes=1, angle=math.radians(feed.motion_angle), law=spec.law, distance=own.center_distance
    )
    sizes = with_plates(
        own, indexing, picker, roller=roller, cam_seat=cam_seat, turret_seat=seat, width_key="cam_width"
    )
    throw = eccentric_throw(own, sizes.plates, CENTRING if flange_unit(spec, seat) else 0.0)
    return replace(sizes, cam_seat=replace(cam_seat, throw=throw), material=spec.working_material), seat


def _take_up_teeth(spec: ConveyorSpec, drive_teeth: int) -> int:
    """The teeth of the drive, so that one sprocket serves both shafts; or those of the nearest stock idler."""
    idler = idler_for(spec.roller_chain) if spec.mounted and spec.buys(TradePart.IDLERS) else None
    return min(idler.teeth, key=lambda count: (count > drive_teeth, abs(count - drive_teeth))) if idler else drive_teeth


def indexed_sizes(spec: ConveyorSpec, feed: IndexedFeed, picker: Picker) -> IndexedConveyor:
    teeth, take_up_teeth = feed.teeth, _take_up_teeth(spec, feed.teeth.count)
    require_attachments(spec)
    idler, guide = stock_idler(spec, size_teeth(teeth.chain, take_up_teeth)), chain_guide(spec)
    indexer, seat = indexer_on_drive(spec, feed, picker)
    require_hub(spec, teeth, seat)
    drive_sprocket = keyed_sprocket(spec, teeth, seat)
    width = chain_width(spec, picker, drive_sprocket)
    elements = ElementSelector(picker, mounted=spec.mounted, keyed=spec.keyway)
    take_up = take_up_sizes(teeth.chain, _AS_IF_STORED * teeth.chain.pitch, seat, elements, idler)
    require_run(spec, seat)
    run, chainway = indexed_run(spec, indexer.plates.turret.indexing, teeth, take_up_teeth, idler)
    return IndexedConveyor(
        chainway=chainway,
        indexer=indexer,
        take_up=take_up,
        run_length=run,
        sprocket=drive_sprocket,
        take_up_sprocket=idling_sprocket(spec, take_up_teeth, seat, idler),
        drive_sprocket=drive_sprocket,
        idler=idler,
        guide=guide,
        seat=seat,
        width=width,
        material=spec.working_material,
    )

"""The length of a conveyor's working run, and the chain that is laid out round it."""

import math

from linkcad.checks import Misfit
from linkcad.errors import Overrides
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.kinds.conveyor.sizes.shafts import (
    BESIDE_UNIT,
    depth_needed,
    flange_unit,
    more_teeth,
)
from linkcad.kinds.conveyor.solver.indexed_chain import IndexedChain, lay_indexed_chain
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.outer_chain import OuterChain, lay_outer_chain
from linkcad.kinds.conveyor.solver.proportions import MOST_TEETH
from linkcad.kinds.conveyor.solver.published_chain import PublishedChain, lay_chain, take_up_start
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.kinds.indexer.solver import Indexing
from linkcad.mounting.drives.take_up import clear_of_flange_unit
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.sprocket_teeth import Teeth, size_teeth
from linkcad.spec.construction import NoTradePart, TradePart
from linkcad.standards.chain_parts import Idler

LONG_RUN = 900.0  # mm beyond the natural length, from which beams take the place of plate
OUTER_RUN = 6  # the usual length of the outer layout's working run, in steps
# The steps of bare chain before the working run, beyond which a larger take-up gives the goods their depth.
LONGEST_LEAD = 3


def beside(teeth: Teeth) -> float:
    """The distance from a sprocket's axis to the end of a rail."""
    return round_up(teeth.tip_diameter / 2 + teeth.chain.pitch / 4)


def published_run(
    spec: ConveyorSpec, feed: ConveyorSolution, seat: Seat, *, length: float
) -> tuple[float, PublishedChain]:
    """The length of the working run and the chain round it, for a take-up of this `length`."""
    run, chainway = _lay_out_chain(spec, feed, start=take_up_start(feed), length=length)
    if (start := _past_flange_units(spec, chainway, seat)) > chainway.take_up.min() - chainway.circuit.drive.real:
        return _lay_out_chain(spec, feed, start=start + BESIDE_UNIT, length=length)
    return run, chainway


def _lay_out_chain(
    spec: ConveyorSpec, feed: ConveyorSolution, *, start: float, length: float
) -> tuple[float, PublishedChain]:
    """The length of the working run, and the chain round it, for a take-up of this `length` that begins at `start`."""
    loop, pitch = feed.linkage.loop, feed.teeth.chain.pitch
    ends, support = feed.teeth.tip_diameter + pitch, loop.first_support.real
    natural = support + (start + length) - ends
    # The default is the whole number of steps nearest to the natural length, which just spans the take-up.
    run = spec.run_length or round(loop.step * math.ceil(natural / loop.step - 0.5), 6)
    head = round_down(support - max(run, natural) - ends)
    # On a long machine the drive and the take-up stay near the linkage, which keeps the belt and the load path short.
    is_long = run - natural > max(LONG_RUN, 2 * spec.step)
    setback = math.floor((run - natural) / pitch) if is_long else 0
    return run, lay_chain(feed, head=head, setback=setback, multiple=spec.slat_links or 1, start=start)


def _past_flange_units(spec: ConveyorSpec, chainway: PublishedChain, seat: Seat) -> float:
    """The least distance along x from the drive to the take-up, at which no flange bearing overhangs its blocks."""
    if not (unit := flange_unit(spec, seat)):
        return 0.0
    circuit = chainway.circuit
    nearest = circuit.drive if circuit.setback else circuit.head
    return clear_of_flange_unit(seat, unit, beside=abs(nearest.imag - circuit.take_up_height))


def _take_up_before(spec: ConveyorSpec, start: float, teeth: int, *, drive: float, deepest: float) -> float | None:
    """The greatest x of a take-up with so many teeth, for a working run from x = `start`; None if it is too small.

    At the `drive`'s x, the return run lies `deepest` below the working run.
    """
    needed, under = depth_needed(spec), spec.roller_chain.pitch / math.tan(math.pi / teeth)
    if needed <= under or drive < start:
        lead = 0.0
    else:
        lead = (needed - under) * (drive - start) / (deepest - needed) if needed < deepest else math.inf
    if lead > LONGEST_LEAD * spec.step:
        return None
    return round_down(start - max(lead, beside(size_teeth(spec.roller_chain, teeth))))


def _no_depth(spec: ConveyorSpec, idler: Idler | None, way_out: str, hints: list[Overrides]) -> Misfit:
    """The misfit of a return run that lies too close under the working run. A stock idler is the first to be given up."""
    cause = "drive_teeth: the return run would meet the cross bars under the working run"
    if spec.goods_depth or not spec.is_indexed:
        cause = f"goods_depth = {spec.goods_depth:g}: the goods would meet the return run"
    if idler:
        return NoTradePart(TradePart.IDLERS, f"{cause}, even on the largest stock idler.")
    return Misfit(f"{cause}. {way_out}", remedies=(), hints=hints)


def indexed_run(
    spec: ConveyorSpec, indexing: Indexing, teeth: Teeth, take_up_teeth: int, idler: Idler | None
) -> tuple[float, IndexedChain]:
    """The length of the working run and the chain round it, for a drive with these `teeth` at its end."""
    run, pitch = spec.run_length or round(OUTER_RUN * spec.step_links * teeth.chain.pitch, 6), teeth.chain.pitch
    start, deepest = round(-beside(teeth)) - run, pitch / math.tan(math.pi / teeth.count)
    if (head := _take_up_before(spec, start, take_up_teeth, drive=0.0, deepest=deepest)) is None:
        raise _no_depth(spec, idler, f"Use more than {teeth.count} drive_teeth, or a longer step.", more_teeth(spec))
    return run, lay_indexed_chain(
        indexing,
        pitch=pitch,
        teeth=teeth.count,
        take_up_teeth=take_up_teeth,
        head=head,
        multiple=spec.slat_links or 1,
        dwell=math.radians(spec.dwell),
    )


def outer_run(spec: ConveyorSpec, feed: ConveyorSolution, idler: Idler | None) -> tuple[float, OuterChain]:
    """The length of the working run and the chain round it.

    The run begins only where the return run has fallen far enough below it, for the goods and the cross bars. If that
    is too far from the take-up, its sprockets grow.
    """
    loop, chain = feed.linkage.loop, feed.teeth.chain
    end, drive = round(loop.first_support.real - beside(feed.teeth)), loop.second_support
    # A drive that the user put behind the support has the take-up over it.
    run = spec.run_length or round(loop.step * max(OUTER_RUN, math.floor((end - drive.real) / loop.step)), 6)
    top, needed, start = loop.first_support.imag + loop.radius, depth_needed(spec), end - run
    deepest = top - drive.imag + feed.drive_teeth * chain.pitch / math.tau
    stocked = [count for count in idler.teeth if count >= feed.teeth.count] if idler else []
    for count in stocked or range(feed.teeth.count, MOST_TEETH + 1):
        if (head := _take_up_before(spec, start, count, drive=drive.real, deepest=deepest)) is not None:
            return run, lay_outer_chain(feed, head=head, take_up_teeth=count, multiple=spec.slat_links or 1)
    lower = round_up(needed + loop.step - deepest - drive.imag)
    raise _no_depth(spec, idler, "Use a larger drive_offset_y.", [{"drive_offset_y": lower}])

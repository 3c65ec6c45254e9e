"""The length of a conveyor's working run, and the chain that is laid out round it."""

import math

from linkcad.checks import Misfit
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.kinds.conveyor.sizes.shafts import (
    BESIDE_UNIT,
    depth_needed,
    flange_unit,
)
from linkcad.kinds.conveyor.solver.linkage import ConveyorSolution
from linkcad.kinds.conveyor.solver.outer_chain import OuterChain, lay_outer_chain
from linkcad.kinds.conveyor.solver.proportions import MOST_TEETH
from linkcad.kinds.conveyor.solver.published_chain import PublishedChain, lay_chain, take_up_start
from linkcad.kinds.conveyor.spec import ConveyorSpec
from linkcad.mounting.drives.take_up import clear_of_flange_unit
from linkcad.solver.arrays import round_down, round_up
from linkcad.solver.sprocket_teeth import Teeth, size_teeth
from linkcad.spec.construction import NoTradePart, TradePart
from linkcad.standards.chain_parts import Idler

LONG_RUN = 900.0  # mm beyond the natural length, from which beams take the place of plate
OUTER_RUN = 6  # the usual length of the outer layout's working run, in steps
LONGEST_LEAD = (
    3  # steps of bare chain before the working run, beyond which a larger take-up gives the goods their depth
)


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
        under = chain.pitch / math.tan(math.pi / count)
        if needed <= under or drive.real < start:
            lead = 0.0
        elif needed < deepest:
            lead = (needed - under) * (drive.real - start) / (deepest - needed)
        else:
            break
        if lead <= LONGEST_LEAD * loop.step:
            head = round_down(start - max(lead, beside(size_teeth(chain, count))))
            return run, lay_outer_chain(feed, head=head, take_up_teeth=count, multiple=spec.slat_links or 1)
    cause = f"goods_depth = {spec.goods_depth:g}: the goods would meet the return run"
    if idler:
        raise NoTradePart(TradePart.IDLERS, f"{cause}, even on the largest stock idler.")
    lower = round_up(needed + loop.step - deepest - drive.imag)
    raise Misfit(f"{cause}. Use a larger drive_offset_y.", remedies=(), hints=[{"drive_offset_y": lower}])

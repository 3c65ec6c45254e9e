"""The room on a conveyor's sprocket shafts: for hubs, carriers and flange bearings. None of it depends on the linkage."""

import math

from linkcad.checks import Misfit, smaller
from linkcad.errors import Overrides, SpecError
from linkcad.geometry.components.shaft_seats import Seat
from linkcad.geometry.components.sprockets import Sprocket, on_shaft
from linkcad.kinds.conveyor.slats import (
    PASSING,
    WIDTH_TO_STEP,
    carrier_height,
    carrier_heights,
    carrying_height,
    least_width,
    tallest_carrier,
)
from linkcad.kinds.conveyor.solver.loop import Loop
from linkcad.kinds.conveyor.solver.proportions import MOST_TEETH, loop_of, usual_teeth
from linkcad.kinds.conveyor.spec import LOOP_KEYS, MOST_STOPS, ConveyorSpec
from linkcad.model.design_variables import Picker, preferred, require_at_least
from linkcad.model.element_selection import (
    ElementSelector,
)
from linkcad.solver.arrays import round_up
from linkcad.solver.sprocket_teeth import FEWEST_TEETH, Teeth, size_teeth
from linkcad.spec.construction import TradePart
from linkcad.standards.chain_parts import guide_for, idler_for
from linkcad.standards.collars import COLLARS
from linkcad.standards.flange_units import FLANGE_UNITS, FlangeUnit

SHAFT_TO_ROOT = 0.4  # the usual shaft, over the geometric mean of pitch and step
BESIDE_UNIT = 2.0  # gap to a flange bearing, which is shifted a little as it is centred, mm
BAR_ROOM = 30.0  # the depth that a cross bar of ordinary size takes under the goods, with its collars, mm
ROOMY_SHAFT = 1.5  # over the usual one; enlarged sprockets leave room for it, as their longer arms load it more


def flange_unit(spec: ConveyorSpec, seat: Seat) -> FlangeUnit | None:
    """The flange bearing of a shaft with this seat; None if it has another bearing, or none is sold for it."""
    return FLANGE_UNITS.get(seat.bearing.bore) if seat.bearing and spec.bearings == "flanged" else None


def _wanted_shaft(spec: ConveyorSpec) -> float:
    return SHAFT_TO_ROOT * math.sqrt(spec.roller_chain.pitch * spec.step)


def _hub_room(teeth: Teeth) -> float:
    return teeth.largest_hub - 0.5


def shaft_seat(spec: ConveyorSpec, teeth: Teeth, elements: ElementSelector, at_least: float = 0.0) -> Seat:
    """Select the seat of the sprockets and the rocker. The usual one is `at_least` so thick."""
    return elements.seat(
        "shaft_diameter",
        wanted=max(at_least, _wanted_shaft(spec)),
        fits=lambda seat: seat.least_hub <= _hub_room(teeth),
        overhung=False,
    )


def roomy_seat(spec: ConveyorSpec) -> Seat:
    """The thickest seat for which an enlarged loop leaves room: the user's, or one well above the usual."""
    elements = ElementSelector(Picker(spec), mounted=spec.mounted, keyed=spec.keyway)
    diameter = spec.shaft_diameter or preferred(ROOMY_SHAFT * _wanted_shaft(spec), elements.bores(overhung=False))
    return elements.default_seat(diameter, overhung=False)


def depth_needed(spec: ConveyorSpec) -> float:
    """The distance that the pins of another strand must keep below the working run's, for the goods and the cross bars."""
    plates = spec.roller_chain.plate_height / 2
    guide = guide_for(spec.roller_chain) if spec.buys(TradePart.GUIDES) else None
    own = max(plates, guide.height + spec.roller_chain.roller_diameter / 2 if guide else 0.0)
    return max(own, spec.goods_depth - carrying_height(spec)) + BAR_ROOM * spec.mounted + plates + PASSING


def has_depth(spec: ConveyorSpec, teeth: int) -> bool:
    """Whether deep goods clear the strand that, in the published layout, runs one sprocket's diameter under them."""
    apart = spec.roller_chain.pitch / math.tan(math.pi / teeth)
    return spec.is_outer or not spec.goods_depth or depth_needed(spec) <= apart


def _idler_collar(spec: ConveyorSpec, teeth: int) -> float:
    """The diameter of the collars beside a stock idler with so many teeth; 0 if the spec has none."""
    idler = idler_for(spec.roller_chain) if spec.mounted and spec.buys(TradePart.IDLERS) else None
    return COLLARS[idler.bore].diameter if idler and teeth in idler.teeth else 0.0


def roomy_teeth(spec: ConveyorSpec) -> int | None:
    """The fewest teeth, from the usual number up, that take the `roomy_seat` and pass the carriers; None if none do."""
    chain, links, seat = spec.roller_chain, spec.slat_links and not spec.is_outer, roomy_seat(spec)
    for count in range(max(FEWEST_TEETH, usual_teeth(chain.pitch, spec.step)), MOST_TEETH + 1):
        if links and tallest_carrier(
            spec, teeth=count, hub=_idler_collar(spec, count) or seat.hub_diameter
        ) < carrier_height(spec):
            continue
        if not has_depth(spec, count):
            continue
        if seat.least_hub <= _hub_room(size_teeth(chain, count)):
            return count
    return None


def more_teeth(spec: ConveyorSpec) -> list[Overrides]:
    """Hints at larger sprockets: alone, and with the user's loop and drive left to grow round them."""
    if spec.is_indexed:
        return [{"drive_teeth": stops * spec.step_links} for stops in range(3, MOST_STOPS + 1)]
    if not (count := roomy_teeth(spec)):
        return []
    alone: dict[str, object] = {"sprocket_teeth": count}
    freed = dict.fromkeys(name for name in (*LOOP_KEYS, "drive_teeth") if spec.given(name))
    return [alone, *([alone | freed] if freed and spec.method != "given" else [])]


def require_room_on_shaft(spec: ConveyorSpec, teeth: Teeth, seat: Seat) -> None:
    """Raise the `Misfit`, if any, that follows from the sprockets and their seat alone, whatever the linkage."""
    require_hub(spec, teeth, seat)
    require_units_apart(spec, loop_of(spec, teeth), seat)
    require_width(spec, on_shaft(teeth, seat))
    require_run(spec, seat)
    passing_carrier(spec, teeth, seat)
    require_depth(spec, teeth)


def require_depth(spec: ConveyorSpec, teeth: Teeth) -> None:
    if not has_depth(spec, teeth.count):
        raise Misfit(
            f"goods_depth = {spec.goods_depth:g}: the goods would meet the chain under the working run, on sprockets of "
            f'{teeth.count} teeth. Use more sprocket_teeth, or layout = "outer".',
            remedies=(),
            hints=more_teeth(spec),
        )


def require_hub(spec: ConveyorSpec, teeth: Teeth, seat: Seat) -> None:
    if seat.least_hub > _hub_room(teeth):
        raise Misfit(
            f"shaft_diameter = {seat.diameter:g}: too large for the hub of a sprocket with {teeth.count} teeth. "
            f"Use a thinner shaft, or more {'drive_teeth' if spec.is_indexed else 'sprocket_teeth'}.",
            utilisation=seat.least_hub / max(_hub_room(teeth), 1),
            remedies=smaller(seat.size),
            hints=more_teeth(spec),
        )


def require_units_apart(spec: ConveyorSpec, loop: Loop, seat: Seat) -> None:
    """Raise `Misfit` if the flange bearings of the rocker and of its neighbour overlap, however they are turned."""
    unit, apart = flange_unit(spec, seat), abs(loop.first_support - loop.ground)
    if unit and spec.is_outer and (beside := abs(loop.second_support - loop.ground)) < unit.width:
        least = round_up(unit.width + BESIDE_UNIT)
        raise Misfit(
            f"drive_offset_y = {-loop.second_support.imag:.4g}: the flange bearings of the rocker and the drive are "
            f'{unit.width:g} mm wide, and would collide. Use {least:g} mm or more, or bearings = "seated".',
            utilisation=unit.width / beside,
            remedies=smaller(seat.size),
            hints=[{"drive_offset_y": least}, {"bearings": "seated"}],
        )
    if unit and apart < unit.width:
        least = round_up(unit.width + BESIDE_UNIT)
        raise Misfit(
            f"support_offset_y = {loop.first_support.imag:.4g}: the flange bearings of the rocker and the first support "
            f'are {unit.width:g} mm wide, and would collide. Use {least:g} mm or more, or bearings = "seated".',
            utilisation=unit.width / apart,
            remedies=smaller(seat.size),
            hints=[{"support_offset_y": least}, {"bearings": "seated"}],
        )


def narrowest(spec: ConveyorSpec, sprocket: Sprocket) -> float:
    """The least distance between the chains that holds two hubs, and a slat with its holes."""
    return max(10 + 2 * sprocket.hub_length, least_width(spec) if spec.slat_links else 0)


def chain_width(spec: ConveyorSpec, picker: Picker, *sprockets: Sprocket) -> float:
    """Select the distance between the two chains."""
    longest = max(sprockets, key=lambda each: each.hub_length)
    least = narrowest(spec, longest)
    usual = max(round_up(WIDTH_TO_STEP * spec.step, 10), round_up(least))
    width = picker.size("width", usual=usual, ladder=range(10, 10_000, 10), least=least, most=usual)
    require_width(spec, longest)
    return width


def require_width(spec: ConveyorSpec, sprocket: Sprocket) -> None:
    if spec.width:
        require_at_least("width", spec.width, narrowest(spec, sprocket), "for two sprockets on a shaft")


def carrier_room(spec: ConveyorSpec, teeth: Teeth, seat: Seat) -> float:
    """The greatest height of a carrier, which the sprockets' hubs set, under the deflector and round the take-up."""
    hub = _idler_collar(spec, teeth.count) or on_shaft(teeth, seat).hub_diameter
    return tallest_carrier(spec, teeth=teeth.count, hub=hub)


def passing_carrier(spec: ConveyorSpec, teeth: Teeth, seat: Seat) -> float | None:
    """The greatest height of a carrier on a slat; None if nothing limits it. Refuse a spec whose carriers are taller."""
    if not spec.slat_links or spec.is_outer:
        return None
    name, height = max(carrier_heights(spec).items(), key=lambda each: each[1])
    if height <= (most := carrier_room(spec, teeth, seat)):
        return most
    what = f"Carriers may be {most:g} mm tall" if most >= 0 else f"Even bare slats lack {-most:g} mm"
    hints, way_out = more_teeth(spec), "Use more sprocket_teeth, with room for them between the supports."
    if not hints:
        way_out = "No sprocket of this chain is large enough. Use a coarser chain."
    by_key = name == "carrier_height"
    if most >= 0 and by_key and spec.method == "given":  # Its loop cannot grow round much larger sprockets.
        hints.append({"carrier_height": most})
    raise Misfit(
        f"{name}{f' = {height:g}' * by_key}: too tall to pass the shafts of deflector and take-up. {what} on "
        f"sprockets of {teeth.count} teeth and shafts of {seat.diameter:g} mm. {way_out}",
        utilisation=1 + (height - most) / teeth.pitch_diameter,
        remedies=smaller(seat.size),
        hints=hints,
    )


def require_run(spec: ConveyorSpec, seat: Seat) -> None:
    """Raise `Misfit` if the user's working run is too short for a rail on two cross bars."""
    least = 4 * spec.roller_chain.pitch + 4 * seat.collar
    if spec.run_length and spec.run_length < least:
        raise Misfit(
            f"run_length = {spec.run_length:g}: too short for its rails. Use {round_up(least):g} mm or more.",
            remedies=smaller(seat.size),
            hints=[{"run_length": round_up(least)}],
            error=SpecError,
        )
